//! The formulas.

pub(crate) mod bernstein;
pub(crate) mod cell;
pub(crate) mod chunk;
mod math;
pub(crate) mod node;
pub(crate) mod real;
#[cfg(feature = "gpu")]
pub(crate) mod wgsl;
