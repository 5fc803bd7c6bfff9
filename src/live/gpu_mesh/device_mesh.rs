//! The device's copy of a resident mesh, and the commands that apply an edit to it.

use super::edit::Edit;
use super::layout::{Move, Source};
use super::parts::{Parts, TypedElements};
use super::placer::Placer;
use super::region::Region;
use super::shared::{SharedBuffers, Sizes};
use super::vertices::Vertices;
use crate::backend::gpu::device::{Gpu, Result};
use crate::backend::gpu::layout::WORKGROUP;
use crate::backend::gpu::pipelines::Stage;
use crate::live::State;
use crate::live::buffers::WORD;

/// The buffers and the shaders that a resident mesh has on the device.
pub(in crate::live) struct DeviceMesh {
    pub(in crate::live) region: Region,
    pub(in crate::live) sizes: Sizes,
    pub(in crate::live) buffers: SharedBuffers,
    pub(super) parts: Parts,
    placer: Placer,
}

/// Bytes of an edit, and the buffer at whose start they belong.
pub(super) struct Upload<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) target: &'a wgpu::Buffer,
}

impl DeviceMesh {
    /// Copies the cells of a mesh to the device. Its nodes follow with the first edit.
    pub(super) fn new(gpu: &Gpu, state: &State, vertices: Option<Vertices>) -> Result<Self> {
        let sizes = Sizes::of(gpu, state)?;
        let region = Region::around(&state.points)?;
        let types = TypedElements::all_of(gpu, state, region.units)?;
        let part_count = types.iter().map(TypedElements::part_count).sum();
        let buffers = SharedBuffers::new(gpu, &sizes, part_count);
        let parts = Parts::new(gpu, state, &types, &sizes, &buffers)?;
        let placer = Placer::new(gpu, &buffers, sizes.nodes, vertices)?;
        Ok(Self { region, sizes, buffers, parts, placer })
    }

    /// The number of elements that can be measured.
    pub(super) fn measurable_count(&self) -> u64 {
        self.parts.cell_at.len() as u64
    }

    /// One row of the results, without its padding.
    pub(super) fn row(&self, row: usize) -> wgpu::BufferBinding<'_> {
        let offset = self.sizes.row_start(row) * WORD;
        let size = self.sizes.cells.max(1) * WORD;
        let buffer = &self.buffers.results;
        wgpu::BufferBinding { buffer, offset: offset as u64, size: wgpu::BufferSize::new(size as u64) }
    }

    pub(super) fn vertices(&self) -> Option<&Vertices> {
        self.placer.vertices.as_ref()
    }

    /// Reads from another vertex buffer from now on. On an error the former one stays bound.
    pub(super) fn bind_vertices(&mut self, gpu: &Gpu, vertices: Vertices) -> Result<()> {
        self.placer.bind_vertices(gpu, &self.buffers, vertices)
    }

    /// The most bytes in the [uploads](Self::uploads) of an edit with a number of moves.
    pub(super) fn upload_size(&self, move_count: usize) -> usize {
        self.buffers.edits.size() as usize + size_of::<Source>() + move_count * size_of::<Move>()
    }

    /// What an edit copies to the device.
    pub(super) fn uploads<'a>(&'a self, edit: &'a Edit) -> [Upload<'a>; 3] {
        let inputs = &self.placer.inputs;
        [
            Upload { bytes: bytemuck::cast_slice(&edit.words), target: &self.buffers.edits },
            Upload { bytes: bytemuck::cast_slice(&edit.moves), target: &inputs.moves },
            Upload { bytes: bytemuck::bytes_of(&edit.source), target: &inputs.source },
        ]
    }

    /// Records the shaders of an edit, which must follow its uploads.
    pub(super) fn dispatch(&self, encoder: &mut wgpu::CommandEncoder, edit: &Edit) {
        let descriptor = wgpu::ComputePassDescriptor { label: Some("meshgauge"), timestamp_writes: None };
        let mut pass = encoder.begin_compute_pass(&descriptor);
        if edit.reads_all {
            run(&mut pass, &self.placer.place_all, self.sizes.nodes);
        }
        run(&mut pass, &self.placer.place_listed, edit.moves.len());
        for (number, part) in self.parts.list.iter().enumerate() {
            let threads = match &edit.list {
                Some(list) => list.part_counts[number],
                None => part.ordinals.len(),
            };
            for stage in &part.stages {
                run(&mut pass, stage, threads);
            }
        }
    }
}

fn run(pass: &mut wgpu::ComputePass<'_>, stage: &Stage, threads: usize) {
    if threads > 0 {
        stage.dispatch(pass, threads.div_ceil(WORKGROUP), 1);
    }
}
