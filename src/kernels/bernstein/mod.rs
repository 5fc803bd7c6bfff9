//! The Jacobian determinant of a curved element in the Bernstein basis, whose coefficients bound it
//! (Johnen, Remacle and Geuzaine). These tables drive the CPU and the shaders alike.

mod curved;
mod space;
mod subdivision;
mod table;

pub(super) use curved::{hex_bounds, measure_curved};
pub(crate) use space::Space;
pub(crate) use table::Table;

/// Bounds are refined until they are within this share of the largest determinant. Two such errors
/// leave `jacobian_ratio` right to 1e-3.
pub(crate) const TIGHTNESS: f64 = 4e-4;
