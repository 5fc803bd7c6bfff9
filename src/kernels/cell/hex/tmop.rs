//! The TMOP samples of a hexahedron.

use super::frames::{Hex, at_corner, inner_tangents};
use crate::kernels::cell::context::KernelContext;
use crate::kernels::cell::tmop::{invariants, put_sample};
use crate::kernels::real::Real;
use crate::kernels::vector::det;
use crate::metric::Samples;

/// The ideal hex is the unit cube, so T is the frame at each corner or Gauss point.
#[inline(always)]
pub(super) fn tmop_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    if !kernel.plan.wants_tmop() {
        return;
    }
    let is_inside = kernel.plan.samples == Samples::Gauss;
    let tangents = if is_inside { inner_tangents(&hex.edges) } else { hex.edges };
    for corner in 0..8 {
        let [a, b, c] = at_corner(&tangents, corner);
        // A corner's own determinant has an exact sign.
        let determinant = if is_inside { det(a, b, c) } else { hex.determinants[corner] };
        put_sample(kernel, corner, invariants([a, b, c], determinant));
    }
}
