//! Runs the shader that moves the nodes.

use wgpu::BufferUsages;

use super::layout::{Move, Source};
use super::shared::SharedBuffers;
use super::vertices::Vertices;
use crate::backend::gpu::device::{Gpu, Result};
use crate::backend::gpu::pipelines::{BindingLayout, Stage};
use crate::live::shaders;

/// The entry points of `shaders/live/place.wgsl`, bound to a mesh and to the host's vertex buffer if there is one.
pub(super) struct Placer {
    pub(super) inputs: PlacerInputs,
    pub(super) vertices: Option<Vertices>,
    /// Takes every node from the vertex buffer.
    pub(super) place_all: Stage,
    /// Applies an edit's moves.
    pub(super) place_listed: Stage,
    layout: BindingLayout,
}

/// The buffers that each edit fills for the [`Placer`].
pub(super) struct PlacerInputs {
    /// There is room for a [`Move`] of every node.
    pub(super) moves: wgpu::Buffer,
    /// This holds a [`Source`].
    pub(super) source: wgpu::Buffer,
}

impl Placer {
    pub(super) fn new(gpu: &Gpu, shared: &SharedBuffers, nodes: usize, vertices: Option<Vertices>) -> Result<Self> {
        let inputs = PlacerInputs {
            moves: gpu.buffer("moves", nodes * size_of::<Move>(), BufferUsages::STORAGE | BufferUsages::COPY_DST),
            source: gpu.buffer("source", size_of::<Source>(), BufferUsages::UNIFORM | BufferUsages::COPY_DST),
        };
        let pipelines = gpu.pipelines(shaders::place())?;
        let group = bind(gpu, &pipelines.layout, shared, &inputs, vertices.as_ref())?;
        let place_all = Stage { pipeline: pipelines.entry("place_all")?.clone(), group: group.clone() };
        let place_listed = Stage { pipeline: pipelines.entry("place_listed")?.clone(), group };
        Ok(Self { inputs, vertices, place_all, place_listed, layout: pipelines.layout })
    }

    /// Reads from another vertex buffer from now on. On an error the former one stays bound.
    pub(super) fn bind_vertices(&mut self, gpu: &Gpu, shared: &SharedBuffers, vertices: Vertices) -> Result<()> {
        let group = gpu.guarded(|| bind(gpu, &self.layout, shared, &self.inputs, Some(&vertices)))?;
        self.place_all.group = group.clone();
        self.place_listed.group = group;
        self.vertices = Some(vertices);
        Ok(())
    }
}

fn bind(
    gpu: &Gpu,
    layout: &BindingLayout,
    shared: &SharedBuffers,
    inputs: &PlacerInputs,
    vertices: Option<&Vertices>,
) -> Result<wgpu::BindGroup> {
    let vertices = match vertices {
        Some(vertices) => vertices.binding(),
        // Something must be bound, though it is never read.
        None => inputs.moves.as_entire_binding(),
    };
    let resources = [
        ("source", inputs.source.as_entire_binding()),
        ("moves", inputs.moves.as_entire_binding()),
        ("vertices", vertices),
        ("points", shared.points.as_entire_binding()),
        ("marks", shared.marks.as_entire_binding()),
        ("edits", shared.edits.as_entire_binding()),
        ("results", shared.results.as_entire_binding()),
    ];
    layout.bind(gpu, &resources)
}
