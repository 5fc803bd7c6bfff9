//! Triangles and quadrilaterals, as elements or as the faces of solids.

use super::angles::{Angles, cotangent_square};
use crate::kernels::math::{SQRT_2, Vector, each, greatest, least};
use crate::kernels::real::Real;

#[derive(Clone, Copy)]
pub(super) struct Triangle<R> {
    /// Round the boundary.
    pub(super) edges: [Vector<R>; 3],
    pub(super) squares: [R; 3],
    /// Twice the area vector, from the two shortest edges, which keeps the digits of a needle.
    pub(super) normal: Vector<R>,
    /// The product of those two edges' squares.
    pub(super) lengths: R,
}

impl<R: Real> Triangle<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(edges: [Vector<R>; 3]) -> Self {
        let squares = each!(k in 3 => edges[k].square());
        let first_longest = squares[1].max(squares[2]).less(squares[0]);
        let second_longest = squares[2].less(squares[1]);
        let a = Vector::select(first_longest, edges[1], Vector::select(second_longest, edges[2], edges[0]));
        let b = Vector::select(first_longest, edges[2], Vector::select(second_longest, edges[0], edges[1]));
        Self { edges, squares, normal: a.cross(b), lengths: least(each!(k in 3 => squares[k] * squares[(k + 1) % 3])) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn angles(&self) -> Angles<R> {
        let cross_square = self.normal.square();
        let dots = each!(k in 3 => -self.edges[k].dot(self.edges[(k + 1) % 3]));
        let cotangents = [cotangent_square(greatest(dots), cross_square), cotangent_square(least(dots), cross_square)];
        Angles::new(cotangents, least(self.squares))
    }
}

/// A quadrilateral as two pairs of opposite edges that run the same way. Corner `k` joins
/// `along[k / 2]` and `across[k % 2]`: the corners are nodes 0, 1, 3, 2.
#[derive(Clone, Copy)]
pub(super) struct Quadrilateral<R> {
    pub(super) along: [Vector<R>; 2],
    pub(super) across: [Vector<R>; 2],
    /// At each corner.
    pub(super) normals: [Vector<R>; 4],
}

impl<R: Real> Quadrilateral<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(along: [Vector<R>; 2], across: [Vector<R>; 2]) -> Self {
        Self { along, across, normals: each!(k in 4 => along[k / 2].cross(across[k % 2])) }
    }

    /// The squared lengths of the two edges at a corner.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn corner_squares(&self, corner: usize) -> [R; 2] {
        [self.along[corner / 2].square(), self.across[corner % 2].square()]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn squares(&self) -> [R; 4] {
        [self.along[0].square(), self.along[1].square(), self.across[0].square(), self.across[1].square()]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn axes(&self) -> [Vector<R>; 2] {
        [self.along[0] + self.along[1], self.across[0] + self.across[1]]
    }

    /// Four times the area vector.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn normal(&self) -> Vector<R> {
        let [first, second] = self.axes();
        first.cross(second)
    }

    /// The square of the longer diagonal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn diagonal_square(&self) -> R {
        (self.along[0] + self.across[1]).square().max((self.along[0] - self.across[0]).square())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stretch(&self) -> R {
        least(self.squares()).over(self.diagonal_square(), 0.0).sqrt() * SQRT_2
    }

    /// The least mean ratio of the corners, whose determinants are given; 0 if one is not positive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shape(&self, determinants: [R; 4]) -> R {
        let ratios = each!(k in 4 => {
            let [along, across] = self.corner_squares(k);
            determinants[k].over(along + across, 0.0)
        });
        (least(ratios) * 2.0).at_least(0.0).at_most(1.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn angles(&self) -> Angles<R> {
        let cotangents = each!(k in 4 => {
            let dot = self.along[k / 2].dot(self.across[k % 2]);
            cotangent_square(if matches!(k, 0 | 3) { dot } else { -dot }, self.normals[k].square())
        });
        let normal = self.normal();
        let mut angles = Angles::new(cotangents, least(self.squares()));
        angles.reflex = greatest(each!(k in 4 => -self.normals[k].dot(normal))).above(0.0);
        angles
    }

    /// For each edge, its cross product with the axis that crosses it: eight times the area vector
    /// of the triangle between the edge and the centre.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn parts(&self) -> [Vector<R>; 4] {
        let [first, second] = self.axes();
        [
            self.along[0].cross(second),
            self.along[1].cross(second),
            first.cross(self.across[0]),
            first.cross(self.across[1]),
        ]
    }
}
