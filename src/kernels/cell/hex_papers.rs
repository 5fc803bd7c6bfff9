//! The hexahedron's metrics of Grandy, TAU, Knupp and TMOP.

use super::hex::{Hex, at_corner};
use super::output::{KernelContext, emit, emit_size};
use super::tmop::{invariants, put_sample};
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{cbrt, det, each, least, product, sum};
use crate::kernels::real::Real;
use crate::metric::{Metric, Samples};

/// `center` is the determinant of the axes.
#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>, volume: R, center: R) {
    kernel.put(Quantity::CORNER_SIZE, volume);
    emit_size!(kernel, VolumeTh, volume);
    emit_size!(kernel, VolumeLd, {
        // Grandy's three triple products of diagonals lose a thin cell's height. These are the same
        // six tets, each along its path of edges from node 0 to node 6.
        let [a, b, c] = &hex.edges;
        let first = a[0].dot(b[1].cross(c[3]) + b[3].cross(c[1]));
        (first + b[0].dot(c[3].cross(a[1]) + c[2].cross(a[3])) + c[0].dot(a[3].cross(b[2]) + a[2].cross(b[3]))) / 6.0
    });

    if kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        // Each of the 24 parts over their mean.
        let share = kernel.zero.splat(0.125).over(volume, 0.0);
        let (mut smallest, mut all) = (share, kernel.zero.splat(1.0));
        for face in 0..6 {
            let parts = hex.face(face / 2, face % 2).parts();
            let parts = each!(k in 4 => parts[k].dot(hex.axes[face / 2]) * share);
            (smallest, all) = (smallest.min(least(parts)), all * product(parts));
        }
        let evenness = cbrt(all.abs().sqrt().sqrt().sqrt()).or_else(smallest.above(0.0), 0.0);
        let over_ideal = evenness.over(product(each!(k in 3 => hex.axes[k].square())).sqrt(), 0.0);
        emit!(kernel, TauPrinted, over_ideal * volume * 64.0);
        emit!(kernel, Tau, cbrt(over_ideal * center).squared().at_most(1.0));
    }

    if kernel.plan.wants_knupp() {
        let (mut shape, mut skew) = (kernel.zero, kernel.zero);
        for k in 0..8 {
            let (squares, area) = (at_corner(&hex.squares, k), cbrt(hex.determinants[k]).squared());
            shape = shape + sum(squares).over(area, f64::INFINITY);
            skew = skew + cbrt(product(squares)).over(area, f64::INFINITY);
        }
        kernel.put_knupp(sum(hex.determinants) * 0.125, kernel.zero.splat(24.0) / shape, kernel.zero.splat(8.0) / skew);
    }

    if !kernel.plan.recipes.is_empty() {
        let gauss = kernel.plan.samples == Samples::Gauss;
        let tangents = if gauss { hex.gauss_tangents() } else { hex.edges };
        for k in 0..8 {
            let [a, b, c] = at_corner(&tangents, k);
            put_sample(kernel, k, invariants([a, b, c], if gauss { det(a, b, c) } else { hex.determinants[k] }));
        }
    }
}
