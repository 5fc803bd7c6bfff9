//! Compiled shaders. Their bindings and entry points are read from the WGSL, and are used by name.

use std::sync::PoisonError;

use wgpu::{BindingResource, BufferBindingType, BufferUsages, ShaderStages};

use super::device::{Gpu, Result};
use super::layout::UNIFORM_LIMIT;
use super::schedule::{Commands, Schedule};
use super::shader::Shader;
use crate::error::DeviceError;

const LABEL: Option<&str> = Some("meshgauge");

/// A buffer that a shader declares.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Binding {
    pub(super) name: &'static str,
    pub(super) number: u32,
    pub(super) kind: BufferBindingType,
}

impl Binding {
    /// Reads a line such as `@group(0) @binding(2) var<storage, read> connectivity: array<u32>;`. A test holds the
    /// result to naga's, which a browser's build does not have.
    fn parse(line: &'static str) -> Option<Self> {
        let (number, rest) = line.strip_prefix("@group(0) @binding(")?.split_once(") var<")?;
        let (space, rest) = rest.split_once("> ")?;
        let (name, _) = rest.split_once(':')?;
        let kind = match space {
            "uniform" => BufferBindingType::Uniform,
            "storage, read" => BufferBindingType::Storage { read_only: true },
            "storage, read_write" => BufferBindingType::Storage { read_only: false },
            _ => return None,
        };
        Some(Self { name, number: number.parse().ok()?, kind })
    }
}

impl Shader {
    pub(super) fn bindings(&self) -> Vec<Binding> {
        self.files.iter().flat_map(|file| file.text.lines()).filter_map(Binding::parse).collect()
    }

    /// The names of the functions that are marked `@compute`.
    pub(super) fn compute_entry_points(&self) -> Vec<&'static str> {
        let name_after = |text: &'static str| Some(text.split_once("fn ")?.1.split_once('(')?.0);
        self.files.iter().flat_map(|file| file.text.split("\n@compute").skip(1)).filter_map(name_after).collect()
    }
}

/// The one bind group of a shader.
#[derive(Clone, Debug)]
pub(crate) struct BindingLayout {
    bindings: Vec<Binding>,
    group: wgpu::BindGroupLayout,
    /// The layout of pipelines that have only this group.
    pub(crate) pipeline: wgpu::PipelineLayout,
}

impl BindingLayout {
    /// Binds resources by the names that the shader gives them. Those that it does not declare are left out, so one
    /// list can serve several stages.
    pub(crate) fn bind(&self, gpu: &Gpu, resources: &[(&str, BindingResource<'_>)]) -> Result<wgpu::BindGroup> {
        let mut entries = Vec::new();
        for binding in &self.bindings {
            let Some((_, resource)) = resources.iter().find(|(name, _)| *name == binding.name) else {
                return Err(DeviceError::Rejected(format!("nothing is bound to the shader's `{}`", binding.name)));
            };
            entries.push(wgpu::BindGroupEntry { binding: binding.number, resource: resource.clone() });
        }
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout: &self.group, entries: &entries };
        Ok(gpu.device.create_bind_group(&descriptor))
    }
}

/// The compute entry points of one shader.
#[derive(Clone, Debug)]
pub(crate) struct Pipelines {
    pub(crate) layout: BindingLayout,
    entries: Vec<(&'static str, wgpu::ComputePipeline)>,
}

impl Pipelines {
    pub(crate) fn entry(&self, name: &str) -> Result<&wgpu::ComputePipeline> {
        let found = self.entries.iter().find(|(own, _)| *own == name);
        let (_, pipeline) = found.ok_or_else(|| DeviceError::Rejected(format!("the shader has no `{name}`")))?;
        Ok(pipeline)
    }

    /// Its entry point `main` on some resources.
    pub(crate) fn stage(&self, gpu: &Gpu, resources: &[(&str, BindingResource<'_>)]) -> Result<Stage> {
        Ok(Stage { pipeline: self.entry("main")?.clone(), group: self.layout.bind(gpu, resources)? })
    }
}

/// A pipeline with its resources, ready to be dispatched any number of times.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub(crate) pipeline: wgpu::ComputePipeline,
    pub(crate) group: wgpu::BindGroup,
}

impl Stage {
    /// Records a grid of workgroups.
    pub(crate) fn dispatch(&self, pass: &mut wgpu::ComputePass<'_>, columns: usize, rows: usize) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.dispatch_workgroups(columns as u32, rows as u32, 1);
    }
}

impl Gpu {
    /// Like [`compiled`](Self::compiled), for callers that block.
    pub(crate) fn pipelines(&self, shader: Shader) -> Result<Pipelines> {
        pollster::block_on(self.compiled(shader))
    }

    /// Compiles a shader, unless that was done before.
    pub(crate) async fn compiled(&self, shader: Shader) -> Result<Pipelines> {
        #[cfg(test)]
        let shader = self.tampered(shader);
        let cache = || self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipelines) = cache().get(&shader) {
            return Ok(pipelines.clone());
        }
        let pipelines = self.checked(|| self.compile(&shader)).await?;
        // Only on a device of our own may we submit and wait for the sake of it.
        if !self.is_borrowed {
            self.warm_up(&pipelines).await?;
        }
        cache().insert(shader, pipelines.clone());
        Ok(pipelines)
    }

    /// Drops what has been compiled, so that compiling can be timed again.
    #[cfg(feature = "cli")]
    pub(crate) fn forget_pipelines(&self) {
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }

    #[cfg(test)]
    fn tampered(&self, mut shader: Shader) -> Shader {
        self.requested.lock().unwrap_or_else(PoisonError::into_inner).insert(shader.clone());
        if let Some(wrong) = *self.tampering.lock().unwrap_or_else(PoisonError::into_inner) {
            for file in shader.files.iter_mut().filter(|file| file.path == wrong.path) {
                *file = wrong;
            }
        }
        shader
    }

    pub(crate) fn module(&self, shader: &Shader) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(shader.source().into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: LABEL, source })
    }

    /// The layout of the buffers that a shader declares.
    pub(crate) fn layout(&self, shader: &Shader, visibility: ShaderStages) -> Result<BindingLayout> {
        let bindings = shader.bindings();
        let needed = bindings.iter().filter(|binding| binding.kind != BufferBindingType::Uniform).count();
        let allowed = self.device.limits().max_storage_buffers_per_shader_stage as usize;
        if needed > allowed {
            return Err(DeviceError::Unsupported(format!(
                "a shader needs {needed} storage buffers, and the device's `max_storage_buffers_per_shader_stage` is \
                 {allowed}; WebGPU's default of 8 is enough for all"
            )));
        }
        let entry = |binding: &Binding| wgpu::BindGroupLayoutEntry {
            binding: binding.number,
            visibility,
            ty: wgpu::BindingType::Buffer { ty: binding.kind, has_dynamic_offset: false, min_binding_size: None },
            count: None,
        };
        let entries: Vec<_> = bindings.iter().map(entry).collect();
        let group =
            self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: LABEL, entries: &entries });
        let pipeline = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: LABEL,
            bind_group_layouts: &[Some(&group)],
            immediate_size: 0,
        });
        Ok(BindingLayout { bindings, group, pipeline })
    }

    fn compile(&self, shader: &Shader) -> Result<Pipelines> {
        let layout = self.layout(shader, ShaderStages::COMPUTE)?;
        let module = self.module(shader);
        let mut entries = Vec::new();
        for name in shader.compute_entry_points() {
            let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: LABEL,
                layout: Some(&layout.pipeline),
                module: &module,
                entry_point: Some(name),
                // The shaders fill their workgroup memory themselves.
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &[],
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            });
            entries.push((name, pipeline));
        }
        Ok(Pipelines { layout, entries })
    }

    /// Runs pipelines on zeros, which mean no work. Some drivers finish compiling only then.
    async fn warm_up(&self, pipelines: &Pipelines) -> Result<()> {
        let group = self.checked(|| self.bound_to_zeros(&pipelines.layout)).await?;
        let record = |commands: &mut Commands<'_>| {
            let mut pass = commands.encoder.begin_compute_pass(&Default::default());
            pass.set_bind_group(0, &group, &[]);
            for (_, pipeline) in &pipelines.entries {
                pass.set_pipeline(pipeline);
                pass.dispatch_workgroups(1, 1, 1);
            }
        };
        // Compiling has blocked the thread already.
        self.block_until_finished(&self.send(&Schedule::Blocking, record).await?)
    }

    fn bound_to_zeros(&self, layout: &BindingLayout) -> Result<wgpu::BindGroup> {
        let zeros = |binding: &Binding| match binding.kind {
            BufferBindingType::Uniform => (binding.name, self.buffer("zeros", UNIFORM_LIMIT, BufferUsages::UNIFORM)),
            BufferBindingType::Storage { .. } => (binding.name, self.buffer("zeros", 4 << 10, BufferUsages::STORAGE)),
        };
        let buffers: Vec<_> = layout.bindings.iter().map(zeros).collect();
        let resources: Vec<_> = buffers.iter().map(|(name, buffer)| (*name, buffer.as_entire_binding())).collect();
        layout.bind(self, &resources)
    }
}
