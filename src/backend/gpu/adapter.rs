//! Finding GPUs.

use wgpu::DeviceType;

use crate::backend::Precision;
use crate::error::DeviceError;

/// A GPU, or a software driver that stands in for one.
#[derive(Clone, Debug)]
pub struct Adapter {
    pub(super) handle: wgpu::Adapter,
    info: wgpu::AdapterInfo,
}

/// The adapters that can run compute shaders, in the order in which they are preferred: hardware
/// before software. `WGPU_BACKEND` is honoured.
pub fn adapters() -> Vec<Adapter> {
    pollster::block_on(find_adapters())
}

/// Like [`adapters`], without blocking.
pub(crate) async fn find_adapters() -> Vec<Adapter> {
    let mut settings = wgpu::InstanceDescriptor::new_without_display_handle();
    settings.flags = wgpu::InstanceFlags::empty();
    let settings = settings.with_env();
    let backends = settings.backends;
    let instance = wgpu::Instance::new(settings);
    let found = instance.enumerate_adapters(backends).await;
    let computes = |handle: &wgpu::Adapter| {
        handle.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    };
    let mut adapters: Vec<_> =
        found.into_iter().filter(computes).map(|handle| Adapter { info: handle.get_info(), handle }).collect();
    adapters.sort_by_key(|adapter| (adapter.is_software(), adapter.info.backend == wgpu::Backend::Gl, adapter.kind()));
    adapters
}

/// Whether the machine may have a GPU at all. Asking the drivers takes time, and some of them print complaints.
pub(crate) fn may_have_hardware() -> bool {
    // A Linux driver reaches its GPU through one of these: Mesa's and AMD's, NVIDIA's, Tegra's, WSL's, and Arm's.
    const DEVICE_FILES: [&str; 6] =
        ["/dev/dri", "/dev/nvidiactl", "/dev/nvmap", "/dev/dxg", "/dev/mali0", "/dev/kgsl-3d0"];
    !cfg!(target_os = "linux") || DEVICE_FILES.iter().any(|file| std::path::Path::new(file).exists())
}

/// What an adapter is, from the most to the least powerful.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AdapterKind {
    /// A card with memory of its own.
    Discrete,
    /// Any other hardware, which is taken to share the CPU's memory.
    Integrated,
    /// A driver that runs on the CPU.
    Software,
}

impl AdapterKind {
    pub(super) fn of(info: &wgpu::AdapterInfo) -> Self {
        match info.device_type {
            DeviceType::DiscreteGpu => Self::Discrete,
            DeviceType::IntegratedGpu | DeviceType::VirtualGpu | DeviceType::Other => Self::Integrated,
            DeviceType::Cpu => Self::Software,
        }
    }
}

impl Adapter {
    /// The name, such as `llvmpipe (LLVM 15.0.6, 256 bits)`.
    pub fn name(&self) -> &str {
        &self.info.name
    }

    /// The interface through which it is driven: `vulkan`, `metal`, `dx12` or `gl`.
    pub fn api(&self) -> &'static str {
        self.info.backend.to_str()
    }

    /// The driver and its version, as far as it tells.
    pub fn driver(&self) -> String {
        format!("{} {}", self.info.driver, self.info.driver_info).trim().into()
    }

    /// Whether it runs on the CPU, so that its times say nothing of a GPU.
    pub fn is_software(&self) -> bool {
        self.kind() == AdapterKind::Software
    }

    pub(crate) fn kind(&self) -> AdapterKind {
        AdapterKind::of(&self.info)
    }

    /// Whether its shaders have this arithmetic.
    pub fn supports(&self, precision: Precision) -> bool {
        precision == Precision::F32 || self.handle.features().contains(wgpu::Features::SHADER_F64)
    }

    /// The adapters whose name or interface holds a text, in any case; at least one.
    pub(crate) fn matching(text: Option<&str>) -> Result<Vec<Self>, DeviceError> {
        Self::matching_among(adapters(), text)
    }

    /// Like [`matching`](Self::matching), among adapters that have been found.
    pub(crate) fn matching_among(all: Vec<Self>, text: Option<&str>) -> Result<Vec<Self>, DeviceError> {
        let text = text.unwrap_or_default();
        let label = |adapter: &Self| format!("{} {}", adapter.name(), adapter.api());
        let wanted = text.to_lowercase();
        let matching: Vec<_> = all.iter().filter(|own| label(own).to_lowercase().contains(&wanted)).cloned().collect();
        if !matching.is_empty() {
            return Ok(matching);
        }
        Err(DeviceError::NoAdapter(if all.is_empty() {
            "none was found; install a driver (on Debian, mesa-vulkan-drivers), or use the CPU backend".into()
        } else {
            format!("none is named {text:?}; there is {}", all.iter().map(label).collect::<Vec<_>>().join("; "))
        }))
    }
}
