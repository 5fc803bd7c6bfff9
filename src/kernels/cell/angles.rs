//! The extreme angles of faces.

use super::context::{KernelContext, emit};
use crate::kernels::math::{angle_of, greatest, least};
use crate::kernels::real::Real;
use crate::metric::Metric;

/// What [`angle_metrics`] writes.
pub(super) const ANGLE_METRICS: &[Metric] = &[Metric::MinAngle, Metric::MaxAngle, Metric::EquiangleSkew];

/// A squared cross product below this may have underflowed.
pub(super) const LEAST_CROSS_SQUARE: f64 = 1e-300;

/// The smallest and largest of some angles, as signed squares of their cotangents.
#[derive(Clone, Copy)]
pub(super) struct Angles<R: Real> {
    sharpest: R,
    bluntest: R,
    /// Whether the largest angle is 360° less the bluntest.
    pub(super) reflex: R::Mask,
    /// Whether an edge has no length, so that the angles count as 0° and 180°.
    collapsed: R::Mask,
}

/// The signed square of the cotangent between two vectors, from their dot and squared cross product.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn cotangent_square<R: Real>(dot_product: R, cross_square: R) -> R {
    dot_product.signed_square() / cross_square.at_least(LEAST_CROSS_SQUARE)
}

/// The extremes of angles below 180°, from the [`cotangent_square`] of each, and a square that is 0 if they are
/// undefined.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn angles_of<R: Real, const N: usize>(cotangents: [R; N], shortest_square: R) -> Angles<R> {
    // No square is negative.
    let nowhere = shortest_square.below(0.0);
    Angles {
        sharpest: greatest(cotangents),
        bluntest: least(cotangents),
        reflex: nowhere,
        collapsed: !shortest_square.above(0.0),
    }
}

/// The extremes of two sets of angles together.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn join_angles<R: Real>(a: Angles<R>, b: Angles<R>) -> Angles<R> {
    // A reflex angle is larger than any other, and the largest of them has the greatest cotangent.
    let if_reflex = R::select(b.reflex, a.bluntest.max(b.bluntest), a.bluntest);
    let if_not_reflex = R::select(b.reflex, b.bluntest, a.bluntest.min(b.bluntest));
    Angles {
        sharpest: a.sharpest.max(b.sharpest),
        bluntest: R::select(a.reflex, if_reflex, if_not_reflex),
        reflex: a.reflex | b.reflex,
        collapsed: a.collapsed | b.collapsed,
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn smallest_angle<R: Real>(angles: Angles<R>) -> R {
    angle_of(angles.sharpest).or_else(!angles.collapsed, 0.0)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn largest_angle<R: Real>(angles: Angles<R>) -> R {
    let bluntest = angle_of(angles.bluntest);
    let largest = R::select(angles.reflex, -bluntest + 360.0, bluntest);
    largest.or_else(!angles.collapsed, 180.0)
}

/// The equiangle skew: how far an angle has gone from the ideal towards 0° or 180°.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn angle_skew<R: Real>(angles: Angles<R>, ideal: f64) -> R {
    let too_sharp = (-smallest_angle(angles) + ideal) / ideal;
    let too_blunt = (largest_angle(angles) - ideal) / (180.0 - ideal);
    too_sharp.max(too_blunt).at_least(0.0)
}

/// Writes the angle metrics of a triangle or a quadrilateral.
#[inline(always)]
pub(super) fn angle_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, angles: Angles<R>, ideal: f64) {
    emit!(kernel, MinAngle, smallest_angle(angles));
    emit!(kernel, MaxAngle, largest_angle(angles));
    emit!(kernel, EquiangleSkew, angle_skew(angles, ideal));
}
