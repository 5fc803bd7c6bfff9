//! Draws a resident mesh in the colours of a metric.
//!
//! An [`Overlay`] is compiled for an [`OverlayTarget`], and keeps the mesh's faces on the device as its [`Geometry`].
//! In each frame the host's [`View`] becomes a [`ViewUniform`]. If the nodes or the choice of elements have changed,
//! two compute shaders decide how each cell looks, and list the faces that can be seen in each [`Layer`]. The render
//! pass then makes one indirect draw for each layer, so the inside of a solid costs no drawing.

mod faces;
mod geometry;
mod layer;
mod target;
mod view;

use std::fmt;
use std::sync::Arc;

use geometry::{Geometry, PICKING_WORKGROUP};
use layer::{DRAW_BYTES, Layer, LayerPipeline};
pub use target::OverlayTarget;
pub use view::View;
use view::ViewUniform;
use wgpu::BufferUsages;

use super::staging::UploadPool;
use super::{GpuMesh, shaders};
use crate::backend::gpu::pipelines::{BindingLayout, Pipelines};
use crate::error::{DeviceError, Result};

/// Draws the faces of a [`GpuMesh`] between their corners, in the host's render pass.
pub struct Overlay {
    picking: Pipelines,
    drawing_layout: BindingLayout,
    layers: [LayerPipeline; Layer::ALL.len()],
    /// Whether the target takes linear light in place of sRGB.
    linear_output: bool,
    /// This holds a [`ViewUniform`].
    view: wgpu::Buffer,
    view_uploads: UploadPool,
    /// The arguments of each layer's indirect draw.
    draws: wgpu::Buffer,
    geometry: Geometry,
    /// This is `None` until a frame has been prepared, and after a failure.
    prepared: Option<Prepared>,
}

/// The overlay's shaders, bound to the buffers of one mesh.
struct Prepared {
    /// The mesh's buffer of results, which is replaced whenever any of its buffers is.
    results: wgpu::Buffer,
    picking: wgpu::BindGroup,
    drawing: wgpu::BindGroup,
    shown: Option<Shown>,
}

/// What a frame shows, which tells whether the next must do any work.
#[derive(Clone, Copy, PartialEq)]
struct Shown {
    view: ViewUniform,
    edit_number: u32,
}

impl Shown {
    fn has_same_faces(&self, other: &Self) -> bool {
        self.view.choice == other.view.choice && self.edit_number == other.edit_number
    }
}

impl Overlay {
    /// Compiles the overlay for a kind of render pass, and finds the faces of a mesh.
    pub fn new(mesh: &GpuMesh, target: OverlayTarget) -> Result<Self> {
        let gpu = &*mesh.gpu;
        let overlay = gpu.guarded(|| {
            let shader = shaders::draw_faces();
            let drawing_layout = gpu.layout(&shader, wgpu::ShaderStages::VERTEX_FRAGMENT)?;
            let module = gpu.module(&shader);
            let compile =
                |layer| LayerPipeline { layer, pipeline: target.pipeline(gpu, &module, &drawing_layout, layer) };
            let view_usage = BufferUsages::UNIFORM | BufferUsages::COPY_DST;
            let draws_usage = BufferUsages::STORAGE | BufferUsages::INDIRECT | BufferUsages::COPY_DST;
            Ok(Self {
                layers: Layer::ALL.map(compile),
                picking: gpu.pipelines(shaders::pick_faces())?,
                drawing_layout,
                linear_output: target.is_linear(),
                view: gpu.buffer("view", size_of::<ViewUniform>(), view_usage),
                view_uploads: UploadPool::new(gpu, size_of::<ViewUniform>()),
                draws: gpu.buffer("draws", Layer::ALL.len() * DRAW_BYTES, draws_usage),
                geometry: Geometry::new(gpu, &mesh.state().cells)?,
                prepared: None,
            })
        });
        Ok(overlay?)
    }

    /// Records what must precede the render pass, after [`GpuMesh::record`]. It follows a change of the
    /// mesh or its request by itself; after [`GpuMesh::set_mesh`] it finds the faces anew, and allocates.
    pub fn prepare(&mut self, encoder: &mut wgpu::CommandEncoder, mesh: &GpuMesh, view: &View) -> Result<()> {
        let uniform = view.uniform(mesh)?;
        let prepared = mesh.gpu.guarded(|| self.record(encoder, mesh, uniform))?;
        self.prepared = Some(prepared);
        Ok(())
    }

    /// Records only what differs from the frame before.
    fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        mesh: &GpuMesh,
        mut view: ViewUniform,
    ) -> Result<Prepared, DeviceError> {
        let mut prepared = match self.prepared.take() {
            Some(prepared) if prepared.results == mesh.on_device.buffers.results => prepared,
            _ => self.bind(mesh)?,
        };
        view.cell_count = self.geometry.cell_count as u32;
        view.face_count = self.geometry.face_count as u32;
        view.linear_output = self.linear_output.into();
        let wanted = Shown { view, edit_number: mesh.edit_number };

        // If an encoder was dropped, the device may lack what an earlier frame recorded.
        if self.view_uploads.drop_lost_writes() {
            prepared.shown = None;
        }
        // A new edit also uploads the view, so that the loss of its encoder is noticed.
        if prepared.shown != Some(wanted) {
            self.view_uploads.write(&mesh.gpu, encoder, &self.view, bytemuck::bytes_of(&view))?;
        }
        if !prepared.shown.is_some_and(|shown| shown.has_same_faces(&wanted)) {
            self.pick_faces(encoder, &prepared)?;
        }
        prepared.shown = Some(wanted);
        Ok(prepared)
    }

    /// Records the shaders that list the faces of each layer.
    fn pick_faces(&self, encoder: &mut wgpu::CommandEncoder, prepared: &Prepared) -> Result<(), DeviceError> {
        let workgroups = |threads: usize| threads.div_ceil(PICKING_WORKGROUP) as u32;
        encoder.clear_buffer(&self.draws, 0, None);
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &prepared.picking, &[]);
        pass.set_pipeline(self.picking.entry("judge_cells")?);
        pass.dispatch_workgroups(workgroups(self.geometry.cell_count), 1, 1);
        pass.set_pipeline(self.picking.entry("pick_faces")?);
        pass.dispatch_workgroups(workgroups(self.geometry.face_count), 1, 1);
        Ok(())
    }

    /// Binds the shaders to a mesh's buffers, and finds its faces if it has other cells than before.
    fn bind(&mut self, mesh: &GpuMesh) -> Result<Prepared, DeviceError> {
        let gpu = &*mesh.gpu;
        let cells = &mesh.state().cells;
        if !Arc::ptr_eq(&self.geometry.cells, cells) {
            self.geometry = Geometry::new(gpu, cells)?;
        }
        let buffers = &mesh.on_device.buffers;
        let resources = [
            ("view", self.view.as_entire_binding()),
            ("draws", self.draws.as_entire_binding()),
            ("points", buffers.points.as_entire_binding()),
            ("results", buffers.results.as_entire_binding()),
            ("faces", self.geometry.faces.as_entire_binding()),
            ("corners", self.geometry.corners.as_entire_binding()),
            ("looks", self.geometry.looks.as_entire_binding()),
            ("picked", self.geometry.picked.as_entire_binding()),
        ];
        Ok(Prepared {
            results: buffers.results.clone(),
            picking: self.picking.layout.bind(gpu, &resources)?,
            drawing: self.drawing_layout.bind(gpu, &resources)?,
            shown: None,
        })
    }

    /// Draws what was last [prepared](Self::prepare). It sets the pipeline and bind group 0.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        let Some(prepared) = &self.prepared else { return };
        pass.set_bind_group(0, &prepared.drawing, &[]);
        for LayerPipeline { layer, pipeline } in &self.layers {
            pass.set_pipeline(pipeline);
            pass.draw_indirect(&self.draws, (layer.number() * DRAW_BYTES) as u64);
        }
    }
}

impl fmt::Debug for Overlay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Overlay").field("faces", &self.geometry.face_count).finish_non_exhaustive()
    }
}
