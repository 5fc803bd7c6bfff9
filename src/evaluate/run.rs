//! One evaluation, from the first piece to the merged summary.

use std::borrow::Cow;
use std::ops::Range;
use std::time::Instant;

use super::log::{Log, timed};
use super::survey::Scope;
use super::{Evaluation, Evaluator, Values};
use crate::backend::cpu::{Cpu, TASK};
#[cfg(feature = "gpu")]
use crate::backend::gpu::{GpuRun, Schedule};
use crate::backend::split;
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::{Metric, Target};
use crate::plan::{Job, Progress, Request, ValuesMut};
use crate::stats::{PartialSummary, Summary, Survey};

/// What takes the values of each slab while they are streamed.
pub(super) trait Consumer: FnMut(&Mesh<'_>, &Values) -> Result<()> {}

impl<F: FnMut(&Mesh<'_>, &Values) -> Result<()>> Consumer for F {}

/// One call of an [`Evaluator`], with all that it has found so far.
pub(super) struct Run<'a, P: ?Sized> {
    pub(super) evaluator: &'a Evaluator,
    pub(super) pieces: &'a P,
    pub(super) request: &'a Request,
    pub(super) survey: Option<Survey>,
    pub(super) values: Option<Values>,
    pub(super) log: Log,
    #[cfg(feature = "gpu")]
    pub(super) schedule: Schedule,
    /// The device, from when it is chosen until it fails.
    #[cfg(feature = "gpu")]
    pub(super) gpu: Option<GpuRun>,
}

/// Where the values of a piece's cells go.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    /// One of the cells, and its position among the run's values.
    cell: usize,
    position: usize,
}

impl Destination {
    /// The place for some cells, from the known one on, if the run has values.
    pub(super) fn part(self, values: &mut Option<Values>, cells: Range<usize>) -> Option<ValuesMut<'_>> {
        values.as_mut().map(|values| values.part(self.position + (cells.start - self.cell), cells))
    }
}

/// A piece that is in memory.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) number: usize,
    pub(super) mesh: &'a Mesh<'a>,
}

pub(super) fn families_of(mesh: &Mesh<'_>) -> impl Iterator<Item = Family> {
    Family::ALL.iter().copied().filter(|&family| mesh.count(family) > 0)
}

impl<'a, P: Pieces + ?Sized> Run<'a, P> {
    pub(super) fn new(evaluator: &'a Evaluator, pieces: &'a P, request: &'a Request) -> Result<Self> {
        request.check()?;
        Ok(Self {
            evaluator,
            pieces,
            request,
            survey: request.survey.clone(),
            values: None,
            log: Log::new(evaluator),
            #[cfg(feature = "gpu")]
            schedule: Schedule::Blocking,
            #[cfg(feature = "gpu")]
            gpu: None,
        })
    }

    /// A run that does not block its thread while the device works.
    #[cfg(feature = "gpu")]
    pub(super) fn on_schedule(self, schedule: Schedule) -> Self {
        Self { schedule, ..self }
    }

    pub(super) async fn evaluate(self) -> Result<Evaluation> {
        self.stream(None::<fn(&Mesh<'_>, &Values) -> Result<()>>).await
    }

    /// Evaluates all pieces, and streams their values if there is a consumer.
    pub(super) async fn stream(mut self, mut consume: Option<impl Consumer>) -> Result<Evaluation> {
        let start = Instant::now();
        let mut total: Option<Summary> = None;
        for number in 0..self.pieces.piece_count() {
            let mesh = self.load(number)?;
            for warning in mesh.warnings() {
                self.log.warn(warning.clone());
            }
            let first_index = total.as_ref().map_or(0, |total| total.element_count() as usize);
            let summary = self.evaluate_piece(Piece { number, mesh: &mesh }, first_index, &mut consume).await?;
            match &mut total {
                Some(total) => total.merge(&summary)?,
                None => total = Some(summary),
            }
        }
        let mut summary = total.ok_or_else(|| Error::InvalidMesh("the mesh has no pieces".into()))?;
        let cells = summary.element_count() as usize;
        self.check_targets(cells, |targets| targets == cells)?;
        summary.parameters = self.request.parameters(self.survey.as_ref());

        let Log { backend, mut warnings, mut seconds, .. } = self.log;
        warnings.extend(summary.caveats());
        seconds.evaluate = (start.elapsed().as_secs_f64() - seconds.read - seconds.setup - seconds.write).max(0.0);
        let values = if consume.is_some() { None } else { self.values };
        Ok(Evaluation { summary, values, backend, warnings, seconds })
    }

    pub(super) fn load(&mut self, piece: usize) -> Result<Cow<'a, Mesh<'a>>> {
        timed(&mut self.log.seconds.read, || self.pieces.load_piece(piece))
    }

    /// Checks that the number of TMOP targets, if each element has one, fits so many cells.
    fn check_targets(&self, cells: usize, fits: impl Fn(usize) -> bool) -> Result<()> {
        if let Target::PerElement(sizes) = &self.request.tmop.target
            && !fits(sizes.len())
        {
            let cause = format!("TMOP: there are {} target sizes for {cells} cells", sizes.len());
            return Err(Error::InvalidRequest(cause));
        }
        Ok(())
    }

    async fn evaluate_piece(
        &mut self,
        piece: Piece<'_>,
        first_index: usize,
        consume: &mut Option<impl Consumer>,
    ) -> Result<Summary> {
        let request = self.request;
        let mesh = piece.mesh;
        let cells = mesh.element_count();
        let streaming = consume.is_some();
        let has_values = request.keep_values || streaming;
        self.check_targets(first_index + cells, |targets| targets >= first_index + cells)?;
        self.choose_backend(&self.job(mesh, first_index)).await?;
        if self.survey.is_none() && self.needs_survey(mesh, has_values) {
            self.survey = Some(self.survey(Some(piece), Scope::Requested).await?);
        }
        if has_values && self.values.is_none() {
            self.values = Some(Values::new(self.columns(mesh)));
        }
        if let Some(values) = &mut self.values {
            if streaming { values.clear_other_domains() } else { values.resize(first_index + cells) }
        }

        let job = self.job(mesh, first_index);
        let cpu = Cpu::new(self.evaluator.isa, &job);
        let shaders = self.cell_shaders(piece.number, &job).await?;
        let mut partial = self.evaluate_nodes(piece).await?;
        // Only a stream needs the cells in parts. Otherwise batches stay under way from the first cell to the last.
        let part_len = if streaming { self.slab_len(true) } else { cells.max(1) };
        for part in split(0..cells, part_len) {
            if streaming && let Some(values) = &mut self.values {
                values.piece = piece.number;
                values.first = part.start;
                values.resize(part.len());
            }
            let destination = Destination { cell: part.start, position: if streaming { 0 } else { first_index } };
            match self.cells_in_shaders(piece, &shaders, &cpu, part.clone(), destination).await? {
                Some(measured) => partial.merge(measured, job.keep),
                None => self.cells_on_cpu(piece, &cpu, part.clone(), destination, &mut partial)?,
            }
            if let (Some(consume), Some(values)) = (&mut *consume, &self.values) {
                timed(&mut self.log.seconds.write, || consume(mesh, values))?;
            }
            self.report_cells_done(piece, part.end)?;
        }
        Ok(self.evaluator.threads.install(|| Summary::new(mesh, partial, &request.requirements, request.worst)))
    }

    /// The work on the cells of a piece, as far as the survey is known.
    pub(super) fn job<'m>(&self, mesh: &'m Mesh<'m>, first_index: usize) -> Job<'m> {
        let plans = families_of(mesh).map(|family| self.request.plan(family, self.survey.as_ref())).collect();
        Job { mesh, plans, keep: self.request.worst, first_index }
    }

    /// Measures a range of cells. It reports the progress at the end of each slab but the last.
    fn cells_on_cpu(
        &mut self,
        piece: Piece<'_>,
        cpu: &Cpu<'_>,
        cells: Range<usize>,
        destination: Destination,
        partial: &mut PartialSummary,
    ) -> Result<()> {
        for slab in split(cells.clone(), self.slab_len(false)) {
            let values = destination.part(&mut self.values, slab.clone());
            partial.merge(self.evaluator.threads.install(|| cpu.run(slab.clone(), None, values)), self.request.worst);
            if slab.end < cells.end {
                self.report_cells_done(piece, slab.end)?;
            }
        }
        Ok(())
    }

    /// The requested metrics that some family of the whole mesh defines.
    fn columns(&self, mesh: &Mesh<'_>) -> Vec<Metric> {
        let is_surveyed = |family| self.survey.as_ref().is_some_and(|survey| survey.has(family));
        let mut metrics = Vec::new();
        for &family in Family::ALL {
            if mesh.count(family) > 0 || is_surveyed(family) {
                metrics.extend(self.request.metrics.mask(family).metrics());
            }
        }
        metrics.sort_unstable();
        metrics.dedup();
        metrics
    }

    /// The ranges between reports of progress.
    pub(super) fn slabs(&self, count: usize) -> impl Iterator<Item = Range<usize>> + use<P> {
        split(0..count, self.slab_len(false))
    }

    /// The cells between reports of progress, which also bound the memory of streamed values.
    pub(super) fn slab_len(&self, streaming: bool) -> usize {
        // Eight tasks for each thread keep all of them busy nearly to a slab's end.
        let mut tasks = (8 * self.log.backend.threads).max(64);
        if streaming && let Some(values) = &self.values {
            let bytes_per_cell = size_of::<f64>() * values.metrics().len() + size_of::<u8>();
            let affordable = self.evaluator.memory_limit() / 4 / bytes_per_cell / TASK;
            tasks = tasks.min(affordable).max(1);
        }
        tasks * TASK
    }

    /// Reports that the main pass has done so many of a piece's cells. When the CPU takes over it starts the piece again,
    /// but the progress does not go back.
    pub(super) fn report_cells_done(&mut self, piece: Piece<'_>, cells: usize) -> Result<()> {
        let mut progress = self.progress(piece.number, cells as f64 / piece.mesh.element_count() as f64);
        progress.fraction = progress.fraction.max(self.log.fraction_done);
        self.log.fraction_done = progress.fraction;
        self.request.report_progress(progress)
    }

    /// The progress of the main pass, when a share of a piece is done.
    pub(super) fn progress(&self, piece: usize, share: f64) -> Progress {
        Progress { fraction: (piece as f64 + share) / self.pieces.piece_count() as f64, surveying: false }
    }
}
