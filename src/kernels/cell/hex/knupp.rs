//! Knupp's algebraic metrics of a hexahedron. At a corner, α is the determinant of the three edges and ℓ are their
//! lengths.

use super::frames::{Frame, Hex, corner_frame};
use crate::kernels::cell::context::KernelContext;
use crate::kernels::cell::output::put_knupp;
use crate::kernels::math::{cbrt, product, sum};
use crate::kernels::real::Real;

/// What one corner adds to the harmonic means.
struct KnuppTerms<R> {
    /// Σℓ² / α^⅔, which is 3 in a cube.
    inverse_shape: R,
    /// (Πℓ / α)^⅔, which is 1 in a box.
    inverse_skew: R,
}

/// The size is the mean of α. The shape and the skew are harmonic means over the corners.
#[inline(always)]
pub(super) fn knupp_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    if !kernel.plan.wants_knupp() {
        return;
    }
    let mut inverse_shape_sum = kernel.zero;
    let mut inverse_skew_sum = kernel.zero;
    for corner in 0..8 {
        let terms = knupp_terms(&corner_frame(hex, corner));
        inverse_shape_sum = inverse_shape_sum + terms.inverse_shape;
        inverse_skew_sum = inverse_skew_sum + terms.inverse_skew;
    }
    let size = sum(hex.determinants) * 0.125;
    let shape = kernel.constant(24.0) / inverse_shape_sum;
    let skew = kernel.constant(8.0) / inverse_skew_sum;
    put_knupp(kernel, size, shape, skew);
}

/// Both terms are infinite unless α is positive.
#[cfg_attr(not(debug_assertions), inline(always))]
fn knupp_terms<R: Real>(frame: &Frame<R>) -> KnuppTerms<R> {
    let area = cbrt(frame.determinant).squared();
    KnuppTerms {
        inverse_shape: sum(frame.squares).over(area, f64::INFINITY),
        inverse_skew: cbrt(product(frame.squares)).over(area, f64::INFINITY),
    }
}
