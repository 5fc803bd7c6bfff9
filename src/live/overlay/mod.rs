//! Draws a resident mesh in the colours of a metric.

mod faces;
mod target;
mod view;

use std::fmt;
use std::sync::Arc;

use wgpu::BufferUsages;

pub use target::OverlayTarget;
use view::Uniform;
pub use view::View;

use super::GpuMesh;
use super::cells::Cells;
use super::gpu_mesh::{check_size, filled};
use super::staging::Uploads;
use crate::backend::gpu::device::Gpu;
use crate::backend::gpu::pipelines::{BindingLayout, Pipelines};
use crate::error::{DeviceError, Result};
use crate::live::shaders;

/// As in `shaders/live/pick_faces.wgsl`.
const WORKGROUP: usize = 128;
/// The solid faces, the ghost, and what lies on top.
const LAYERS: usize = 3;
const DRAW_BYTES: usize = 16;

/// Draws the faces of a [`GpuMesh`] between their corners, in the host's render pass.
pub struct Overlay {
    picking: Pipelines,
    layout: BindingLayout,
    layers: [wgpu::RenderPipeline; LAYERS],
    linear_output: bool,
    uniform: wgpu::Buffer,
    uploads: Uploads,
    draws: wgpu::Buffer,
    geometry: Geometry,
    prepared: Option<Prepared>,
}

/// What depends on the connectivity alone.
struct Geometry {
    cells: Arc<Cells>,
    face_count: usize,
    faces: wgpu::Buffer,
    corners: wgpu::Buffer,
    looks: wgpu::Buffer,
    picked: wgpu::Buffer,
}

struct Prepared {
    /// Tells one set of a mesh's buffers from the next.
    results: wgpu::Buffer,
    picking: wgpu::BindGroup,
    drawing: wgpu::BindGroup,
    /// The view, and the edit, for which faces were picked.
    shown: Option<(Uniform, u32)>,
}

impl Geometry {
    fn new(gpu: &Gpu, cells: &Arc<Cells>) -> Result<Self, DeviceError> {
        let faces::FaceLists { corners, faces } =
            faces::FaceLists::of(&cells.mesh).map_err(|error| DeviceError::Unsupported(error.to_string()))?;
        check_size(gpu, "cells to draw", [corners.len(), size_of::<[u32; 8]>(), WORKGROUP])?;
        check_size(gpu, "faces to draw", [faces.len(), size_of::<faces::Face>(), WORKGROUP])?;
        Ok(Self {
            cells: cells.clone(),
            face_count: faces.len(),
            faces: filled(gpu, "faces", &faces, BufferUsages::STORAGE),
            corners: filled(gpu, "corners", &corners, BufferUsages::STORAGE),
            looks: gpu.buffer("looks", 4 * corners.len(), BufferUsages::STORAGE),
            picked: gpu.buffer("picked faces", 4 * LAYERS * faces.len(), BufferUsages::STORAGE),
        })
    }
}

impl Overlay {
    /// Compiles the overlay for a kind of render pass, and finds the faces of a mesh.
    pub fn new(mesh: &GpuMesh, target: OverlayTarget) -> Result<Self> {
        let gpu = &*mesh.gpu;
        let overlay = gpu.guarded(|| {
            let (layout, layers) = target.pipelines(gpu);
            let usage = BufferUsages::STORAGE | BufferUsages::INDIRECT | BufferUsages::COPY_DST;
            Ok(Self {
                picking: gpu.pipelines(shaders::pick_faces())?,
                layout,
                layers,
                linear_output: target.is_linear(),
                uniform: gpu.buffer("view", size_of::<Uniform>(), BufferUsages::UNIFORM | BufferUsages::COPY_DST),
                uploads: Uploads::new(gpu, size_of::<Uniform>()),
                draws: gpu.buffer("draws", LAYERS * DRAW_BYTES, usage),
                geometry: Geometry::new(gpu, &mesh.state().cells)?,
                prepared: None,
            })
        });
        Ok(overlay?)
    }

    /// Records what must precede the render pass, after [`GpuMesh::record`]. It follows a change of the
    /// mesh or its request by itself.
    pub fn prepare(&mut self, encoder: &mut wgpu::CommandEncoder, mesh: &GpuMesh, view: &View) -> Result<()> {
        let (gpu, mut uniform) = (&*mesh.gpu, view.uniform(mesh)?);
        let prepared = gpu.guarded(|| {
            let known = self.prepared.take().filter(|prepared| prepared.results == mesh.resident.results);
            let mut prepared = known.map_or_else(|| self.bind(mesh), Ok)?;
            let counts = [self.geometry.cells.group_of.len(), self.geometry.face_count];
            [uniform.cells, uniform.faces] = counts.map(|count| count as u32);
            uniform.linear_output = self.linear_output.into();
            let shown = prepared.shown.replace((uniform, mesh.stamp)).filter(|_| !self.uploads.forget_abandoned());
            if shown != prepared.shown {
                self.uploads.write(gpu, encoder, &self.uniform, bytemuck::bytes_of(&uniform))?;
            }
            if shown.is_none_or(|(shown, stamp)| shown.choice != uniform.choice || stamp != mesh.stamp) {
                encoder.clear_buffer(&self.draws, 0, None);
                let mut pass = encoder.begin_compute_pass(&Default::default());
                pass.set_bind_group(0, &prepared.picking, &[]);
                for (entry, threads) in ["judge_cells", "pick_faces"].into_iter().zip(counts) {
                    pass.set_pipeline(self.picking.entry(entry)?);
                    pass.dispatch_workgroups(threads.div_ceil(WORKGROUP) as u32, 1, 1);
                }
            }
            Ok(prepared)
        });
        self.prepared = Some(prepared?);
        Ok(())
    }

    fn bind(&mut self, mesh: &GpuMesh) -> Result<Prepared, DeviceError> {
        let (gpu, resident) = (&*mesh.gpu, &mesh.resident);
        if !Arc::ptr_eq(&self.geometry.cells, &mesh.state().cells) {
            self.geometry = Geometry::new(gpu, &mesh.state().cells)?;
        }
        let Geometry { faces, corners, looks, picked, .. } = &self.geometry;
        let resources = [
            ("view", self.uniform.as_entire_binding()),
            ("points", resident.points.as_entire_binding()),
            ("results", resident.results.as_entire_binding()),
            ("faces", faces.as_entire_binding()),
            ("picked", picked.as_entire_binding()),
            ("corners", corners.as_entire_binding()),
            ("looks", looks.as_entire_binding()),
            ("draws", self.draws.as_entire_binding()),
        ];
        Ok(Prepared {
            results: resident.results.clone(),
            picking: self.picking.layout.bind(gpu, &resources)?,
            drawing: self.layout.bind(gpu, &resources)?,
            shown: None,
        })
    }

    /// Draws what was last [prepared](Self::prepare). It sets the pipeline and bind group 0.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        let Some(prepared) = &self.prepared else { return };
        pass.set_bind_group(0, &prepared.drawing, &[]);
        for (layer, pipeline) in self.layers.iter().enumerate() {
            pass.set_pipeline(pipeline);
            pass.draw_indirect(&self.draws, (layer * DRAW_BYTES) as u64);
        }
    }
}

impl fmt::Debug for Overlay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Overlay").field("faces", &self.geometry.face_count).finish_non_exhaustive()
    }
}
