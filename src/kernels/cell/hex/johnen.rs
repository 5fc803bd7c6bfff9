//! The bounds of a trilinear hexahedron's determinant (Johnen, Remacle and Geuzaine).
//!
//! The determinant (a × b) · c of the three tangents is quadratic along each axis. Its 27 Bernstein coefficients lie in
//! three layers along the third axis.

use super::frames::Hex;
use crate::kernels::bernstein::{Bounds, Triquadratic, bounds_of};
use crate::kernels::cell::context::KernelContext;
use crate::kernels::cell::face::corner_crosses;
use crate::kernels::cell::output::{put_validity, wants_straight_bounds};
use crate::kernels::each::each;
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;

#[inline(always)]
pub(super) fn validity_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    let mut bounds = Bounds { least: kernel.zero, greatest: kernel.zero };
    if wants_straight_bounds(kernel) {
        let [a, b, c] = &hex.edges;

        // The outer layers take a × b from the bottom and the top face. Their corners are the hex's, with exact signs.
        let bottom_normals = corner_crosses([a[0], a[1]], [b[0], b[1]]);
        let bottom = bernstein_layer(&bottom_normals, c, each!(k in 4 => hex.determinants[k]));
        let top_normals = corner_crosses([a[2], a[3]], [b[2], b[3]]);
        let top = bernstein_layer(&top_normals, c, each!(k in 4 => hex.determinants[4 + k]));

        // The middle layer takes a from one face and b from the other, and the mean of both ways.
        let up = corner_crosses([a[0], a[1]], [b[2], b[3]]);
        let down = corner_crosses([a[2], a[3]], [b[0], b[1]]);
        let normals = each!(k in 4 => (up[k] + down[k]) * 0.5);
        let middle = bernstein_layer(&normals, c, each!(k in 4 => normals[k].dot(c[k])));

        bounds = bounds_of(kernel.plan, &Triquadratic, [bottom, middle, top].as_flattened());
    }
    put_validity(kernel, bounds);
}

/// One layer of nine coefficients, row by row, from its four values n of a × b, the four rising edges c, and the
/// coefficients at its corners.
#[inline(always)]
fn bernstein_layer<R: Real>(n: &[Vector<R>; 4], c: &[Vector<R>; 4], corners: [R; 4]) -> [R; 9] {
    // A coefficient is the mean product of the normals and the edges that lie opposite each other about it.
    let front = (n[0].dot(c[1]) + n[1].dot(c[0])) * 0.5;
    let left = (n[0].dot(c[2]) + n[2].dot(c[0])) * 0.5;
    let right = (n[1].dot(c[3]) + n[3].dot(c[1])) * 0.5;
    let back = (n[2].dot(c[3]) + n[3].dot(c[2])) * 0.5;
    let middle = (n[0].dot(c[3]) + n[3].dot(c[0]) + n[1].dot(c[2]) + n[2].dot(c[1])) * 0.25;
    [corners[0], front, corners[1], left, middle, right, corners[2], back, corners[3]]
}
