//! Determinants whose signs are exact: a filter, then Shewchuk's predicates.

use robust::{Coord, Coord3D};

use crate::cpu::chunk::Nodes;
use crate::cpu::math::{Vector, each};
use crate::cpu::real::{MAX_LANES, Real};

/// A determinant is wrong by less than 20 roundings of the product of its columns' lengths; this is
/// the square of 90.
const FILTER: f64 = 1e-28;

type Lanes = [f64; MAX_LANES];

/// The determinant of the edges from a corner's first node to the others, given its rounded value
/// and the product of the squared lengths of the vectors that it was computed from.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn determinant<R: Real>(rounded: R, lengths: R, nodes: Nodes<'_>, corner: [usize; 4]) -> R {
    let certain = (lengths * FILTER).less(rounded.squared());
    if !R::any(!certain) {
        return rounded;
    }
    R::select(certain, rounded, rounded.load(&orient_3d(nodes, corner, R::LANES)))
}

/// Like [`determinant`], for the cross product of two edges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn normal<R: Real>(rounded: Vector<R>, lengths: R, nodes: Nodes<'_>, corner: [usize; 3]) -> Vector<R> {
    let certain = (lengths * FILTER).less(rounded.square());
    if !R::any(!certain) {
        return rounded;
    }
    let exact = orient_2d(nodes, corner, R::LANES);
    Vector::select(certain, rounded, Vector(each!(k in 3 => lengths.load(&exact[k]))))
}

#[cold]
fn orient_3d(nodes: Nodes<'_>, corner: [usize; 4], lanes: usize) -> Lanes {
    let mut exact = Lanes::default();
    for (lane, exact) in exact[..lanes].iter_mut().enumerate() {
        let [origin, a, b, c] = corner.map(|node| nodes.position(node, lane)).map(|[x, y, z]| Coord3D { x, y, z });
        *exact = robust::orient3d(a, b, c, origin);
    }
    exact
}

#[cold]
fn orient_2d(nodes: Nodes<'_>, corner: [usize; 3], lanes: usize) -> [Lanes; 3] {
    let mut exact = [Lanes::default(); 3];
    for lane in 0..lanes {
        let points = corner.map(|node| nodes.position(node, lane));
        for (axis, exact) in exact.iter_mut().enumerate() {
            let [origin, a, b] = points.map(|point| Coord { x: point[(axis + 1) % 3], y: point[(axis + 2) % 3] });
            exact[lane] = robust::orient2d(a, b, origin);
        }
    }
    exact
}
