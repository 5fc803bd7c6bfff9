//! The quadrilateral.

use super::exact;
use super::face::Quadrilateral;
use super::output::{KernelContext, emit, emit_size};
use super::tmop::{GAUSS, put_sample};
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{SQRT_2, Vector, each, greatest, least, product, sum};
use crate::kernels::real::Real;
use crate::metric::{Metric, Samples, UNBOUNDED};

const CORNERS: [[usize; 3]; 4] = [[0, 1, 3], [1, 2, 0], [3, 0, 2], [2, 3, 1]];

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let mut quad = Quadrilateral::new([kernel.edge(0, 1), kernel.edge(3, 2)], [kernel.edge(0, 3), kernel.edge(1, 2)]);
    let products = each!(k in 4 => product(quad.corner_squares(k)));
    quad.normals = each!(k in 4 => exact::normal(quad.normals[k], products[k], kernel.nodes, CORNERS[k]));
    let own_normal = quad.normal().unit();
    let determinants = each!(k in 4 => quad.normals[k].dot(own_normal));
    let normal = kernel.normal(own_normal);
    let oriented = each!(k in 4 => quad.normals[k].dot(normal));
    let squares = quad.squares();
    kernel.put_status(least(oriented), greatest(squares));
    kernel.put_validity([least(oriented), greatest(oriented)]);

    let area = quad.normal().length() * 0.25;
    let norms = each!(k in 4 => sum(quad.corner_squares(k)));
    emit_size!(kernel, Jacobian, least(determinants));
    emit!(kernel, Distortion, least(determinants).over(area, 0.0).at_most(1.0));
    emit!(kernel, EdgeRatio, greatest(squares).over(least(squares), f64::INFINITY).sqrt());
    emit!(kernel, Stretch, quad.stretch());
    emit!(kernel, Shape | ShapeAndSize, quad.shape(determinants));
    emit!(kernel, Condition, greatest(each!(k in 4 => norms[k].over(determinants[k] * 2.0, UNBOUNDED))).at_least(1.0));
    emit!(kernel, AspectRatio, {
        let lengths = each!(k in 4 => squares[k].sqrt());
        (greatest(lengths) * sum(lengths)).over(area * 4.0, UNBOUNDED).at_least(1.0)
    });
    if kernel.wants(&[Metric::ScaledJacobian, Metric::Shear, Metric::ShearAndSize]) {
        let sines = each!(k in 4 => determinants[k].signed_square().over(products[k], 0.0));
        let scaled = least(sines).signed_sqrt().at_least(-1.0).at_most(1.0);
        emit!(kernel, ScaledJacobian, scaled);
        emit!(kernel, Shear | ShearAndSize, scaled.at_least(0.0));
    }
    if kernel.wants(&[Metric::MinAngle, Metric::MaxAngle, Metric::EquiangleSkew]) {
        let angles = quad.angles();
        emit!(kernel, MinAngle, angles.smallest());
        emit!(kernel, MaxAngle, angles.largest());
        emit!(kernel, EquiangleSkew, angles.skew(90.0));
    }
    axis_metrics(kernel, &quad);
    corner_area_metrics(kernel, &quad, norms);
    kernel.put_size(area);
    if kernel.plan.wants_papers {
        papers(kernel, &quad, normal);
    }
}

#[inline(always)]
fn axis_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quadrilateral<R>) {
    if !kernel.wants(&[Metric::MaxEdgeRatio, Metric::Skew, Metric::Taper]) {
        return;
    }
    let axes = quad.axes();
    let squares = each!(k in 2 => axes[k].square());
    emit!(kernel, MaxEdgeRatio, greatest(squares).over(least(squares), f64::INFINITY).sqrt());
    emit!(kernel, Skew, axes[0].dot(axes[1]).abs().over(product(squares).sqrt(), 1.0).at_most(1.0));
    emit!(kernel, Taper, {
        // Either pair of edges gives the cross derivative; the shorter loses fewer digits.
        let twist =
            Vector::select(squares[0].less(squares[1]), quad.along[1] - quad.along[0], quad.across[1] - quad.across[0]);
        twist.square().over(least(squares), f64::INFINITY).sqrt()
    });
}

/// The metrics that use the unsigned areas at the corners.
#[inline(always)]
fn corner_area_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quadrilateral<R>, norms: [R; 4]) {
    use Metric::{MaxAspectFrobenius, MedAspectFrobenius, Oddy, RadiusRatio, Warpage};
    if !kernel.wants(&[MaxAspectFrobenius, MedAspectFrobenius, Oddy, RadiusRatio, Warpage]) {
        return;
    }
    let areas = each!(k in 4 => quad.normals[k].length());
    let aspects = each!(k in 4 => norms[k].over(areas[k] * 2.0, f64::INFINITY).at_least(1.0));
    emit!(kernel, MaxAspectFrobenius, greatest(aspects));
    emit!(kernel, MedAspectFrobenius, sum(aspects) * 0.25);
    emit!(kernel, Oddy, (greatest(aspects).squared() - 1.0) * 2.0);
    emit!(kernel, RadiusRatio, {
        let longest = greatest(quad.squares()).max(quad.diagonal_square());
        (longest * sum(quad.squares())).sqrt().over(least(areas) * (2.0 * SQRT_2), UNBOUNDED)
    });
    emit!(kernel, Warpage, {
        let cosines = each!(k in 2 => quad.normals[k].dot(quad.normals[3 - k]).over(areas[k] * areas[3 - k], 0.0));
        least(cosines).at_least(-1.0).at_most(1.0).cubed().or_else(least(areas).above(0.0), 0.0)
    });
}

/// The length of a cross product, signed along the normal.
#[inline(always)]
fn oriented_length<R: Real>(cross: Vector<R>, normal: Vector<R>) -> R {
    cross.length().signed_like(cross.dot(normal))
}

#[inline(always)]
fn papers<R: Real>(kernel: &mut KernelContext<'_, R>, quad: &Quadrilateral<R>, normal: Vector<R>) {
    let parts = quad.parts();
    let parts = each!(k in 4 => oriented_length(parts[k], normal) * 0.125);
    let size = sum(parts);
    kernel.put(Quantity::CORNER_SIZE, size);
    if kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        let axes = quad.axes();
        let geometric = (product(parts).abs().sqrt().sqrt() * 4.0).or_else(least(parts).above(0.0), 0.0);
        let printed = geometric.over((axes[0].square() * axes[1].square()).sqrt() * 0.25, 0.0);
        emit!(kernel, TauPrinted, printed);
        emit!(
            kernel,
            Tau,
            (printed * oriented_length(quad.normal(), normal).at_least(0.0)).over(size * 4.0, 0.0).at_most(1.0)
        );
    }

    let determinants = each!(k in 4 => oriented_length(quad.normals[k], normal));
    if kernel.plan.wants_knupp() {
        let shape = sum(each!(k in 4 => sum(quad.corner_squares(k)).over(determinants[k], f64::INFINITY)));
        let skew = sum(each!(k in 4 => product(quad.corner_squares(k)).sqrt().over(determinants[k], f64::INFINITY)));
        kernel.put_knupp(sum(determinants) * 0.25, kernel.zero.splat(8.0) / shape, kernel.zero.splat(4.0) / skew);
    }
    if kernel.plan.recipes.is_empty() {
        return;
    }
    for k in 0..4 {
        let sample = if kernel.plan.samples == Samples::Gauss {
            let along = quad.along[0] * GAUSS[k / 2] + quad.along[1] * GAUSS[1 - k / 2];
            let across = quad.across[0] * GAUSS[k % 2] + quad.across[1] * GAUSS[1 - k % 2];
            [along.square() + across.square(), kernel.zero, oriented_length(along.cross(across), normal)]
        } else {
            [sum(quad.corner_squares(k)), kernel.zero, determinants[k]]
        };
        put_sample(kernel, k, sample);
    }
}
