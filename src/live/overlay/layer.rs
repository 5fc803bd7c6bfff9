//! The layers in which the overlay draws its faces.

/// The bytes of one layer's `Draw` in `shaders/live/pick_faces.wgsl`.
pub(super) const DRAW_BYTES: usize = size_of::<wgpu::util::DrawIndirectArgs>();

/// A list of faces that one pipeline draws.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    /// The opaque faces of the elements that are shown.
    Solid,
    /// The translucent surface of the elements that the filter hides.
    Ghost,
    /// Invalid and highlighted elements, which show through what is in front of them.
    OnTop,
}

impl Layer {
    /// The layers in the order in which they are drawn.
    pub(super) const ALL: [Self; 3] = [Self::Solid, Self::Ghost, Self::OnTop];

    /// The layer's number in `shaders/live/view.wgsl`.
    pub(super) fn number(self) -> usize {
        match self {
            Self::Solid => 0,
            Self::Ghost => 1,
            Self::OnTop => 2,
        }
    }

    /// The layer's fragment shader in `shaders/live/draw_faces.wgsl`.
    pub(super) fn entry_point(self) -> &'static str {
        match self {
            Self::Solid => "solid",
            Self::Ghost => "ghost",
            Self::OnTop => "on_top",
        }
    }
}

/// A layer with the pipeline that draws it.
pub(super) struct LayerPipeline {
    pub(super) layer: Layer,
    pub(super) pipeline: wgpu::RenderPipeline,
}
