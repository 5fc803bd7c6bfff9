//! The tetrahedron.

use super::angles::{Angles, LEAST_CROSS_SQUARE, cotangent_square};
use super::exact;
use super::face::Triangle;
use super::output::{KernelContext, emit, emit_size};
use super::tmop::put_sample;
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{SQRT_2, SQRT_3, Vector, cbrt, det, each, greatest, least, sum};
use crate::kernels::real::Real;
use crate::metric::{Metric, UNBOUNDED};

/// Edge `k` is opposite edge `5 - k`.
const EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
/// The edges at each node.
const AT_NODE: [[usize; 3]; 4] = [[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]];
/// The dihedral angle of the regular tet.
const DIHEDRAL: f64 = 70.528_779_365_509_31;
/// 108^¼ / 4
const DELTA: f64 = 0.805_927_448_867_656_4;

struct Tet<R> {
    edges: [Vector<R>; 6],
    squares: [R; 6],
    /// Of the squares at each node.
    products: [R; 4],
    jacobian: R,
}

impl<R: Real> Tet<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(kernel: &KernelContext<'_, R>, jacobian: R) -> Self {
        let edges = each!(k in 6 => kernel.edge(EDGES[k][0], EDGES[k][1]));
        let squares = each!(k in 6 => edges[k].square());
        let products = each!(k in 4 => squares[AT_NODE[k][0]] * squares[AT_NODE[k][1]] * squares[AT_NODE[k][2]]);
        Self { edges, squares, products, jacobian }
    }
}

/// Of a frame for each node, that of the node with the shortest edges, which keeps the digits of a thin tet.
#[cfg_attr(not(debug_assertions), inline(always))]
fn shortest<R: Real>([a, b, c, d]: [R; 4], frames: [[Vector<R>; 3]; 4]) -> [Vector<R>; 3] {
    each!(k in 3 => {
        let first = Vector::select(b.less(a), frames[1][k], frames[0][k]);
        let second = Vector::select(d.less(c), frames[3][k], frames[2][k]);
        Vector::select(c.min(d).less(a.min(b)), second, first)
    })
}

/// Node 0's frame serves unless it would cost three bits more than the shortest. It nearly always does, and then
/// nothing has to wait for the choice.
#[inline(always)]
fn jacobian<R: Real>(kernel: &KernelContext<'_, R>, edges: [Vector<R>; 6], products: [R; 4]) -> R {
    let [e01, e02, e03, e12, e13, e23] = edges;
    let (mut rounded, mut lengths) = (det(e01, e02, e03), products[0]);
    let is_long = (least(products) * 64.0).less(lengths);
    if R::any(is_long) {
        let [a, b, c] = shortest(products, [[e01, e02, e03], [e01, e12, e13], [e02, e12, e23], [e23, e03, e13]]);
        (rounded, lengths) = (R::select(is_long, det(a, b, c), rounded), R::select(is_long, least(products), lengths));
    }
    exact::determinants([rounded], [lengths], kernel.nodes, &[[0, 1, 2, 3]])[0]
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let Tet { edges, squares, products, .. } = Tet::new(kernel, kernel.zero);
    let jacobian = jacobian(kernel, edges, products);
    kernel.put_status(jacobian, greatest(squares));
    kernel.put_validity([jacobian; 2]);

    emit_size!(kernel, Jacobian, jacobian);
    emit!(kernel, Distortion, kernel.zero.splat(1.0));
    emit!(kernel, EdgeRatio, greatest(squares).over(least(squares), f64::INFINITY).sqrt());
    emit!(kernel, ScaledJacobian, (jacobian * SQRT_2).over(greatest(products).sqrt(), 0.0).at_least(-1.0).at_most(1.0));
    edge_sum_metrics(kernel, squares, jacobian);
    face_metrics(kernel, jacobian);
    if kernel.plan.wants_size() {
        kernel.put_size(jacobian / 6.0);
    }
}

/// The metrics that compare the volume with the sum of the squared edges.
#[inline(always)]
fn edge_sum_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, squares: [R; 6], jacobian: R) {
    use Metric::{AspectFrobenius, AspectGamma, MeanRatio, Shape, ShapeAndSize};
    if !kernel.wants(&[AspectFrobenius, AspectGamma, MeanRatio, Shape, ShapeAndSize]) && !kernel.plan.wants_papers {
        return;
    }
    let (one, mean_square) = (kernel.zero.splat(1.0), sum(squares) / 6.0);
    let mean_ratio = (jacobian * SQRT_2).over(mean_square * mean_square.sqrt(), 0.0).at_least(-1.0).at_most(1.0);
    let unsigned_shape = cbrt(mean_ratio.abs()).squared().at_most(1.0);
    let shape = unsigned_shape.or_else(mean_ratio.above(0.0), 0.0);
    emit!(kernel, MeanRatio, mean_ratio);
    emit!(kernel, AspectGamma, one.over(mean_ratio.abs(), UNBOUNDED));
    emit!(kernel, AspectFrobenius, one.over(unsigned_shape, UNBOUNDED));
    emit!(kernel, Shape | ShapeAndSize | Tau, shape);
    if kernel.plan.wants_papers {
        kernel.put(Quantity::CORNER_SIZE, jacobian / 6.0);
        emit!(kernel, TauPrinted, mean_ratio.at_least(0.0));
        kernel.put_knupp(jacobian / 6.0, shape, kernel.zero);
    }
}

#[inline(always)]
fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, jacobian: R) {
    use Metric::*;
    let wants_radius = kernel.wants(&[AspectBeta, EquivolumeSkew, NormalizedInradius, RadiusRatio]);
    let wants_angles = kernel.wants(&[EquiangleSkew, MinAngle]);
    let wants_areas = kernel.wants(&[AspectDelta, AspectRatio, CollapseRatio, Condition, Inradius, SquishIndex]);
    if !(wants_radius || wants_angles || wants_areas) && kernel.plan.recipes.is_empty() {
        return;
    }
    kernel.begin_stage();
    let tet = Tet::new(kernel, jacobian);
    let [e01, e02, e03, e12, e13, e23] = tet.edges;
    // Face k is opposite node k, and its normal points outwards.
    let faces = [[e12, e23, -e13], [e03, -e23, -e02], [e01, e13, -e03], [e02, -e12, -e01]];
    let faces = each!(k in 4 => Triangle::new(faces[k]));
    let area_squares = each!(k in 4 => faces[k].normal.square());
    let double_areas = each!(k in 4 => area_squares[k].sqrt());
    let double_surface = sum(double_areas);
    if !kernel.plan.recipes.is_empty() {
        put_sample(kernel, 0, [sum(tet.squares) * 0.5, sum(area_squares), jacobian * SQRT_2]);
    }

    emit_size!(kernel, Inradius, jacobian.over(double_surface, 0.0));
    emit!(kernel, AspectRatio, {
        (greatest(tet.squares).sqrt() * double_surface)
            .over(jacobian.abs() * (2.0 * SQRT_2 * SQRT_3), UNBOUNDED)
            .at_least(1.0)
    });
    emit!(
        kernel,
        Condition,
        (sum(tet.squares) * sum(area_squares)).sqrt().over(jacobian * 6.0, UNBOUNDED).at_least(1.0)
    );
    emit!(kernel, AspectDelta, {
        let largest = greatest(double_areas);
        (jacobian.abs() * DELTA).over(largest * (largest * 0.5).sqrt(), 0.0)
    });
    emit!(kernel, CollapseRatio, {
        let bases = each!(k in 4 => area_squares[k] * greatest(faces[k].squares));
        jacobian.over(R::select(jacobian.below(0.0), least(bases), greatest(bases)).sqrt(), 0.0)
    });
    emit!(kernel, SquishIndex, {
        let to_faces = [e01 + e02 + e03, e12 + e13 - e01, e23 - e02 - e12, e03 + e13 + e23];
        let lengths = each!(k in 4 => area_squares[k] * to_faces[k].square());
        let cosine =
            (jacobian * 3.0).over(R::select(jacobian.below(0.0), least(lengths), greatest(lengths)).sqrt(), 0.0);
        (-cosine + 1.0).at_least(0.0).at_most(2.0)
    });
    if wants_radius {
        radius_metrics(kernel, &tet, double_areas);
    }
    if wants_angles {
        // The two faces at an edge are those opposite the nodes of the opposite edge.
        let cotangents = each!(k in 6 => {
            let [a, b] = EDGES[5 - k];
            cotangent_square(-faces[a].normal.dot(faces[b].normal), jacobian.squared() * tet.squares[k])
        });
        let least_cross = jacobian.squared() * least(tet.squares);
        let dihedral = Angles::new(cotangents, least_cross.or_else(least_cross.above(LEAST_CROSS_SQUARE), 0.0));
        emit!(kernel, MinAngle, dihedral.smallest());
        emit!(kernel, EquiangleSkew, {
            let planar = faces[0].angles().join(faces[1].angles()).join(faces[2].angles().join(faces[3].angles()));
            dihedral.skew(DIHEDRAL).max(planar.skew(60.0))
        });
    }
}

/// The metrics that use the circumradius.
#[inline(always)]
fn radius_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>, double_areas: [R; 4]) {
    let ([e01, e02, e03, e12, e13, e23], jacobian) = (tet.edges, tet.jacobian);
    let [u, v, w] = shortest(tet.products, [[e01, e02, e03], [e12, -e01, e13], [-e02, -e12, e23], [-e03, -e23, -e13]]);
    let to_center = v.cross(w).scaled(u.square()) + w.cross(u).scaled(v.square()) + u.cross(v).scaled(w.square());
    // The inverse of the circumradius, which is at least half the longest edge. Rounding decides
    // the centre of a flat tet whose nodes lie on a circle.
    let curvature =
        (jacobian.abs() * 2.0).over(to_center.length().max(jacobian.abs() * greatest(tet.squares).sqrt()), 0.0);
    let radius_ratio = sum(double_areas).over(jacobian.abs() * curvature * 3.0, UNBOUNDED).at_least(1.0);
    emit!(kernel, RadiusRatio, radius_ratio);
    emit!(kernel, AspectBeta, radius_ratio.or_else(jacobian.above(0.0), UNBOUNDED));
    emit!(
        kernel,
        EquivolumeSkew,
        (-(jacobian.abs() * curvature.cubed()) * (9.0 / (16.0 * SQRT_3)) + 1.0).at_least(0.0)
    );
    emit!(kernel, NormalizedInradius, {
        // The eight tets round the centroid share three inner faces, and have a quarter of a face outside.
        let inner = sum(each!(k in 3 => tet.edges[k].cross(tet.edges[5 - k]).length()));
        let outer = R::select(jacobian.below(0.0), least(double_areas), greatest(double_areas));
        let sub_radius = (jacobian * 0.5).over(inner + outer * 2.0, 0.0);
        (jacobian.over(sum(double_areas), 0.0).min(sub_radius * (1.0 + SQRT_3)) * curvature * 3.0).at_most(1.0)
    });
}
