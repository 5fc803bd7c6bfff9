//! The render pass that an overlay is compiled for.

use wgpu::{CompareFunction, TextureFormat};

use super::layer::Layer;
use crate::backend::gpu::Gpu;
use crate::backend::gpu::pipelines::BindingLayout;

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

    /// Whether the colour attachment takes linear light.
    pub(super) fn is_linear(&self) -> bool {
        use TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
        self.color.is_srgb() || matches!(self.color, Rg11b10Ufloat | Rgba16Float | Rgba32Float)
    }

    /// Compiles the pipeline that draws one layer to this target.
    pub(super) fn pipeline(
        &self,
        gpu: &Gpu,
        module: &wgpu::ShaderModule,
        layout: &BindingLayout,
        layer: Layer,
    ) -> wgpu::RenderPipeline {
        let is_opaque = layer == Layer::Solid;
        let blend = if is_opaque { None } else { Some(wgpu::BlendState::ALPHA_BLENDING) };
        let depth_compare = match layer {
            Layer::Solid | Layer::Ghost if self.reversed_depth => CompareFunction::GreaterEqual,
            Layer::Solid | Layer::Ghost => CompareFunction::LessEqual,
            Layer::OnTop => CompareFunction::Always,
        };
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("meshgauge overlay"),
            layout: Some(&layout.pipeline),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("corner"),
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &[("layer", layer.number() as f64)],
                    ..Default::default()
                },
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(layer.entry_point()),
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState { blend, ..self.color.into() })],
            }),
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: self.depth,
                depth_write_enabled: Some(is_opaque),
                depth_compare: Some(depth_compare),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }
}
