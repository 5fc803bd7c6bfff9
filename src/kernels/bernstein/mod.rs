//! The Jacobian determinant in the Bernstein basis, whose coefficients bound it (Johnen, Remacle and Geuzaine).
//!
//! A `Space` is the basis of the polynomials on one shape of element. The [`Table`] of a curved element type lists the
//! sums that lead from its nodes to the determinant's coefficients, and drives [`measure_curved`] and the shaders
//! alike. [`bounds_of`] takes the extreme coefficients as [`Bounds`], and where those are loose, the least values along
//! `lines` of coefficients, which are exact for an extreme on an edge. Where those are loose too, a `Search` halves the
//! element until they are tight.

mod bounds;
mod control;
mod curved;
mod lines;
mod quadrature;
mod space;
mod subdivision;
mod table;

pub(super) use bounds::{Bounds, bounds_of};
pub(super) use curved::measure_curved;
pub(super) use subdivision::Triquadratic;
pub(crate) use table::Table;

/// A bound is refined until it is within this share of its extreme. So any two agree within the promise of the f32
/// shaders, however they were found, and so do their ratios.
pub(crate) const TIGHTNESS: f64 = 2e-5;

/// A search that takes too long settles for this share of the largest determinant. Two such errors leave
/// `jacobian_ratio` right to 1e-3.
const COARSE_TIGHTNESS: f64 = 4e-4;
