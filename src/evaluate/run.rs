//! One evaluation, from the first piece to the merged summary.

use std::borrow::Cow;
use std::ops::Range;
use std::time::Instant;

use super::engine::{Engine, Log};
use super::{Evaluation, Evaluator, Values};
use crate::backend::cpu::{Cpu, TASK};
use crate::backend::nodal;
use crate::backend::nodal::NodeJob;
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::{Metric, Target};
use crate::plan::{Job, Plan, Progress, Request};
use crate::stats::{PartialSummary, Summary, Survey};

type Consumer<'a> = &'a mut dyn FnMut(&Mesh<'_>, &Values) -> Result<()>;

pub(super) struct Run<'a, P: ?Sized> {
    evaluator: &'a Evaluator,
    pieces: &'a P,
    request: &'a Request,
    survey: Option<Survey>,
    values: Option<Values>,
    log: Log,
}

/// Runs some work, and adds the time that it took to a total.
fn timed<T>(total: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed().as_secs_f64();
    result
}

fn families_of(mesh: &Mesh<'_>) -> impl Iterator<Item = Family> {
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
        for piece in 0..self.pieces.piece_count() {
            let mesh = self.load(piece)?;
            mesh.warnings().iter().for_each(|warning| self.log.warn(warning.clone()));
            let first_index = total.as_ref().map_or(0, |total| total.element_count() as usize);
            let summary = self.evaluate_piece(piece, &mesh, first_index, &mut consume)?;
            match &mut total {
                Some(total) => total.merge(&summary)?,
                None => total = Some(summary),
            }
        }
        let mut summary = total.ok_or_else(|| Error::InvalidMesh("the mesh has no pieces".into()))?;
        self.check_targets(summary.element_count() as usize, true)?;
        summary.parameters = self.request.parameters(self.survey.as_ref());
        self.log.warnings.extend(summary.caveats());
        let Self { log: Log { backend, warnings, mut seconds, .. }, values, .. } = self;
        seconds.evaluate = (start.elapsed().as_secs_f64() - seconds.read - seconds.setup - seconds.write).max(0.0);
        Ok(Evaluation { summary, values: values.filter(|_| consume.is_none()), backend, warnings, seconds })
    }

    fn load(&mut self, piece: usize) -> Result<Cow<'a, Mesh<'a>>> {
        timed(&mut self.log.seconds.read, || self.pieces.load_piece(piece))
    }

    fn check_targets(&self, cells: usize, complete: bool) -> Result<()> {
        match &self.request.tmop.target {
            Target::PerElement(sizes) if sizes.len() < cells || (complete && sizes.len() > cells) => {
                Err(Error::InvalidRequest(format!("TMOP: there are {} target sizes for {cells} cells", sizes.len())))
            }
            _ => Ok(()),
        }
    }

    fn evaluate_piece(
        &mut self,
        piece: usize,
        mesh: &Mesh<'_>,
        first_index: usize,
        consume: &mut Option<Consumer<'_>>,
    ) -> Result<Summary> {
        let (request, cells, streaming) = (self.request, mesh.element_count(), consume.is_some());
        self.check_targets(first_index + cells, false)?;
        let has_values = request.keep_values || streaming;
        // The columns of values must be known before the first piece is handed on.
        let columns_unknown = has_values && self.pieces.piece_count() > 1;
        let kind_unknown = request.metrics.nodal().next().is_some() && self.pieces.piece_count() > 1;
        if self.survey.is_none() && (columns_unknown || kind_unknown || self.survey_plans(mesh, false).next().is_some())
        {
            self.survey = Some(self.survey(Some((piece, mesh)), false)?);
        }
        if has_values && self.values.is_none() {
            self.values = Some(Values::new(self.columns(mesh)));
        }
        self.values.iter_mut().filter(|_| !streaming).for_each(|values| values.resize(first_index + cells));

        let plans = families_of(mesh).map(|family| request.plan(family, self.survey.as_ref())).collect();
        let job = Job { mesh, plans, keep: request.worst, first_index };
        let mut engine = Engine::new(self.evaluator, &job, self.pieces.piece_count(), &mut self.log)?;
        let mut partial = self.evaluate_nodes(&mut engine, piece, mesh, streaming)?;
        for slab in self.slabs(cells, streaming) {
            let position = if streaming { 0 } else { first_index + slab.start };
            if let Some(values) = self.values.as_mut().filter(|_| streaming) {
                (values.piece, values.first) = (piece, slab.start);
                values.resize(slab.len());
            }
            let values = self.values.as_mut().map(|values| (values, position));
            partial.merge(engine.run(slab.clone(), values, &mut self.log)?, job.keep);
            if let (Some(consume), Some(values)) = (&mut *consume, &self.values) {
                timed(&mut self.log.seconds.write, || consume(mesh, values))?;
            }
            self.report_progress(piece, slab.end, cells, false)?;
        }
        Summary::new(mesh, partial, &request.requirements, request.worst)
    }

    /// The metrics of a piece's nodes, if any is requested.
    fn evaluate_nodes(
        &mut self,
        engine: &mut Engine<'_>,
        piece: usize,
        mesh: &Mesh<'_>,
        streaming: bool,
    ) -> Result<PartialSummary> {
        let (request, survey) = (self.request, self.survey.as_ref());
        nodal::check(request, survey.unwrap_or(&Survey::outline(mesh)))?;
        let Some(job) = self.evaluator.install(|| NodeJob::new(mesh, request, survey)) else {
            return Ok(PartialSummary::default());
        };
        if self.pieces.piece_count() > 1 {
            self.log.warn("the truncation errors leave out the nodes between pieces, as if on the boundary".into());
        }
        self.values.iter_mut().filter(|_| streaming || piece == 0).for_each(|values| values.nodal = job.columns());
        let mut partial = job.empty();
        for nodes in self.slabs(mesh.node_count(), false) {
            let found = engine.run_nodes(&job, nodes.clone(), &mut self.log)?;
            partial.merge(self.evaluator.install(|| job.summarise(nodes.start, &found)), request.worst);
            self.values.iter_mut().for_each(|values| NodeJob::append(&mut values.nodal, &found));
            self.report_progress(piece, 0, 1, false)?;
        }
        Ok(partial)
    }

    /// The requested metrics that some family of the whole mesh defines.
    fn columns(&self, mesh: &Mesh<'_>) -> Vec<Metric> {
        let present = |family| mesh.count(family) > 0 || self.survey.as_ref().is_some_and(|survey| survey.has(family));
        let wanted =
            |metric| Family::ALL.iter().any(|&family| self.request.metrics.contains(family, metric) && present(family));
        Metric::ALL.iter().copied().filter(|&metric| wanted(metric)).collect()
    }

    /// The ranges between reports of progress, which also bound the memory of streamed values.
    fn slabs(&self, cells: usize, streaming: bool) -> impl Iterator<Item = Range<usize>> + use<P> {
        let mut tasks = (8 * self.log.backend.threads).max(64);
        if let Some(values) = self.values.as_ref().filter(|_| streaming) {
            tasks = tasks.min(self.evaluator.memory_limit() / 4 / (8 * values.metrics().len() + 1) / TASK).max(1);
        }
        (0..cells).step_by(tasks * TASK).map(move |first| first..cells.min(first + tasks * TASK))
    }

    fn report_progress(&self, piece: usize, done: usize, cells: usize, surveying: bool) -> Result<()> {
        let fraction = (piece as f64 + done as f64 / cells as f64) / self.pieces.piece_count() as f64;
        self.request.report_progress(Progress { fraction, surveying })
    }

    /// The plans that gather what the request needs of a piece, or `everything`.
    fn survey_plans(&self, mesh: &Mesh<'_>, everything: bool) -> impl Iterator<Item = Plan> {
        let request = self.request;
        let planar = Survey::outline(mesh).is_planar();
        families_of(mesh).filter_map(move |family| {
            let mut peers = Family::ALL.iter().filter(|peer| peer.dimension() == family.dimension());
            let orientation = planar && family.dimension() == 2 && request.normal.is_none();
            let corner_size = orientation || peers.any(|&peer| request.needs_means(peer)[1]);
            let wanted = [request.needs_means(family)[0], corner_size].map(|needed| needed || everything);
            let normal = planar.then_some([0.0, 0.0, 1.0]);
            wanted.contains(&true).then(|| Plan { normal, ..Plan::for_survey(family, wanted) })
        })
    }

    /// Surveys all pieces, one of which may be loaded already.
    pub(super) fn survey(&mut self, loaded: Option<(usize, &Mesh<'_>)>, everything: bool) -> Result<Survey> {
        let mut total = Survey::default();
        for piece in 0..self.pieces.piece_count() {
            let own;
            let mesh = match loaded {
                Some((number, mesh)) if number == piece => mesh,
                _ => {
                    own = self.load(piece)?;
                    &own
                }
            };
            let job = Job { mesh, plans: self.survey_plans(mesh, everything).collect(), keep: 0, first_index: 0 };
            let (cpu, mut survey) = (Cpu::new(self.evaluator.isa, &job), Survey::outline(mesh));
            for slab in self.slabs(if job.plans.is_empty() { 0 } else { mesh.element_count() }, false) {
                self.evaluator.install(|| cpu.survey(slab.clone(), &mut survey));
                self.report_progress(piece, slab.end, mesh.element_count(), true)?;
            }
            total.merge(&survey);
        }
        Ok(total)
    }
}
