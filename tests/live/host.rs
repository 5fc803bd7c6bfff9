//! A program that embeds resident meshes.

use meshgauge::live::{GpuMesh, Overlay, OverlayTarget, View};
use meshgauge::wgpu::util::DeviceExt;
use meshgauge::wgpu::{self, BufferUsages, TextureFormat, TextureUsages};
use meshgauge::{Mesh, Request};

use crate::example::{attachment, begin_pass};

/// The width and the height of a picture.
pub const PIXELS: usize = 128;
/// Shows the unit square, and the depths from z = 2, which is nearest, to z = −2.
pub const CAMERA: [[f64; 4]; 4] =
    [[2.0, 0.0, 0.0, 0.0], [0.0, 2.0, 0.0, 0.0], [0.0, 0.0, -0.25, 0.0], [-1.0, -1.0, 0.5, 1.0]];

/// A device with no optional feature. An error that meshgauge leaves uncaptured is a panic.
pub struct Host {
    pub instance: wgpu::Instance,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

impl Host {
    pub fn new() -> Self {
        Self::with_limits(wgpu::Limits::default())
    }

    pub fn with_limits(required_limits: wgpu::Limits) -> Self {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default())).expect("no GPU adapter");
        let settings = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&settings)).unwrap();
        Self { instance, device, queue }
    }

    pub fn resident(&self, mesh: &Mesh<'_>, request: &Request) -> GpuMesh {
        GpuMesh::new(&self.device, &self.queue, mesh, request).unwrap()
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn frame(&self, mesh: &mut GpuMesh) {
        let mut encoder = self.encoder();
        mesh.record(&mut encoder).unwrap();
        self.queue.submit([encoder.finish()]);
    }

    pub fn idle(&self) {
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }

    pub fn buffer(&self, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    }

    pub fn vertex_buffer(&self, contents: &[u8]) -> wgpu::Buffer {
        self.buffer(contents, BufferUsages::VERTEX | BufferUsages::STORAGE | BufferUsages::COPY_DST)
    }

    /// Records the only entry point of a shader, with buffers in the order of their bindings.
    pub fn compute(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        wgsl: &str,
        buffers: &[wgpu::BufferBinding<'_>],
        workgroups: u32,
    ) {
        let source = wgpu::ShaderSource::Wgsl(wgsl.into());
        let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: None,
            module: &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        let mut entries = Vec::new();
        for (binding, buffer) in (0..).zip(buffers) {
            entries.push(wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::Buffer(buffer.clone()) });
        }
        let layout = &pipeline.get_bind_group_layout(0);
        let group =
            self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(workgroups, 1, 1);
    }

    /// Submits an encoder after a copy of some words, and returns those.
    pub fn read(
        &self,
        mut encoder: wgpu::CommandEncoder,
        bytes: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Vec<u32> {
        let staging = self.buffer(&vec![0; bytes as usize], BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        copy(&mut encoder, &staging);
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., Result::unwrap);
        self.queue.submit([encoder.finish()]);
        self.idle();
        bytemuck::pod_collect_to_vec(&staging.get_mapped_range(..).unwrap())
    }

    pub fn words(&self, binding: &wgpu::BufferBinding<'_>) -> Vec<u32> {
        let size = binding.size.unwrap().get();
        self.read(self.encoder(), size, |encoder, staging| {
            encoder.copy_buffer_to_buffer(binding.buffer, binding.offset, staging, 0, size);
        })
    }

    /// What the device holds: the statuses, then the values of each metric.
    pub fn results(&self, mesh: &GpuMesh) -> Vec<Vec<u32>> {
        let values = mesh.state().metrics().iter().map(|&metric| mesh.values(metric).unwrap());
        [mesh.statuses()].into_iter().chain(values).map(|binding| self.words(&binding)).collect()
    }
}

/// An overlay with the attachments that it draws to.
pub struct Canvas {
    pub overlay: Overlay,
    color: wgpu::Texture,
    depth: wgpu::Texture,
}

impl Canvas {
    pub fn new(host: &Host, mesh: &GpuMesh, format: TextureFormat) -> Self {
        let texture = |format, usage| attachment(&host.device, PIXELS as u32, format, usage);
        let depth = texture(TextureFormat::Depth32Float, TextureUsages::empty());
        let overlay = Overlay::new(mesh, OverlayTarget::new(format, depth.format())).unwrap();
        Self { overlay, color: texture(format, TextureUsages::COPY_SRC), depth }
    }

    /// Records a whole frame, on white.
    pub fn draw(&mut self, encoder: &mut wgpu::CommandEncoder, mesh: &mut GpuMesh, view: &View) {
        mesh.record(encoder).unwrap();
        self.overlay.prepare(encoder, mesh, view).unwrap();
        self.overlay.draw(&mut begin_pass(encoder, &self.color, &self.depth));
    }

    /// The pixels of a frame, by rows from the top.
    pub fn picture(&mut self, host: &Host, mesh: &mut GpuMesh, view: &View) -> Vec<[u8; 3]> {
        let mut encoder = host.encoder();
        self.draw(&mut encoder, mesh, view);
        let words = host.read(encoder, 4 * PIXELS.pow(2) as u64, |encoder, buffer| {
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * PIXELS as u32), ..Default::default() };
            let target = wgpu::TexelCopyBufferInfo { buffer, layout };
            encoder.copy_texture_to_buffer(self.color.as_image_copy(), target, self.color.size());
        });
        words.into_iter().map(u32::to_le_bytes).map(|[red, green, blue, _]| [red, green, blue]).collect()
    }
}
