//! One thread's way from cells to statistics.

use std::ops::Range;

use super::pipeline::{Pipeline, WINDOW};
use crate::backend::accumulator::GroupAccumulator;
use crate::backend::split;
use crate::kernels::cell;
use crate::kernels::chunk::Quantity;
use crate::kernels::real::Isa;
use crate::mesh::{Batch, Batcher, Family};
use crate::plan::{Job, ValuesMut, size_metric};
use crate::stats::{Moments, PartialSummary, Survey};

/// The memory that one thread reuses from task to task.
pub(super) struct Worker<'a> {
    batcher: Batcher,
    measurer: Measurer<'a>,
}

/// The part of a [`Worker`] that takes batches.
struct Measurer<'a> {
    isa: Isa,
    job: &'a Job<'a>,
    pipeline: Pipeline<'a>,
    accumulators: [Option<GroupAccumulator<'a>>; Family::COUNT],
}

impl<'a> Worker<'a> {
    pub(super) fn new(isa: Isa, job: &'a Job<'a>) -> Self {
        let measurer = Measurer { isa, job, pipeline: Pipeline::new(isa, job), accumulators: Default::default() };
        Self { batcher: Batcher::default(), measurer }
    }

    /// Must precede work whose results are not merged with those of the tasks so far.
    pub(super) fn start_over(&mut self) {
        for accumulator in self.measurer.accumulators.iter_mut().flatten() {
            accumulator.start_over();
        }
    }

    /// Measures a range of cells.
    pub(super) fn measure(&mut self, cells: Range<usize>, mut values: Option<ValuesMut<'_>>) -> PartialSummary {
        let mut partial = PartialSummary::default();
        for window in split(cells, WINDOW) {
            if let Some(values) = &mut values {
                values.clear(window.clone());
            }
            self.measurer.pipeline.enter(&window);
            for batch in self.batcher.split(self.measurer.job.mesh, window.start, [window]) {
                self.measurer.measure(batch, values.as_mut(), &mut partial);
            }
        }
        self.measurer.finish(partial)
    }

    /// Measures a rising list of cells, none of which lies before `first`.
    pub(super) fn measure_listed(
        &mut self,
        first: usize,
        cells: &[usize],
        mut values: Option<ValuesMut<'_>>,
    ) -> PartialSummary {
        let mut partial = PartialSummary::default();
        let ranges = cells.iter().map(|&cell| cell..cell + 1);
        for batch in self.batcher.split(self.measurer.job.mesh, first, ranges) {
            self.measurer.measure(batch, values.as_mut(), &mut partial);
        }
        self.measurer.finish(partial)
    }

    /// Adds up the sizes that the job's plans ask for.
    pub(super) fn survey(&mut self, cells: Range<usize>) -> Survey {
        let mut survey = Survey::default();
        for window in split(cells, WINDOW) {
            self.measurer.pipeline.enter(&window);
            for batch in self.batcher.split(self.measurer.job.mesh, window.start, [window]) {
                self.measurer.survey(batch, &mut survey);
            }
        }
        survey
    }

    /// Like [`survey`](Self::survey), for a rising list of cells, none of which lies before `first`.
    pub(super) fn survey_listed(&mut self, first: usize, cells: &[usize]) -> Survey {
        let mut survey = Survey::default();
        let ranges = cells.iter().map(|&cell| cell..cell + 1);
        for batch in self.batcher.split(self.measurer.job.mesh, first, ranges) {
            self.measurer.survey(batch, &mut survey);
        }
        survey
    }
}

impl Measurer<'_> {
    fn measure(&mut self, batch: &Batch, mut values: Option<&mut ValuesMut<'_>>, partial: &mut PartialSummary) {
        let Some(plan) = self.job.plan(batch.group.kind.family()) else { return };
        let accumulator = self.accumulators[plan.family as usize]
            .get_or_insert_with(|| GroupAccumulator::new(batch.group, plan, self.job.keep));
        accumulator.turn_to(batch.group, partial);
        self.pipeline.for_each_chunk(cell::measure, plan, batch, |rows, offsets| {
            accumulator.add(self.isa, rows, batch.base, offsets);
            if let Some(values) = &mut values {
                values.put_statuses(batch.base, offsets, rows.get(Quantity::STATUS));
                for metric in plan.definitions.iter().map(|definition| definition.metric()) {
                    values.put(metric, batch.base, offsets, rows.get(Quantity::of(metric)));
                }
            }
        });
    }

    /// Adds what the accumulators still hold.
    fn finish(&mut self, mut partial: PartialSummary) -> PartialSummary {
        for accumulator in self.accumulators.iter_mut().flatten() {
            accumulator.flush(&mut partial);
        }
        partial
    }

    fn survey(&mut self, batch: &Batch, survey: &mut Survey) {
        let Some(plan) = self.job.plan(batch.group.kind.family()) else { return };
        self.pipeline.for_each_chunk(cell::measure_sizes, plan, batch, |rows, offsets| {
            let row = |quantity, is_filled| if is_filled { &rows.get(quantity)[..offsets.len()] } else { &[] };
            let sizes = row(Quantity::of(size_metric(plan.family)), plan.wants_size());
            let corner_sizes = row(Quantity::CORNER_SIZE, plan.wants_corner_size);
            survey.add_sizes(
                plan.family,
                Moments::sum(sizes, f64::abs),
                Moments::sum(corner_sizes, f64::abs),
                Moments::sum(corner_sizes, |size| size),
            );
        });
    }
}
