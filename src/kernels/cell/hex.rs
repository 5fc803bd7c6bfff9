//! The hexahedron.

use super::face::Quadrilateral;
use super::output::{KernelContext, emit, emit_size};
use super::tmop::GAUSS;
use super::{exact, hex_papers};
use crate::kernels::bernstein;
use crate::kernels::math::{SQRT_3, Vector, cbrt, det, each, greatest, least, product, sum};
use crate::kernels::real::Real;
use crate::metric::{Metric, UNBOUNDED};

/// The four edges along each axis, by the lower and then the higher of the other axes.
const EDGES: [[[usize; 2]; 4]; 3] =
    [[[0, 1], [3, 2], [4, 5], [7, 6]], [[0, 3], [1, 2], [4, 7], [5, 6]], [[0, 4], [1, 5], [3, 7], [2, 6]]];
/// Corner `k` is at the far end of axis `i` if bit `i` of `k` is set.
const CORNERS: [[usize; 4]; 8] =
    [[0, 1, 3, 4], [1, 2, 0, 5], [3, 0, 2, 7], [2, 3, 1, 6], [4, 7, 5, 0], [5, 4, 6, 1], [7, 6, 4, 3], [6, 5, 7, 2]];

/// Of three sets of four things along each axis, those that meet at a corner.
#[inline(always)]
pub(super) fn at_corner<T: Copy>(by_axis: &[[T; 4]; 3], corner: usize) -> [T; 3] {
    [by_axis[0][corner >> 1], by_axis[1][corner & 1 | corner >> 2 << 1], by_axis[2][corner & 3]]
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn corner_determinants<R: Real>(by_axis: &[[Vector<R>; 4]; 3]) -> [R; 8] {
    each!(k in 8 => {
        let [a, b, c] = at_corner(by_axis, k);
        det(a, b, c)
    })
}

pub(super) struct Hex<R> {
    pub(super) edges: [[Vector<R>; 4]; 3],
    pub(super) squares: [[R; 4]; 3],
    pub(super) determinants: [R; 8],
    /// The sum of the edges along each axis.
    pub(super) axes: [Vector<R>; 3],
}

impl<R: Real> Hex<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(kernel: &KernelContext<'_, R>, determinants: [R; 8]) -> Self {
        let edges = each!(axis in 3 => each!(k in 4 => kernel.edge(EDGES[axis][k][0], EDGES[axis][k][1])));
        let squares = each!(axis in 3 => each!(k in 4 => edges[axis][k].square()));
        let axes = each!(k in 3 => (edges[k][0] + edges[k][1]) + (edges[k][2] + edges[k][3]));
        Self { edges, squares, determinants, axes }
    }

    /// How the edges along an axis change along the lower and the higher of the other axes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn twists(&self, axis: usize) -> [Vector<R>; 2] {
        let [e0, e1, e2, e3] = self.edges[axis];
        [(e1 - e0) + (e3 - e2), (e2 - e0) + (e3 - e1)]
    }

    /// The integral of the trilinear map's Jacobian. Each column comes from edges along its own
    /// axis, so a thin cell keeps its digits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn volume(&self) -> R {
        let ([a, b, c], [x, y, z]) = (each!(k in 3 => self.twists(k)), self.axes);
        det(x, y, z) / 64.0 + (det(x, b[0], c[0]) + det(a[0], y, c[1]) + det(a[1], b[1], z)) / 192.0
    }

    /// The tangents at the Gauss points, arranged as the edges are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn gauss_tangents(&self) -> [[Vector<R>; 4]; 3] {
        each!(axis in 3 => {
            let edges = self.edges[axis];
            let lower = each!(k in 4 => edges[k] * GAUSS[0] + edges[k ^ 1] * GAUSS[1]);
            each!(k in 4 => lower[k] * GAUSS[0] + lower[k ^ 2] * GAUSS[1])
        })
    }

    /// The face at the near or far end of an axis, with its normal along that axis.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn face(&self, axis: usize, end: usize) -> Quadrilateral<R> {
        let [a, b, c] = &self.edges;
        match axis {
            0 => Quadrilateral::new([b[end], b[end + 2]], [c[end], c[end + 2]]),
            1 => Quadrilateral::new([c[2 * end], c[2 * end + 1]], [a[end], a[end + 2]]),
            _ => Quadrilateral::new([a[2 * end], a[2 * end + 1]], [b[2 * end], b[2 * end + 1]]),
        }
    }
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let (determinants, center) = corner_metrics(kernel);
    if kernel.plan.wants_papers || kernel.wants_other_than(CORNER_METRICS) {
        kernel.begin_stage();
        let hex = Hex::new(kernel, determinants);
        whole_metrics(kernel, &hex, center);
    }
}

const CORNER_METRICS: &[Metric] = {
    use Metric::*;
    &[EdgeRatio, Jacobian, NodalJacobianRatio, ScaledJacobian, Shape, Shear, VolumeCenter]
};

/// Writes the status and [`CORNER_METRICS`]. Returns the determinants of the corners and of the axes.
#[inline(always)]
fn corner_metrics<R: Real>(kernel: &mut KernelContext<'_, R>) -> ([R; 8], R) {
    let Hex { edges, squares, axes, .. } = Hex::new(kernel, [kernel.zero; 8]);
    let center = det(axes[0], axes[1], axes[2]);
    let center_product = product(each!(k in 3 => axes[k].square()));
    let products = each!(k in 8 => product(at_corner(&squares, k)));
    let determinants = exact::determinants(corner_determinants(&edges), products, kernel.nodes, &CORNERS);
    let (worst, longest) = (least(determinants), greatest(each!(k in 3 => greatest(squares[k]))));
    kernel.put_status(worst, longest);

    emit_size!(kernel, Jacobian, worst.min(center / 64.0));
    emit_size!(kernel, VolumeCenter, center / 64.0);
    emit!(kernel, NodalJacobianRatio, worst.over(greatest(determinants), -UNBOUNDED));
    emit!(kernel, EdgeRatio, longest.over(least(each!(k in 3 => least(squares[k]))), f64::INFINITY).sqrt());
    if kernel.wants(&[Metric::ScaledJacobian, Metric::Shear, Metric::ShearAndSize]) {
        let corners = least(each!(k in 8 => determinants[k].signed_square().over(products[k], 0.0)));
        emit!(kernel, Shear | ShearAndSize, corners.at_least(0.0).at_most(1.0).sqrt());
        emit!(kernel, ScaledJacobian, {
            let center = center.signed_square().over(center_product, 0.0);
            corners.min(center).at_least(-1.0).at_most(1.0).signed_sqrt()
        });
    }
    emit!(kernel, Shape | ShapeAndSize, {
        let cubes = each!(k in 8 => determinants[k].signed_square().over(sum(at_corner(&squares, k)).cubed(), 0.0));
        cbrt(least(cubes) * 27.0).at_most(1.0)
    });
    (determinants, center)
}

#[inline(always)]
fn whole_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>, center: R) {
    let bounds = if kernel.wants_straight_bounds() {
        bernstein::hex_bounds(kernel.plan, &hex.edges, hex.determinants)
    } else {
        [kernel.zero; 2]
    };
    kernel.put_validity(bounds);
    diagonal_metrics(kernel, hex);
    axis_metrics(kernel, hex);
    frame_metrics(kernel, hex, center);
    face_metrics(kernel, hex);
    if kernel.plan.wants_size() || kernel.plan.wants_papers || kernel.wants(&[Metric::Dimension, Metric::Distortion]) {
        let volume = hex.volume();
        kernel.put_size(volume);
        emit_size!(kernel, Dimension, volume.abs().over((gradient_square(hex) * 2.0).sqrt(), 0.0));
        emit!(kernel, Distortion, {
            let inner = least(corner_determinants(&hex.gauss_tangents()));
            (inner.min(least(hex.determinants)) / volume).or_else(volume.abs().above(0.0), 0.0)
        });
        if kernel.plan.wants_papers {
            hex_papers::measure(kernel, hex, volume, center);
        }
    }
}

#[inline(always)]
fn diagonal_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    if kernel.wants(&[Metric::Diagonal, Metric::Stretch]) {
        let diagonals = each!(k in 4 => kernel.edge(k, 4 + (k + 2) % 4).square());
        emit!(kernel, Diagonal, least(diagonals).over(greatest(diagonals), 0.0).sqrt());
        emit!(
            kernel,
            Stretch,
            least(each!(k in 3 => least(hex.squares[k]))).over(greatest(diagonals), 0.0).sqrt() * SQRT_3
        );
    }
}

#[inline(always)]
fn axis_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    if !kernel.wants(&[Metric::MaxEdgeRatio, Metric::Skew, Metric::Taper]) {
        return;
    }
    let squares = each!(k in 3 => hex.axes[k].square());
    emit!(kernel, MaxEdgeRatio, greatest(squares).over(least(squares), f64::INFINITY).sqrt());
    emit!(kernel, Skew, {
        let cosines = each!(k in 3 => hex.axes[k].dot(hex.axes[(k + 1) % 3]).squared().over(squares[k] * squares[(k + 1) % 3], 1.0));
        greatest(cosines).at_most(1.0).sqrt()
    });
    emit!(kernel, Taper, {
        // Each cross derivative appears with both its axes, and the shorter one decides.
        let ratios = each!(k in 3 => {
            let [lower, higher] = hex.twists(k);
            lower.square().max(higher.square()).over(squares[k], f64::INFINITY)
        });
        greatest(ratios).sqrt()
    });
}

/// The cube of Oddy's measure of a frame; infinite unless its determinant is positive.
#[cfg_attr(not(debug_assertions), inline(always))]
fn oddy_cube<R: Real>(frame: [Vector<R>; 3], determinant: R) -> R {
    let squares = each!(k in 3 => frame[k].square());
    let unequal = sum(each!(k in 3 => (squares[k] - squares[(k + 1) % 3]).squared()));
    let oblique = sum(each!(k in 3 => frame[k].dot(frame[(k + 1) % 3]).squared()));
    ((unequal * (1.0 / 3.0) + oblique * 2.0).cubed() / determinant.squared().squared())
        .or_else(determinant.above(0.0), f64::INFINITY)
}

#[inline(always)]
fn frame_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>, center: R) {
    emit!(kernel, Oddy, {
        let corners = greatest(each!(k in 8 => oddy_cube(at_corner(&hex.edges, k), hex.determinants[k])));
        cbrt(corners.max(oddy_cube(hex.axes, center)))
    });
    if kernel.wants(&[Metric::Condition, Metric::MaxAspectFrobenius, Metric::MedAspectFrobenius]) {
        let conditions = each!(k in 8 => {
            let frame = at_corner(&hex.edges, k);
            let adjugate = sum(each!(i in 3 => frame[i].cross(frame[(i + 1) % 3]).square()));
            (sum(at_corner(&hex.squares, k)) * adjugate).sqrt().over(hex.determinants[k] * 3.0, f64::INFINITY).at_least(1.0)
        });
        emit!(kernel, Condition | MaxAspectFrobenius, greatest(conditions));
        emit!(kernel, MedAspectFrobenius, sum(conditions) * 0.125);
    }
}

#[inline(always)]
fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    emit!(kernel, EquiangleSkew, {
        let [x, y, z] = each!(axis in 3 => hex.face(axis, 0).angles().join(hex.face(axis, 1).angles()));
        x.join(y).join(z).skew(90.0)
    });
}

/// The squared norm of the volume's gradient over the nodes. Each face at a node adds a twelfth of
/// its normal there and a sixth of its area vector.
#[inline(always)]
fn gradient_square<R: Real>(hex: &Hex<R>) -> R {
    let doubled = each!(axis in 3 => each!(end in 2 => hex.face(axis, end).normal() * 0.5));
    sum(each!(k in 8 => {
        let frame = at_corner(&hex.edges, k);
        let [x, y, z] = each!(axis in 3 => {
            let normal = frame[(axis + 1) % 3].cross(frame[(axis + 2) % 3]) + doubled[axis][k >> axis & 1];
            if k >> axis & 1 == 1 { normal } else { -normal }
        });
        (x + y + z).square()
    })) / 144.0
}
