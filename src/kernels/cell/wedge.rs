//! The wedge.

use super::exact;
use super::face::{Quadrilateral, Triangle};
use super::output::{KernelContext, emit, emit_size};
use super::tmop::{invariants, put_sample};
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{SQRT_3, Vector, cbrt, each, greatest, least, product, sum};
use crate::kernels::real::Real;
use crate::metric::Metric;

const CORNERS: [[usize; 4]; 6] = [[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]];

struct Wedge<R> {
    /// The bottom and the top, both with their normals up.
    ends: [Triangle<R>; 2],
    rising: [Vector<R>; 3],
    /// At each node.
    determinants: [R; 6],
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let ends = each!(end in 2 => Triangle::new(each!(k in 3 => kernel.edge(3 * end + k, 3 * end + (k + 1) % 3))));
    let rising = each!(k in 3 => kernel.edge(k, k + 3));
    let heights = each!(k in 3 => rising[k].square());
    let rounded = each!(k in 6 => ends[k / 3].normal.dot(rising[k % 3]));
    let products = each!(k in 6 => ends[k / 3].lengths * heights[k % 3]);
    let determinants = exact::determinants(rounded, products, kernel.nodes, &CORNERS);
    let longest = greatest([greatest(heights), greatest(ends[0].squares), greatest(ends[1].squares)]);
    kernel.put_status(least(determinants), longest);
    let wedge = Wedge { ends, rising, determinants };
    let corners = each!(k in 6 => [ends[k / 3].squares[k % 3], ends[k / 3].squares[(k + 2) % 3], heights[k % 3]]);

    emit_size!(kernel, Jacobian, least(determinants));
    emit!(kernel, EdgeRatio, {
        longest.over(least([least(heights), least(ends[0].squares), least(ends[1].squares)]), f64::INFINITY).sqrt()
    });
    emit!(kernel, ScaledJacobian, {
        let sines = each!(k in 6 => determinants[k].signed_square().over(product(corners[k]), 0.0));
        least(sines).signed_sqrt() * (2.0 / SQRT_3)
    });
    emit!(kernel, Shape, {
        let cubes = each!(k in 6 => determinants[k].signed_square().over(sum(corners[k]).cubed(), 0.0));
        cbrt(least(cubes) * 36.0).at_most(1.0)
    });
    frobenius_metrics(kernel, &wedge);
    face_metrics(kernel, &wedge);

    if kernel.plan.wants_size()
        || kernel.plan.wants_validity()
        || kernel.plan.wants_papers
        || kernel.wants(&[Metric::Distortion])
    {
        // Twice the section at half height.
        let middle = Triangle::new(each!(k in 3 => ends[0].edges[k] + ends[1].edges[k]));
        let axis = rising[0] + rising[1] + rising[2];
        let volume = (ends[0].normal + ends[1].normal + middle.normal).dot(axis) / 36.0;
        kernel.put_size(volume);
        emit!(kernel, Distortion, (least(determinants) * 0.5 / volume).or_else(volume.abs().above(0.0), 0.0));
        let bounds = if kernel.wants_straight_bounds() { bounds(&wedge, &middle) } else { [kernel.zero; 2] };
        kernel.put_validity(bounds);
        kernel.put(Quantity::CORNER_SIZE, volume);
        tau(kernel, &wedge, &middle, volume);
    }
    if !kernel.plan.recipes.is_empty() {
        for k in 0..6 {
            let edges = ends[k / 3].edges;
            let columns = [edges[k % 3], (edges[(k + 1) % 3] - edges[(k + 2) % 3]) * (1.0 / SQRT_3), rising[k % 3]];
            let [norm, _, determinant] = invariants(columns, determinants[k] * (2.0 / SQRT_3));
            // The end's own normal keeps its digits where the cross product of the columns would not.
            let sides = columns[0].cross(columns[2]).square() + columns[1].cross(columns[2]).square();
            put_sample(kernel, k, [norm, ends[k / 3].normal.square() * (4.0 / 3.0) + sides, determinant]);
        }
    }
}

/// The determinant is linear in each section and quadratic along the rising edges, so its extremes
/// lie on those.
#[inline(always)]
fn bounds<R: Real>(wedge: &Wedge<R>, middle: &Triangle<R>) -> [R; 2] {
    let mixed = (middle.normal - wedge.ends[0].normal - wedge.ends[1].normal) * 0.5;
    let extremes = each!(k in 3 => {
        let (bottom, top, control) = (wedge.determinants[k], wedge.determinants[k + 3], mixed.dot(wedge.rising[k]));
        let (first, second) = (bottom - control, top - control);
        R::select((first * second).above(0.0), bottom - first.squared() / (first + second), bottom)
    });
    [least(wedge.determinants).min(least(extremes)), greatest(wedge.determinants).max(greatest(extremes))]
}

#[inline(always)]
fn frobenius_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>) {
    if !kernel.wants(&[Metric::Condition, Metric::MaxAspectFrobenius, Metric::MeanAspectFrobenius]) {
        return;
    }
    // The cube of each corner tet's Frobenius aspect over that of the ideal wedge.
    let cubes = each!(k in 6 => {
        let (end, rising) = (&wedge.ends[k / 3], wedge.rising[k % 3]);
        let away = if k < 3 { rising } else { -rising };
        let diagonals = (away - end.edges[k % 3]).square() + (away + end.edges[(k + 2) % 3]).square();
        ((sum(end.squares) + rising.square() + diagonals) * 0.125).cubed().over(wedge.determinants[k].squared() * (4.0 / 3.0), f64::INFINITY)
    });
    emit!(kernel, Condition | MaxAspectFrobenius, cbrt(greatest(cubes)).at_least(1.0));
    emit!(kernel, MeanAspectFrobenius, (sum(each!(k in 6 => cbrt(cubes[k]))) / 6.0).at_least(1.0));
}

#[inline(always)]
fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>) {
    if !kernel.wants(&[Metric::MaxStretch, Metric::EquiangleSkew]) {
        return;
    }
    let Wedge { ends, rising, .. } = wedge;
    let sides =
        each!(k in 3 => Quadrilateral::new([ends[0].edges[k], ends[1].edges[k]], [rising[k], rising[(k + 1) % 3]]));
    emit!(kernel, MaxStretch, greatest(each!(k in 3 => sides[k].stretch())));
    emit!(kernel, EquiangleSkew, {
        let of_sides = sides[0].angles().join(sides[1].angles()).join(sides[2].angles());
        of_sides.skew(90.0).max(ends[0].angles().join(ends[1].angles()).skew(60.0))
    });
}

#[inline(always)]
fn tau<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>, middle: &Triangle<R>, volume: R) {
    if !kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        return;
    }
    let Wedge { ends, rising, .. } = wedge;
    let axis = rising[0] + rising[1] + rising[2];
    // Each of the 18 parts over their mean, from edges of one direction each so that thin layers keep their digits.
    let share = kernel.zero.splat(18.0).over(volume, 0.0);
    let caps = each!(k in 2 => ends[k].normal.dot(axis) * share / 108.0);
    let (mut smallest, mut all) = (least(caps), product(caps).cubed());
    for k in 0..3 {
        let inwards = middle.edges[(k + 1) % 3] - middle.edges[(k + 2) % 3];
        let (next, across) = (rising[(k + 1) % 3], middle.edges[k].cross(inwards));
        let lying = inwards.cross(rising[k] + next);
        let parts = [ends[0].edges[k].dot(lying), ends[1].edges[k].dot(lying), across.dot(rising[k]), across.dot(next)];
        let parts = each!(part in 4 => parts[part] * share / 288.0);
        (smallest, all) = (smallest.min(least(parts)), all * product(parts));
    }
    let evenness = cbrt(cbrt(all)).sqrt().or_else(smallest.above(0.0), 0.0);
    let over_ideal = evenness.over(sum(middle.squares) * axis.length() / (48.0 * SQRT_3), 0.0);
    emit!(kernel, TauPrinted, over_ideal * volume);
    emit!(kernel, Tau, cbrt(over_ideal * middle.normal.dot(axis) / 24.0).squared().at_most(1.0));
}
