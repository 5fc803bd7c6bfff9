//! Runs the application without a window, for screenshots and tests.

use std::sync::{Arc, mpsc};

use eframe::egui::epaint::{ClippedShape, Shape};
use eframe::egui::mutex::RwLock;
use eframe::egui::{Context, Event, Pos2, RawInput, Rect, Vec2, vec2};
use eframe::egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};

use super::app::App;
use super::canvas::COLOR;
use super::device::Graphics;
use super::document::Document;
use super::{Settings, device};
use crate::error::{DeviceError, Error, Result};
use crate::mesh::Mesh;

/// The time from one frame to the next, in which animations advance.
const FRAME_SECONDS: f64 = 0.1;
/// The frames until the layout is final: the zoom takes hold in the first, and panels learn their sizes in the second.
const LAYOUT_FRAMES: usize = 3;
/// The size of a screenshot, in pixels, beyond which its text grows with it.
const UNZOOMED_SIZE: Vec2 = vec2(1280.0, 800.0);
/// The bytes of a pixel of the format [`COLOR`].
const PIXEL_BYTES: u32 = 4;

/// The viewer with a screen in memory.
pub struct Offscreen {
    app: App,
    context: Context,
    graphics: Graphics,
    /// The width and the height in pixels.
    size: [u32; 2],
    /// The seconds that have passed for the application.
    time: f64,
    /// What the last frame painted.
    shapes: Vec<ClippedShape>,
}

impl Offscreen {
    /// Opens a device, evaluates the mesh and lays out a screen of this many pixels.
    pub fn new(mesh: Mesh<'static>, settings: &Settings, size: [u32; 2]) -> Result<Self> {
        let document = Document::new(mesh, settings.files.clone());
        let metric = App::first_metric(&document, settings)?;
        let graphics = open_device(settings, size)?;
        let context = Context::default();
        if settings.scene_only {
            // A larger picture is a sharper one, whose legend can still be read.
            let zoom = (as_vector(size) / UNZOOMED_SIZE).min_elem();
            context.set_zoom_factor(zoom.max(1.0));
        }
        let app = App::new(&context, graphics.clone(), document, metric, settings)?;
        let mut screen = Self { app, context, graphics, size, time: 0.0, shapes: Vec::new() };
        for _ in 0..LAYOUT_FRAMES {
            screen.frame(Vec::new())?;
        }
        Ok(screen)
    }

    /// Runs one frame with these events, and waits for the statistics that the next will show.
    pub fn frame(&mut self, events: Vec<Event>) -> Result<()> {
        self.time += FRAME_SECONDS;
        let size = as_vector(self.size) / self.context.pixels_per_point();
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, size));
        let input = RawInput { events, screen_rect, time: Some(self.time), ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        let Graphics { device, queue, renderer, .. } = &self.graphics;
        for (id, deltas) in output.textures_delta.set.drain() {
            for delta in &deltas {
                renderer.write().update_texture(device, queue, id, delta);
            }
        }
        for id in output.textures_delta.free.drain() {
            renderer.write().free_texture(&id);
        }
        self.shapes = output.shapes;
        self.app.settle()
    }

    /// Each text of the last frame, with its place.
    pub fn texts(&self) -> Vec<(String, Rect)> {
        let mut texts = Vec::new();
        for clipped in &self.shapes {
            if let Shape::Text(text) = &clipped.shape {
                texts.push((text.galley.text().into(), text.visual_bounding_rect()));
            }
        }
        texts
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
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
        read_pixels(&self.graphics, view.texture())
    }
}

fn as_vector([width, height]: [u32; 2]) -> Vec2 {
    vec2(width as f32, height as f32)
}

/// Opens a device that can draw a picture of some size.
fn open_device(settings: &Settings, size: [u32; 2]) -> Result<Graphics> {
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
    Ok(Graphics::new(device, queue, Arc::new(RwLock::new(renderer))))
}

/// Waits for a texture's pixels, and drops their alpha.
fn read_pixels(graphics: &Graphics, texture: &wgpu::Texture) -> Result<Vec<[u8; 3]>> {
    let Graphics { device, queue, .. } = graphics;
    let row_bytes = (PIXEL_BYTES * texture.width()).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("screenshot"),
        size: u64::from(row_bytes) * u64::from(texture.height()),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    queue.submit([encoder.finish()]);
    graphics.check()?;

    let (sender, receiver) = mpsc::channel();
    buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
    device.poll(wgpu::PollType::wait_indefinitely()).map_err(lost)?;
    let mapping = receiver.try_recv().map_err(lost)?;
    mapping.map_err(lost)?;

    let mut pixels = Vec::new();
    for padded_row in buffer.get_mapped_range(..).map_err(lost)?.chunks(row_bytes as usize) {
        let (row, _) = padded_row.as_chunks();
        for &[red, green, blue, _alpha] in row.iter().take(texture.width() as usize) {
            pixels.push([red, green, blue]);
        }
    }
    Ok(pixels)
}

fn lost(cause: impl std::fmt::Display) -> Error {
    DeviceError::Lost(cause.to_string()).into()
}
