//! The quadrilateral. A is its area and ℓ the lengths of its edges. At a corner, a and b are the lengths of the two
//! edges, and α is their cross product along the quad's own normal.

use super::angles::{ANGLE_METRICS, angle_metrics};
use super::context::{KernelContext, emit, emit_size};
use super::exact;
use super::face::{
    Quadrilateral, corner_products, corner_sums, diagonal_square, quadrilateral, quadrilateral_angles,
    quadrilateral_axes, quadrilateral_normal, quadrilateral_parts, quadrilateral_shape, quadrilateral_stretch,
};
use super::output::{put_knupp, put_size, put_status, put_validity};
use super::tmop::{GAUSS_FAR, GAUSS_NEAR, Invariants, put_sample};
use crate::kernels::bernstein::Bounds;
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_2, greatest, least, length_ratio, product, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::{Metric, Samples, UNBOUNDED};

/// Each corner's node, with the next and the previous one, in the order of a [`Quadrilateral`]'s corners.
const CORNERS: [[usize; 3]; 4] = [[0, 1, 3], [1, 2, 0], [3, 0, 2], [2, 3, 1]];

/// What the quad's metrics share.
struct Quad<R> {
    face: Quadrilateral<R>,
    area: R,
    /// The mesh's unit normal, or the quad's own if the mesh has none.
    reference: Vector<R>,
    /// α at each corner.
    determinants: [R; 4],
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let quad = load_quad(kernel);
    let oriented = each!(k in 4 => quad.face.normals[k].dot(quad.reference));
    put_status(kernel, least(oriented), greatest(quad.face.squares));
    // The determinant is bilinear, so its extremes lie at the corners.
    put_validity(kernel, Bounds { least: least(oriented), greatest: greatest(oriented) });

    corner_metrics(kernel, &quad);
    edge_metrics(kernel, &quad);
    if kernel.wants(ANGLE_METRICS) {
        angle_metrics(kernel, quadrilateral_angles(&quad.face), 90.0);
    }
    axis_metrics(kernel, &quad.face);
    corner_area_metrics(kernel, &quad.face);
    put_size(kernel, quad.area);

    if kernel.plan.wants_corner_size {
        // A warped quad's size is that of the four triangles between an edge and the centre.
        let eightfold = oriented_lengths(quadrilateral_parts(&quad.face), quad.reference);
        let parts = each!(k in 4 => eightfold[k] * 0.125);
        kernel.put(Quantity::CORNER_SIZE, sum(parts));
        tau_metrics(kernel, &quad, parts);

        let corner_areas = oriented_lengths(quad.face.normals, quad.reference);
        knupp_metrics(kernel, &quad, corner_areas);
        tmop_metrics(kernel, &quad, corner_areas);
    }
}

#[inline(always)]
fn load_quad<R: Real>(kernel: &KernelContext<'_, R>) -> Quad<R> {
    let mut face = quadrilateral([kernel.edge(0, 1), kernel.edge(3, 2)], [kernel.edge(0, 3), kernel.edge(1, 2)]);
    let square_products = corner_products(&face);
    face.normals = each!(k in 4 => exact::normal(face.normals[k], square_products[k], kernel.nodes, CORNERS[k]));

    let normal = quadrilateral_normal(&face);
    let own = normal.unit();
    let determinants = each!(k in 4 => face.normals[k].dot(own));
    let reference = match kernel.plan.normal {
        Some(of_mesh) => Vector::splat(kernel.zero, of_mesh),
        None => own,
    };
    Quad { face, area: normal.norm() * 0.25, reference, determinants }
}

/// The metrics of the worst corner.
#[inline(always)]
fn corner_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quad<R>) {
    let determinants = quad.determinants;
    emit_size!(kernel, Jacobian, least(determinants));

    // The distortion is min α / A.
    emit!(kernel, Distortion, least(determinants).over(quad.area, 0.0).at_most(1.0));

    // The shape is min 2α / (a² + b²), and the condition is its inverse.
    emit!(kernel, Shape | ShapeAndSize, quadrilateral_shape(&quad.face, determinants));
    emit!(kernel, Condition, {
        let square_sums = corner_sums(&quad.face);
        let conditions = each!(k in 4 => square_sums[k].over(determinants[k] * 2.0, UNBOUNDED));
        greatest(conditions).at_least(1.0)
    });

    // The scaled Jacobian is the least sine α / ab, and the shear is its positive part.
    if kernel.wants(&[Metric::ScaledJacobian, Metric::Shear, Metric::ShearAndSize]) {
        let square_products = corner_products(&quad.face);
        let sine_squares = each!(k in 4 => determinants[k].signed_square().over(square_products[k], 0.0));
        let scaled_jacobian = least(sine_squares).signed_sqrt().clamp(-1.0, 1.0);
        emit!(kernel, ScaledJacobian, scaled_jacobian);
        emit!(kernel, Shear | ShearAndSize, scaled_jacobian.at_least(0.0));
    }
}

/// The metrics of the extreme edges.
#[inline(always)]
fn edge_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quad<R>) {
    let squares = quad.face.squares;
    emit!(kernel, EdgeRatio, length_ratio(greatest(squares), least(squares), f64::INFINITY));
    emit!(kernel, Stretch, quadrilateral_stretch(&quad.face));

    // The aspect ratio is ℓmax Σℓ / 4A.
    emit!(kernel, AspectRatio, {
        let lengths = each!(k in 4 => squares[k].sqrt());
        let edge_term = greatest(lengths) * sum(lengths);
        edge_term.over(quad.area * 4.0, UNBOUNDED).at_least(1.0)
    });
}

/// The metrics of the two principal axes.
#[inline(always)]
fn axis_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, face: &Quadrilateral<R>) {
    if !kernel.wants(&[Metric::MaxEdgeRatio, Metric::Skew, Metric::Taper]) {
        return;
    }
    let [first, second] = quadrilateral_axes(face);
    let squares = [first.square(), second.square()];
    emit!(kernel, MaxEdgeRatio, length_ratio(greatest(squares), least(squares), f64::INFINITY));

    // The skew is the cosine between the axes.
    emit!(kernel, Skew, {
        let cosine = first.dot(second).abs().over(product(squares).sqrt(), 1.0);
        cosine.at_most(1.0)
    });

    // The taper is the cross derivative over the shorter axis. Either pair of edges gives that derivative, and the
    // shorter pair loses fewer digits.
    emit!(kernel, Taper, {
        let along_is_shorter = squares[0].less(squares[1]);
        let twist = Vector::select(along_is_shorter, face.along[1] - face.along[0], face.across[1] - face.across[0]);
        length_ratio(twist.square(), least(squares), f64::INFINITY)
    });
}

/// The metrics that use the unsigned area N = |a × b| at each corner.
#[inline(always)]
fn corner_area_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, face: &Quadrilateral<R>) {
    use Metric::{MaxAspectFrobenius, MedAspectFrobenius, Oddy, RadiusRatio, Warpage};
    if !kernel.wants(&[MaxAspectFrobenius, MedAspectFrobenius, Oddy, RadiusRatio, Warpage]) {
        return;
    }
    let areas = each!(k in 4 => face.normals[k].norm());

    // A corner's Frobenius aspect is F = (a² + b²) / 2N, and Oddy's measure is 2 (F² − 1).
    let square_sums = corner_sums(face);
    let aspects = each!(k in 4 => square_sums[k].over(areas[k] * 2.0, f64::INFINITY).at_least(1.0));
    emit!(kernel, MaxAspectFrobenius, greatest(aspects));
    emit!(kernel, MedAspectFrobenius, sum(aspects) * 0.25);
    emit!(kernel, Oddy, (greatest(aspects).squared() - 1.0) * 2.0);

    // The radius ratio is h √(Σℓ²) / (2√2 min N), where h is the longest edge or diagonal.
    emit!(kernel, RadiusRatio, {
        let longest_square = greatest(face.squares).max(diagonal_square(face));
        let edge_term = (longest_square * sum(face.squares)).sqrt();
        edge_term.over(least(areas) * (2.0 * SQRT_2), UNBOUNDED)
    });

    // The warpage is the cube of the least cosine between the normals of opposite corners.
    emit!(kernel, Warpage, {
        let first_cosine = face.normals[0].dot(face.normals[3]).over(areas[0] * areas[3], 0.0);
        let second_cosine = face.normals[1].dot(face.normals[2]).over(areas[1] * areas[2], 0.0);
        let cosine = first_cosine.min(second_cosine).clamp(-1.0, 1.0);
        cosine.cubed().or_else(least(areas).above(0.0), 0.0)
    });
}

/// TAU's quality, from the areas t of the four triangles between an edge and the centre.
#[inline(always)]
fn tau_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quad<R>, parts: [R; 4]) {
    if !kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        return;
    }
    // As printed it is G / D, where G = 4 (Πt)^¼ and D is a quarter of the product of the axes' lengths.
    let geometric_mean = product(parts).abs().sqrt().sqrt();
    let even_area = (geometric_mean * 4.0).or_else(least(parts).above(0.0), 0.0);
    let [first, second] = quadrilateral_axes(&quad.face);
    let ideal_area = (first.square() * second.square()).sqrt() * 0.25;
    let printed = even_area.over(ideal_area, 0.0);
    emit!(kernel, TauPrinted, printed);

    // The factor A / Σt keeps a warped quad below 1.
    emit!(kernel, Tau, {
        let fourfold_area = oriented_length(quadrilateral_normal(&quad.face), quad.reference).at_least(0.0);
        (printed * fourfold_area).over(sum(parts) * 4.0, 0.0).at_most(1.0)
    });
}

/// Knupp's shape and skew are the harmonic means of 2N / (a² + b²) and N / ab, with the signed `corner_areas` N.
#[inline(always)]
fn knupp_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quad<R>, corner_areas: [R; 4]) {
    if !kernel.plan.wants_knupp() {
        return;
    }
    let square_sums = corner_sums(&quad.face);
    let inverse_shapes = each!(k in 4 => square_sums[k].over(corner_areas[k], f64::INFINITY));
    let shape = kernel.constant(8.0) / sum(inverse_shapes);

    let square_products = corner_products(&quad.face);
    let inverse_skews = each!(k in 4 => square_products[k].sqrt().over(corner_areas[k], f64::INFINITY));
    let skew = kernel.constant(4.0) / sum(inverse_skews);

    put_knupp(kernel, sum(corner_areas) * 0.25, shape, skew);
}

/// The columns of T are the two tangents at each corner or Gauss point.
#[inline(always)]
fn tmop_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quad<R>, corner_areas: [R; 4]) {
    if !kernel.plan.wants_tmop() {
        return;
    }
    let face = &quad.face;
    let mut norm_squares = corner_sums(face);
    let mut determinants = corner_areas;
    if kernel.plan.samples == Samples::Gauss {
        // Inside the quad, a tangent is a weighted mean of two opposite edges.
        let along = each!(k in 2 => face.along[k] * GAUSS_NEAR + face.along[1 - k] * GAUSS_FAR);
        let across = each!(k in 2 => face.across[k] * GAUSS_NEAR + face.across[1 - k] * GAUSS_FAR);
        let tangents = quadrilateral(along, across);
        norm_squares = corner_sums(&tangents);
        determinants = oriented_lengths(tangents.normals, quad.reference);
    }
    for k in 0..4 {
        let sample =
            Invariants { norm_square: norm_squares[k], adjugate_square: kernel.zero, determinant: determinants[k] };
        put_sample(kernel, k, sample);
    }
}

/// The length of a cross product, signed along a normal.
#[inline(always)]
fn oriented_length<R: Real>(cross_product: Vector<R>, normal: Vector<R>) -> R {
    cross_product.norm().signed_like(cross_product.dot(normal))
}

#[inline(always)]
fn oriented_lengths<R: Real>(crosses: [Vector<R>; 4], normal: Vector<R>) -> [R; 4] {
    each!(k in 4 => oriented_length(crosses[k], normal))
}
