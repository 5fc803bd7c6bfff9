//! The elements of a resident mesh, in parts of one type that fit the device's bindings.

use std::ops::Range;

use wgpu::BufferUsages;

use super::filled;
use crate::backend::gpu::device::{Gpu, Result};
use crate::backend::gpu::kernel::{CompiledKernel, Extent};
use crate::backend::gpu::layout::{MAX_ROWS, WORKGROUP};
use crate::backend::gpu::pipelines::Stage;
use crate::backend::gpu::units::MeshUnits;
use crate::error::DeviceError;
use crate::live::State;
use crate::live::shaders;
use crate::mesh::ElementType;

/// Keeps a dispatch, and the workspace, moderate.
const MAX_ELEMENTS: usize = 1 << 20;

pub(super) struct Part {
    /// The places of its elements.
    pub(super) places: Range<usize>,
    pub(super) stages: Vec<Stage>,
}

/// All measured elements have a *place*: they are numbered by type, then by index.
pub(super) struct Parts {
    pub(super) list: Vec<Part>,
    /// By index, and the reverse.
    pub(super) place_of: Vec<u32>,
    pub(super) cell_at: Vec<u32>,
}

/// The buffers that all parts share, and how the results are laid out.
pub(super) struct Shared<'a> {
    pub(super) points: &'a wgpu::Buffer,
    pub(super) marks: &'a wgpu::Buffer,
    pub(super) edits: &'a wgpu::Buffer,
    pub(super) results: &'a wgpu::Buffer,
    pub(super) row_len: usize,
}

/// A kernel for each type of element, with the most elements in one of its parts.
pub(super) struct Kernels<'a>(Vec<(CompiledKernel<'a>, usize)>);

impl<'a> Kernels<'a> {
    pub(super) fn new(gpu: &Gpu, state: &'a State, frame: MeshUnits) -> Result<Self> {
        let kernel = |kind: ElementType| {
            let plan = state.plan(kind.family());
            if !CompiledKernel::can_run(plan) {
                return Err(DeviceError::Unsupported("the TMOP weights or powers are beyond the range of f32".into()));
            }
            let kernel = CompiledKernel::new(gpu, plan, kind, frame, shaders::CHANGED_ELEMENTS)?;
            let words = (kind.node_count() + 1).max(kernel.value_rows()).max(kernel.workspace_rows());
            Ok((kernel, ((gpu.binding_limit() / 4 / words).min(MAX_ELEMENTS) / WORKGROUP).max(1) * WORKGROUP))
        };
        state.cells.mesh.element_types().map(kernel).collect::<Result<_>>().map(Self)
    }

    /// No fewer than the parts that there will be.
    pub(super) fn most_parts(&self, cells: usize) -> usize {
        self.0.iter().map(|(_, capacity)| cells.div_ceil(*capacity)).sum()
    }

    pub(super) fn into_parts(self, gpu: &Gpu, state: &State, shared: &Shared<'_>) -> Result<Parts> {
        let mut sorted: [(Vec<u32>, Vec<u32>); ElementType::ALL.len()] = Default::default();
        state.cells.mesh.for_each_batch(|batch| {
            let (cells, nodes) = &mut sorted[batch.group.kind as usize];
            cells.extend((0..batch.len()).map(|element| batch.index(element) as u32));
            nodes.extend_from_slice(&batch.nodes);
        });
        let workspace_words = |(kernel, capacity): &(CompiledKernel<'_>, usize)| {
            kernel.workspace_rows() * sorted[kernel.kind as usize].0.len().next_multiple_of(WORKGROUP).min(*capacity)
        };
        let workspace_words = self.0.iter().map(workspace_words).max().unwrap_or(0);
        let workspace = gpu.buffer("workspace", 4 * workspace_words, BufferUsages::STORAGE);

        let mut parts = Parts { list: Vec::new(), place_of: vec![0; state.cells.group_of.len()], cell_at: Vec::new() };
        for (kernel, capacity) in &self.0 {
            let (cells, nodes) = &sorted[kernel.kind as usize];
            for (cells, nodes) in cells.chunks(*capacity).zip(nodes.chunks(capacity * kernel.kind.node_count())) {
                let places = parts.cell_at.len()..parts.cell_at.len() + cells.len();
                let [params, connectivity, values] = own_buffers(gpu, kernel, cells, nodes);
                let part = describe(state, kernel, [parts.list.len(), places.start, shared.row_len]);
                let part = filled(gpu, "part", part.as_flattened(), BufferUsages::UNIFORM);
                let Shared { points, marks, edits, results, .. } = *shared;
                let resources = [
                    ("params", params.as_entire_binding()),
                    ("points", points.as_entire_binding()),
                    ("connectivity", connectivity.as_entire_binding()),
                    ("values", values.as_entire_binding()),
                    ("workspace", workspace.as_entire_binding()),
                    ("terms", kernel.terms.as_entire_binding()),
                    ("edits", edits.as_entire_binding()),
                    ("results", results.as_entire_binding()),
                    ("marks", marks.as_entire_binding()),
                    ("part", part.as_entire_binding()),
                ];
                let stages = kernel.stages().map(|stage| stage.stage(gpu, &resources)).collect::<Result<_>>()?;
                parts.list.push(Part { places, stages });
                parts.cell_at.extend_from_slice(cells);
            }
        }
        parts.cell_at.iter().zip(0..).for_each(|(&cell, place)| parts.place_of[cell as usize] = place);
        Ok(parts)
    }
}

/// A part's parameters, its connectivity followed by its indices, and the rows that its kernel writes.
fn own_buffers(gpu: &Gpu, kernel: &CompiledKernel<'_>, cells: &[u32], nodes: &[u32]) -> [wgpu::Buffer; 3] {
    let extent = Extent { count: cells.len(), stride: cells.len().next_multiple_of(WORKGROUP), first_node: 0 };
    let row_bytes = 4 * extent.stride;
    let values = gpu.buffer("values", kernel.value_rows() * row_bytes, BufferUsages::STORAGE | BufferUsages::COPY_DST);
    if kernel.has_targets() {
        let targets: Vec<f32> = cells.iter().map(|&cell| kernel.size(kernel.plan.target_size(cell as usize))).collect();
        gpu.queue.write_buffer(&values, (kernel.slots() * row_bytes) as u64, bytemuck::cast_slice(&targets));
    }
    let params = filled(gpu, "params", &[kernel.params::<f32>(extent)], BufferUsages::UNIFORM);
    [params, filled(gpu, "connectivity", &[nodes, cells].concat(), BufferUsages::STORAGE), values]
}

/// The structure `Part` of `shaders/live/changed.wgsl`.
fn describe(state: &State, kernel: &CompiledKernel<'_>, [number, first_place, row_len]: [usize; 3]) -> Vec<[i32; 4]> {
    let mut words = vec![[number, first_place, row_len, 1 + state.metrics().len()].map(|word| word as i32), [0; 4]];
    words.extend(kernel.plan.definitions.iter().map(|definition| {
        let row = 1 + state.metrics().partition_point(|&metric| metric < definition.metric());
        [row as i32, kernel.units.unit.log2().round() as i32 * definition.unit().length_power(), 0, 0]
    }));
    words.resize(1 + MAX_ROWS, [0; 4]);
    words
}
