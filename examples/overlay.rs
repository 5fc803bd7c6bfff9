//! The overlay in a wgpu program that keeps its own vertex buffer. It needs no window: it drags a node
//! for some frames and saves the last.
//!
//! `cargo run --example overlay -- overlay.png`

use std::error::Error;
use std::fs::File;
use std::path::Path;

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::{ColorMap, GpuMesh, Overlay, OverlayTarget, View};
use meshgauge::wgpu::util::{BufferInitDescriptor, DeviceExt};
use meshgauge::wgpu::{self, BufferUsages, TextureFormat, TextureUsages};
use meshgauge::{Metric, Request};

const PIXELS: u32 = 512;
/// Takes the unit square to clip space.
const CAMERA: [[f32; 4]; 4] = [[1.9, 0.0, 0.0, 0.0], [0.0, 1.9, 0.0, 0.0], [0.0; 4], [-0.95, -0.95, 0.5, 1.0]];
/// The node in the middle of the square, which is dragged along the diagonal.
const DRAGGED_NODE: u32 = 60;

/// The host's vertex: a position, and then whatever else it draws with.
type Vertex = [f32; 5];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).unwrap_or("overlay.png".into());
    println!("{path}: {} elements are invalid", drag_a_node(path.as_ref())?);
    Ok(())
}

/// Returns the number of invalid elements at the end.
pub fn drag_a_node(picture: &Path) -> Result<u64, Box<dyn Error>> {
    // A host has all of this already.
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let color = attachment(&device, PIXELS, TextureFormat::Rgba8UnormSrgb, TextureUsages::COPY_SRC);
    let depth = attachment(&device, PIXELS, TextureFormat::Depth32Float, TextureUsages::empty());
    let mesh = Grid::new(Kind::Quad, 10).build()?;
    let points = (0..mesh.node_count()).filter_map(|node| mesh.point(node));
    let vertices: Vec<Vertex> = points.map(|[x, y, z]| [x as f32, y as f32, z as f32, 0.0, 0.0]).collect();
    let contents = bytemuck::cast_slice(&vertices);
    // The shaders can read the nodes only from a buffer with the usage `STORAGE`.
    let usage = BufferUsages::VERTEX | BufferUsages::COPY_DST | BufferUsages::STORAGE;
    let buffer = device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage });

    // These steps are done once.
    let mut live = GpuMesh::new(&device, &queue, &mesh, &Request::new(Metric::ScaledJacobian))?;
    live.bind_vertices(&buffer, wgpu::VertexFormat::Float32x3, 0, size_of::<Vertex>() as u64)?;
    let mut overlay = Overlay::new(&live, OverlayTarget::new(color.format(), depth.format()))?;
    let view = View::new(CAMERA, Metric::ScaledJacobian, ColorMap::new(1.0, 0.0));

    // These steps are done in every frame.
    for frame in 0..=8 {
        let position = [0.5 + 0.01 * frame as f32; 2];
        let offset = u64::from(DRAGGED_NODE) * size_of::<Vertex>() as u64;
        queue.write_buffer(&buffer, offset, bytemuck::bytes_of(&position));
        live.read_nodes(&[DRAGGED_NODE])?;

        let mut encoder = device.create_command_encoder(&Default::default());
        live.record(&mut encoder)?;
        overlay.prepare(&mut encoder, &live, &view)?;
        overlay.draw(&mut begin_pass(&mut encoder, &color, &depth));
        queue.submit([encoder.finish()]);
        println!("frame {frame}: {} invalid so far", live.statistics()?.invalid());
        // This stands in for presenting, which would keep the loop from running ahead.
        device.poll(wgpu::PollType::wait_indefinitely())?;
    }
    save(&device, &queue, &color, picture)?;
    Ok(live.statistics()?.invalid())
}

/// A square texture to draw to.
pub fn attachment(device: &wgpu::Device, side: u32, format: TextureFormat, usage: TextureUsages) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    })
}

/// Starts a render pass on a white background.
pub fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: &wgpu::Texture,
    depth: &wgpu::Texture,
) -> wgpu::RenderPass<'a> {
    let store = wgpu::StoreOp::Store;
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &color.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::WHITE), store },
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &depth.create_view(&Default::default()),
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}

/// Reads a texture back, and writes it as a PNG.
fn save(device: &wgpu::Device, queue: &wgpu::Queue, color: &wgpu::Texture, path: &Path) -> Result<(), Box<dyn Error>> {
    let size = u64::from(4 * PIXELS * PIXELS);
    let usage = BufferUsages::MAP_READ | BufferUsages::COPY_DST;
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * PIXELS), ..Default::default() };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(color.as_image_copy(), wgpu::TexelCopyBufferInfo { buffer, layout }, color.size());
    encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., |_| ());
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    let mut png = png::Encoder::new(File::create(path)?, PIXELS, PIXELS);
    png.set_color(png::ColorType::Rgba);
    Ok(png.write_header()?.write_image_data(&buffer.get_mapped_range(..)?)?)
}
