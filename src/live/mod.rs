//! Quality that follows an edit: a mesh that stays resident, and re-evaluates only what moved.
//!
//! [`CpuMesh`] needs no GPU. `GpuMesh` lives on the host's wgpu device, and `Overlay` draws it in the colours of a
//! [`ColorMap`]. Both kinds of mesh keep a [`State`] on the CPU: the nodes, the cells at each node, and every element's
//! results. After an edit they measure the elements at the moved nodes and enter the new results there, and the
//! [`Statistics`] are then brought up to date at a cost in proportion to what changed.

#[cfg(feature = "gpu")]
mod buffers;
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
