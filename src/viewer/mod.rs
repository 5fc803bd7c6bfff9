//! The editor of `meshgauge view`. It is no part of the library's interface.
//!
//! It measures and draws through the public API alone, as any other editor would. [`App`](app::App) holds the state
//! and the widgets, and runs in a [window](open) or [without one](Offscreen).

mod app;
mod camera;
mod clip;
mod device;
mod document;
mod histogram;
mod inspector;
mod legend;
mod offscreen;
mod pick;
mod saving;
mod scale;
mod scene;
mod statistics;
mod theme;
mod vector;
mod viewport;
mod window;

use std::ops::RangeInclusive;
use std::path::PathBuf;

pub use offscreen::Offscreen;
pub use window::open;

use crate::metric::Metric;

/// What the viewer starts with.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The mesh's file, then those that it includes.
    pub files: Vec<PathBuf>,
    /// What the colours show; the scaled Jacobian unless told.
    pub metric: Option<Metric>,
    /// The values whose elements are solid.
    pub filter: Option<RangeInclusive<f64>>,
    /// The axis across which the mesh is cut in half.
    pub clip_axis: Option<usize>,
    /// Text in the name of the GPU.
    pub adapter: Option<String>,
    /// Leaves out all but the scene and its legend.
    pub scene_only: bool,
}
