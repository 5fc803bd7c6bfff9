//! The pyramid.

use super::exact;
use super::face::{Quadrilateral, Triangle};
use super::output::{KernelContext, emit, emit_size};
use super::tmop::{invariants, put_sample};
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{SQRT_2, SQRT_3, Vector, cbrt, each, greatest, least, product, sum};
use crate::kernels::real::Real;
use crate::metric::Metric;

/// In the order of a [`Quadrilateral`]'s corners.
const CORNERS: [[usize; 4]; 4] = [[0, 1, 3, 4], [1, 2, 0, 4], [3, 0, 2, 4], [2, 3, 1, 4]];

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let base = Quadrilateral::new([kernel.edge(0, 1), kernel.edge(3, 2)], [kernel.edge(0, 3), kernel.edge(1, 2)]);
    let rising = each!(k in 4 => kernel.edge(CORNERS[k][0], 4));
    let squares = each!(k in 4 => rising[k].square());
    let products = each!(k in 4 => product(base.corner_squares(k)) * squares[k]);
    let rounded = each!(k in 4 => base.normals[k].dot(rising[k]));
    let determinants = exact::determinants(rounded, products, kernel.nodes, &CORNERS);
    let longest = greatest(base.squares()).max(greatest(squares));
    kernel.put_status(least(determinants), longest);
    // The determinant is bilinear over the base and constant towards the apex.
    kernel.put_validity([least(determinants), greatest(determinants)]);

    let volume = sum(determinants) / 12.0;
    let axis = (rising[0] + rising[1]) + (rising[2] + rising[3]);
    kernel.put_size(volume);
    emit_size!(kernel, Jacobian, least(determinants));
    emit!(kernel, ScaledJacobian, {
        let diagonals = [kernel.edge(1, 3).square(), kernel.edge(0, 2).square()];
        let scaled = each!(k in 4 => {
            let ([along, across], diagonal) = (base.corner_squares(k), diagonals[(k ^ k >> 1) & 1]);
            let (next, previous) = (squares[k ^ 1], squares[k ^ 2]);
            let largest = greatest([products[k], along * diagonal * next, across * diagonal * previous, squares[k] * next * previous]);
            determinants[k].signed_square().over(largest, 0.0)
        });
        let scaled = least(scaled).at_least(0.0).sqrt() * 2.0;
        scaled.min(-scaled + 2.0)
    });
    emit!(kernel, Shape, {
        let normal = base.normal().unit();
        let height = (volume * 12.0).over(base.normal().length(), 0.0).at_least(0.0);
        let ideal_height = (longest * 0.5).sqrt();
        let uprightness = (height * 4.0).over(axis.length(), 0.0).at_most(1.0);
        base.shape(each!(k in 4 => base.normals[k].dot(normal)))
            * uprightness
            * height.min(ideal_height).over(height.max(ideal_height), 0.0)
    });
    emit!(kernel, EquiangleSkew, {
        let along = each!(k in 2 => Triangle::new([base.along[k], rising[2 * k + 1], -rising[2 * k]]).angles());
        let across = each!(k in 2 => Triangle::new([base.across[k], rising[k + 2], -rising[k]]).angles());
        along[0].join(along[1]).join(across[0].join(across[1])).skew(60.0).max(base.angles().skew(90.0))
    });
    if kernel.plan.wants_papers {
        kernel.put(Quantity::CORNER_SIZE, volume);
        tau(kernel, &base, determinants, axis);
    }
    if !kernel.plan.recipes.is_empty() {
        for k in 0..4 {
            // Both edges point away from the corner.
            let along = if k % 2 == 0 { base.along[k / 2] } else { -base.along[k / 2] };
            let across = if k / 2 == 0 { base.across[k % 2] } else { -base.across[k % 2] };
            let upright = (rising[k] - (along + across) * 0.5) * SQRT_2;
            put_sample(kernel, k, invariants([along, across, upright], determinants[k] * SQRT_2));
        }
    }
}

#[inline(always)]
fn tau<R: Real>(kernel: &mut KernelContext<'_, R>, base: &Quadrilateral<R>, determinants: [R; 4], axis: Vector<R>) {
    if !kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        return;
    }
    // The part on a base edge is the mean of the corner tets at the edge's ends, halved.
    let [d0, d1, d2, d3] = determinants;
    let parts = [d0 + d1, d2 + d3, d0 + d2, d1 + d3];
    let geometric = (product(parts).abs().sqrt().sqrt() / 6.0).or_else(least(parts).above(0.0), 0.0);
    let axes = base.axes();
    let squares = each!(k in 2 => axes[k].square());
    let spread = sum(squares) * 2.0 + axis.square();
    let printed = (geometric * sum(squares) * (144.0 * SQRT_3)).over(spread * (spread * product(squares)).sqrt(), 0.0);
    emit!(kernel, TauPrinted, printed);
    emit!(kernel, Tau, cbrt(printed).squared().at_most(1.0));
}
