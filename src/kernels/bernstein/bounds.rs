//! Bounds of a determinant from its Bernstein coefficients.

use super::TIGHTNESS;
use super::subdivision::{Basis, Search};
use crate::kernels::real::Real;
use crate::metric::Metric;
use crate::plan::Plan;

/// A lower and an upper bound of the Jacobian determinant over a whole element.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<R> {
    pub(crate) least: R,
    pub(crate) greatest: R,
}

/// Which of the two bounds is meant.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower,
    Upper,
}

/// The bounds of the polynomial with these coefficients. The lower one is positive if the polynomial is; the upper one
/// is tight only if the plan wants the ratio.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bounds_of<R: Real>(plan: &Plan, space: &impl Basis, coefficients: &[R]) -> Bounds<R> {
    let mut low = coefficients[0];
    let mut high = coefficients[0];
    for &coefficient in coefficients {
        low = low.min(coefficient);
        high = high.max(coefficient);
    }

    // The polynomial attains its coefficients at the vertices, so each true extreme lies between the extreme
    // coefficient and the extreme vertex.
    let mut low_vertex = coefficients[0];
    let mut high_vertex = coefficients[0];
    for &vertex in space.vertices() {
        low_vertex = low_vertex.min(coefficients[vertex]);
        high_vertex = high_vertex.max(coefficients[vertex]);
    }

    // The largest coefficient keeps the tolerance from vanishing where the vertices do.
    let largest_magnitude = high.max(-low);
    let tolerance = high_vertex.abs().max(largest_magnitude * 0.01) * TIGHTNESS;

    let sign_is_open = low_vertex.above(0.0) & !low.above(0.0);
    let low_is_loose = tolerance.less(low_vertex - low) | sign_is_open;
    if R::any(low_is_loose) {
        low = refine(space, coefficients, Side::Lower, tolerance, low_is_loose, low);
    }
    let high_is_loose = tolerance.less(high - high_vertex);
    if plan.wants(&[Metric::JacobianRatio]) && R::any(high_is_loose) {
        high = refine(space, coefficients, Side::Upper, tolerance, high_is_loose, high);
    }
    Bounds { least: low, greatest: high }
}

/// Tightens a bound in the lanes where it is loose, one lane at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
fn refine<R: Real>(space: &impl Basis, coefficients: &[R], side: Side, tolerance: R, loose: R::Mask, bound: R) -> R {
    // The greatest value of a polynomial is the least of its negative.
    let sign = match side {
        Side::Lower => 1.0,
        Side::Upper => -1.0,
    };
    let mut search = Search::take();
    for &coefficient in coefficients {
        search.lanes.push((coefficient * sign).lanes());
    }

    // A negative tolerance marks a lane that is tight already.
    let tolerances = tolerance.or_else(loose, -1.0).lanes();
    let mut bounds = bound.lanes();
    for lane in 0..R::LANES {
        if tolerances[lane] >= 0.0 {
            bounds[lane] = sign * search.least(space, lane, tolerances[lane], side == Side::Lower);
        }
    }
    search.put_back();
    bound.load(&bounds)
}
