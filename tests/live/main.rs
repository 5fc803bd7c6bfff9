//! Resident meshes. The tests of `GpuMesh` need a GPU driver.

#[cfg(feature = "gpu")]
mod buffers;
mod cpu;
#[cfg(feature = "gpu")]
mod doubts;
#[cfg(feature = "gpu")]
mod drag;
mod edits;
#[cfg(feature = "gpu")]
#[path = "../../examples/overlay.rs"]
#[allow(dead_code, reason = "its main is not called")]
mod example;
#[cfg(feature = "gpu")]
mod faults;
#[cfg(feature = "gpu")]
mod host;
#[cfg(feature = "gpu")]
mod overlay;
mod support;
