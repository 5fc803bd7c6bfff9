//! The triangle. A is its area, ℓ the lengths of its edges and p their sum.

use super::angles::{ANGLE_METRICS, angle_metrics};
use super::context::{KernelContext, emit};
use super::exact;
use super::face::{Triangle, triangle, triangle_angles};
use super::output::{put_knupp, put_size, put_status, put_validity};
use super::tmop::{Invariants, put_sample};
use crate::kernels::bernstein::Bounds;
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_3, greatest, least, length_ratio, product, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::{Metric, UNBOUNDED};

/// What the triangle's metrics share.
struct Tri<R> {
    face: Triangle<R>,
    /// Σℓ².
    square_sum: R,
    double_area: R,
    /// The component of the face's normal along the mesh's, or the doubled area if the mesh has none.
    oriented: R,
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let tri = load_tri(kernel);
    put_status(kernel, tri.oriented, greatest(tri.face.squares));
    // The determinant is the same everywhere.
    put_validity(kernel, Bounds { least: tri.oriented, greatest: tri.oriented });

    edge_metrics(kernel, &tri);
    perimeter_metrics(kernel, &tri);
    if kernel.wants(ANGLE_METRICS) {
        angle_metrics(kernel, triangle_angles(&tri.face), 60.0);
    }
    shape_metrics(kernel, &tri);
    put_size(kernel, tri.double_area * 0.5);

    if kernel.plan.wants_corner_size {
        let determinant = tri.double_area.signed_like(tri.oriented);
        kernel.put(Quantity::CORNER_SIZE, determinant * 0.5);
        tau_and_knupp_metrics(kernel, &tri, determinant);
        tmop_metrics(kernel, &tri, determinant);
    }
}

#[inline(always)]
fn load_tri<R: Real>(kernel: &KernelContext<'_, R>) -> Tri<R> {
    let mut face = triangle([kernel.edge(0, 1), kernel.edge(1, 2), kernel.edge(2, 0)]);
    face.normal = exact::normal(face.normal, face.square_product, kernel.nodes, [0, 1, 2]);
    let double_area = face.normal.norm();
    let oriented = match kernel.plan.normal {
        Some(normal) => face.normal.dot(Vector::splat(kernel.zero, normal)),
        None => double_area,
    };
    Tri { face, square_sum: sum(face.squares), double_area, oriented }
}

/// The metrics of the extreme edges, and the distortion, which a linear map does not have.
#[inline(always)]
fn edge_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tri: &Tri<R>) {
    let squares = tri.face.squares;
    emit!(kernel, Distortion, kernel.constant(1.0));
    emit!(kernel, EdgeRatio, length_ratio(greatest(squares), least(squares), f64::INFINITY));

    // The scaled Jacobian is the sine between the two longest edges, over sin 60°.
    emit!(kernel, ScaledJacobian, {
        let square_products = each!(k in 3 => squares[k] * squares[(k + 1) % 3]);
        let sine = tri.double_area.over(greatest(square_products).sqrt(), 0.0);
        (sine * (2.0 / SQRT_3)).at_most(1.0)
    });
}

/// The metrics that use the inradius r = 2A / p.
#[inline(always)]
fn perimeter_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tri: &Tri<R>) {
    if !kernel.wants(&[Metric::AspectRatio, Metric::RadiusRatio, Metric::NormalizedInradius]) {
        return;
    }
    let lengths = each!(k in 3 => tri.face.squares[k].sqrt());
    let perimeter = sum(lengths);

    // The aspect ratio is ℓmax / 2√3 r.
    emit!(kernel, AspectRatio, {
        let edge_term = greatest(lengths) * perimeter;
        edge_term.over(tri.double_area * (2.0 * SQRT_3), UNBOUNDED).at_least(1.0)
    });

    // With the circumradius R = Πℓ / 4A, the ratio of the radii is 2r / R = 16A² / (p Πℓ).
    let area_term = tri.double_area.squared() * 4.0;
    let edge_term = perimeter * product(lengths);
    emit!(kernel, RadiusRatio, edge_term.over(area_term, UNBOUNDED).at_least(1.0));
    emit!(kernel, NormalizedInradius, area_term.over(edge_term, 0.0).at_most(1.0));
}

/// The mean ratio 4√3 A / Σℓ² and its inverse.
#[inline(always)]
fn shape_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tri: &Tri<R>) {
    let area_term = tri.double_area * (2.0 * SQRT_3);
    emit!(kernel, AspectFrobenius | Condition, tri.square_sum.over(area_term, UNBOUNDED).at_least(1.0));
    emit!(kernel, Shape | ShapeAndSize, area_term.over(tri.square_sum, 0.0).at_most(1.0));
}

/// TAU's quality and Knupp's shape are the mean ratio too, but 0 for an inverted triangle.
#[inline(always)]
fn tau_and_knupp_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tri: &Tri<R>, determinant: R) {
    let area_term = determinant * (2.0 * SQRT_3);
    let mean_ratio = area_term.over(tri.square_sum, 0.0).clamp(0.0, 1.0);
    emit!(kernel, Tau | TauPrinted, mean_ratio);
    put_knupp(kernel, determinant * 0.5, mean_ratio, kernel.zero);
}

/// T is the same everywhere: |T|² = ⅔ Σℓ², and τ is the area over the ideal √3 / 4.
#[inline(always)]
fn tmop_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, tri: &Tri<R>, determinant: R) {
    let sample = Invariants {
        norm_square: tri.square_sum * (2.0 / 3.0),
        adjugate_square: kernel.zero,
        determinant: determinant * (2.0 / SQRT_3),
    };
    put_sample(kernel, 0, sample);
}
