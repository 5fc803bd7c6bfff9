//! The GPU that the viewer shares with egui.

use std::sync::{Arc, OnceLock};

use eframe::egui::mutex::RwLock;
use eframe::egui_wgpu::Renderer;
use wgpu::{Adapter, DeviceType, DownlevelFlags};

use crate::error::{DeviceError, Result};

#[derive(Clone)]
pub(super) struct Graphics {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) renderer: Arc<RwLock<Renderer>>,
    fault: Arc<OnceLock<DeviceError>>,
}

impl Graphics {
    pub(super) fn new(device: wgpu::Device, queue: wgpu::Queue, renderer: Arc<RwLock<Renderer>>) -> Self {
        let fault = Arc::new(OnceLock::new());
        let (rejected, lost) = (fault.clone(), fault.clone());
        device.on_uncaptured_error(Arc::new(move |error| _ = rejected.set(DeviceError::Rejected(error.to_string()))));
        device.set_device_lost_callback(move |_, cause| _ = lost.set(DeviceError::Lost(cause)));
        Self { device, queue, renderer, fault }
    }

    /// The first fault of the device, if it has had one.
    pub(super) fn check(&self) -> Result<()> {
        self.fault.get().map_or(Ok(()), |fault| Err(fault.clone().into()))
    }

    pub(super) fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        sample_count: u32,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("viewer"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }
}

pub(super) fn instance_settings() -> wgpu::InstanceDescriptor {
    let settings = wgpu::InstanceDescriptor::new_without_display_handle();
    wgpu::InstanceDescriptor { flags: wgpu::InstanceFlags::empty(), ..settings }.with_env()
}

/// All that the adapter allows, for the largest meshes and pictures.
pub(super) fn device_settings(adapter: &Adapter) -> wgpu::DeviceDescriptor<'static> {
    wgpu::DeviceDescriptor { label: Some("viewer"), required_limits: adapter.limits(), ..Default::default() }
}

/// The best adapter that can compute and draw the mesh, and whose name or interface holds a text.
pub(super) fn choose(adapters: &[Adapter], text: Option<&str>, window: Option<&wgpu::Surface>) -> Result<Adapter> {
    let needed = DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::VERTEX_STORAGE;
    let able = adapters.iter().filter(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(needed)
            && window.is_none_or(|window| adapter.is_surface_supported(window))
    });
    let label = |adapter: &Adapter| format!("{} {}", adapter.get_info().name, adapter.get_info().backend);
    let wanted = text.unwrap_or_default().to_lowercase();
    let best = able.clone().filter(|adapter| label(adapter).to_lowercase().contains(&wanted)).min_by_key(|adapter| {
        let wgpu::AdapterInfo { device_type, backend, .. } = adapter.get_info();
        (device_type == DeviceType::Cpu, backend == wgpu::Backend::Gl, device_type != DeviceType::DiscreteGpu)
    });
    best.cloned().ok_or_else(|| {
        let cause = match able.map(label).collect::<Vec<_>>().join("; ").as_str() {
            "" => "the viewer needs one, if only in software (on Debian, install mesa-vulkan-drivers)".into(),
            names => format!("none is named {wanted:?}; there is {names}"),
        };
        DeviceError::NoAdapter(cause).into()
    })
}
