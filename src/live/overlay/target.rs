//! The render pass that an overlay is compiled for.

use wgpu::{CompareFunction, TextureFormat};

use super::LAYERS;
use crate::backend::gpu::Gpu;
use crate::backend::gpu::pipelines::BindingLayout;
use crate::live::shaders;

/// The attachments of the pass in which an [`Overlay`](super::Overlay) draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct OverlayTarget {
    color: TextureFormat,
    depth: TextureFormat,
    samples: u32,
    reversed_depth: bool,
}

impl OverlayTarget {
    /// One colour attachment, and one for depth in which less is nearer. sRGB and float formats are
    /// given linear light, and other formats sRGB.
    pub fn new(color: TextureFormat, depth: TextureFormat) -> Self {
        Self { color, depth, samples: 1, reversed_depth: false }
    }

    /// Sets the samples in a pixel.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Says that a greater depth is nearer.
    pub fn reversed_depth(self, reversed_depth: bool) -> Self {
        Self { reversed_depth, ..self }
    }

    pub(super) fn is_linear(&self) -> bool {
        use TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        self.color.is_srgb() || matches!(self.color, Rg11b10Ufloat | Rgba16Float | Rgba32Float)
    }

    pub(super) fn pipelines(&self, gpu: &Gpu) -> (BindingLayout, [wgpu::RenderPipeline; LAYERS]) {
        let shader = shaders::draw_faces();
        let label = Some("meshgauge overlay");
        let layout = gpu.layout(&shader, wgpu::ShaderStages::VERTEX_FRAGMENT);
        let module = &gpu.module(&shader);
        let nearer = if self.reversed_depth { CompareFunction::GreaterEqual } else { CompareFunction::LessEqual };
        let layers = [(0, nearer), (1, nearer), (2, CompareFunction::Always)].map(|(layer, compare)| {
            let blend = (layer > 0).then_some(wgpu::BlendState::ALPHA_BLENDING);
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label,
                layout: Some(&layout.pipeline),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some("corner"),
                    compilation_options: wgpu::PipelineCompilationOptions {
                        constants: &[("layer", layer as f64)],
                        ..Default::default()
                    },
                    buffers: &[],
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(["solid", "ghost", "on_top"][layer]),
                    compilation_options: Default::default(),
                    targets: &[Some(wgpu::ColorTargetState { blend, ..self.color.into() })],
                }),
                primitive: Default::default(),
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: self.depth,
                    depth_write_enabled: Some(layer == 0),
                    depth_compare: Some(compare),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
                multiview_mask: None,
                cache: None,
            })
        });
        (layout, layers)
    }
}
