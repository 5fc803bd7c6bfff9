//! Makes the buffers of a resident mesh and of its overlay, within the device's limits.

use bytemuck::Pod;
use wgpu::BufferUsages;

use crate::backend::gpu::buffers::GRANULE;
use crate::backend::gpu::device::{Gpu, Result};
use crate::error::DeviceError;

/// The bytes of a word, the unit in which the shaders index most buffers.
pub(super) const WORD: usize = size_of::<u32>();

/// A new buffer that holds some items.
pub(super) fn filled<T: Pod>(gpu: &Gpu, label: &str, items: &[T], usage: BufferUsages) -> wgpu::Buffer {
    gpu.buffer_holding(label, bytemuck::cast_slice(items), usage)
}

/// Checks that `count` items of type `T` fit one binding. If there is to be a thread for each, they must also fit one
/// dispatch with `workgroup` threads in a group. The error calls the items `what`.
pub(super) fn check_fit<T>(gpu: &Gpu, what: &str, count: usize, workgroup: Option<usize>) -> Result<()> {
    let mut limit = gpu.binding_limit() / GRANULE * GRANULE / size_of::<T>();
    if let Some(workgroup) = workgroup {
        let groups = gpu.device.limits().max_compute_workgroups_per_dimension as usize;
        limit = limit.min(groups.saturating_mul(workgroup));
    }
    if count > limit {
        let cause = format!("the mesh has {count} {what}, and the device's limits allow {limit}");
        return Err(DeviceError::Unsupported(cause));
    }
    Ok(())
}
