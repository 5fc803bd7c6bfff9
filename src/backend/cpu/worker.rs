//! One thread's way from cells to statistics.

use std::ops::Range;

use crate::kernels::cell;
use crate::kernels::chunk::{CHUNK, Chunk, Quantity, Rows};
use crate::kernels::real::{Isa, Real, Vectorized, prefetch};
use crate::mesh::{Batch, Batcher, Family, Group};
use crate::metric::Status;
use crate::plan::{Job, Plan, ValuesMut, size_metric};
use crate::stats::{FamilySummary, MetricAccumulator, Moments, PartialSummary, Ranking, Survey, WorstList};

/// Cells sorted into batches at a time: their node numbers stay in the second-level cache.
const WINDOW: usize = 1 << 12;
/// About so many nodes of linear elements are gathered at a time: they stay in the first-level cache.
const STEP: usize = 512;
const CACHE_LINE: usize = 64;

pub(super) struct Worker<'a> {
    pipeline: Pipeline<'a>,
    batcher: Batcher,
    tallies: [Option<GroupTally>; Family::COUNT],
}

/// The running statistics of the latest group of a family.
struct GroupTally {
    group: Group,
    statuses: [u64; 4],
    invalid: WorstList,
    metrics: Vec<MetricAccumulator>,
    /// By the plan's limits.
    failed: Vec<u64>,
}

impl<'a> Worker<'a> {
    pub(super) fn new(isa: Isa, job: &'a Job<'a>) -> Self {
        let pipeline = Pipeline { isa, job, chunk: Chunk::default(), ahead: &[] };
        Self { pipeline, batcher: Batcher::default(), tallies: Default::default() }
    }

    /// Must precede work whose results are not merged with those of the tasks so far.
    pub(super) fn start_over(&mut self) {
        self.tallies.iter_mut().flatten().for_each(GroupTally::start_over);
    }

    pub(super) fn measure(
        &mut self,
        cells: Range<usize>,
        only: Option<&[usize]>,
        mut values: Option<ValuesMut<'_>>,
    ) -> PartialSummary {
        let (isa, job, Self { pipeline, batcher, tallies }) = (self.pipeline.isa, self.pipeline.job, self);
        let mut partial = PartialSummary::default();
        let mut measure = |pipeline: &mut Pipeline<'_>, batches: &[Batch], mut values: Option<&mut ValuesMut<'_>>| {
            for batch in batches {
                let Some(plan) = job.plan(batch.group.kind.family()) else { continue };
                let tally =
                    tallies[plan.family as usize].get_or_insert_with(|| GroupTally::new(batch.group, plan, job.keep));
                if tally.group != batch.group {
                    tally.flush(plan, job.keep, &mut partial);
                    tally.start_over();
                    tally.group = batch.group;
                }
                pipeline.for_each_chunk(plan, batch, |rows, offsets| {
                    isa.run(Count { tally, plan, rows, base: batch.base, offsets });
                    if let Some(values) = &mut values {
                        values.put_statuses(batch.base, offsets, rows.get(Quantity::STATUS));
                        for metric in plan.definitions.iter().map(|definition| definition.metric()) {
                            values.put(metric, batch.base, offsets, rows.get(Quantity::of(metric)));
                        }
                    }
                });
            }
        };
        match only {
            Some(list) => {
                let cells = batcher.split(job.mesh, cells.start, list.iter().map(|&cell| cell..cell + 1));
                measure(pipeline, cells, values.as_mut());
            }
            None => windows(cells).for_each(|window| {
                values.iter_mut().for_each(|values| values.clear(window.clone()));
                pipeline.enter(&window);
                measure(pipeline, batcher.split(job.mesh, window.start, [window]), values.as_mut());
            }),
        }
        for tally in tallies.iter_mut().flatten() {
            job.plan(tally.group.kind.family()).into_iter().for_each(|plan| tally.flush(plan, job.keep, &mut partial));
        }
        partial
    }

    pub(super) fn survey(&mut self, cells: Range<usize>) -> Survey {
        let (job, mut survey) = (self.pipeline.job, Survey::default());
        for window in windows(cells) {
            self.pipeline.enter(&window);
            for batch in self.batcher.split(job.mesh, window.start, [window]) {
                let Some(plan) = job.plan(batch.group.kind.family()) else { continue };
                self.pipeline.for_each_chunk(plan, batch, |rows, offsets| {
                    let row = |row, wanted| if wanted { &rows.get(row)[..offsets.len()] } else { &[] };
                    let sizes = row(Quantity::of(size_metric(plan.family)), plan.wants_size());
                    let corner_sizes = row(Quantity::CORNER_SIZE, plan.wants_papers);
                    let [sizes, unsigned] = [sizes, corner_sizes].map(|row| Moments::sum(row, f64::abs));
                    survey.add_sizes(plan.family, sizes, unsigned, Moments::sum(corner_sizes, |size| size));
                });
            }
        }
        survey
    }
}

fn windows(cells: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    cells.clone().step_by(WINDOW).map(move |first| first..cells.end.min(first + WINDOW))
}

/// The way from a batch to its rows.
struct Pipeline<'a> {
    isa: Isa,
    job: &'a Job<'a>,
    chunk: Chunk,
    /// What is still to be fetched of the next window's connectivity. Fetching it a little at a time
    /// hides the wait for memory behind the kernels.
    ahead: &'a [u8],
}

impl Pipeline<'_> {
    /// Starts a window, and looks ahead to the one after it.
    fn enter(&mut self, window: &Range<usize>) {
        self.ahead = self.job.mesh.stored_connectivity(window.end..window.end + WINDOW);
    }

    /// Runs the kernel over a batch, and hands on the rows and the offsets of each chunk.
    fn for_each_chunk(&mut self, plan: &Plan, batch: &Batch, mut consume: impl FnMut(&Rows, &[u32])) {
        let Self { isa, job, chunk, ahead } = self;
        let kind = batch.group.kind;
        let step = if kind.is_curved() { CHUNK } else { (STEP / kind.node_count()).next_power_of_two() };
        for (first, offsets) in (0..).step_by(CHUNK).zip(batch.offsets.chunks(CHUNK)) {
            if !plan.recipes.is_empty() {
                for (size, &offset) in chunk.rows.get_mut(Quantity::TARGET).iter_mut().zip(offsets) {
                    *size = plan.target_size(job.first_index + batch.base + offset as usize);
                }
            }
            for start in (0..offsets.len()).step_by(step) {
                let nodes = batch.nodes_of(first + start..batch.len().min(first + start + step));
                chunk.coordinates.gather_at(*isa, start, kind, job.mesh.points(), nodes);
                let due = ahead.split_off(..ahead.len().min(size_of::<i64>() * nodes.len())).unwrap_or_default();
                due.chunks(CACHE_LINE).for_each(|line| prefetch(line.as_ptr()));
                cell::measure(*isa, plan, chunk);
            }
            consume(&chunk.rows, offsets);
        }
    }
}

impl GroupTally {
    fn new(group: Group, plan: &Plan, keep: usize) -> Self {
        let metrics = plan.definitions.iter().map(|definition| MetricAccumulator::new(definition, keep)).collect();
        Self { group, statuses: [0; 4], invalid: WorstList::default(), metrics, failed: vec![0; plan.limits.len()] }
    }

    fn start_over(&mut self) {
        self.metrics.iter_mut().for_each(MetricAccumulator::start_over);
    }

    fn count_invalid(&mut self, statuses: &[f64], base: usize, offsets: &[u32]) {
        for (&status, &offset) in statuses.iter().zip(offsets) {
            self.statuses[status as usize] += 1;
            if status > 0.0 {
                self.invalid.push(base + offset as usize, status);
            }
        }
    }

    fn flush(&mut self, plan: &Plan, keep: usize, partial: &mut PartialSummary) {
        if self.statuses == [0; 4] {
            return;
        }
        let mut summary =
            FamilySummary::new(plan.family, self.metrics.iter_mut().map(MetricAccumulator::take_part).collect());
        summary.count_in(self.group, std::mem::take(&mut self.statuses));
        self.invalid.trim(Ranking::STATUS, keep);
        summary.invalid = std::mem::take(&mut self.invalid);
        partial.add(self.group.block, summary, keep);
        for (limit, failed) in plan.limits.iter().zip(&mut self.failed) {
            partial.fail(limit.requirement, std::mem::take(failed));
        }
    }
}

/// Adds one chunk's rows to a tally.
struct Count<'a> {
    tally: &'a mut GroupTally,
    plan: &'a Plan,
    rows: &'a Rows,
    base: usize,
    offsets: &'a [u32],
}

impl Vectorized for Count<'_> {
    #[inline(always)]
    fn run<R: Real>(self, _: R) {
        let Self { tally, plan, rows, base, offsets } = self;
        let statuses = &rows.get(Quantity::STATUS)[..offsets.len()];
        if Moments::sum(statuses, |status| status) == 0.0 {
            tally.statuses[Status::Valid as usize] += offsets.len() as u64;
        } else {
            tally.count_invalid(statuses, base, offsets);
        }
        for (metric, definition) in tally.metrics.iter_mut().zip(&plan.definitions) {
            metric.add(&rows.get(Quantity::of(definition.metric()))[..offsets.len()], base, offsets);
        }
        for (failed, limit) in tally.failed.iter_mut().zip(&plan.limits) {
            for &value in &rows.get(Quantity::of(limit.metric))[..offsets.len()] {
                *failed += u64::from(!limit.passes(value));
            }
        }
    }
}
