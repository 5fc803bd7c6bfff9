//! Runs the application without a window, for screenshots and tests.

use std::sync::{Arc, mpsc};

use eframe::egui::epaint::{ClippedShape, Shape};
use eframe::egui::mutex::RwLock;
use eframe::egui::{Context, Event, Pos2, RawInput, Rect, vec2};
use eframe::egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};

use super::app::App;
use super::device::Graphics;
use super::document::Document;
use super::scene::COLOR;
use super::{Settings, device};
use crate::error::{DeviceError, Error, Result};
use crate::mesh::Mesh;

/// The time from one frame to the next, in which animations advance.
const FRAME_SECONDS: f64 = 0.1;

/// The viewer with a screen in memory.
pub struct Offscreen {
    app: App,
    context: Context,
    graphics: Graphics,
    size: [u32; 2],
    time: f64,
    shapes: Vec<ClippedShape>,
}

impl Offscreen {
    /// Opens a device, evaluates the mesh and lays out a screen of this many pixels.
    pub fn new(mesh: Mesh<'static>, settings: &Settings, size: [u32; 2]) -> Result<Self> {
        let document = Document::new(mesh, settings.files.clone());
        let metric = App::first_metric(&document, settings)?;
        let instance = device::instance_settings();
        let backends = instance.backends;
        let adapters = pollster::block_on(wgpu::Instance::new(instance).enumerate_adapters(backends));
        let adapter = device::choose(&adapters, settings.adapter.as_deref(), None)?;
        let opened = pollster::block_on(adapter.request_device(&device::device_settings(&adapter)));
        let (device, queue) = opened.map_err(|cause| DeviceError::NoAdapter(cause.to_string()))?;
        let longest = device.limits().max_texture_dimension_2d;
        if size.iter().any(|&side| side > longest) {
            return Err(DeviceError::Unsupported(format!("its pictures have at most {longest} pixels a side")).into());
        }
        let renderer = Renderer::new(&device, COLOR, RendererOptions { dithering: false, ..Default::default() });
        let graphics = Graphics::new(device, queue, Arc::new(RwLock::new(renderer)));
        let context = Context::default();
        if settings.scene_only {
            // A larger picture is a sharper one, whose legend can still be read.
            context.set_zoom_factor((size[0] as f32 / 1280.0).min(size[1] as f32 / 800.0).max(1.0));
        }
        let app = App::new(&context, graphics.clone(), document, metric, settings)?;
        let mut screen = Self { app, context, graphics, size, time: 0.0, shapes: Vec::new() };
        // The zoom takes hold in the first frame, and panels learn their sizes in the second.
        (0..3).try_for_each(|_| screen.frame(Vec::new()))?;
        Ok(screen)
    }

    /// Runs one frame with these events, and waits for the statistics that the next will show.
    pub fn frame(&mut self, events: Vec<Event>) -> Result<()> {
        self.time += FRAME_SECONDS;
        let size = vec2(self.size[0] as f32, self.size[1] as f32) / self.context.pixels_per_point();
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, size));
        let input = RawInput { events, screen_rect, time: Some(self.time), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        let Graphics { device, queue, renderer, .. } = &self.graphics;
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| renderer.write().update_texture(device, queue, id, delta));
        }
        output.textures_delta.free.drain().for_each(|id| renderer.write().free_texture(&id));
        self.shapes = output.shapes;
        self.app.settle()
    }

    /// Each text of the last frame, with its place.
    pub fn texts(&self) -> Vec<(String, Rect)> {
        let text = |clipped: &ClippedShape| match &clipped.shape {
            Shape::Text(text) => Some((text.galley.text().into(), text.visual_bounding_rect())),
            _ => None,
        };
        self.shapes.iter().filter_map(text).collect()
    }

    /// Where a position in the mesh's space is on the screen.
    pub fn project(&self, point: [f64; 3]) -> Pos2 {
        self.app.project(point)
    }

    /// The red, green and blue of each pixel of the last frame, row by row.
    pub fn pixels(&self) -> Result<Vec<[u8; 3]>> {
        let Graphics { device, queue, renderer, .. } = &self.graphics;
        let screen = ScreenDescriptor { size_in_pixels: self.size, pixels_per_point: self.context.pixels_per_point() };
        let jobs = self.context.tessellate(self.shapes.clone(), screen.pixels_per_point);
        let view = self.graphics.texture(self.size, COLOR, 1, wgpu::TextureUsages::COPY_SRC);
        let mut encoder = device.create_command_encoder(&Default::default());
        let uploads = renderer.write().update_buffers(device, queue, &mut encoder, &jobs, &screen);
        let ops = wgpu::Operations::default();
        let color = wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops };
        let pass = wgpu::RenderPassDescriptor { color_attachments: &[Some(color)], ..Default::default() };
        renderer.read().render(&mut encoder.begin_render_pass(&pass).forget_lifetime(), &jobs, &screen);

        let [width, height] = self.size;
        let row = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("screenshot"),
            size: u64::from(row) * u64::from(height),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        let (texture, destination) = (view.texture(), wgpu::TexelCopyBufferInfo { buffer: &buffer, layout });
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        self.graphics.check()?;

        let lost = |cause: &dyn std::fmt::Display| Error::from(DeviceError::Lost(cause.to_string()));
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        device.poll(wgpu::PollType::wait_indefinitely()).map_err(|cause| lost(&cause))?;
        mapped.try_recv().map_err(|cause| lost(&cause))?.map_err(|cause| lost(&cause))?;
        let bytes = buffer.get_mapped_range(..).map_err(|cause| lost(&cause))?;
        let pixels = bytes.chunks(row as usize).flat_map(|row| row.chunks(4).take(width as usize));
        Ok(pixels.map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect())
    }
}
