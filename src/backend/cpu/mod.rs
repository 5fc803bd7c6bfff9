//! The CPU backend and the reference: the same formulas, on SIMD vectors or on plain `f64`.

mod worker;

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::kernels::real::Isa;
use worker::Worker;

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
        self.idle().iter_mut().for_each(Worker::start_over);
        let tasks: Vec<_> =
            tasks(cells).map(|cells| (values.as_mut().map(|values| values.take_front(cells.len())), cells)).collect();
        let measure = |(values, cells): (_, Range<usize>)| {
            let place = |list: &[usize], cell: usize| list.partition_point(|&listed| listed < cell);
            match only.map(|list| &list[place(list, cells.start)..place(list, cells.end)]) {
                Some([]) => PartialSummary::default(),
                only => self.with_worker(|worker| worker.measure(cells, only, values)),
            }
        };
        let partials: Vec<PartialSummary> = tasks.into_par_iter().with_max_len(1).map(measure).collect();
        PartialSummary::merge_all(partials, self.job.keep)
    }

    /// Adds up the sizes that the job's plans ask for.
    pub(crate) fn survey(&self, cells: Range<usize>, survey: &mut Survey) {
        let tasks: Vec<_> = tasks(cells).collect();
        let parts: Vec<Survey> = tasks
            .into_par_iter()
            .with_max_len(1)
            .map(|cells| self.with_worker(|worker| worker.survey(cells)))
            .collect();
        parts.iter().for_each(|part| survey.merge(part));
    }
}

fn tasks(cells: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    cells.clone().step_by(TASK).map(move |first| first..cells.end.min(first + TASK))
}

#[cfg(test)]
mod tests {
    use super::Isa;
    use crate::evaluate::Evaluator;
    use crate::mesh::{ElementType, Mesh};
    use crate::metric::{MetricSet, Samples, Tmop};
    use crate::plan::Request;

    #[test]
    fn every_instruction_set_gives_the_bits_of_the_reference() {
        let mut rng = fastrand::Rng::with_seed(1);
        let request = Request::new(MetricSet::all()).tmop(Tmop::new().samples(Samples::Gauss).p(1.3)).keep_values(true);
        for &kind in ElementType::ALL {
            // Random, degenerate and extreme elements share vectors, and the last vector is not full.
            let nodes = kind.node_count();
            let points: Vec<[f64; 3]> = (0..nodes * if kind.is_curved() { 11 } else { 203 })
                .map(|node| {
                    let kind_of_element = node / nodes % 5;
                    [(); 3].map(|()| match kind_of_element {
                        0 => f64::from(rng.u8(..2)),
                        1 => rng.f64() * 10f64.powi(rng.i32(-200..10)),
                        _ => rng.f64(),
                    })
                })
                .collect();
            let mesh = Mesh::new(&points, kind, Vec::from_iter(0..points.len())).unwrap();
            let results = |isa: Isa| {
                let mut evaluator = Evaluator::builder().backend(crate::backend::Backend::Cpu).build().unwrap();
                evaluator.isa = isa;
                let evaluation = evaluator.evaluate(&mesh, &request).unwrap();
                (evaluation.values.unwrap().into_columns(), evaluation.summary)
            };
            let ((columns, statuses), summary) = results(Isa::Scalar);
            for isa in Isa::available() {
                let found = results(isa);
                found.0.0.iter().zip(&columns).for_each(|(found, column)| assert_eq!(found, column, "{kind} {isa:?}"));
                assert!(found.0.1 == statuses && found.1 == summary, "{kind} {isa:?}");
            }
        }
    }
}
