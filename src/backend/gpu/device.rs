//! An open device.

use std::collections::HashMap;
use std::sync::Mutex;
use std::time::Duration;

use wgpu::Features;

use super::Adapter;
use super::adapter::AdapterKind;
use super::pipelines::Pipelines;
use super::shader::Shader;
use crate::backend::Precision;
use crate::error::DeviceError;

/// A result whose error is a fault of the device.
pub(crate) type Result<T> = std::result::Result<T, DeviceError>;

/// A batch takes well under a second even on a software driver, but a driver may compile on first use.
pub(super) const DEVICE_TIMEOUT: Duration = Duration::from_secs(300);

/// A device, our own or a host's, with the pipelines that have been compiled for it.
#[derive(Debug)]
pub(crate) struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) precision: Precision,
    /// Whether the device is a host's.
    pub(super) is_borrowed: bool,
    pub(super) pipelines: Mutex<HashMap<Shader, Pipelines>>,
    /// A file whose text replaces that of the same path in every shader, to break it on purpose.
    #[cfg(test)]
    pub(crate) tampering: Mutex<Option<crate::kernels::wgsl::ShaderFile>>,
    /// The shaders that have been asked for, which tells a test what some work runs.
    #[cfg(test)]
    pub(crate) requested: Mutex<std::collections::HashSet<Shader>>,
}

impl Gpu {
    /// Like [`request`](Self::request), for callers that block.
    pub(crate) fn open(adapter: &Adapter, precision: Precision) -> Result<Self> {
        pollster::block_on(Self::request(adapter, precision))
    }

    /// Opens a device of our own.
    pub(crate) async fn request(adapter: &Adapter, precision: Precision) -> Result<Self> {
        let wanted = if precision == Precision::F64 { Features::SHADER_F64 } else { Features::empty() };
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("meshgauge"),
            required_features: adapter.handle.features() & (wanted | Features::TIMESTAMP_QUERY),
            required_limits: adapter.handle.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let cannot_open = |error| DeviceError::NoAdapter(format!("{} cannot be opened: {error}", adapter.name()));
        let (device, queue) = adapter.handle.request_device(&descriptor).await.map_err(cannot_open)?;
        Ok(Self { is_borrowed: false, ..Self::borrow(device, queue, precision)? })
    }

    /// Works on another's device, whose callbacks are left alone.
    pub(crate) fn borrow(device: wgpu::Device, queue: wgpu::Queue, precision: Precision) -> Result<Self> {
        if precision == Precision::F64 && !device.features().contains(Features::SHADER_F64) {
            return Err(DeviceError::Unsupported(format!("{} has no f64 shaders", device.adapter_info().name)));
        }
        Ok(Self {
            device,
            queue,
            precision,
            is_borrowed: true,
            pipelines: Mutex::default(),
            #[cfg(test)]
            tampering: Mutex::default(),
            #[cfg(test)]
            requested: Mutex::default(),
        })
    }

    pub(crate) fn name(&self) -> String {
        self.device.adapter_info().name
    }

    pub(crate) fn kind(&self) -> AdapterKind {
        AdapterKind::of(&self.device.adapter_info())
    }

    pub(crate) fn is_software(&self) -> bool {
        self.kind() == AdapterKind::Software
    }

    /// The bytes of one `Real`.
    pub(crate) fn real_size(&self) -> usize {
        match self.precision {
            Precision::F32 => size_of::<f32>(),
            Precision::F64 => size_of::<f64>(),
        }
    }

    /// The most bytes in one storage binding.
    pub(crate) fn binding_limit(&self) -> usize {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 30) as usize
    }

    /// The most workgroups along one side of a dispatch.
    pub(super) fn workgroup_limit(&self) -> usize {
        self.device.limits().max_compute_workgroups_per_dimension as usize
    }

    /// The most threads along one side of a dispatch.
    pub(super) fn dispatch_limit(&self) -> usize {
        self.workgroup_limit().saturating_mul(super::layout::WORKGROUP)
    }
}
