//! The Jacobian determinant in the Bernstein basis, whose coefficients bound it (Johnen, Remacle and Geuzaine).
//!
//! A `Space` is the basis of the polynomials on one shape of element. The [`Table`] of a curved element type lists the
//! sums that lead from its nodes to the determinant's coefficients, and drives [`measure_curved`] and the shaders
//! alike. [`bounds_of`] takes the extreme coefficients as [`Bounds`], and where those are loose, a `Search` halves the
//! element until they are tight.

mod bounds;
mod control;
mod curved;
mod quadrature;
mod space;
mod subdivision;
mod table;

pub(super) use bounds::{Bounds, bounds_of};
pub(super) use curved::measure_curved;
pub(super) use subdivision::Triquadratic;
pub(crate) use table::Table;

/// Bounds are refined until they are within this share of the largest determinant. Two such errors leave
/// `jacobian_ratio` right to 1e-3.
pub(crate) const TIGHTNESS: f64 = 4e-4;
