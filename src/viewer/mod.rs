//! The editor of `meshgauge view`. It is no part of the library's interface.
//!
//! It measures and draws through [`live`](crate::live), as any other editor would. `App` lays out the
//! widgets, and runs in a [window](open) or [without one](Offscreen). Its `Document` has the
//! nodes and their history, which the `Viewport` changes as the pointer drags. In each frame the
//! `Scene` takes those moves, and supplies the picture and the figures that the panels show. What the
//! user chose to see is a `Look`, which the widgets change and the scene draws.

mod app;
mod camera;
mod canvas;
mod clip;
mod device;
mod document;
mod geometry;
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
mod viewport;
mod window;
mod worst;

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
    /// What the colours show. The default is the scaled Jacobian.
    pub metric: Option<Metric>,
    /// The values whose elements are solid.
    pub filter: Option<RangeInclusive<f64>>,
    /// The axis across which the mesh is cut in half: 0, 1 or 2 for x, y or z.
    pub clip_axis: Option<usize>,
    /// Text in the name of the GPU.
    pub adapter: Option<String>,
    /// Leaves out all but the scene and its legend.
    pub scene_only: bool,
}
