//! What runs the kernels.

mod choice;
pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
pub(crate) mod nodal;

pub use choice::{Backend, Precision};
