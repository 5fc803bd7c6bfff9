//! Cuts a job into batches that fit the device, and gathers what comes back.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::batch_buffers::{BatchBuffers, BatchResults, SubmittedBatch};
use super::device::{Gpu, Result};
use super::kernel::CompiledKernel;
use super::layout::WORKGROUP;
use super::reduction::MAX_RANKED;
use super::source::Shader;
use super::units::MeshUnits;
use super::upload::Upload;
use crate::error::DeviceError;
use crate::mesh::{Batch, Batcher};
use crate::metric::Status;
use crate::plan::{Job, Plan, ValuesMut};
use crate::stats::{FamilySummary, PartialSummary, Ranking, WorstList};

/// Enough to fill a large GPU, and few enough to keep a submission short.
const MAX_ELEMENTS: usize = 1 << 17;
/// Batches under way at once.
const LANES: usize = 2;

/// Runs one job on a device, and keeps its buffers between calls.
pub(crate) struct Batches<'a> {
    gpu: Arc<Gpu>,
    job: &'a Job<'a>,
    kernels: Vec<CompiledKernel<'a>>,
    /// The cells that are sorted into batches at a time.
    window: usize,
    idle: Vec<BatchBuffers>,
    batcher: Batcher,
    upload: Upload,
}

/// What the shaders found in a range of cells.
#[derive(Default)]
pub(crate) struct Measured {
    pub(crate) partial: PartialSummary,
    /// The indices of the elements that are left for the CPU, rising.
    pub(crate) to_recheck: Vec<usize>,
    pub(crate) device_seconds: Option<f64>,
}

/// A batch without its nodes, while it is under way.
struct Pending<'a> {
    plan: &'a Plan,
    batch: Batch,
    lane: BatchBuffers,
    flight: SubmittedBatch,
}

impl<'a> Batches<'a> {
    /// Compiles what the job needs. Its buffers will take about `memory` bytes at most.
    pub(crate) fn new(gpu: Arc<Gpu>, job: &'a Job<'a>, memory: usize) -> Result<Self> {
        let kernel = |kind: crate::mesh::ElementType| {
            let plan = job.plan(kind.family()).filter(|plan| CompiledKernel::can_run(plan))?;
            Some(CompiledKernel::new(&gpu, plan, kind, MeshUnits::of(job.mesh.bounds())?))
        };
        let kernels: Vec<_> = gpu.guarded(|| job.mesh.element_types().filter_map(kernel).collect())?;
        gpu.pipelines(Shader::Reduce)?;
        let window = kernels.iter().map(|kernel| capacity(&gpu, kernel, memory)).fold(MAX_ELEMENTS, usize::min);
        if window == 0 {
            return Err(DeviceError::Unsupported(format!("its buffers are too small for {WORKGROUP} elements")));
        }
        Ok(Self { gpu, job, kernels, window, idle: Vec::new(), batcher: Batcher::default(), upload: Upload::default() })
    }

    pub(crate) fn gpu(&self) -> Arc<Gpu> {
        self.gpu.clone()
    }

    pub(crate) fn run(&mut self, cells: Range<usize>, mut values: Option<ValuesMut<'_>>) -> Result<Measured> {
        let Self { gpu, job, kernels, window, idle, batcher, upload } = self;
        let with_values = values.is_some() || job.keep > MAX_RANKED;
        values.iter_mut().for_each(|values| values.clear(cells.clone()));
        let mut gathering = Gathering { gpu, keep: job.keep, values, measured: Measured::default(), row: Vec::new() };
        let mut pending = VecDeque::new();
        for first in cells.clone().step_by(*window) {
            for batch in batcher.split(job.mesh, first, std::iter::once(first..cells.end.min(first + *window))) {
                let Some(kernel) = kernels.iter().find(|kernel| kernel.kind == batch.group.kind) else {
                    gathering.measured.to_recheck.extend((0..batch.len()).map(|element| batch.index(element)));
                    continue;
                };
                if pending.len() == LANES {
                    idle.extend(pending.pop_front().map(|oldest| gathering.wait_for(oldest)).transpose()?);
                }
                let (lane, flight) = gpu.guarded(|| {
                    let mut lane = idle.pop().unwrap_or_else(|| BatchBuffers::new(gpu));
                    lane.launch(gpu, job, kernel, batch, upload, with_values).map(|flight| (lane, flight))
                })?;
                let batch = Batch { offsets: batch.offsets.clone(), nodes: Vec::new(), ..*batch };
                pending.push_back(Pending { plan: kernel.plan, batch, lane, flight });
            }
        }
        for batch in pending {
            idle.push(gathering.wait_for(batch)?);
        }
        gathering.measured.to_recheck.sort_unstable();
        Ok(gathering.measured)
    }
}

/// The most elements in a batch: a multiple of the workgroup's size.
fn capacity(gpu: &Gpu, kernel: &CompiledKernel<'_>, memory: usize) -> usize {
    let (limits, nodes) = (gpu.device.limits(), kernel.kind.node_count());
    let (points, values, workspace) =
        (24 * nodes, kernel.value_rows() * gpu.real_size(), kernel.workspace_rows() * gpu.real_size());
    // Each lane has a staging copy of what it uploads and reads back, and the host one more of the former.
    let bytes = (2 * LANES + 1) * (points + 4 * nodes) + LANES * (2 * values + workspace);
    let by_memory = (memory / bytes).max(WORKGROUP);
    // The values share a staging buffer with the statistics.
    let by_binding = gpu.binding_limit() / points.max(4 * values).max(workspace);
    let by_dispatch = (limits.max_compute_workgroups_per_dimension as usize).saturating_mul(WORKGROUP);
    by_memory.min(by_binding).min(by_dispatch) / WORKGROUP * WORKGROUP
}

struct Gathering<'a, 'v> {
    gpu: &'a Gpu,
    keep: usize,
    values: Option<ValuesMut<'v>>,
    measured: Measured,
    /// Memory for one row of values.
    row: Vec<f64>,
}

impl Gathering<'_, '_> {
    /// Adds a batch's results, and returns its lane.
    fn wait_for(&mut self, Pending { plan, batch, lane, flight }: Pending<'_>) -> Result<BatchBuffers> {
        let gpu = self.gpu;
        gpu.guarded(|| flight.land(gpu, |landed| self.add(plan, &batch, landed)))?;
        Ok(lane)
    }

    fn add(&mut self, plan: &Plan, batch: &Batch, landed: BatchResults<'_>) -> Result<()> {
        let BatchResults { mut rows, failed, to_recheck, device_seconds, read_row } = landed;
        let status = rows.remove(0);
        let statuses = status_counts(&status.bins, batch.len() - to_recheck.len())?;
        let summaries = rows
            .into_iter()
            .zip(&plan.definitions)
            .map(|(row, definition)| row.into_summary(definition, |at| batch.index(at)));
        let mut summary = FamilySummary::new(plan.family, summaries.collect());
        summary.count_in(batch.group, statuses);
        let invalid = status.worst.iter().filter(|&&(_, code)| code > 1.0);
        invalid.for_each(|&(element, code)| summary.invalid.push(batch.index(element), code - 1.0));

        let (keep, long_lists) = (self.keep, self.keep > MAX_RANKED);
        let rank_all = |values: &[f64], ranking: Ranking, from: f64| {
            let mut list = WorstList::default();
            let own = values
                .iter()
                .enumerate()
                .filter(|&(at, &value)| value > from && to_recheck.binary_search(&at).is_err());
            own.for_each(|(element, &value)| list.push(batch.index(element), value));
            list.trim(ranking, keep);
            list
        };
        if long_lists || self.values.is_some() {
            read_row(0, &mut self.row);
            self.row.iter_mut().for_each(|code| *code -= 1.0);
            self.values.iter_mut().for_each(|values| values.put_statuses(batch.base, &batch.offsets, &self.row));
            if long_lists {
                summary.invalid = rank_all(&self.row, Ranking::STATUS, Status::Valid.code().into());
            }
            for (slot, metric) in (1..).zip(&mut summary.metrics) {
                read_row(slot, &mut self.row);
                self.values
                    .iter_mut()
                    .for_each(|values| values.put(metric.metric(), batch.base, &batch.offsets, &self.row));
                if long_lists {
                    metric.worst = rank_all(&self.row, Ranking::of(metric.definition()), f64::NEG_INFINITY);
                }
            }
        }

        let measured = &mut self.measured;
        measured.partial.add(batch.group.block, summary, keep);
        plan.limits
            .iter()
            .zip(failed)
            .for_each(|(limit, count)| measured.partial.fail(limit.requirement, count.into()));
        measured.to_recheck.extend(to_recheck.iter().map(|&element| batch.index(element)));
        measured.device_seconds = device_seconds.map(|seconds| seconds + measured.device_seconds.unwrap_or(0.0));
        Ok(())
    }
}

/// The counts by status code, if every element has one.
fn status_counts(bins: &[(u32, u64)], expected: usize) -> Result<[u64; 4]> {
    let counts = [1, 2, 3, 4].map(|wanted| bins.iter().find(|&&(bin, _)| bin == wanted).map_or(0, |&(_, count)| count));
    let (expected, returned) = (expected as u64, counts.iter().sum());
    if returned == expected { Ok(counts) } else { Err(DeviceError::ShortReadback { expected, returned }) }
}
