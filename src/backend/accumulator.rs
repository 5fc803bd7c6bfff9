//! The way from rows of values to the statistics of a group of elements.

use crate::kernels::chunk::{Quantity, Rows};
use crate::kernels::real::{Isa, Real, Vectorized};
use crate::mesh::Group;
use crate::metric::Status;
use crate::plan::Plan;
use crate::stats::{FamilySummary, MetricAccumulator, Moments, PartialSummary, Ranking, Shortlist, StatusCounts};

/// The running statistics of the latest group of a family.
pub(super) struct GroupAccumulator<'a> {
    plan: &'a Plan,
    keep: usize,
    group: Group,
    statuses: StatusCounts,
    invalid: Shortlist,
    metrics: Vec<MetricAccumulator>,
    /// The number of elements that fail each of the plan's limits.
    failed: Vec<u64>,
}

impl<'a> GroupAccumulator<'a> {
    pub(super) fn new(group: Group, plan: &'a Plan, keep: usize) -> Self {
        let ranged = plan.definitions.iter().zip(&plan.acceptable);
        let metrics = ranged.map(|(definition, &range)| MetricAccumulator::new(definition, range, keep)).collect();
        Self {
            plan,
            keep,
            group,
            statuses: StatusCounts::default(),
            invalid: Shortlist::new(Ranking::STATUS, keep, Status::Valid.code().into()),
            metrics,
            failed: vec![0; plan.limits.len()],
        }
    }

    /// Forgets how bad the worst elements so far were.
    pub(super) fn start_over(&mut self) {
        self.invalid.start_over();
        for metric in &mut self.metrics {
            metric.start_over();
        }
    }

    /// Turns to a group of the same family. If it is another one, the former's statistics go to `partial`.
    pub(super) fn turn_to(&mut self, group: Group, partial: &mut PartialSummary) {
        if self.group != group {
            self.flush(partial);
            self.start_over();
            self.group = group;
        }
    }

    /// Adds the rows of the elements `base + offsets[i]`.
    pub(super) fn add(&mut self, isa: Isa, rows: &Rows, base: usize, offsets: &[u32]) {
        isa.run(Addition { accumulator: self, rows, base, offsets });
    }

    #[inline(always)]
    fn count_statuses(&mut self, codes: &[f64], base: usize, offsets: &[u32]) {
        let mut worst = 0.0;
        // A pass for each status is vectorised, which one pass that picks a counter is not.
        for status in Status::ALL {
            let wanted = f64::from(status.code());
            let count: u64 = codes.iter().map(|&code| u64::from(code == wanted)).sum();
            self.statuses[status as usize] += count;
            if count > 0 {
                worst = wanted;
            }
        }
        self.invalid.offer(codes, worst, base, offsets);
    }

    /// Moves the statistics so far to `partial`.
    pub(super) fn flush(&mut self, partial: &mut PartialSummary) {
        if self.statuses == StatusCounts::default() {
            return;
        }
        let metrics = self.metrics.iter_mut().map(MetricAccumulator::take_part).collect();
        let mut summary = FamilySummary::new(self.plan.family, metrics);
        summary.count_in(self.group, std::mem::take(&mut self.statuses));
        summary.invalid = self.invalid.take_part();
        partial.add(self.group.block, summary, self.keep);
        for (limit, failed) in self.plan.limits.iter().zip(&mut self.failed) {
            partial.fail(limit.requirement, std::mem::take(failed));
        }
    }
}

/// The work of [`GroupAccumulator::add`], which is compiled for each instruction set.
struct Addition<'a, 'p> {
    accumulator: &'a mut GroupAccumulator<'p>,
    rows: &'a Rows,
    base: usize,
    offsets: &'a [u32],
}

impl Vectorized for Addition<'_, '_> {
    #[inline(always)]
    fn run<R: Real>(self, _: R) {
        let Self { accumulator, rows, base, offsets } = self;
        let plan = accumulator.plan;
        // The code of a valid element is 0, and nearly all are valid.
        let statuses = &rows.get(Quantity::STATUS)[..offsets.len()];
        if Moments::sum(statuses, |status| status) == 0.0 {
            accumulator.statuses[Status::Valid as usize] += offsets.len() as u64;
        } else {
            accumulator.count_statuses(statuses, base, offsets);
        }
        for (metric, definition) in accumulator.metrics.iter_mut().zip(&plan.definitions) {
            metric.add(&rows.get(Quantity::of(definition.metric()))[..offsets.len()], base, offsets);
        }
        for (failed, limit) in accumulator.failed.iter_mut().zip(&plan.limits) {
            for &value in &rows.get(Quantity::of(limit.metric))[..offsets.len()] {
                *failed += u64::from(!limit.passes(value));
            }
        }
    }
}
