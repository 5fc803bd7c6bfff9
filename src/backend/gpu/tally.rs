//! The statistics of a batch that the host takes from its rows of values, as it does for the CPU's.
//!
//! That is for many small blocks, whose statistics are as large as their values, and for the start of a long list of the
//! worst.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::device::Result;
use super::results::BatchResults;
use super::window::CellBatch;
use crate::backend::accumulator::GroupAccumulator;
use crate::backend::split;
use crate::error::DeviceError;
use crate::kernels::chunk::{CHUNK, Chunk, Quantity};
use crate::kernels::real::Isa;
use crate::mesh::{Family, ListedGroup};
use crate::metric::Status;
use crate::plan::Plan;
use crate::stats::PartialSummary;

/// The elements in one parallel task.
const TASK: usize = 1 << 14;

/// Takes statistics on the current rayon pool, and keeps its workers' memory between calls.
pub(super) struct HostTally<'a> {
    isa: Isa,
    keep: usize,
    idle: Mutex<Vec<Worker<'a>>>,
}

/// The memory that one thread reuses from task to task.
#[derive(Default)]
struct Worker<'a> {
    chunk: Chunk,
    offsets: Vec<u32>,
    accumulators: [Option<GroupAccumulator<'a>>; Family::COUNT],
}

/// A batch with its rows of values.
#[derive(Clone, Copy)]
struct Source<'a, 'b> {
    plan: &'a Plan,
    batch: &'b CellBatch<'b>,
    results: &'b BatchResults<'b>,
}

impl<'a> HostTally<'a> {
    pub(super) fn new(keep: usize) -> Self {
        Self { isa: Isa::best(), keep, idle: Mutex::default() }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker<'a>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The statistics of a batch, without the elements to recheck. Those of all calls must be merged, since a list
    /// leaves out what an earlier one has beaten.
    pub(super) fn of(
        &self,
        plan: &'a Plan,
        batch: &CellBatch<'_>,
        results: &BatchResults<'_>,
    ) -> Result<PartialSummary> {
        let source = Source { plan, batch, results };
        let tasks: Vec<_> = split(0..batch.elements.len(), TASK).collect();
        let parts: Result<_> = tasks.into_par_iter().map(|positions| self.run_task(source, positions)).collect();
        Ok(PartialSummary::merge_all(parts?, self.keep))
    }

    fn run_task(&self, source: Source<'a, '_>, task: Range<usize>) -> Result<PartialSummary> {
        let spare = self.idle().pop();
        let mut worker = spare.unwrap_or_default();
        let Worker { chunk, offsets, accumulators } = &mut worker;
        let slot = &mut accumulators[source.plan.family as usize];

        let mut partial = PartialSummary::default();
        for ListedGroup { group, positions } in source.batch.elements.groups_within(task) {
            let accumulator = slot.get_or_insert_with(|| GroupAccumulator::new(group, source.plan, self.keep));
            accumulator.turn_to(group, &mut partial);
            for positions in split(positions, CHUNK) {
                source.read(positions, chunk, offsets)?;
                accumulator.add(self.isa, &chunk.rows, source.batch.place.window.start, offsets);
            }
        }
        if let Some(accumulator) = slot {
            accumulator.flush(&mut partial);
        }
        self.idle().push(worker);
        Ok(partial)
    }
}

impl Source<'_, '_> {
    /// Fills a chunk's rows, and the elements' offsets in their window, for those at some positions that the device
    /// vouches for.
    fn read(self, positions: Range<usize>, chunk: &mut Chunk, offsets: &mut Vec<u32>) -> Result<()> {
        let Self { plan, batch, results } = self;
        let from = results.to_recheck.partition_point(|&position| position < positions.start);
        let to = results.to_recheck.partition_point(|&position| position < positions.end);
        let gaps: Vec<usize> = results.to_recheck[from..to].iter().map(|position| position - positions.start).collect();
        let len = positions.len();
        let expected = len - gaps.len();

        offsets.clear();
        offsets.extend(batch.offsets(positions.clone()));
        close_gaps(offsets, &gaps);
        offsets.truncate(expected);
        for (slot, definition) in (1..).zip(&plan.definitions) {
            let row = &mut chunk.rows.get_mut(Quantity::of(definition.metric()))[..len];
            results.values.read(slot, positions.start, row);
            close_gaps(row, &gaps);
        }

        let statuses = &mut chunk.rows.get_mut(Quantity::STATUS)[..len];
        results.values.read_statuses(positions.start, statuses);
        close_gaps(statuses, &gaps);
        let codes = 0.0..Status::ALL.len() as f64;
        let returned = statuses[..expected].iter().filter(|code| codes.contains(*code)).count();
        if returned < expected {
            return Err(DeviceError::ShortReadback { expected: expected as u64, returned: returned as u64 });
        }
        Ok(())
    }
}

/// Moves the items of a row up over those at some rising positions.
fn close_gaps<T: Copy>(row: &mut [T], gaps: &[usize]) {
    for (closed, &gap) in gaps.iter().enumerate() {
        let end = gaps.get(closed + 1).copied().unwrap_or(row.len());
        row.copy_within(gap + 1..end, gap - closed);
    }
}
