//! A hexahedron's edges, and the frames that they make at its corners and its centre.

use crate::kernels::cell::context::KernelContext;
use crate::kernels::cell::exact;
use crate::kernels::cell::face::{Quadrilateral, quadrilateral};
use crate::kernels::cell::tmop::{GAUSS_FAR, GAUSS_NEAR};
use crate::kernels::each::each;
use crate::kernels::math::{greatest, product};
use crate::kernels::real::Real;
use crate::kernels::vector::{Vector, det};

/// Each corner's node, and the three to which its edges lead. Corner `k` is at the far end of axis `i` if bit `i` of
/// `k` is set.
const CORNERS: [[usize; 4]; 8] =
    [[0, 1, 3, 4], [1, 2, 0, 5], [3, 0, 2, 7], [2, 3, 1, 6], [4, 7, 5, 0], [5, 4, 6, 1], [7, 6, 4, 3], [6, 5, 7, 2]];

/// For each corner, which of the four edges along each axis meets it.
const EDGES_AT_CORNER: [[usize; 3]; 8] =
    [[0, 0, 0], [0, 1, 1], [1, 0, 2], [1, 1, 3], [2, 2, 0], [2, 3, 1], [3, 2, 2], [3, 3, 3]];

/// The four edges along each axis, by the lower and then the higher of the other axes. Formulas call the three sets
/// a, b and c.
pub(super) type Edges<R> = [[Vector<R>; 4]; 3];

/// One vector along each axis: the columns of the Jacobian matrix at some point.
pub(super) struct Frame<R> {
    pub(super) columns: [Vector<R>; 3],
    pub(super) squares: [R; 3],
    pub(super) determinant: R,
}

/// What the hex's metrics share.
pub(super) struct Hex<R> {
    pub(super) edges: Edges<R>,
    /// They are arranged as the edges are.
    pub(super) squares: [[R; 4]; 3],
    pub(super) longest_square: R,
    /// The product of the three squared edges at each corner.
    pub(super) products: [R; 8],
    /// The determinant of the frame at each corner.
    pub(super) determinants: [R; 8],
    /// The sum of the edges along each axis. That is four times the frame at the centre.
    pub(super) axes: Frame<R>,
}

#[inline(always)]
pub(super) fn load_hex<R: Real>(kernel: &KernelContext<'_, R>) -> Hex<R> {
    let mut hex = rounded_hex(kernel);
    hex.determinants = exact::determinants(hex.determinants, hex.products, kernel.nodes, &CORNERS);
    hex
}

/// The same hex with its edges formed anew, so that only its determinants have to be kept until here.
#[inline(always)]
pub(super) fn reload_hex<R: Real>(kernel: &mut KernelContext<'_, R>, earlier: &Hex<R>) -> Hex<R> {
    kernel.forget_edges();
    let mut hex = rounded_hex(kernel);
    hex.determinants = earlier.determinants;
    hex.axes.determinant = earlier.axes.determinant;
    hex
}

/// The hex with determinants whose signs rounding may have decided.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn rounded_hex<R: Real>(kernel: &KernelContext<'_, R>) -> Hex<R> {
    let edges = load_edges(kernel);
    let squares = each!(axis in 3 => each!(k in 4 => edges[axis][k].square()));
    let longest_square = greatest(each!(axis in 3 => greatest(squares[axis])));
    let [x, y, z] = each!(axis in 3 => axis_of(edges[axis]));
    let axes = frame_of([x, y, z], det(x, y, z));
    let products = each!(k in 8 => product(at_corner(&squares, k)));
    Hex { edges, squares, longest_square, products, determinants: corner_determinants(&edges), axes }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn load_edges<R: Real>(kernel: &KernelContext<'_, R>) -> Edges<R> {
    [
        [kernel.edge(0, 1), kernel.edge(3, 2), kernel.edge(4, 5), kernel.edge(7, 6)],
        [kernel.edge(0, 3), kernel.edge(1, 2), kernel.edge(4, 7), kernel.edge(5, 6)],
        [kernel.edge(0, 4), kernel.edge(1, 5), kernel.edge(3, 7), kernel.edge(2, 6)],
    ]
}

/// A principal axis, which is the sum of the four edges along it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn axis_of<R: Real>(edges: [Vector<R>; 4]) -> Vector<R> {
    (edges[0] + edges[1]) + (edges[2] + edges[3])
}

/// The cross derivatives: how the edges along an axis change along the lower and the higher of the others.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn twists<R: Real>(edges: [Vector<R>; 4]) -> [Vector<R>; 2] {
    let along_lower = (edges[1] - edges[0]) + (edges[3] - edges[2]);
    let along_higher = (edges[2] - edges[0]) + (edges[3] - edges[1]);
    [along_lower, along_higher]
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn frame_of<R: Real>(columns: [Vector<R>; 3], determinant: R) -> Frame<R> {
    Frame { columns, squares: each!(k in 3 => columns[k].square()), determinant }
}

/// Of things that are arranged as the edges are, the three that meet at a corner.
#[inline(always)]
pub(super) fn at_corner<T: Copy>(by_axis: &[[T; 4]; 3], corner: usize) -> [T; 3] {
    each!(axis in 3 => by_axis[axis][EDGES_AT_CORNER[corner][axis]])
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn corner_frame<R: Real>(hex: &Hex<R>, corner: usize) -> Frame<R> {
    Frame {
        columns: at_corner(&hex.edges, corner),
        squares: at_corner(&hex.squares, corner),
        determinant: hex.determinants[corner],
    }
}

/// The determinants of the eight frames of some edges or tangents.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn corner_determinants<R: Real>(edges: &Edges<R>) -> [R; 8] {
    each!(k in 8 => {
        let [a, b, c] = at_corner(edges, k);
        det(a, b, c)
    })
}

/// The tangents at the Gauss points, arranged as the edges are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn inner_tangents<R: Real>(edges: &Edges<R>) -> Edges<R> {
    each!(axis in 3 => tangents_along(edges[axis]))
}

/// Interpolates the four edges along an axis, first along the lower and then the higher of the others.
#[cfg_attr(not(debug_assertions), inline(always))]
fn tangents_along<R: Real>(edges: [Vector<R>; 4]) -> [Vector<R>; 4] {
    // The neighbours of edge k along those two axes are k ^ 1 and k ^ 2.
    let lower = each!(k in 4 => edges[k] * GAUSS_NEAR + edges[k ^ 1] * GAUSS_FAR);
    each!(k in 4 => lower[k] * GAUSS_NEAR + lower[k ^ 2] * GAUSS_FAR)
}

/// The integral of the trilinear map's Jacobian. Each column comes from edges along its own axis, so a thin cell keeps
/// its digits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn hex_volume<R: Real>(hex: &Hex<R>) -> R {
    // Beyond the determinant at the centre, only the terms with one axis and two twists remain.
    let [x, y, z] = hex.axes.columns;
    let [a, b, c] = each!(axis in 3 => twists(hex.edges[axis]));
    let twisted = det(x, b[0], c[0]) + det(a[0], y, c[1]) + det(a[1], b[1], z);
    hex.axes.determinant / 64.0 + twisted / 192.0
}

/// The face at the near (0) or the far (1) end of an axis, with its normal along that axis.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn face_at<R: Real>([a, b, c]: &Edges<R>, axis: usize, end: usize) -> Quadrilateral<R> {
    match axis {
        0 => quadrilateral([b[end], b[end + 2]], [c[end], c[end + 2]]),
        1 => quadrilateral([c[2 * end], c[2 * end + 1]], [a[end], a[end + 2]]),
        _ => quadrilateral([a[2 * end], a[2 * end + 1]], [b[2 * end], b[2 * end + 1]]),
    }
}
