//! A raw appended `.vtu`, which ParaView loads fastest and meshgauge uses in place.
//!
//! The XML at the start of such a file gives the offset of every array, so nothing can be written until all are
//! complete. A [`Vtu`] therefore collects the arrays of each [`piece`] in a spool, and makes the [`header`] at the
//! end. A piece of only some elements keeps just its [`used_nodes`].

mod header;
mod piece;
mod used_nodes;

use std::io::{self, Write};

use self::header::{FOOTER, Header};
use self::piece::Piece;
use super::chunk::{ChunkResults, OutputChunk};
use super::output_file::OutputFile;
use super::spool::{Spool, Spooled};
use crate::error::{Error, Result};
use crate::mesh::{BlockNames, Mesh};

/// Which of the cell arrays that label elements a file has.
#[derive(Clone, Copy)]
pub(super) struct Labels {
    pub(super) ids: bool,
    pub(super) blocks: bool,
}

/// Which of a mesh's nodes a piece has.
#[derive(Clone, Copy)]
pub(super) enum KeptNodes {
    All,
    /// It has those of the elements that were written.
    Used,
}

/// A `.vtu` that is being written, a piece at a time.
pub(super) struct Vtu {
    file: OutputFile,
    spool: Spool,
    labels: Labels,
    /// The names of the metrics of cells. It is `None` for a mesh without results.
    metrics: Option<Vec<&'static str>>,
    /// The blocks of all pieces.
    block_names: BlockNames,
    /// For each block of the current piece, its position among those.
    block_positions: Vec<i32>,
    current: Piece,
    finished: Vec<Piece>,
}

impl Vtu {
    pub(super) fn new(file: OutputFile, labels: Labels) -> Self {
        Self {
            spool: Spool::new(file.scratch_folder()),
            file,
            labels,
            metrics: None,
            block_names: BlockNames::default(),
            block_positions: Vec::new(),
            current: Piece::default(),
            finished: Vec::new(),
        }
    }

    /// Adds a cell array for each metric, and one for the status.
    pub(super) fn name_metrics(&mut self, metrics: Vec<&'static str>) {
        self.metrics = Some(metrics);
    }

    pub(super) fn start_piece(&mut self, mesh: &Mesh<'_>) {
        self.block_positions = mesh.block_names().iter().map(|name| self.block_names.position(name) as i32).collect();
        let metric_count = self.metrics.as_ref().map_or(0, Vec::len);
        self.current.metrics = (0..metric_count).map(|_| Spooled::default()).collect();
    }

    /// Adds the nodes, types and labels of some elements to the current piece.
    pub(super) fn add_elements(&mut self, chunk: &OutputChunk) -> Result<()> {
        let added = self.current.add_elements(&mut self.spool, chunk, self.labels, &self.block_positions);
        added.map_err(|cause| self.file.error(cause))
    }

    /// Adds the results of the elements that were added last.
    pub(super) fn add_results(&mut self, chunk: &OutputChunk, results: &ChunkResults<'_>) -> Result<()> {
        self.current.add_results(&mut self.spool, chunk, results).map_err(|cause| self.file.error(cause))
    }

    pub(super) fn add_point_array(&mut self, name: &str, values: &[f64]) -> Result<()> {
        self.current.add_point_array(&mut self.spool, name, values).map_err(|cause| self.file.error(cause))
    }

    /// Adds the current piece's nodes, and starts the next.
    pub(super) fn end_piece(&mut self, mesh: &Mesh<'_>, kept: KeptNodes) -> Result<()> {
        let mut piece = std::mem::take(&mut self.current);
        let nodes = mesh.node_count() as u64;
        for array in &piece.point_arrays {
            let len = array.values.count::<f64>();
            if len != nodes {
                let cause = format!("the point array {:?} has {len} values for {nodes} nodes", array.name);
                return Err(Error::InvalidRequest(cause));
            }
        }
        piece.add_nodes(&mut self.spool, mesh, kept).map_err(|cause| self.file.error(cause))?;
        // One piece may stay in memory, so that a small file needs no scratch file.
        if let Some(previous) = self.finished.last_mut() {
            previous.free_memory(&mut self.spool).map_err(|cause| self.file.error(cause))?;
        }
        self.finished.push(piece);
        Ok(())
    }

    /// Ends a file of one piece whose nodes are in no mesh.
    pub(super) fn finish_with_points(mut self, points: impl Iterator<Item = [f64; 3]>) -> Result<()> {
        self.spool.append(&mut self.current.points, points.flatten()).map_err(|cause| self.file.error(cause))?;
        self.finished.push(std::mem::take(&mut self.current));
        self.finish()
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.write_file().map_err(|cause| self.file.error(cause))?;
        self.file.commit()
    }

    fn write_file(&mut self) -> io::Result<()> {
        // VTK takes the names of the arrays from the first piece, and other readers dislike empty ones.
        if self.finished.iter().any(|piece| piece.cell_count() > 0) {
            self.finished.retain(|piece| piece.cell_count() > 0);
        }
        let mut header = Header::new(self.labels, self.metrics.as_deref());
        if self.labels.blocks {
            header.add_block_names(&std::mem::take(&mut self.block_names).into_names());
        }
        for piece in &self.finished {
            header.add_piece(piece);
        }
        header.end();

        self.file.write_all(header.xml.as_bytes())?;
        for array in header.appended {
            self.file.write_all(&array.byte_len().to_ne_bytes())?;
            self.spool.read(array, |_, bytes| self.file.write_all(bytes))?;
        }
        self.file.write_all(FOOTER.as_bytes())
    }
}
