//! TAU's quality of a hexahedron, from the 24 tets that join an edge of a face to the centres of the face and the hex.

use super::frames::{Hex, face_at};
use crate::kernels::cell::context::{KernelContext, emit};
use crate::kernels::cell::face::{Quadrilateral, quadrilateral_parts};
use crate::kernels::each::each;
use crate::kernels::math::{cbrt, least, product};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::Metric;

#[inline(always)]
pub(super) fn tau_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>, volume: R) {
    if !kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        return;
    }
    // Take each part over the mean part, V / 24.
    let over_mean = kernel.constant(0.125).over(volume, 0.0);
    // This starts at 0 unless the volume is positive.
    let mut smallest = over_mean;
    let mut part_product = kernel.constant(1.0);
    for face in 0..6 {
        let axis = face / 2;
        let triple_products = face_parts(&face_at(&hex.edges, axis, face % 2), hex.axes.columns[axis]);
        let parts = each!(k in 4 => triple_products[k] * over_mean);
        smallest = smallest.min(least(parts));
        part_product = part_product * product(parts);
    }

    // The evenness is their geometric mean, the 24th root of that product.
    let eighth_root = part_product.abs().sqrt().sqrt().sqrt();
    let evenness = cbrt(eighth_root).or_else(smallest.above(0.0), 0.0);

    // A box with axes of the same lengths has 1/64 of their product as its volume.
    let axis_product = product(hex.axes.squares).sqrt();
    let over_ideal = evenness.over(axis_product, 0.0);
    emit!(kernel, TauPrinted, over_ideal * volume * 64.0);

    // In place of 64 V this takes the determinant of the axes, so that a twist gains nothing.
    emit!(kernel, Tau, {
        let ratio = over_ideal * hex.axes.determinant;
        cbrt(ratio).squared().at_most(1.0)
    });
}

/// The four parts on a face, each 192 times its volume, given the axis that crosses the face.
#[cfg_attr(not(debug_assertions), inline(always))]
fn face_parts<R: Real>(face: &Quadrilateral<R>, axis: Vector<R>) -> [R; 4] {
    let areas = quadrilateral_parts(face);
    each!(k in 4 => areas[k].dot(axis))
}
