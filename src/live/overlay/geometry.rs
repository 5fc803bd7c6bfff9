//! The overlay's buffers that depend on the connectivity alone.

use std::sync::Arc;

use wgpu::BufferUsages;

use super::faces::{CellCorners, Face, FaceLists};
use super::layer::Layer;
use crate::backend::gpu::device::{Gpu, Result};
use crate::error::DeviceError;
use crate::live::buffers::{WORD, check_fit, filled};
use crate::live::cells::Cells;

/// The threads in a workgroup of `shaders/live/pick_faces.wgsl`.
pub(super) const PICKING_WORKGROUP: usize = 128;

/// The faces of a mesh on the device, with room for the choice among them.
pub(super) struct Geometry {
    /// The cells whose faces these are.
    pub(super) cells: Arc<Cells>,
    pub(super) cell_count: usize,
    pub(super) face_count: usize,
    pub(super) faces: wgpu::Buffer,
    /// The corner nodes of each cell.
    pub(super) corners: wgpu::Buffer,
    /// The shaders note here how each cell is shown.
    pub(super) looks: wgpu::Buffer,
    /// The shaders list here the faces of each layer.
    pub(super) picked: wgpu::Buffer,
}

impl Geometry {
    pub(super) fn new(gpu: &Gpu, cells: &Arc<Cells>) -> Result<Self> {
        let FaceLists { corners, faces } =
            FaceLists::of(&cells.mesh).map_err(|error| DeviceError::Unsupported(error.to_string()))?;
        check_fit::<CellCorners>(gpu, "cells to draw", corners.len(), Some(PICKING_WORKGROUP))?;
        check_fit::<Face>(gpu, "faces to draw", faces.len(), Some(PICKING_WORKGROUP))?;
        Ok(Self {
            cells: cells.clone(),
            cell_count: corners.len(),
            face_count: faces.len(),
            faces: filled(gpu, "faces", &faces, BufferUsages::STORAGE),
            corners: filled(gpu, "corners", &corners, BufferUsages::STORAGE),
            looks: gpu.buffer("looks", corners.len() * WORD, BufferUsages::STORAGE),
            picked: gpu.buffer("picked faces", Layer::ALL.len() * faces.len() * WORD, BufferUsages::STORAGE),
        })
    }
}
