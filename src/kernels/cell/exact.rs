//! Determinants whose signs are exact. A filter passes nearly all rounded values, and Shewchuk's predicates replace the
//! rest.

use robust::{Coord, Coord3D};

use crate::kernels::chunk::Nodes;
use crate::kernels::real::{MAX_LANES, Real};
use crate::kernels::vector::Vector;

/// A determinant is wrong by less than 20 roundings of the product of its columns' lengths; this is the square of 90.
const FILTER: f64 = 1e-28;

/// A number of each element, outside the registers.
type Lanes = [f64; MAX_LANES];

/// The determinant at one corner of each element, and the product of its columns' squared lengths.
#[derive(Clone, Copy, Default)]
struct CornerLanes {
    determinants: Lanes,
    square_products: Lanes,
}

/// The determinants of the edges from each corner's first node to its others, given their rounded values and the
/// products of the squared lengths of the vectors that they were computed from.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn determinants<R: Real, const N: usize>(
    mut rounded: [R; N],
    square_products: [R; N],
    nodes: Nodes<'_>,
    corners: &[[usize; 4]; N],
) -> [R; N] {
    let mut all_certain = is_certain(rounded[0].squared(), square_products[0]);
    for k in 1..N {
        all_certain = all_certain & is_certain(rounded[k].squared(), square_products[k]);
    }
    if R::any(!all_certain) {
        let mut lanes = [CornerLanes::default(); N];
        for k in 0..N {
            lanes[k] = CornerLanes { determinants: rounded[k].lanes(), square_products: square_products[k].lanes() };
        }
        replace_uncertain(&mut lanes, nodes, corners, R::LANES);
        for k in 0..N {
            rounded[k] = rounded[k].load(&lanes[k].determinants);
        }
    }
    rounded
}

/// Like [`determinants`], for the cross product of two edges.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn normal<R: Real>(
    rounded: Vector<R>,
    square_product: R,
    nodes: Nodes<'_>,
    corner: [usize; 3],
) -> Vector<R> {
    let certain = is_certain(rounded.square(), square_product);
    if !R::any(!certain) {
        return rounded;
    }
    let [x, y, z] = &exact_cross(nodes, corner, R::LANES);
    let exact = Vector { x: rounded.x.load(x), y: rounded.y.load(y), z: rounded.z.load(z) };
    Vector::select(certain, rounded, exact)
}

/// Whether a rounded value with this square is too far from 0 to have the wrong sign.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_certain<R: Real>(square: R, square_product: R) -> R::Mask {
    (square_product * FILTER).less(square)
}

#[cold]
fn replace_uncertain(values: &mut [CornerLanes], nodes: Nodes<'_>, corners: &[[usize; 4]], lane_count: usize) {
    for (value, corner) in values.iter_mut().zip(corners) {
        for lane in 0..lane_count {
            if is_certain(value.determinants[lane].squared(), value.square_products[lane]) {
                continue;
            }
            let points = corner.map(|node| nodes.position(node, lane));
            let [origin, a, b, c] = points.map(|[x, y, z]| Coord3D { x, y, z });
            value.determinants[lane] = robust::orient3d(a, b, c, origin);
        }
    }
}

/// Each component of a cross product is the determinant in the plane of the other two axes.
#[cold]
fn exact_cross(nodes: Nodes<'_>, corner: [usize; 3], lane_count: usize) -> [Lanes; 3] {
    let mut components = [Lanes::default(); 3];
    for lane in 0..lane_count {
        let points = corner.map(|node| nodes.position(node, lane));
        for (axis, component) in components.iter_mut().enumerate() {
            let [origin, a, b] = points.map(|point| Coord { x: point[(axis + 1) % 3], y: point[(axis + 2) % 3] });
            component[lane] = robust::orient2d(a, b, origin);
        }
    }
    components
}
