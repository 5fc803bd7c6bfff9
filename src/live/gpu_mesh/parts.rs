//! The elements of a resident mesh, in parts of one type that fit the device's bindings.
//!
//! Every measured element has an *ordinal*, which counts the elements by type and then by index. So the elements of a
//! part have consecutive ordinals.

use std::ops::Range;

use bytemuck::Zeroable;
use wgpu::BufferUsages;

use super::layout;
use super::shared::{SharedBuffers, Sizes, value_row};
use crate::backend::gpu::device::{Gpu, Result};
use crate::backend::gpu::kernel::{CompiledKernel, Extent};
use crate::backend::gpu::layout::{MAX_ROWS, WORKGROUP};
use crate::backend::gpu::pipelines::Stage;
use crate::backend::gpu::units::MeshUnits;
use crate::error::DeviceError;
use crate::live::buffers::{WORD, filled};
use crate::live::{State, shaders};
use crate::mesh::ElementType;

/// The most elements in a part, which keeps a dispatch and the workspace moderate.
const MAX_ELEMENTS: usize = 1 << 20;

/// Elements of one type that are measured in one dispatch.
pub(super) struct Part {
    pub(super) ordinals: Range<usize>,
    /// The shaders to run, in turn.
    pub(super) stages: Vec<Stage>,
}

/// All parts of a mesh, and the way between an element's index and its ordinal.
pub(super) struct Parts {
    pub(super) list: Vec<Part>,
    /// The ordinal of each measured element, by index.
    pub(super) ordinal_of: Vec<u32>,
    /// The index of the element with each ordinal.
    pub(super) cell_at: Vec<u32>,
}

/// The elements of one type, with the kernel that measures them.
pub(super) struct TypedElements<'a> {
    kernel: CompiledKernel<'a>,
    /// The most elements in one part.
    capacity: usize,
    /// The indices of the elements.
    cells: Vec<u32>,
    /// The nodes of one element after another.
    nodes: Vec<u32>,
}

impl<'a> TypedElements<'a> {
    /// Sorts the elements of a mesh by type, and compiles a kernel for each type.
    pub(super) fn all_of(gpu: &Gpu, state: &'a State, units: MeshUnits) -> Result<Vec<Self>> {
        let mesh = &state.cells.mesh;
        let mut types = Vec::new();
        for kind in mesh.element_types() {
            types.push(Self::empty(gpu, state, kind, units)?);
        }
        mesh.for_each_batch(|batch| {
            if let Some(typed) = types.iter_mut().find(|typed| typed.kernel.kind == batch.group.kind) {
                typed.cells.extend((0..batch.len()).map(|element| batch.index(element) as u32));
                typed.nodes.extend_from_slice(&batch.nodes);
            }
        });
        Ok(types)
    }

    fn empty(gpu: &Gpu, state: &'a State, kind: ElementType, units: MeshUnits) -> Result<Self> {
        let plan = state.plan(kind.family());
        if !CompiledKernel::can_run(plan) {
            return Err(DeviceError::Unsupported("the TMOP weights or powers are beyond the range of f32".into()));
        }
        let kernel = CompiledKernel::new(gpu, plan, kind, units, shaders::CHANGED_ELEMENTS)?;

        // The buffer that takes the most words for each element decides how many fit.
        let connectivity_words = kind.node_count() + 1;
        let words_per_element = connectivity_words.max(kernel.value_rows()).max(kernel.workspace_rows());
        let fitting = (gpu.binding_limit() / WORD / words_per_element).min(MAX_ELEMENTS);
        let capacity = (fitting / WORKGROUP).max(1) * WORKGROUP;
        Ok(Self { kernel, capacity, cells: Vec::new(), nodes: Vec::new() })
    }

    pub(super) fn part_count(&self) -> usize {
        self.cells.len().div_ceil(self.capacity)
    }

    /// The words of workspace that the largest of the parts needs.
    fn workspace_words(&self) -> usize {
        let stride = self.cells.len().next_multiple_of(WORKGROUP).min(self.capacity);
        self.kernel.workspace_rows() * stride
    }
}

impl Parts {
    /// Cuts the elements of each type into parts, and copies those to the device.
    pub(super) fn new(
        gpu: &Gpu,
        state: &State,
        types: &[TypedElements<'_>],
        sizes: &Sizes,
        shared: &SharedBuffers,
    ) -> Result<Self> {
        // Parts run one after another, so one workspace serves them all.
        let workspace_words = types.iter().map(TypedElements::workspace_words).max().unwrap_or(0);
        let workspace = gpu.buffer("workspace", workspace_words * WORD, BufferUsages::STORAGE);

        let mut list = Vec::new();
        let mut cell_at = Vec::new();
        for TypedElements { kernel, capacity, cells, nodes } in types {
            let nodes_of_parts = nodes.chunks(capacity * kernel.kind.node_count());
            for (cells, nodes) in cells.chunks(*capacity).zip(nodes_of_parts) {
                let ordinals = cell_at.len()..cell_at.len() + cells.len();
                let description = layout::Part {
                    number: list.len() as u32,
                    first_ordinal: ordinals.start as u32,
                    row_len: sizes.row_len as u32,
                    rows: sizes.rows as u32,
                    outputs: slot_outputs(state, kernel),
                };
                let own = PartBuffers::new(gpu, kernel, description, cells, nodes);
                list.push(Part { ordinals, stages: own.stages(gpu, kernel, shared, &workspace)? });
                cell_at.extend_from_slice(cells);
            }
        }

        let mut ordinal_of = vec![0; sizes.cells];
        for (ordinal, &cell) in cell_at.iter().enumerate() {
            ordinal_of[cell as usize] = ordinal as u32;
        }
        Ok(Self { list, ordinal_of, cell_at })
    }
}

/// Says for each of a kernel's slots which row of results it goes to, and how it gets the mesh's own units.
fn slot_outputs(state: &State, kernel: &CompiledKernel<'_>) -> [layout::SlotOutput; MAX_ROWS] {
    let unit_exponent = kernel.units.unit.log2().round() as i32;
    let mut outputs = [layout::SlotOutput::zeroed(); _];
    // Slot 0 holds the status.
    for (output, definition) in outputs[1..].iter_mut().zip(&kernel.plan.definitions) {
        let column = state.metrics().partition_point(|&metric| metric < definition.metric());
        output.row = value_row(column) as u32;
        output.power = unit_exponent * definition.unit().length_power();
    }
    outputs
}

/// The buffers that belong to one part alone.
struct PartBuffers {
    params: wgpu::Buffer,
    description: wgpu::Buffer,
    /// The nodes of the elements, and then their indices.
    connectivity: wgpu::Buffer,
    /// The rows that the kernel writes, in mesh units, and then the elements' target sizes if they have any.
    values: wgpu::Buffer,
}

impl PartBuffers {
    fn new(gpu: &Gpu, kernel: &CompiledKernel<'_>, description: layout::Part, cells: &[u32], nodes: &[u32]) -> Self {
        let extent =
            Extent { count: cells.len(), stride: cells.len().next_multiple_of(WORKGROUP), node_mask: u32::MAX };
        let row_bytes = extent.stride * WORD;
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_DST;
        let values = gpu.buffer("values", kernel.value_rows() * row_bytes, usage);
        if kernel.has_targets() {
            let target_of = |&cell: &u32| kernel.size(kernel.plan.target_size(cell as usize));
            let targets: Vec<f32> = cells.iter().map(target_of).collect();
            gpu.queue.write_buffer(&values, (kernel.slots() * row_bytes) as u64, bytemuck::cast_slice(&targets));
        }
        Self {
            params: filled(gpu, "params", &[kernel.params::<f32>(extent)], BufferUsages::UNIFORM),
            description: filled(gpu, "part", &[description], BufferUsages::UNIFORM),
            connectivity: filled(gpu, "connectivity", &[nodes, cells].concat(), BufferUsages::STORAGE),
            values,
        }
    }

    /// Binds each of a kernel's shaders to the part.
    fn stages(
        &self,
        gpu: &Gpu,
        kernel: &CompiledKernel<'_>,
        shared: &SharedBuffers,
        workspace: &wgpu::Buffer,
    ) -> Result<Vec<Stage>> {
        let resources = [
            ("params", self.params.as_entire_binding()),
            ("part", self.description.as_entire_binding()),
            ("connectivity", self.connectivity.as_entire_binding()),
            ("values", self.values.as_entire_binding()),
            ("workspace", workspace.as_entire_binding()),
            ("terms", kernel.terms.as_entire_binding()),
            ("points", shared.points.as_entire_binding()),
            ("marks", shared.marks.as_entire_binding()),
            ("edits", shared.edits.as_entire_binding()),
            ("results", shared.results.as_entire_binding()),
        ];
        kernel.stages().map(|pipelines| pipelines.stage(gpu, &resources)).collect()
    }
}
