//! Writes each element's results as they are streamed.

use std::fmt;
use std::path::Path;

use super::chunk::OutputChunk;
use super::criteria::Criteria;
use super::csv::Csv;
use super::vtu::Vtu;
use super::{CHUNK, OutputFile};
use crate::error::{Error, Result};
use crate::evaluate::Values;
use crate::mesh::Mesh;
use crate::metric::Metric;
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
    failing: Option<Criteria>,
    /// Known from the first values.
    metrics: Option<Vec<Metric>>,
    /// The cells of earlier pieces.
    before: u64,
    /// The cells of the current piece that have been seen.
    done: usize,
    rows: OutputChunk,
}

enum File {
    Vtu(Box<Vtu>),
    Csv(Csv),
}

impl ValuesWriter {
    /// Starts a `.vtu` with a cell array for each metric, or a point array for one of nodes.
    pub fn vtu(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::new(File::Vtu(Box::new(Vtu::new(OutputFile::create(path)?, true, true)))))
    }

    /// Starts a `.csv` with a row for each element.
    pub fn csv(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::new(File::Csv(Csv::new(OutputFile::create(path)?))))
    }

    fn new(file: File) -> Self {
        Self { file, failing: None, metrics: None, before: 0, done: 0, rows: OutputChunk::default() }
    }

    /// Writes only the elements that are invalid or fail a requirement of the request, and their
    /// nodes. If it has no requirements, the acceptable ranges of its metrics stand in for them.
    pub fn only_failing(self, request: &Request) -> Self {
        Self { failing: Some(Criteria::of(request)), ..self }
    }

    /// Adds a value for each node of the piece that is being written or, between pieces, of the next.
    /// Every piece needs the same arrays. A `.csv` has no place for them and leaves them out.
    pub fn point_array(&mut self, name: &str, values: &[f64]) -> Result<()> {
        match &mut self.file {
            File::Vtu(vtu) => vtu.point_array(name, values),
            File::Csv(_) => Ok(()),
        }
    }

    /// Takes the next values of [`Evaluator::stream`](crate::evaluate::Evaluator::stream), or all that were kept for a mesh.
    pub fn write(&mut self, mesh: &Mesh<'_>, values: &Values) -> Result<()> {
        let cells = values.range();
        let same_metrics = self.metrics.as_ref().is_none_or(|metrics| metrics == values.metrics());
        if cells.start != self.done || cells.end > mesh.element_count() || !same_metrics {
            return Err(Error::InvalidRequest("values must be written in order, with their own mesh".into()));
        }
        if self.metrics.replace(values.metrics().into()).is_none() {
            self.file.name_metrics(values.metrics())?;
        }
        if cells.start == 0 {
            self.file.start_piece(mesh);
            values.node_columns().try_for_each(|(metric, column)| self.point_array(metric.name(), column))?;
        }
        let fails = self.failing.as_ref().map(|criteria| criteria.judge(mesh, values));
        for first in (0..cells.len()).step_by(CHUNK) {
            let chunk = cells.start + first..cells.end.min(cells.start + first + CHUNK);
            let keep = |position, family| fails.as_ref().is_none_or(|fails| fails(first + position, family));
            self.rows.gather(mesh, chunk, self.before, keep);
            let columns = values.metrics().iter().filter_map(|&metric| values.get(metric));
            let columns: Vec<_> = columns.map(|column| &column[first..]).collect();
            self.file.write(&self.rows, &values.status_codes()[first..], &columns)?;
        }
        self.done = cells.end;
        if self.done == mesh.element_count() {
            (self.before, self.done) = (self.before + self.done as u64, 0);
            if let File::Vtu(vtu) = &mut self.file {
                vtu.end_piece(mesh, self.failing.is_some())?;
            }
        }
        Ok(())
    }

    /// Puts the file in its place.
    pub fn finish(self) -> Result<()> {
        if self.done > 0 || self.metrics.is_none() {
            return Err(Error::InvalidRequest("the values of some cells have not been written".into()));
        }
        match self.file {
            File::Vtu(vtu) => vtu.finish(),
            File::Csv(csv) => csv.finish(),
        }
    }
}

impl File {
    fn name_metrics(&mut self, metrics: &[Metric]) -> Result<()> {
        let names: Vec<_> = metrics.iter().map(|metric| metric.name()).collect();
        match self {
            Self::Vtu(vtu) => vtu.name_metrics(names),
            Self::Csv(csv) => csv.name_metrics(&names)?,
        }
        Ok(())
    }

    fn start_piece(&mut self, mesh: &Mesh<'_>) {
        match self {
            Self::Vtu(vtu) => vtu.start_piece(mesh),
            Self::Csv(csv) => csv.start_piece(mesh),
        }
    }

    fn write(&mut self, rows: &OutputChunk, statuses: &[u8], columns: &[&[f64]]) -> Result<()> {
        match self {
            Self::Vtu(vtu) => vtu.write(rows, statuses, columns),
            Self::Csv(csv) => csv.write(rows, statuses, columns),
        }
    }
}

impl fmt::Debug for ValuesWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValuesWriter").field("metrics", &self.metrics).finish_non_exhaustive()
    }
}
