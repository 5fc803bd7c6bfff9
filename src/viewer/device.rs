//! The GPU that the viewer shares with egui.

use std::sync::{Arc, OnceLock};

use eframe::egui::mutex::RwLock;
use eframe::egui_wgpu::Renderer;
use wgpu::{Adapter, DeviceType, DownlevelFlags};

use crate::error::{DeviceError, Result};

/// An open device with egui's renderer. It keeps the device's first fault, at which wgpu would otherwise panic.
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
        let on_error = fault.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| DeviceError::Rejected(error.to_string()));
        }));
        let on_loss = fault.clone();
        device.set_device_lost_callback(move |_, cause| {
            on_loss.get_or_init(|| DeviceError::Lost(cause));
        });
        Self { device, queue, renderer, fault }
    }

    /// Fails with the first fault of the device, if it has had one.
    pub(super) fn check(&self) -> Result<()> {
        match self.fault.get() {
            Some(fault) => Err(fault.clone().into()),
            None => Ok(()),
        }
    }

    /// A new texture that can be drawn to.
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

/// The settings of wgpu, without its debugging aids unless the environment asks for them.
pub(super) fn instance_settings() -> wgpu::InstanceDescriptor {
    let settings = wgpu::InstanceDescriptor::new_without_display_handle();
    wgpu::InstanceDescriptor { flags: wgpu::InstanceFlags::empty(), ..settings }.with_env()
}

/// Asks for all that the adapter allows, for the largest meshes and pictures.
pub(super) fn device_settings(adapter: &Adapter) -> wgpu::DeviceDescriptor<'static> {
    wgpu::DeviceDescriptor { label: Some("viewer"), required_limits: adapter.limits(), ..Default::default() }
}

/// The best adapter that can compute and draw the mesh, and whose name or interface holds a text.
pub(super) fn choose(adapters: &[Adapter], text: Option<&str>, window: Option<&wgpu::Surface>) -> Result<Adapter> {
    let needed = DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::VERTEX_STORAGE;
    let is_able = |adapter: &&Adapter| {
        let can_present = window.is_none_or(|window| adapter.is_surface_supported(window));
        adapter.get_downlevel_capabilities().flags.contains(needed) && can_present
    };
    let able: Vec<&Adapter> = adapters.iter().filter(is_able).collect();
    if able.is_empty() {
        let cause = "the viewer needs one, if only in software (on Debian, install mesa-vulkan-drivers)";
        return Err(DeviceError::NoAdapter(cause.into()).into());
    }

    let wanted = text.unwrap_or_default().to_lowercase();
    let matching = able.iter().filter(|adapter| label(adapter).to_lowercase().contains(&wanted));
    let Some(&best) = matching.min_by_key(|adapter| Drawbacks::of(adapter)) else {
        let labels: Vec<String> = able.into_iter().map(label).collect();
        return Err(DeviceError::NoAdapter(format!("none is named {wanted:?}; there is {}", labels.join("; "))).into());
    };
    Ok(best.clone())
}

fn label(adapter: &Adapter) -> String {
    let info = adapter.get_info();
    format!("{} {}", info.name, info.backend)
}

/// What speaks against an adapter. The fields are compared in turn, so the gravest comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    is_software: bool,
    is_opengl: bool,
    is_not_discrete: bool,
}

impl Drawbacks {
    fn of(adapter: &Adapter) -> Self {
        let info = adapter.get_info();
        Self {
            is_software: info.device_type == DeviceType::Cpu,
            is_opengl: info.backend == wgpu::Backend::Gl,
            is_not_discrete: info.device_type != DeviceType::DiscreteGpu,
        }
    }
}
