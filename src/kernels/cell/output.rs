//! What all families write in the same way: the status, validity, sizes and Knupp's metrics.

use super::context::{KernelContext, emit, emit_size};
use crate::kernels::bernstein::Bounds;
use crate::kernels::chunk::Quantity;
use crate::kernels::real::Real;
use crate::metric::{Metric, Status, UNBOUNDED};

/// Writes the status that the least corner determinant gives, and the longest edge's square.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_status<R: Real>(kernel: &mut KernelContext<'_, R>, least_corner: R, longest_square: R) {
    let invalid = kernel.constant(code(Status::Inverted)).or_else(least_corner.below(0.0), code(Status::Degenerate));
    let status = invalid.or_else(!least_corner.above(0.0), code(Status::Valid));
    kernel.put(Quantity::STATUS, status);

    let span = if kernel.curved { longest_square.max(kernel.get(Quantity::CURVED_SPAN)) } else { longest_square };
    kernel.put(Quantity::SPAN, span);
}

/// Writes all that a survey reads of a straight solid, whose two sizes are the same.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_surveyed<R: Real>(kernel: &mut KernelContext<'_, R>, volume: R, longest_square: R) {
    kernel.put(Quantity::of(Metric::Volume), volume);
    kernel.put(Quantity::CORNER_SIZE, volume);
    kernel.put(Quantity::SPAN, longest_square);
}

/// A quantity of the curved element if there is one, else of the straight one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn curved_or<R: Real>(kernel: &KernelContext<'_, R>, row: Quantity, straight: R) -> R {
    if kernel.curved { kernel.get(row) } else { straight }
}

/// Whether [`put_validity`] will use the bounds of the straight element.
#[inline(always)]
pub(super) fn wants_straight_bounds<R: Real>(kernel: &KernelContext<'_, R>) -> bool {
    kernel.plan.wants_validity() && !kernel.curved
}

/// Writes what follows from the bounds of the determinant over the whole element.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_validity<R: Real>(kernel: &mut KernelContext<'_, R>, straight: Bounds<R>) {
    if !kernel.plan.wants_validity() {
        return;
    }
    let least = curved_or(kernel, Quantity::CURVED_LEAST, straight.least);
    let greatest = curved_or(kernel, Quantity::CURVED_GREATEST, straight.greatest);

    // An element is folded if its corners are positive but some other point is not.
    let status = kernel.get(Quantity::STATUS);
    let has_bad_corner = status.above(code(Status::Valid));
    kernel.put(Quantity::STATUS, status.or_else(has_bad_corner | least.above(0.0), code(Status::Folded)));

    emit_size!(kernel, JacobianMin, least);
    emit!(kernel, JacobianRatio, {
        let ratio = least.over(greatest.abs(), -UNBOUNDED);
        ratio.or_else(least.abs().above(0.0), 0.0)
    });
}

/// Writes the area or volume, and Verdict's metrics that compare it with the mean. If their products are wanted, the
/// rows of `shape` and `shear` must have been written.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_size<R: Real>(kernel: &mut KernelContext<'_, R>, straight: R) {
    if !kernel.plan.wants_size() {
        return;
    }
    let size = curved_or(kernel, Quantity::CURVED_SIZE, straight);
    emit_size!(kernel, Area | Volume, size);
    if kernel.plan.needs_mean_size() {
        let relative = closeness(size, kernel.plan.mean_size).squared();
        emit!(kernel, RelativeSizeSquared, relative);
        emit!(kernel, ShapeAndSize, relative * kernel.get(Quantity::of(Metric::Shape)));
        emit!(kernel, ShearAndSize, relative * kernel.get(Quantity::of(Metric::Shear)));
    }
}

/// Writes Knupp's metrics, from the mean of the corners' sizes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn put_knupp<R: Real>(kernel: &mut KernelContext<'_, R>, size: R, rounded_shape: R, rounded_skew: R) {
    let relative = closeness(size, kernel.plan.mean_corner_size);
    let shape = rounded_shape.at_most(1.0);
    let skew = rounded_skew.at_most(1.0);
    emit!(kernel, KnuppSize, relative);
    emit!(kernel, KnuppShape, shape);
    emit!(kernel, KnuppSkew, skew);
    emit!(kernel, KnuppSizeShape, relative * shape);
    emit!(kernel, KnuppSizeSkew, relative * skew);
}

/// min(r, 1/r), where r is the size over the reference; 0 unless both are positive.
#[cfg_attr(not(debug_assertions), inline(always))]
fn closeness<R: Real>(size: R, reference: f64) -> R {
    let smaller = size.at_most(reference).at_least(0.0);
    let larger = size.at_least(reference);
    smaller.over(larger, 0.0)
}

/// A status as its row holds it.
fn code(status: Status) -> f64 {
    status.code().into()
}
