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
    let mut settings = wgpu::InstanceDescriptor::new_without_display_handle();
    settings.flags = wgpu::InstanceFlags::empty();
    let settings = settings.with_env();
    let backends = settings.backends;
    let found = pollster::block_on(wgpu::Instance::new(settings).enumerate_adapters(backends));
    let computes = |handle: &wgpu::Adapter| {
        handle.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    };
    let mut adapters: Vec<_> =
        found.into_iter().filter(computes).map(|handle| Adapter { info: handle.get_info(), handle }).collect();
    adapters.sort_by_key(|Adapter { info, .. }| {
        (is_software(info), info.backend == wgpu::Backend::Gl, info.device_type != DeviceType::DiscreteGpu)
    });
    adapters
}

pub(super) fn is_software(info: &wgpu::AdapterInfo) -> bool {
    info.device_type == DeviceType::Cpu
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
        is_software(&self.info)
    }

    /// Whether its shaders have this arithmetic.
    pub fn supports(&self, precision: Precision) -> bool {
        precision == Precision::F32 || self.handle.features().contains(wgpu::Features::SHADER_F64)
    }

    /// The adapters whose name or interface holds a text, in any case; at least one.
    pub(crate) fn matching(text: Option<&str>) -> Result<Vec<Self>, DeviceError> {
        let all = adapters();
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
