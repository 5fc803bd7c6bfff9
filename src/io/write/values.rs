//! Writes each element's results as they are streamed.

use std::fmt;
use std::path::Path;

use super::chunk::{ChunkResults, OutputChunk, split_into_chunks};
use super::criteria::Criteria;
use super::csv::Csv;
use super::output_file::OutputFile;
use super::vtu::{KeptNodes, Labels, Vtu};
use crate::error::{Error, Result};
use crate::evaluate::Values;
use crate::mesh::Mesh;
use crate::metric::{Domain, Metric};
use crate::plan::Request;

/// Writes the measured elements with their values, status, id and block, in bounded memory. The
/// file appears only when it is [finished](Self::finish).
///
/// ```no_run
/// use meshgauge::io::{self, ValuesWriter};
/// use meshgauge::{Evaluator, Request};
///
/// let mesh = io::read("bracket.msh")?;
/// let mut writer = ValuesWriter::vtu("quality.vtu")?;
/// Evaluator::new().stream(&mesh, &Request::default(), |piece, values| writer.write(piece, values))?;
/// writer.finish()?;
/// # Ok::<(), meshgauge::Error>(())
/// ```
#[must_use = "nothing is written without `finish`"]
pub struct ValuesWriter {
    file: File,
    /// If it is there, only the elements that fail it are written.
    only_failing: Option<Criteria>,
    /// The metrics of cells, which are known from the first values.
    metrics: Option<Vec<Metric>>,
    /// The number of cells in earlier pieces.
    cells_before: u64,
    /// The first cell of the current piece whose values have not come yet.
    next_cell: usize,
    chunk: OutputChunk,
}

/// The file that is being written, in one of the formats.
enum File {
    Vtu(Box<Vtu>),
    Csv(Csv),
}

impl ValuesWriter {
    /// Starts a `.vtu` with a cell array for each metric, or a point array for one of nodes.
    pub fn vtu(path: impl AsRef<Path>) -> Result<Self> {
        let vtu = Vtu::new(OutputFile::create(path)?, Labels { ids: true, blocks: true });
        Ok(Self::new(File::Vtu(Box::new(vtu))))
    }

    /// Starts a `.csv` with a row for each element.
    pub fn csv(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::new(File::Csv(Csv::new(OutputFile::create(path)?))))
    }

    fn new(file: File) -> Self {
        Self { file, only_failing: None, metrics: None, cells_before: 0, next_cell: 0, chunk: OutputChunk::default() }
    }

    /// Writes only the elements that are invalid or fail a requirement of the request, and their
    /// nodes. If it has no requirements, the acceptable ranges of its metrics stand in for them.
    pub fn only_failing(self, request: &Request) -> Self {
        Self { only_failing: Some(Criteria::of(request)), ..self }
    }

    /// Adds a value for each node of the piece that is being written or, between pieces, of the next.
    /// Every piece needs the same arrays. A `.csv` has no place for them and leaves them out.
    pub fn point_array(&mut self, name: &str, values: &[f64]) -> Result<()> {
        match &mut self.file {
            File::Vtu(vtu) => vtu.add_point_array(name, values),
            File::Csv(_) => Ok(()),
        }
    }

    /// Takes the next values of [`Evaluator::stream`](crate::evaluate::Evaluator::stream), or all that were kept for
    /// a mesh.
    pub fn write(&mut self, mesh: &Mesh<'_>, values: &Values) -> Result<()> {
        let cells = values.range();
        let same_metrics = self.metrics.as_ref().is_none_or(|metrics| metrics == values.metrics());
        if cells.start != self.next_cell || cells.end > mesh.element_count() || !same_metrics {
            return Err(Error::InvalidRequest("values must be written in order, with their own mesh".into()));
        }
        if self.metrics.is_none() {
            self.name_metrics(values.metrics())?;
        }
        if cells.start == 0 {
            self.start_piece(mesh, values)?;
        }
        self.write_cells(mesh, values)?;
        self.next_cell = cells.end;
        if cells.end == mesh.element_count() {
            self.end_piece(mesh)?;
        }
        Ok(())
    }

    /// Puts the file in its place.
    pub fn finish(self) -> Result<()> {
        if self.next_cell > 0 || self.metrics.is_none() {
            return Err(Error::InvalidRequest("the values of some cells have not been written".into()));
        }
        match self.file {
            File::Vtu(vtu) => vtu.finish(),
            File::Csv(csv) => csv.finish(),
        }
    }

    fn name_metrics(&mut self, metrics: &[Metric]) -> Result<()> {
        self.metrics = Some(metrics.into());
        let names: Vec<_> = metrics.iter().map(|metric| metric.name()).collect();
        match &mut self.file {
            File::Vtu(vtu) => vtu.name_metrics(names),
            File::Csv(csv) => csv.write_header(&names)?,
        }
        Ok(())
    }

    /// Starts a piece, and writes the values that come for all of it at once.
    fn start_piece(&mut self, mesh: &Mesh<'_>, values: &Values) -> Result<()> {
        match &mut self.file {
            File::Vtu(vtu) => vtu.start_piece(mesh),
            File::Csv(csv) => csv.start_piece(mesh),
        }
        for &domain in Domain::ALL {
            for (metric, column) in values.columns_of(domain) {
                match domain {
                    // These are written with their elements.
                    Domain::Cell => {}
                    // Neither format has a place for faces.
                    Domain::Face => {}
                    Domain::Node => self.point_array(metric.name(), column)?,
                }
            }
        }
        Ok(())
    }

    fn write_cells(&mut self, mesh: &Mesh<'_>, values: &Values) -> Result<()> {
        let fails = self.only_failing.as_ref().map(|criteria| criteria.judge(mesh, values));
        for cells in split_into_chunks(values.range()) {
            // This is the position of the chunk's first cell in `values`.
            let first = cells.start - values.range().start;
            let keep = |position, family| fails.as_ref().is_none_or(|fails| fails(first + position, family));
            self.chunk.gather(mesh, cells, self.cells_before, keep);
            let results = ChunkResults {
                statuses: &values.status_codes()[first..],
                columns: values.columns_of(Domain::Cell).map(|(_, column)| &column[first..]).collect(),
            };
            match &mut self.file {
                File::Vtu(vtu) => {
                    vtu.add_elements(&self.chunk)?;
                    vtu.add_results(&self.chunk, &results)?;
                }
                File::Csv(csv) => csv.add_rows(&self.chunk, &results)?,
            }
        }
        Ok(())
    }

    fn end_piece(&mut self, mesh: &Mesh<'_>) -> Result<()> {
        self.cells_before += mesh.element_count() as u64;
        self.next_cell = 0;
        let kept = if self.only_failing.is_some() { KeptNodes::Used } else { KeptNodes::All };
        match &mut self.file {
            File::Vtu(vtu) => vtu.end_piece(mesh, kept),
            File::Csv(_) => Ok(()),
        }
    }
}

impl fmt::Debug for ValuesWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValuesWriter").field("metrics", &self.metrics).finish_non_exhaustive()
    }
}
