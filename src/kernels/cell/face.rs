//! Triangles and quadrilaterals, as elements or as the faces of solids.

use super::angles::{Angles, angles_of, cotangent_square};
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_2, greatest, least, length_ratio};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;

/// A triangle's edges and normal.
#[derive(Clone, Copy)]
pub(super) struct Triangle<R> {
    /// The edges run round the boundary.
    pub(super) edges: [Vector<R>; 3],
    pub(super) squares: [R; 3],
    /// Twice the area vector.
    pub(super) normal: Vector<R>,
    /// The product of the squares of the two edges that gave the normal.
    pub(super) square_product: R,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn triangle<R: Real>(edges: [Vector<R>; 3]) -> Triangle<R> {
    let [a, b, c] = edges;
    let squares = each!(k in 3 => edges[k].square());

    // The two shortest edges give the normal, which keeps the digits of a needle.
    let first_is_longest = squares[1].max(squares[2]).less(squares[0]);
    let second_is_longer = squares[2].less(squares[1]);
    let left = Vector::select(first_is_longest, b, Vector::select(second_is_longer, c, a));
    let right = Vector::select(first_is_longest, c, Vector::select(second_is_longer, a, b));

    let square_product = least(each!(k in 3 => squares[k] * squares[(k + 1) % 3]));
    Triangle { edges, squares, normal: left.cross(right), square_product }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn triangle_angles<R: Real>(face: &Triangle<R>) -> Angles<R> {
    // The edges have the same cross product at every corner, so the dot products order the angles.
    let cross_square = face.normal.square();
    let dots = each!(k in 3 => -face.edges[k].dot(face.edges[(k + 1) % 3]));
    let sharpest = cotangent_square(greatest(dots), cross_square);
    let bluntest = cotangent_square(least(dots), cross_square);
    angles_of([sharpest, bluntest], least(face.squares))
}

/// A quadrilateral as two pairs of opposite edges that run the same way. Corner `k` joins `along[k / 2]` and
/// `across[k % 2]`: the corners are nodes 0, 1, 3, 2.
#[derive(Clone, Copy)]
pub(super) struct Quadrilateral<R> {
    pub(super) along: [Vector<R>; 2],
    pub(super) across: [Vector<R>; 2],
    /// The squares of the two edges along, then of the two across.
    pub(super) squares: [R; 4],
    /// The cross product of the edges at each corner.
    pub(super) normals: [Vector<R>; 4],
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral<R: Real>(along: [Vector<R>; 2], across: [Vector<R>; 2]) -> Quadrilateral<R> {
    let squares = [along[0].square(), along[1].square(), across[0].square(), across[1].square()];
    Quadrilateral { along, across, squares, normals: corner_crosses(along, across) }
}

/// The cross product of each edge along with each edge across, in the order of the corners.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn corner_crosses<R: Real>(along: [Vector<R>; 2], across: [Vector<R>; 2]) -> [Vector<R>; 4] {
    each!(k in 4 => along[k / 2].cross(across[k % 2]))
}

/// The sum of the two squared edges at each corner.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn corner_sums<R: Real>(face: &Quadrilateral<R>) -> [R; 4] {
    each!(k in 4 => face.squares[k / 2] + face.squares[2 + k % 2])
}

/// The product of the two squared edges at each corner.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn corner_products<R: Real>(face: &Quadrilateral<R>) -> [R; 4] {
    each!(k in 4 => face.squares[k / 2] * face.squares[2 + k % 2])
}

/// The principal axes, which are the sums of opposite edges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral_axes<R: Real>(face: &Quadrilateral<R>) -> [Vector<R>; 2] {
    [face.along[0] + face.along[1], face.across[0] + face.across[1]]
}

/// Four times the area vector.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral_normal<R: Real>(face: &Quadrilateral<R>) -> Vector<R> {
    let [first, second] = quadrilateral_axes(face);
    first.cross(second)
}

/// The square of the longer diagonal.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn diagonal_square<R: Real>(face: &Quadrilateral<R>) -> R {
    let first = face.along[0] + face.across[1];
    let second = face.along[0] - face.across[0];
    first.square().max(second.square())
}

/// √2 times the shortest edge over the longer diagonal.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral_stretch<R: Real>(face: &Quadrilateral<R>) -> R {
    length_ratio(least(face.squares), diagonal_square(face), 0.0) * SQRT_2
}

/// The least of 2α / (a² + b²) over the corners, whose determinants α are given; 0 if one is not positive.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral_shape<R: Real>(face: &Quadrilateral<R>, determinants: [R; 4]) -> R {
    let square_sums = corner_sums(face);
    let ratios = each!(k in 4 => determinants[k].over(square_sums[k], 0.0));
    (least(ratios) * 2.0).clamp(0.0, 1.0)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral_angles<R: Real>(face: &Quadrilateral<R>) -> Angles<R> {
    // At corners 1 and 2, one of the edges points towards the corner.
    let dots = [
        face.along[0].dot(face.across[0]),
        -face.along[0].dot(face.across[1]),
        -face.along[1].dot(face.across[0]),
        face.along[1].dot(face.across[1]),
    ];
    let cotangents = each!(k in 4 => cotangent_square(dots[k], face.normals[k].square()));
    let mut angles = angles_of(cotangents, least(face.squares));

    // A corner is reflex if its normal points against the face's.
    let normal = quadrilateral_normal(face);
    let against = each!(k in 4 => -face.normals[k].dot(normal));
    angles.reflex = greatest(against).above(0.0);
    angles
}

/// Eight times the area vector of the triangle between each edge and the centre. That is the edge's cross product with
/// the axis that crosses it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn quadrilateral_parts<R: Real>(face: &Quadrilateral<R>) -> [Vector<R>; 4] {
    let [first, second] = quadrilateral_axes(face);
    [face.along[0].cross(second), face.along[1].cross(second), first.cross(face.across[0]), first.cross(face.across[1])]
}
