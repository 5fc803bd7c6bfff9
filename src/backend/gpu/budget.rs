//! How much memory an evaluation takes on the device, and so how large its batches are.

use super::device::{Gpu, Result};
use super::kernel::{value_rows, workspace_rows};
use super::layout::{PAGE, POINT_BYTES, WORKGROUP};
use crate::error::DeviceError;
use crate::mesh::ElementType;
use crate::plan::Plan;

/// So many batches are under way at once: one computes while the host fills or reads the other.
pub(super) const UNDER_WAY: usize = 2;
/// Enough to fill a large GPU, and few enough to keep a submission short.
const MAX_ELEMENTS: usize = 1 << 17;
/// The most that each purpose gets. More would buy little speed, and might not fit on a small GPU.
const PLENTY: usize = 256 << 20;

/// The bytes for each purpose.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// The batches that are under way.
    pub(super) batches: usize,
    /// The nodes that stay on the device.
    pub(super) nodes: usize,
    /// The node numbers that a survey leaves on the device for the pass after it.
    pub(super) kept: usize,
}

impl Budget {
    /// Shares out the caller's limit. A quarter of it is left for streamed values, and a quarter for nodes on their way.
    pub(super) fn of(limit: Option<u64>) -> Self {
        let share = |parts: u64| (limit.unwrap_or(u64::MAX) / parts).min(PLENTY as u64) as usize;
        Self { batches: share(4), nodes: share(8), kept: share(8) }
    }

    /// The most pages of nodes on the device.
    pub(super) fn pages(&self, gpu: &Gpu) -> usize {
        let by_memory = (self.nodes / (PAGE * POINT_BYTES)).max(1);
        // One workgroup converts each.
        by_memory.min(gpu.binding_limit() / (PAGE * STORED_BYTES)).min(gpu.workgroup_limit())
    }

    /// The most elements in a batch. It is a power of two, so that batches line up with the slabs of any pass.
    pub(super) fn batch_len(&self, gpu: &Gpu, kernels: &[(&Plan, ElementType)]) -> Result<usize> {
        let capacities = kernels.iter().map(|&(plan, kind)| self.capacity(gpu, plan, kind));
        let len = capacities.fold(MAX_ELEMENTS, usize::min);
        if len < WORKGROUP || self.pages(gpu) == 0 {
            return Err(DeviceError::Unsupported(format!("its buffers are too small for {WORKGROUP} elements")));
        }
        Ok(1 << len.ilog2())
    }

    fn capacity(&self, gpu: &Gpu, plan: &Plan, kind: ElementType) -> usize {
        // The bytes of one element, if it must bring copies of its nodes.
        let points = STORED_BYTES * kind.node_count();
        let connectivity = size_of::<u32>() * kind.node_count();
        let values = value_rows(plan) * gpu.real_size();
        let workspace = workspace_rows(plan, kind) * gpu.real_size();

        // What goes up or comes back exists on both sides, and the nodes once more after their conversion.
        let bytes = UNDER_WAY * (3 * points + 2 * connectivity + 2 * values + workspace);
        let by_memory = (self.batches / bytes).max(WORKGROUP);
        // The values share a staging buffer with the statistics.
        let by_binding = gpu.binding_limit() / points.max(4 * values).max(workspace);
        let by_conversion = gpu.workgroup_limit().saturating_mul(PAGE / kind.node_count());
        by_memory.min(by_binding).min(by_conversion).min(gpu.dispatch_limit())
    }
}

/// The most bytes of a node on its way up, with its share of the list of pages.
pub(super) const STORED_BYTES: usize = POINT_BYTES + 1;
