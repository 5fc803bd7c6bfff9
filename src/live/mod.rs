//! Quality that follows an edit: a mesh that stays resident, and re-evaluates only what moved.
//!
//! [`CpuMesh`] needs no GPU. `GpuMesh` lives on the host's wgpu device, and `Overlay` draws it.

mod cells;
mod cpu_mesh;
#[cfg(feature = "gpu")]
mod gpu_mesh;
mod incremental;
#[cfg(feature = "gpu")]
mod overlay;
#[cfg(feature = "gpu")]
mod shaders;
#[cfg(feature = "gpu")]
mod staging;
mod state;
mod statistics;

pub use crate::report::color::ColorMap;
pub use cpu_mesh::CpuMesh;
#[cfg(feature = "gpu")]
pub use gpu_mesh::GpuMesh;
#[cfg(feature = "gpu")]
pub use overlay::{Overlay, OverlayTarget, View};
pub use state::State;
pub use statistics::Statistics;
