//! Writes a generated mesh without holding it in memory.

use std::path::Path;

use super::chunk::{OutputChunk, OutputElement};
use super::vtu::Vtu;
use super::{CHUNK, OutputFile};
use crate::error::Result;
use crate::mesh::generate::Grid;

impl Grid {
    /// Writes what [`write_vtu`](crate::io::write_vtu) makes of [`build`](Self::build), in a few megabytes of
    /// memory whatever the size. While it runs, it needs twice the file's size on the disk.
    pub fn write_vtu(&self, path: impl AsRef<Path>) -> Result<()> {
        self.check()?;
        let (kind, cells) = (self.family().linear(), self.cell_count());
        let mut vtu = Vtu::new(OutputFile::create(path)?, false, false);
        let mut rows = OutputChunk::default();
        for start in (0..cells).step_by(CHUNK) {
            rows.nodes.clear();
            (start..cells.min(start + CHUNK)).for_each(|cell| rows.nodes.extend(self.nodes_in(cell)));
            let unlabelled = || OutputElement { position: 0, index: 0, id: 0, block: 0, kind };
            rows.elements.resize_with(rows.nodes.len() / kind.node_count(), unlabelled);
            vtu.write(&rows, &[], &[])?;
        }
        vtu.finish_with_points((0..self.node_count()).map(|node| self.point(node)))
    }
}
