//! An open device: its pipelines, and its faults as errors.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use wgpu::{BufferUsages, ErrorFilter, Features};

use super::Adapter;
use super::adapter::is_software;
use super::source::Shader;
use crate::backend::Precision;
use crate::error::DeviceError;

pub(crate) type Result<T> = std::result::Result<T, DeviceError>;

/// A batch takes well under a second even on a software driver, but a driver may compile on first use.
pub(crate) const DEVICE_TIMEOUT: Duration = Duration::from_secs(300);

/// How a shader uses a binding.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Access {
    Uniform,
    Read,
    Write,
}

/// The entry points of one shader.
#[derive(Clone, Debug)]
pub(crate) struct Pipelines {
    pub(crate) layout: wgpu::BindGroupLayout,
    pub(crate) entries: Vec<wgpu::ComputePipeline>,
}

#[derive(Debug)]
pub(crate) struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) precision: Precision,
    pipelines: Mutex<HashMap<Shader, Pipelines>>,
    /// Text that is replaced in every shader, to break it on purpose.
    #[cfg(test)]
    pub(crate) tampering: Option<(&'static str, &'static str)>,
}

impl Gpu {
    pub(crate) fn open(adapter: &Adapter, precision: Precision) -> Result<Self> {
        let wanted = if precision == Precision::F64 { Features::SHADER_F64 } else { Features::empty() };
        let opened = pollster::block_on(adapter.handle.request_device(&wgpu::DeviceDescriptor {
            label: Some("meshgauge"),
            required_features: adapter.handle.features() & (wanted | Features::TIMESTAMP_QUERY),
            required_limits: adapter.handle.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        }));
        let cannot_open = |error| DeviceError::NoAdapter(format!("{} cannot be opened: {error}", adapter.name()));
        let (device, queue) = opened.map_err(cannot_open)?;
        Self::borrow(device, queue, precision)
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
            pipelines: Mutex::default(),
            #[cfg(test)]
            tampering: None,
        })
    }

    pub(crate) fn name(&self) -> String {
        self.device.adapter_info().name
    }

    pub(crate) fn is_software(&self) -> bool {
        is_software(&self.device.adapter_info())
    }

    /// The bytes of one `Real`.
    pub(crate) fn real_size(&self) -> usize {
        if self.precision == Precision::F64 { 8 } else { 4 }
    }

    /// The most bytes in one storage binding.
    pub(crate) fn binding_limit(&self) -> usize {
        let limits = self.device.limits();
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 30) as usize
    }

    /// Runs work that calls wgpu, and returns the first cause of anything that went wrong in it.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        // wgpu has no other way to report a device that is lost while it is polled.
        let result = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            Err(DeviceError::Lost(
                panic.downcast_ref::<String>().map_or("it gave no reason".into(), |text| one_line(text)),
            ))
        });
        // A buffer that could not be allocated makes its users invalid, so that error comes first.
        let errors: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        match errors.first() {
            None => result,
            Some(wgpu::Error::OutOfMemory { source }) => Err(DeviceError::OutOfMemory(one_line(&source.to_string()))),
            Some(error) if self.is_lost() => Err(DeviceError::Lost(one_line(&error.to_string()))),
            Some(error) => Err(DeviceError::Rejected(one_line(&error.to_string()))),
        }
    }

    /// A lost device says so only to its owner's callback, but hands out objects that are invalid.
    fn is_lost(&self) -> bool {
        let filters = [ErrorFilter::Validation, ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        self.buffer("probe", 4, BufferUsages::MAP_READ).map_async(wgpu::MapMode::Read, .., |_| ());
        let errors: Vec<_> = scopes.into_iter().rev().map(|scope| pollster::block_on(scope.pop())).collect();
        matches!(errors[..], [None, Some(_)])
    }

    pub(crate) fn buffer(&self, label: &str, size: usize, usage: BufferUsages) -> wgpu::Buffer {
        let size = size.max(1).next_multiple_of(64) as u64;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Binds resources in the order of their numbers.
    pub(crate) fn bind(&self, pipelines: &Pipelines, resources: &[wgpu::BindingResource<'_>]) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources.iter().cloned()).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipelines.layout,
            entries: &entries,
        })
    }

    /// Compiles a shader, unless that was done before.
    pub(crate) fn pipelines(&self, shader: Shader) -> Result<Pipelines> {
        let cache = || self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipelines) = cache().get(&shader) {
            return Ok(pipelines.clone());
        }
        let source = shader.source(self.precision);
        #[cfg(test)]
        let source = self.tampering.map_or(source.clone(), |(right, wrong)| source.replace(right, wrong));
        let pipelines = self.guarded(|| {
            let pipelines = self.compile(&source, shader.bindings(), shader.entry_points());
            self.warm_up(&pipelines, shader.bindings()).map(|()| pipelines)
        })?;
        cache().insert(shader, pipelines.clone());
        Ok(pipelines)
    }

    /// The layouts of one bind group, and of pipelines that have only that.
    pub(crate) fn layouts(
        &self,
        bindings: &[Access],
        visibility: wgpu::ShaderStages,
    ) -> (wgpu::BindGroupLayout, wgpu::PipelineLayout) {
        let entry = |(binding, access): (u32, &Access)| {
            let ty = match access {
                Access::Uniform => wgpu::BufferBindingType::Uniform,
                Access::Read => wgpu::BufferBindingType::Storage { read_only: true },
                Access::Write => wgpu::BufferBindingType::Storage { read_only: false },
            };
            let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
            wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
        };
        let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
        let label = Some("meshgauge");
        let layout =
            self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
        let groups = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[Some(&layout)], immediate_size: 0 };
        let groups = self.device.create_pipeline_layout(&groups);
        (layout, groups)
    }

    fn compile(&self, source: &str, bindings: &[Access], entry_points: &[&str]) -> Pipelines {
        let ((layout, groups), label) = (self.layouts(bindings, wgpu::ShaderStages::COMPUTE), Some("meshgauge"));
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let pipeline = |entry_point: &&str| {
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: Some(&groups),
                module: &module,
                entry_point: Some(entry_point),
                // The shaders fill their workgroup memory themselves.
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &[],
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            })
        };
        Pipelines { entries: entry_points.iter().map(pipeline).collect(), layout }
    }

    /// Runs pipelines on zeros, which mean no work. Some drivers finish compiling only then.
    fn warm_up(&self, pipelines: &Pipelines, bindings: &[Access]) -> Result<()> {
        let zeros = |access: &Access| match access {
            Access::Uniform => self.buffer("zeros", 16 << 10, BufferUsages::UNIFORM),
            Access::Read | Access::Write => self.buffer("zeros", 4 << 10, BufferUsages::STORAGE),
        };
        let buffers: Vec<_> = bindings.iter().map(zeros).collect();
        let group = self.bind(pipelines, &buffers.iter().map(wgpu::Buffer::as_entire_binding).collect::<Vec<_>>());
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &group, &[]);
        for pipeline in &pipelines.entries {
            pass.set_pipeline(pipeline);
            pass.dispatch_workgroups(1, 1, 1);
        }
        drop(pass);
        let staging = self.buffer("staging", 8, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        encoder.clear_buffer(&staging, 0, None);
        self.read(self.submit(encoder, &staging, 8), |_| Ok(()))
    }

    /// Submits commands that fill the start of `staging`, and asks for it to be mapped.
    pub(crate) fn submit(&self, encoder: wgpu::CommandEncoder, staging: &wgpu::Buffer, len: usize) -> Readback {
        let submission = self.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, ..len as u64, move |result| _ = sender.send(result));
        Readback { submission, mapped, staging: staging.clone(), len }
    }

    /// Waits for a readback, and lends its bytes.
    pub(crate) fn read<T>(&self, readback: Readback, consume: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let lost = |cause: &dyn std::fmt::Display| DeviceError::Lost(cause.to_string());
        let wait = wgpu::PollType::Wait { submission_index: Some(readback.submission), timeout: Some(DEVICE_TIMEOUT) };
        self.device.poll(wait).map_err(|error| lost(&error))?;
        // On a shared device another thread's poll may be the one that runs the callback.
        let mapped = readback.mapped.recv_timeout(DEVICE_TIMEOUT).map_err(|_| lost(&"it stopped answering"))?;
        mapped.map_err(|_| lost(&"its results cannot be read"))?;
        let result = consume(&readback.staging.get_mapped_range(..readback.len as u64).map_err(|error| lost(&error))?);
        readback.staging.unmap();
        result
    }
}

/// Results that are on their way.
pub(crate) struct Readback {
    submission: wgpu::SubmissionIndex,
    mapped: mpsc::Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
    staging: wgpu::Buffer,
    len: usize,
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A buffer that is replaced when it is too small.
#[derive(Debug)]
pub(crate) struct GrowableBuffer {
    label: &'static str,
    usage: BufferUsages,
    buffer: Option<wgpu::Buffer>,
}

impl GrowableBuffer {
    pub(crate) fn new(label: &'static str, usage: BufferUsages) -> Self {
        Self { label, usage: usage | BufferUsages::COPY_DST, buffer: None }
    }

    pub(crate) fn at_least(&mut self, gpu: &Gpu, size: usize) -> wgpu::Buffer {
        self.buffer.take_if(|buffer| buffer.size() < size as u64);
        // The room to spare saves a new buffer for each batch that has a few more nodes.
        let roomy = (size + size / 8).min(gpu.binding_limit() / 64 * 64).max(size);
        self.buffer.get_or_insert_with(|| gpu.buffer(self.label, roomy, self.usage)).clone()
    }

    pub(crate) fn holding(&mut self, gpu: &Gpu, bytes: &[u8]) -> wgpu::Buffer {
        let buffer = self.at_least(gpu, bytes.len());
        gpu.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }
}
