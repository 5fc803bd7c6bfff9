//! The tetrahedron. J is its Jacobian, six times its volume V, and ℓ are the lengths of its edges. A are the areas of
//! its faces, S is their sum, r = 3V / S is the inradius and R the circumradius.

use super::angles::{LEAST_CROSS_SQUARE, angle_skew, angles_of, cotangent_square, join_angles, smallest_angle};
use super::context::{KernelContext, emit, emit_size};
use super::exact;
use super::face::{Triangle, triangle, triangle_angles};
use super::output::{put_knupp, put_size, put_status, put_surveyed, put_validity};
use super::tmop::{Invariants, put_sample};
use crate::kernels::bernstein::Bounds;
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_2, SQRT_3, cbrt, greatest, least, length_ratio, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::{Vector, det};
use crate::metric::{Metric, UNBOUNDED};

/// The nodes of each edge. Edge `k` is opposite edge `5 - k`.
const EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
/// The edges at each node.
const AT_NODE: [[usize; 3]; 4] = [[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]];
/// The dihedral angle of the regular tet.
const DIHEDRAL: f64 = 70.528_779_365_509_31;
/// This is 108^¼ / 4, which makes `aspect_delta` 1 on the regular tet.
const DELTA: f64 = 0.805_927_448_867_656_4;

/// What the tet's metrics share.
struct Tet<R> {
    /// They are in the order of [`EDGES`]. Below, edge `eij` runs from node i to node j.
    edges: [Vector<R>; 6],
    squares: [R; 6],
    /// The product of the three squared edges at each node.
    products: [R; 4],
    jacobian: R,
}

/// The four faces. Face `k` is opposite node `k`, and its normal points outwards.
struct TetFaces<R> {
    triangles: [Triangle<R>; 4],
    /// (2A)² of each face.
    normal_squares: [R; 4],
    /// 2A of each face.
    double_areas: [R; 4],
}

/// Three edges whose determinant is J.
type Frame<R> = [Vector<R>; 3];

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let tet = load_tet(kernel);
    put_status(kernel, tet.jacobian, greatest(tet.squares));
    // The determinant is the same everywhere.
    put_validity(kernel, Bounds { least: tet.jacobian, greatest: tet.jacobian });

    edge_metrics(kernel, &tet);
    edge_sum_metrics(kernel, &tet);
    // The test spares a division.
    if kernel.plan.wants_size() {
        put_size(kernel, tet.jacobian / 6.0);
    }
    face_metrics(kernel, tet.jacobian);
}

/// What a survey needs of a straight tet.
#[inline(always)]
pub(super) fn measure_sizes<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let tet = load_tet(kernel);
    put_surveyed(kernel, tet.jacobian / 6.0, greatest(tet.squares));
}

#[inline(always)]
fn load_tet<R: Real>(kernel: &KernelContext<'_, R>) -> Tet<R> {
    let mut tet = rounded_tet(kernel);
    let mut square_product = tet.products[0];

    // Node 0's frame serves unless it would cost three bits more than the shortest. It nearly always does, and then
    // nothing has to wait for the choice.
    let is_long = (least(tet.products) * 64.0).less(square_product);
    if R::any(is_long) {
        let [e01, e02, e03, e12, e13, e23] = tet.edges;
        let frames = [[e01, e02, e03], [e01, e12, e13], [e02, e12, e23], [e23, e03, e13]];
        let [a, b, c] = shortest_frame(tet.products, frames);
        tet.jacobian = R::select(is_long, det(a, b, c), tet.jacobian);
        square_product = R::select(is_long, least(tet.products), square_product);
    }

    [tet.jacobian] = exact::determinants([tet.jacobian], [square_product], kernel.nodes, &[[0, 1, 2, 3]]);
    tet
}

/// The tet with the Jacobian of node 0's frame, whose sign rounding may have decided.
#[cfg_attr(not(debug_assertions), inline(always))]
fn rounded_tet<R: Real>(kernel: &KernelContext<'_, R>) -> Tet<R> {
    let edges = each!(k in 6 => {
        let [from, to] = EDGES[k];
        kernel.edge(from, to)
    });
    let squares = each!(k in 6 => edges[k].square());
    let products = each!(node in 4 => {
        let [first, second, third] = AT_NODE[node];
        squares[first] * squares[second] * squares[third]
    });
    Tet { edges, squares, products, jacobian: det(edges[0], edges[1], edges[2]) }
}

/// Of a frame for each node, the one with the shortest edges, which keeps the digits of a thin tet.
#[cfg_attr(not(debug_assertions), inline(always))]
fn shortest_frame<R: Real>(products: [R; 4], frames: [Frame<R>; 4]) -> Frame<R> {
    let lower = select_frame(products[1].less(products[0]), frames[1], frames[0]);
    let upper = select_frame(products[3].less(products[2]), frames[3], frames[2]);
    let upper_is_shorter = products[2].min(products[3]).less(products[0].min(products[1]));
    select_frame(upper_is_shorter, upper, lower)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn select_frame<R: Real>(mask: R::Mask, yes: Frame<R>, no: Frame<R>) -> Frame<R> {
    each!(k in 3 => Vector::select(mask, yes[k], no[k]))
}

/// The Jacobian, the metrics of the extreme edges, and the distortion, which a linear map does not have.
#[inline(always)]
fn edge_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>) {
    emit_size!(kernel, Jacobian, tet.jacobian);
    emit!(kernel, Distortion, kernel.constant(1.0));
    emit!(kernel, EdgeRatio, length_ratio(greatest(tet.squares), least(tet.squares), f64::INFINITY));

    // The scaled Jacobian is √2 J over the greatest product of the three lengths at a node.
    emit!(kernel, ScaledJacobian, {
        let length_product = greatest(tet.products).sqrt();
        (tet.jacobian * SQRT_2).over(length_product, 0.0).clamp(-1.0, 1.0)
    });
}

/// The metrics that compare the volume with the sum of the squared edges.
#[inline(always)]
fn edge_sum_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>) {
    use Metric::{AspectFrobenius, AspectGamma, MeanRatio, Shape, ShapeAndSize};
    let wants_verdict = kernel.wants(&[AspectFrobenius, AspectGamma, MeanRatio, Shape, ShapeAndSize]);
    if !wants_verdict && !kernel.plan.wants_corner_size {
        return;
    }
    let one = kernel.constant(1.0);

    // Verdict's mean ratio is √2 J over the cube of the root mean square of the edges.
    let mean_square = sum(tet.squares) / 6.0;
    let mean_cube = mean_square * mean_square.sqrt();
    let mean_ratio = (tet.jacobian * SQRT_2).over(mean_cube, 0.0).clamp(-1.0, 1.0);
    emit!(kernel, MeanRatio, mean_ratio);
    emit!(kernel, AspectGamma, one.over(mean_ratio.abs(), UNBOUNDED));

    // The shape is its power ⅔.
    let unsigned_shape = cbrt(mean_ratio.abs()).squared().at_most(1.0);
    let shape = unsigned_shape.or_else(mean_ratio.above(0.0), 0.0);
    emit!(kernel, AspectFrobenius, one.over(unsigned_shape, UNBOUNDED));
    emit!(kernel, Shape | ShapeAndSize, shape);

    if kernel.plan.wants_corner_size {
        kernel.put(Quantity::CORNER_SIZE, tet.jacobian / 6.0);
        tau_and_knupp_metrics(kernel, tet, mean_ratio, shape);
    }
}

/// TAU's quality and Knupp's shape are Verdict's shape. As printed, the former lacks the power ⅔.
#[inline(always)]
fn tau_and_knupp_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>, mean_ratio: R, shape: R) {
    emit!(kernel, Tau, shape);
    emit!(kernel, TauPrinted, mean_ratio.at_least(0.0));
    put_knupp(kernel, tet.jacobian / 6.0, shape, kernel.zero);
}

/// The metrics that need the faces.
#[inline(always)]
fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, jacobian: R) {
    use Metric::*;
    let wants_areas = kernel.wants(&[AspectDelta, AspectRatio, CollapseRatio, Condition, Inradius, SquishIndex]);
    let wants_radius = kernel.wants(&[AspectBeta, EquivolumeSkew, NormalizedInradius, RadiusRatio]);
    let wants_dihedrals = kernel.wants(&[EquiangleSkew, MinAngle]);
    if !(wants_areas || wants_radius || wants_dihedrals || kernel.plan.wants_tmop()) {
        return;
    }
    kernel.forget_edges();
    let tet = Tet { jacobian, ..rounded_tet(kernel) };
    let faces = tet_faces(&tet);

    area_metrics(kernel, &tet, &faces);
    if wants_radius {
        radius_metrics(kernel, &tet, &faces);
    }
    if wants_dihedrals {
        dihedral_metrics(kernel, &tet, &faces);
    }
    if kernel.plan.wants_tmop() {
        tmop_metrics(kernel, &tet, &faces);
    }
}

#[inline(always)]
fn tet_faces<R: Real>(tet: &Tet<R>) -> TetFaces<R> {
    let [e01, e02, e03, e12, e13, e23] = tet.edges;
    let triangles = [
        triangle([e12, e23, -e13]),
        triangle([e03, -e23, -e02]),
        triangle([e01, e13, -e03]),
        triangle([e02, -e12, -e01]),
    ];
    let normal_squares = each!(k in 4 => triangles[k].normal.square());
    let double_areas = each!(k in 4 => normal_squares[k].sqrt());
    TetFaces { triangles, normal_squares, double_areas }
}

/// The metrics that compare the volume with the areas of the faces.
#[inline(always)]
fn area_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>, faces: &TetFaces<R>) {
    let jacobian = tet.jacobian;
    let double_surface = sum(faces.double_areas);
    emit_size!(kernel, Inradius, jacobian.over(double_surface, 0.0));

    // The aspect ratio is ℓmax / (2√6 |r|).
    emit!(kernel, AspectRatio, {
        let numerator = greatest(tet.squares).sqrt() * double_surface;
        numerator.over(jacobian.abs() * (2.0 * SQRT_2 * SQRT_3), UNBOUNDED).at_least(1.0)
    });

    // The condition is √(Σℓ² ΣA²) / 3J.
    emit!(kernel, Condition, {
        let norms = (sum(tet.squares) * sum(faces.normal_squares)).sqrt();
        norms.over(jacobian * 6.0, UNBOUNDED).at_least(1.0)
    });

    // The height over a face is h = J / 2A. Aspect δ takes the least |h| / √A, which the largest face has.
    emit!(kernel, AspectDelta, {
        let largest = greatest(faces.double_areas);
        (jacobian.abs() * DELTA).over(largest * (largest * 0.5).sqrt(), 0.0)
    });

    // The collapse ratio is the least height over the longest edge of its face.
    emit!(kernel, CollapseRatio, {
        let base_squares = each!(k in 4 => faces.normal_squares[k] * greatest(faces.triangles[k].squares));
        jacobian.over(worst_divisor(jacobian, base_squares).sqrt(), 0.0)
    });

    // The squish index is 1 less the least cosine between a face's normal and the line from the opposite node to its
    // centre. Three times that line has the dot product 3J with the normal.
    emit!(kernel, SquishIndex, {
        let [e01, e02, e03, e12, e13, e23] = tet.edges;
        let lines = [e01 + e02 + e03, e12 + e13 - e01, e23 - e02 - e12, e03 + e13 + e23];
        let square_products = each!(k in 4 => faces.normal_squares[k] * lines[k].square());
        let cosine = (jacobian * 3.0).over(worst_divisor(jacobian, square_products).sqrt(), 0.0);
        (-cosine + 1.0).clamp(0.0, 2.0)
    });
}

/// The metrics that use the circumradius.
#[inline(always)]
fn radius_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>, faces: &TetFaces<R>) {
    let jacobian = tet.jacobian;
    let magnitude = jacobian.abs();
    let double_surface = sum(faces.double_areas);

    // From a node with the edges u, v and w, this is 2J times the vector to the circumcentre.
    let [e01, e02, e03, e12, e13, e23] = tet.edges;
    let frames = [[e01, e02, e03], [e12, -e01, e13], [-e02, -e12, e23], [-e03, -e23, -e13]];
    let [u, v, w] = shortest_frame(tet.products, frames);
    let to_center = v.cross(w).scaled(u.square()) + w.cross(u).scaled(v.square()) + u.cross(v).scaled(w.square());

    // The curvature is 1 / R. Rounding decides the centre of a flat tet whose nodes lie on a circle, but R is at least
    // half the longest edge.
    let scaled_radius = to_center.norm().max(magnitude * greatest(tet.squares).sqrt());
    let curvature = (magnitude * 2.0).over(scaled_radius, 0.0);

    // The radius ratio is R / 3|r|.
    let radius_ratio = double_surface.over(magnitude * curvature * 3.0, UNBOUNDED).at_least(1.0);
    emit!(kernel, RadiusRatio, radius_ratio);
    emit!(kernel, AspectBeta, radius_ratio.or_else(jacobian.above(0.0), UNBOUNDED));

    // The equivolume skew compares |V| with 8√3 R³ / 27, the volume of the regular tet in the same sphere.
    emit!(kernel, EquivolumeSkew, {
        let filled = magnitude * curvature.cubed() * (9.0 / (16.0 * SQRT_3));
        (-filled + 1.0).at_least(0.0)
    });

    // The normalised inradius also weighs the eight tets that join the centroid to the middles of the edges. They have
    // the same three inner faces, and a quarter of one face outside.
    emit!(kernel, NormalizedInradius, {
        let inner = e01.cross(e23).norm() + e02.cross(e13).norm() + e03.cross(e12).norm();
        let outer = worst_divisor(jacobian, faces.double_areas);
        let sub_radius = (jacobian * 0.5).over(inner + outer * 2.0, 0.0);
        let inradius = jacobian.over(double_surface, 0.0);
        let least_radius = inradius.min(sub_radius * (1.0 + SQRT_3));
        (least_radius * curvature * 3.0).at_most(1.0)
    });
}

/// The metrics of the angles between faces.
#[inline(always)]
fn dihedral_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>, faces: &TetFaces<R>) {
    // The two faces at an edge are those opposite the nodes of the opposite edge.
    let face = &faces.triangles;
    let cotangents = each!(k in 6 => {
        let [first, second] = EDGES[5 - k];
        dihedral_cotangent(tet.jacobian, &face[first], &face[second], tet.squares[k])
    });
    // The angles of a flat tet count as 0° and 180°.
    let least_cross_square = tet.jacobian.squared() * least(tet.squares);
    let is_solid = least_cross_square.above(LEAST_CROSS_SQUARE);
    let dihedrals = angles_of(cotangents, least_cross_square.or_else(is_solid, 0.0));
    emit!(kernel, MinAngle, smallest_angle(dihedrals));

    // The equiangle skew also takes in the angles within the faces.
    emit!(kernel, EquiangleSkew, {
        let first_pair = join_angles(triangle_angles(&face[0]), triangle_angles(&face[1]));
        let second_pair = join_angles(triangle_angles(&face[2]), triangle_angles(&face[3]));
        let planar = join_angles(first_pair, second_pair);
        angle_skew(dihedrals, DIHEDRAL).max(angle_skew(planar, 60.0))
    });
}

/// The [`cotangent_square`] between two faces. The cross product of their normals is J times their edge.
#[cfg_attr(not(debug_assertions), inline(always))]
fn dihedral_cotangent<R: Real>(jacobian: R, first: &Triangle<R>, second: &Triangle<R>, edge_square: R) -> R {
    cotangent_square(-first.normal.dot(second.normal), jacobian.squared() * edge_square)
}

/// T is the same everywhere: |T|² = ½ Σℓ², |adj T|² = Σ(2A)² and τ = √2 J.
#[inline(always)]
fn tmop_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tet: &Tet<R>, faces: &TetFaces<R>) {
    let sample = Invariants {
        norm_square: sum(tet.squares) * 0.5,
        adjugate_square: sum(faces.normal_squares),
        determinant: tet.jacobian * SQRT_2,
    };
    put_sample(kernel, 0, sample);
}

/// The divisor that makes a quotient of J least: the greatest in a valid tet, the least in an inverted one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn worst_divisor<R: Real>(jacobian: R, divisors: [R; 4]) -> R {
    R::select(jacobian.below(0.0), least(divisors), greatest(divisors))
}
