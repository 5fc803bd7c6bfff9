//! The triangle.

use super::exact;
use super::face::Triangle;
use super::output::{KernelContext, emit};
use super::tmop::put_sample;
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{SQRT_3, each, greatest, least, product, sum};
use crate::kernels::real::Real;
use crate::metric::{Metric, UNBOUNDED};

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let mut tri = Triangle::new(each!(k in 3 => kernel.edge(k, (k + 1) % 3)));
    tri.normal = exact::normal(tri.normal, tri.lengths, kernel.nodes, [0, 1, 2]);
    let squares = tri.squares;
    let (total, longest) = (sum(squares), greatest(squares));
    let double_area = tri.normal.length();
    let oriented = match kernel.plan.normal {
        Some(_) => tri.normal.dot(kernel.normal(tri.normal)),
        None => double_area,
    };
    kernel.put_status(oriented, longest);
    kernel.put_validity([oriented; 2]);

    emit!(kernel, Distortion, kernel.zero.splat(1.0));
    emit!(kernel, EdgeRatio, longest.over(least(squares), f64::INFINITY).sqrt());
    emit!(kernel, AspectFrobenius | Condition, total.over(double_area * (2.0 * SQRT_3), UNBOUNDED).at_least(1.0));
    emit!(kernel, ScaledJacobian, {
        let two_longest = greatest(each!(k in 3 => squares[k] * squares[(k + 1) % 3])).sqrt();
        (double_area.over(two_longest, 0.0) * (2.0 / SQRT_3)).at_most(1.0)
    });
    if kernel.wants(&[Metric::AspectRatio, Metric::RadiusRatio, Metric::NormalizedInradius]) {
        let lengths = each!(k in 3 => squares[k].sqrt());
        let (perimeter, area_square) = (sum(lengths), double_area.squared() * 4.0);
        emit!(
            kernel,
            AspectRatio,
            (greatest(lengths) * perimeter).over(double_area * (2.0 * SQRT_3), UNBOUNDED).at_least(1.0)
        );
        emit!(kernel, RadiusRatio, (perimeter * product(lengths)).over(area_square, UNBOUNDED).at_least(1.0));
        emit!(kernel, NormalizedInradius, area_square.over(perimeter * product(lengths), 0.0).at_most(1.0));
    }
    if kernel.wants(&[Metric::MinAngle, Metric::MaxAngle, Metric::EquiangleSkew]) {
        let angles = tri.angles();
        emit!(kernel, MinAngle, angles.smallest());
        emit!(kernel, MaxAngle, angles.largest());
        emit!(kernel, EquiangleSkew, angles.skew(60.0));
    }
    emit!(kernel, Shape | ShapeAndSize, (double_area * (2.0 * SQRT_3)).over(total, 0.0).at_most(1.0));
    kernel.put_size(double_area * 0.5);

    if kernel.plan.wants_papers {
        let determinant = double_area.signed_like(oriented);
        let mean_ratio = (determinant * (2.0 * SQRT_3)).over(total, 0.0).at_least(0.0).at_most(1.0);
        kernel.put(Quantity::CORNER_SIZE, determinant * 0.5);
        emit!(kernel, Tau | TauPrinted, mean_ratio);
        kernel.put_knupp(determinant * 0.5, mean_ratio, kernel.zero);
        put_sample(kernel, 0, [total * (2.0 / 3.0), kernel.zero, determinant * (2.0 / SQRT_3)]);
    }
}
