//! The CPU backend and the reference: the same formulas, on SIMD vectors or on plain `f64`.
//!
//! [`Cpu`] cuts a range of cells into tasks for the rayon pool, and lends each task a `Worker`. The worker sorts its
//! cells into batches, runs them through a `Pipeline` that gathers nodes and calls the kernel, and adds the rows of
//! values to a `GroupAccumulator` for their family and block.

mod nodes;
mod pipeline;
mod worker;

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(feature = "gpu")]
pub(crate) use nodes::measure_node;
pub(crate) use nodes::measure_nodes;
use rayon::prelude::*;
use worker::Worker;

use super::split;
use crate::kernels::real::Isa;
use crate::plan::{Job, ValuesMut};
use crate::stats::{PartialSummary, Survey};

/// Cells in one parallel task. Tasks start at multiples of this and merge in order, so that not even
/// the rounding of a sum depends on the number of threads.
pub(crate) const TASK: usize = 1 << 14;

/// Runs jobs on the current rayon pool, and keeps its workers' memory between calls.
pub(crate) struct Cpu<'a> {
    isa: Isa,
    job: &'a Job<'a>,
    idle: Mutex<Vec<Worker<'a>>>,
}

impl<'a> Cpu<'a> {
    pub(crate) fn new(isa: Isa, job: &'a Job<'a>) -> Self {
        Self { isa, job, idle: Mutex::default() }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker<'a>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_worker<T>(&self, work: impl FnOnce(&mut Worker<'a>) -> T) -> T {
        let spare = self.idle().pop();
        let mut worker = spare.unwrap_or_else(|| Worker::new(self.isa, self.job));
        let result = work(&mut worker);
        self.idle().push(worker);
        result
    }

    /// Measures a range of cells, or `only` those of them in a rising list.
    pub(crate) fn run(
        &self,
        cells: Range<usize>,
        only: Option<&[usize]>,
        mut values: Option<ValuesMut<'_>>,
    ) -> PartialSummary {
        for worker in self.idle().iter_mut() {
            worker.start_over();
        }
        let mut tasks = Vec::new();
        for cells in split(cells, TASK) {
            let values = values.as_mut().map(|values| values.take_front(cells.len()));
            tasks.push((cells, values));
        }
        let tasks = tasks.into_par_iter().with_max_len(1);
        let parts = tasks.map(|(cells, values)| self.run_task(cells, only, values)).collect();
        PartialSummary::merge_all(parts, self.job.keep)
    }

    fn run_task(&self, cells: Range<usize>, only: Option<&[usize]>, values: Option<ValuesMut<'_>>) -> PartialSummary {
        let Some(list) = only else { return self.with_worker(|worker| worker.measure(cells, values)) };
        let listed = within(list, &cells);
        if listed.is_empty() {
            return PartialSummary::default();
        }
        self.with_worker(|worker| worker.measure_listed(cells.start, listed, values))
    }

    /// Adds up the sizes that the job's plans ask for, in a range of cells or `only` in those of a rising list.
    pub(crate) fn survey(&self, cells: Range<usize>, only: Option<&[usize]>, survey: &mut Survey) {
        let survey_task = |cells: Range<usize>| {
            self.with_worker(|worker| match only {
                Some(list) => worker.survey_listed(cells.start, within(list, &cells)),
                None => worker.survey(cells),
            })
        };
        let tasks: Vec<_> = split(cells, TASK).collect();
        let parts: Vec<_> = tasks.into_par_iter().with_max_len(1).map(survey_task).collect();
        for part in &parts {
            survey.merge(part);
        }
    }
}

/// The part of a rising list that lies in a range.
fn within<'l>(list: &'l [usize], cells: &Range<usize>) -> &'l [usize] {
    let start = list.partition_point(|&cell| cell < cells.start);
    let end = list.partition_point(|&cell| cell < cells.end);
    &list[start..end]
}
