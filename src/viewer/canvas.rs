//! The textures to which the scene is drawn, and from which egui takes it.

use eframe::egui::TextureId;
use wgpu::{TextureFormat, TextureUsages};

use super::device::Graphics;
use super::theme::BACKGROUND;
use crate::live::OverlayTarget;

/// The format that egui expects of a texture.
pub(super) const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// The samples in a pixel, which smooth the edges.
const SAMPLES: u32 = 4;

/// The attachments of the scene's render pass.
pub(super) struct Canvas {
    /// The width and the height in pixels.
    pub(super) size: [u32; 2],
    samples: wgpu::TextureView,
    depth: wgpu::TextureView,
    /// The finished picture, which egui knows by `id`.
    resolved: wgpu::TextureView,
    pub(super) id: TextureId,
}

impl Canvas {
    /// What an overlay must be compiled for to draw on a canvas.
    pub(super) fn overlay_target() -> OverlayTarget {
        OverlayTarget::new(COLOR, DEPTH).samples(SAMPLES)
    }

    pub(super) fn new(graphics: &Graphics, size: [u32; 2]) -> Self {
        let samples = graphics.texture(size, COLOR, SAMPLES, TextureUsages::empty());
        let depth = graphics.texture(size, DEPTH, SAMPLES, TextureUsages::empty());
        let resolved = graphics.texture(size, COLOR, 1, TextureUsages::TEXTURE_BINDING);
        let id =
            graphics.renderer.write().register_native_texture(&graphics.device, &resolved, wgpu::FilterMode::Nearest);
        Self { size, samples, depth, resolved, id }
    }

    /// Makes egui let go of the picture.
    pub(super) fn free(self, graphics: &Graphics) {
        graphics.renderer.write().free_texture(&self.id);
    }

    /// Starts a pass on the plain background.
    pub(super) fn begin_pass<'a>(&self, encoder: &'a mut wgpu::CommandEncoder) -> wgpu::RenderPass<'a> {
        let [r, g, b, a] = BACKGROUND.to_normalized_gamma_f32().map(f64::from);
        // Only the resolved picture is needed afterwards.
        let store = wgpu::StoreOp::Discard;
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.samples,
                depth_slice: None,
                resolve_target: Some(&self.resolved),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }), store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        })
    }
}
