//! The way from a batch of elements to rows of their values.

use std::ops::Range;

use crate::kernels::chunk::{CHUNK, Chunk, Quantity, Rows};
use crate::kernels::real::{Isa, prefetch};
use crate::mesh::Batch;
use crate::plan::{Job, Plan};

/// So many cells are sorted into batches at a time: their node numbers stay in the second-level cache.
pub(super) const WINDOW: usize = 1 << 12;
/// About so many nodes of linear elements are gathered at a time: they stay in the first-level cache.
const STEP: usize = 512;
const CACHE_LINE: usize = 64;

/// What fills a chunk's rows from its coordinates.
type Kernel = fn(Isa, &Plan, &mut Chunk);

/// Gathers the nodes of a few elements at a time, and runs the kernel on them.
pub(super) struct Pipeline<'a> {
    isa: Isa,
    job: &'a Job<'a>,
    chunk: Chunk,
    /// What is still to be fetched of the next window's connectivity. Fetching it a little at a time
    /// hides the wait for memory behind the kernels.
    ahead: &'a [u8],
}

impl<'a> Pipeline<'a> {
    pub(super) fn new(isa: Isa, job: &'a Job<'a>) -> Self {
        Self { isa, job, chunk: Chunk::default(), ahead: &[] }
    }

    /// Starts a window, and looks ahead to the one after it.
    pub(super) fn enter(&mut self, window: &Range<usize>) {
        self.ahead = self.job.mesh.stored_connectivity(window.end..window.end + WINDOW);
    }

    /// Runs a kernel over a batch, and hands on the rows and the offsets of each chunk.
    pub(super) fn for_each_chunk(
        &mut self,
        kernel: Kernel,
        plan: &Plan,
        batch: &Batch,
        mut consume: impl FnMut(&Rows, &[u32]),
    ) {
        let kind = batch.group.kind;
        let step = if kind.is_curved() { CHUNK } else { (STEP / kind.node_count()).next_power_of_two() };
        for (first, offsets) in (0..).step_by(CHUNK).zip(batch.offsets.chunks(CHUNK)) {
            if !plan.recipes.is_empty() {
                self.set_targets(plan, batch.base, offsets);
            }
            for start in (0..offsets.len()).step_by(step) {
                let nodes = batch.nodes_of(first + start..batch.len().min(first + start + step));
                self.chunk.coordinates.gather_at(self.isa, start, kind, self.job.mesh.points(), nodes);
                self.fetch_ahead(nodes.len());
                kernel(self.isa, plan, &mut self.chunk);
            }
            consume(&self.chunk.rows, offsets);
        }
    }

    fn set_targets(&mut self, plan: &Plan, base: usize, offsets: &[u32]) {
        for (size, &offset) in self.chunk.rows.get_mut(Quantity::TARGET).iter_mut().zip(offsets) {
            *size = plan.target_size(self.job.first_index + base + offset as usize);
        }
    }

    /// Fetches as much as so many node numbers can take.
    fn fetch_ahead(&mut self, numbers: usize) {
        let (due, later) = self.ahead.split_at(self.ahead.len().min(size_of::<i64>() * numbers));
        for line in due.chunks(CACHE_LINE) {
            prefetch(line.as_ptr());
        }
        self.ahead = later;
    }
}
