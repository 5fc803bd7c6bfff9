//! Keeps the batches of a job under way, so that the host's work and the device's overlap.

use std::collections::VecDeque;
use std::ops::Range;

use super::batch_buffers::{Digest, Work};
use super::device::Result;
use super::gathering::{Gathered, Gathering, put_values};
use super::kernel::CompiledKernel;
use super::pipelines::Pipelines;
use super::reduction::ReductionPipelines;
use super::results::BatchResults;
use super::run::{GpuRun, UnderWay};
use super::shader::{EntryPoints, Shader};
use super::window::{CellBatch, batches_of};
use crate::plan::{Job, ValuesMut};
use crate::stats::PartialSummary;

/// All that a device needs for a job.
pub(crate) struct JobKernels<'a> {
    job: &'a Job<'a>,
    /// A type of element that has none is left to the CPU.
    kernels: Vec<CompiledKernel<'a>>,
    /// It is compiled only if there are requirements to count.
    counting: Option<Pipelines>,
    reduction: ReductionPipelines,
}

impl<'a> JobKernels<'a> {
    /// Compiles what a job on the run's current piece needs.
    pub(crate) async fn compile(run: &GpuRun, job: &'a Job<'a>) -> Result<Self> {
        let gpu = &*run.link.gpu;
        let mut kernels = Vec::new();
        if let Some(units) = run.units() {
            for (plan, kind) in CompiledKernel::needed_by(job) {
                let shader = Shader::of_family(plan.family, plan.wanted, gpu.precision, EntryPoints::BATCH);
                kernels.push(CompiledKernel::compile(gpu, plan, kind, units, shader, EntryPoints::BATCH).await?);
            }
        }
        let has_limits = kernels.iter().any(|kernel| !kernel.plan.limits.is_empty());
        let counting = if has_limits { Some(gpu.compiled(Shader::limits(gpu.precision)).await?) } else { None };
        Ok(Self { job, kernels, counting, reduction: ReductionPipelines::new(gpu, job.keep).await? })
    }
}

/// The elements of one batch that the CPU must measure.
pub(crate) struct ToRecheck {
    /// The cells among which they lie.
    pub(crate) window: Range<usize>,
    /// Their indices, in rising order.
    pub(crate) indices: Vec<usize>,
}

/// A batch that has been taken in hand.
enum Started<'a> {
    OnDevice(&'a CompiledKernel<'a>, Box<UnderWay>),
    LeftToCpu,
}

/// The measuring of a range of cells.
pub(crate) struct Batches<'a> {
    run: &'a mut GpuRun,
    kernels: &'a JobKernels<'a>,
    /// The cells that are not yet sorted into batches.
    rest: Range<usize>,
    waiting: VecDeque<CellBatch<'a>>,
    started: VecDeque<(CellBatch<'a>, Started<'a>)>,
    gathering: Gathering<'a>,
}

impl<'a> Batches<'a> {
    pub(crate) fn new(run: &'a mut GpuRun, kernels: &'a JobKernels<'a>, cells: Range<usize>) -> Self {
        run.piece.kept.room = 0;
        let gathering = Gathering::new(kernels.job.keep);
        Self { run, kernels, rest: cells, waiting: VecDeque::new(), started: VecDeque::new(), gathering }
    }

    /// Takes in the oldest batch, or returns `None` after the last. Later ones are under way when it returns, so the
    /// device works while the caller rechecks.
    pub(crate) async fn next(&mut self, mut values: Option<ValuesMut<'_>>) -> Result<Option<ToRecheck>> {
        self.top_up(&mut values).await?;
        let Some((batch, started)) = self.started.pop_front() else { return Ok(None) };
        let mut indices = match started {
            Started::OnDevice(kernel, under_way) => self.take_in(kernel, &batch, *under_way, &mut values).await?,
            Started::LeftToCpu => batch.elements.indices(0..batch.elements.len()).collect(),
        };
        indices.sort_unstable();
        self.top_up(&mut values).await?;
        Ok(Some(ToRecheck { window: batch.place.window, indices }))
    }

    /// The cell before which all batches have been taken in.
    pub(crate) fn done(&self) -> usize {
        let oldest = self.started.front().map(|(batch, _)| batch).or(self.waiting.front());
        oldest.map_or(self.rest.start, |batch| batch.place.window.start)
    }

    /// The statistics of all but the elements to recheck.
    pub(crate) fn finish(self) -> PartialSummary {
        self.gathering.finish()
    }

    async fn top_up(&mut self, values: &mut Option<ValuesMut<'_>>) -> Result<()> {
        while self.started.len() < self.run.depth()
            && let Some(batch) = self.next_waiting(values)
        {
            let started = match self.kernels.kernels.iter().find(|kernel| kernel.kind == batch.elements.kind) {
                Some(kernel) => Started::OnDevice(kernel, Box::new(self.send(kernel, &batch, values.is_some()).await?)),
                None => Started::LeftToCpu,
            };
            self.started.push_back((batch, started));
        }
        Ok(())
    }

    fn next_waiting(&mut self, values: &mut Option<ValuesMut<'_>>) -> Option<CellBatch<'a>> {
        while self.waiting.is_empty() && !self.rest.is_empty() {
            let window = self.rest.start..self.rest.end.min(self.rest.start + self.run.piece.window);
            self.rest.start = window.end;
            if let Some(values) = values {
                values.clear(window.clone());
            }
            let mesh = self.kernels.job.mesh;
            self.waiting.extend(self.run.link.threads.install(|| batches_of(mesh, window)));
        }
        self.waiting.pop_front()
    }

    async fn send(
        &mut self,
        kernel: &CompiledKernel<'_>,
        batch: &CellBatch<'_>,
        wants_values: bool,
    ) -> Result<UnderWay> {
        let JobKernels { job, counting, reduction, .. } = self.kernels;
        let lists = self.gathering.lists_for(kernel.plan, batch);
        let with_values = wants_values || lists.is_none();
        let digest = lists.map_or(Digest::Nothing, |lists| Digest::Statistics(reduction, lists));
        let counting = if kernel.plan.limits.is_empty() { None } else { counting.as_ref() };
        self.run.send(Work { job, batch, kernel, counting, digest, with_values }).await
    }

    /// Waits for a batch and gathers its results. Returns the indices of the elements to recheck.
    async fn take_in(
        &mut self,
        kernel: &'a CompiledKernel<'a>,
        batch: &CellBatch<'_>,
        mut under_way: UnderWay,
        values: &mut Option<ValuesMut<'_>>,
    ) -> Result<Vec<usize>> {
        let threads = self.run.link.threads.clone();
        // The gathering asks for no list the second time, so there is no third.
        loop {
            let gather = |mut results: BatchResults<'_>| {
                if self.gathering.add(&threads, kernel.plan, batch, &mut results)? == Gathered::ListOverrun {
                    return Ok(None);
                }
                if let Some(values) = values {
                    put_values(kernel.plan, batch, &results, values);
                }
                Ok(Some(results.to_recheck))
            };
            if let Some(positions) = self.run.receive(under_way, gather).await? {
                return Ok(positions.into_iter().map(|position| batch.elements.index(position)).collect());
            }
            under_way = self.send(kernel, batch, values.is_some()).await?;
        }
    }
}
