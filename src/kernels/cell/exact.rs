//! Determinants whose signs are exact: a filter, then Shewchuk's predicates.

use robust::{Coord, Coord3D};

use crate::kernels::chunk::Nodes;
use crate::kernels::math::{Vector, each};
use crate::kernels::real::{MAX_LANES, Real};

/// A determinant is wrong by less than 20 roundings of the product of its columns' lengths; this is
/// the square of 90.
const FILTER: f64 = 1e-28;

type Lanes = [f64; MAX_LANES];

/// The determinants of the edges from each corner's first node to the others, given their rounded
/// values and the products of the squared lengths of the vectors that they were computed from.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn determinants<R: Real, const N: usize>(
    mut rounded: [R; N],
    lengths: [R; N],
    nodes: Nodes<'_>,
    corners: &[[usize; 4]; N],
) -> [R; N] {
    let mut all_certain = is_certain(rounded[0].squared(), lengths[0]);
    for k in 1..N {
        all_certain = all_certain & is_certain(rounded[k].squared(), lengths[k]);
    }
    if R::any(!all_certain) {
        let mut lanes = [[Lanes::default(); 2]; N];
        for k in 0..N {
            lanes[k] = [rounded[k].lanes(), lengths[k].lanes()];
        }
        settle(&mut lanes, nodes, corners, R::LANES);
        for k in 0..N {
            rounded[k] = rounded[k].load(&lanes[k][0]);
        }
    }
    rounded
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_certain<R: Real>(square: R, lengths: R) -> R::Mask {
    (lengths * FILTER).less(square)
}

/// Like [`determinants`], for the cross product of two edges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn normal<R: Real>(rounded: Vector<R>, lengths: R, nodes: Nodes<'_>, corner: [usize; 3]) -> Vector<R> {
    let certain = is_certain(rounded.square(), lengths);
    if !R::any(!certain) {
        return rounded;
    }
    let exact = orient_2d(nodes, corner, R::LANES);
    Vector::select(certain, rounded, Vector(each!(k in 3 => lengths.load(&exact[k]))))
}

/// Replaces the uncertain ones among each corner's determinants, which come with their lengths.
#[cold]
fn settle(values: &mut [[Lanes; 2]], nodes: Nodes<'_>, corners: &[[usize; 4]], lanes: usize) {
    for ([determinants, lengths], corner) in values.iter_mut().zip(corners) {
        for lane in 0..lanes {
            if !is_certain(determinants[lane].squared(), lengths[lane]) {
                let [origin, a, b, c] =
                    corner.map(|node| nodes.position(node, lane)).map(|[x, y, z]| Coord3D { x, y, z });
                determinants[lane] = robust::orient3d(a, b, c, origin);
            }
        }
    }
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
