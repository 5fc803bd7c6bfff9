//! One evaluation, from the first piece to the merged summary.

use std::borrow::Cow;
use std::ops::Range;
use std::time::Instant;

use super::engine::{Destination, Engine};
use super::log::{Log, timed};
use super::survey::Scope;
use super::{Evaluation, Evaluator, Values};
use crate::backend::cpu::TASK;
use crate::backend::split;
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::{Metric, Target};
use crate::plan::{Job, Progress, Request};
use crate::stats::{Summary, Survey};

/// What takes the values of each slab while they are streamed.
type Consumer<'a> = &'a mut dyn FnMut(&Mesh<'_>, &Values) -> Result<()>;

/// One call of an [`Evaluator`], with all that it has found so far.
pub(super) struct Run<'a, P: ?Sized> {
    pub(super) evaluator: &'a Evaluator,
    pub(super) pieces: &'a P,
    pub(super) request: &'a Request,
    pub(super) survey: Option<Survey>,
    pub(super) values: Option<Values>,
    pub(super) log: Log,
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
        Ok(Self { evaluator, pieces, request, survey: request.survey.clone(), values: None, log: Log::new(evaluator) })
    }

    pub(super) fn evaluate(mut self, mut consume: Option<Consumer<'_>>) -> Result<Evaluation> {
        let start = Instant::now();
        let mut total: Option<Summary> = None;
        for number in 0..self.pieces.piece_count() {
            let mesh = self.load(number)?;
            for warning in mesh.warnings() {
                self.log.warn(warning.clone());
            }
            let first_index = total.as_ref().map_or(0, |total| total.element_count() as usize);
            let summary = self.evaluate_piece(Piece { number, mesh: &mesh }, first_index, &mut consume)?;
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

    fn evaluate_piece(
        &mut self,
        piece: Piece<'_>,
        first_index: usize,
        consume: &mut Option<Consumer<'_>>,
    ) -> Result<Summary> {
        let request = self.request;
        let mesh = piece.mesh;
        let cells = mesh.element_count();
        let streaming = consume.is_some();
        let has_values = request.keep_values || streaming;
        self.check_targets(first_index + cells, |targets| targets >= first_index + cells)?;
        if self.survey.is_none() && self.needs_survey(mesh, has_values) {
            self.survey = Some(self.survey(Some(piece), Scope::Requested)?);
        }
        if has_values && self.values.is_none() {
            self.values = Some(Values::new(self.columns(mesh)));
        }
        if let Some(values) = &mut self.values {
            if streaming { values.clear_other_domains() } else { values.resize(first_index + cells) }
        }

        let plans = families_of(mesh).map(|family| request.plan(family, self.survey.as_ref())).collect();
        let job = Job { mesh, plans, keep: request.worst, first_index };
        let mut engine = Engine::new(self.evaluator, &job, self.pieces.piece_count(), &mut self.log)?;
        let mut partial = self.evaluate_nodes(&mut engine, piece)?;
        for slab in self.slabs(cells, streaming) {
            if streaming && let Some(values) = &mut self.values {
                values.piece = piece.number;
                values.first = slab.start;
                values.resize(slab.len());
            }
            let position = if streaming { 0 } else { first_index + slab.start };
            let destination = self.values.as_mut().map(|values| Destination { values, position });
            partial.merge(engine.run(slab.clone(), destination, &mut self.log)?, job.keep);
            if let (Some(consume), Some(values)) = (&mut *consume, &self.values) {
                timed(&mut self.log.seconds.write, || consume(mesh, values))?;
            }
            request.report_progress(self.progress(piece.number, slab.end as f64 / cells as f64))?;
        }
        Ok(Summary::new(mesh, partial, &request.requirements, request.worst))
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

    /// The ranges between reports of progress, which also bound the memory of streamed values.
    pub(super) fn slabs(&self, count: usize, streaming: bool) -> impl Iterator<Item = Range<usize>> + use<P> {
        // Eight tasks for each thread keep all of them busy nearly to a slab's end.
        let mut tasks = (8 * self.log.backend.threads).max(64);
        if streaming && let Some(values) = &self.values {
            let bytes_per_cell = size_of::<f64>() * values.metrics().len() + size_of::<u8>();
            let affordable = self.evaluator.memory_limit() / 4 / bytes_per_cell / TASK;
            tasks = tasks.min(affordable).max(1);
        }
        split(0..count, tasks * TASK)
    }

    /// The progress of the main pass, when a share of a piece is done.
    pub(super) fn progress(&self, piece: usize, share: f64) -> Progress {
        Progress { fraction: (piece as f64 + share) / self.pieces.piece_count() as f64, surveying: false }
    }
}
