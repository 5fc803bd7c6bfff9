//! The hexahedron's metrics of Verdict and VTK. V is the volume. B is the matrix of a frame, α its determinant, and ℓ
//! the lengths of its columns.

use super::frames::{Frame, Hex, at_corner, corner_determinants, corner_frame, face_at, inner_tangents, twists};
use crate::kernels::cell::angles::{angle_skew, join_angles};
use crate::kernels::cell::context::{KernelContext, emit, emit_size};
use crate::kernels::cell::face::{quadrilateral_angles, quadrilateral_normal};
use crate::kernels::cell::tmop::invariants;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_3, cbrt, greatest, least, length_ratio, product, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::{Metric, UNBOUNDED};

/// What [`corner_metrics`] writes in full.
pub(super) const CORNER_METRICS: &[Metric] = {
    use Metric::*;
    &[EdgeRatio, Jacobian, NodalJacobianRatio, ScaledJacobian, Shape, Shear, VolumeCenter]
};

/// The metrics that need only the lengths and the determinant of each frame.
#[inline(always)]
pub(super) fn corner_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    let worst = least(hex.determinants);
    let at_center = hex.axes.determinant / 64.0;
    emit_size!(kernel, Jacobian, worst.min(at_center));
    emit_size!(kernel, VolumeCenter, at_center);
    emit!(kernel, NodalJacobianRatio, worst.over(greatest(hex.determinants), -UNBOUNDED));
    emit!(kernel, EdgeRatio, {
        let shortest_square = least(each!(axis in 3 => least(hex.squares[axis])));
        length_ratio(hex.longest_square, shortest_square, f64::INFINITY)
    });

    // The shear is the least α / Πℓ of the corners, or 0. The scaled Jacobian takes in the centre too.
    if kernel.wants(&[Metric::ScaledJacobian, Metric::Shear, Metric::ShearAndSize]) {
        let of_corners = least(each!(k in 8 => frame_sine_square(hex.determinants[k], hex.products[k])));
        emit!(kernel, Shear | ShearAndSize, of_corners.clamp(0.0, 1.0).sqrt());
        emit!(kernel, ScaledJacobian, {
            let of_center = frame_sine_square(hex.axes.determinant, product(hex.axes.squares));
            of_corners.min(of_center).clamp(-1.0, 1.0).signed_sqrt()
        });
    }

    // The shape is the least 3 α^⅔ / |B|² of the corners.
    emit!(kernel, Shape | ShapeAndSize, {
        let shapes = each!(k in 8 => frame_shape(&corner_frame(hex, k)));
        cbrt(least(shapes) * 27.0).at_most(1.0)
    });
}

/// The signed square of α / Πℓ.
#[cfg_attr(not(debug_assertions), inline(always))]
fn frame_sine_square<R: Real>(determinant: R, square_product: R) -> R {
    determinant.signed_square().over(square_product, 0.0)
}

/// The signed square of α / |B|³, which rises with the shape.
#[cfg_attr(not(debug_assertions), inline(always))]
fn frame_shape<R: Real>(frame: &Frame<R>) -> R {
    frame.determinant.signed_square().over(sum(frame.squares).cubed(), 0.0)
}

/// The metrics that need the whole matrix of each frame. They are unbounded unless every α is positive.
#[inline(always)]
pub(super) fn frame_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    // Oddy's measure is the greatest of the corners and the centre.
    emit!(kernel, Oddy, {
        let of_corners = greatest(each!(k in 8 => frame_oddy(&corner_frame(hex, k))));
        cbrt(of_corners.max(frame_oddy(&hex.axes)))
    });
    if kernel.wants(&[Metric::Condition, Metric::MaxAspectFrobenius, Metric::MedAspectFrobenius]) {
        let conditions = each!(k in 8 => frame_condition(&corner_frame(hex, k)));
        emit!(kernel, Condition | MaxAspectFrobenius, greatest(conditions));
        emit!(kernel, MedAspectFrobenius, sum(conditions) * 0.125);
    }
}

/// The cube of Oddy's measure (|BᵀB|² − |B|⁴ / 3) / α^(4/3).
#[cfg_attr(not(debug_assertions), inline(always))]
fn frame_oddy<R: Real>(frame: &Frame<R>) -> R {
    let Frame { columns, squares, determinant } = frame;

    // Written as a sum of squares, the numerator does not cancel near a cube.
    let unequal = sum(each!(k in 3 => (squares[k] - squares[(k + 1) % 3]).squared()));
    let oblique = sum(each!(k in 3 => columns[k].dot(columns[(k + 1) % 3]).squared()));
    let numerator = unequal * (1.0 / 3.0) + oblique * 2.0;

    let cube = numerator.cubed() / determinant.squared().squared();
    cube.or_else(determinant.above(0.0), f64::INFINITY)
}

/// The condition number |B| |adj B| / 3α.
#[cfg_attr(not(debug_assertions), inline(always))]
fn frame_condition<R: Real>(frame: &Frame<R>) -> R {
    let matrix = invariants(frame.columns, frame.determinant);
    let norms = (matrix.norm_square * matrix.adjugate_square).sqrt();
    norms.over(frame.determinant * 3.0, f64::INFINITY).at_least(1.0)
}

/// The metrics of the four diagonals through the body.
#[inline(always)]
pub(super) fn diagonal_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    if !kernel.wants(&[Metric::Diagonal, Metric::Stretch]) {
        return;
    }
    let diagonals = [kernel.edge(0, 6), kernel.edge(1, 7), kernel.edge(2, 4), kernel.edge(3, 5)];
    let squares = each!(k in 4 => diagonals[k].square());
    emit!(kernel, Diagonal, length_ratio(least(squares), greatest(squares), 0.0));

    // The stretch is √3 times the shortest edge over the longest diagonal.
    emit!(kernel, Stretch, {
        let shortest_square = least(each!(axis in 3 => least(hex.squares[axis])));
        length_ratio(shortest_square, greatest(squares), 0.0) * SQRT_3
    });
}

/// The metrics of the three principal axes.
#[inline(always)]
pub(super) fn axis_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    if !kernel.wants(&[Metric::MaxEdgeRatio, Metric::Skew, Metric::Taper]) {
        return;
    }
    let axes = hex.axes.columns;
    let squares = hex.axes.squares;
    emit!(kernel, MaxEdgeRatio, length_ratio(greatest(squares), least(squares), f64::INFINITY));

    // The skew is the greatest cosine between two axes.
    emit!(kernel, Skew, {
        let cosine_squares = each!(k in 3 => {
            let next = (k + 1) % 3;
            axes[k].dot(axes[next]).squared().over(squares[k] * squares[next], 1.0)
        });
        greatest(cosine_squares).at_most(1.0).sqrt()
    });

    // The taper is the greatest cross derivative over the shorter of its two axes. Each derivative appears with both,
    // so the shorter one decides.
    emit!(kernel, Taper, {
        let taper_squares = each!(k in 3 => greatest_twist(hex.edges[k]).over(squares[k], f64::INFINITY));
        greatest(taper_squares).sqrt()
    });
}

/// The square of the longer cross derivative of the edges along an axis.
#[cfg_attr(not(debug_assertions), inline(always))]
fn greatest_twist<R: Real>(edges: [Vector<R>; 4]) -> R {
    let [along_lower, along_higher] = twists(edges);
    along_lower.square().max(along_higher.square())
}

/// The equiangle skew is the largest of any face.
#[inline(always)]
pub(super) fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>) {
    emit!(kernel, EquiangleSkew, {
        let [x, y, z] = each!(axis in 3 => {
            let near = quadrilateral_angles(&face_at(&hex.edges, axis, 0));
            let far = quadrilateral_angles(&face_at(&hex.edges, axis, 1));
            join_angles(near, far)
        });
        angle_skew(join_angles(join_angles(x, y), z), 90.0)
    });
}

/// The metrics that divide by the volume or its gradient.
#[inline(always)]
pub(super) fn volume_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>, volume: R) {
    // The dimension is |V| / (√2 |∇V|), with the gradient taken over all the nodes.
    emit_size!(kernel, Dimension, {
        let double_areas = each!(axis in 3 => each!(end in 2 => {
            quadrilateral_normal(&face_at(&hex.edges, axis, end)) * 0.5
        }));
        let gradient_square = sum(each!(k in 8 => volume_gradient(hex, &double_areas, k).square())) / 144.0;
        volume.abs().over((gradient_square * 2.0).sqrt(), 0.0)
    });

    // The distortion is the least determinant at a corner or a Gauss point, over V.
    emit!(kernel, Distortion, {
        let inner = least(corner_determinants(&inner_tangents(&hex.edges)));
        let distortion = inner.min(least(hex.determinants)) / volume;
        distortion.or_else(volume.abs().above(0.0), 0.0)
    });
}

/// Twelve times the gradient of V at a corner's node. Each face there adds its normal at the corner and twice its area
/// vector, both turned outwards. `double_areas` has the latter for both ends of each axis.
#[cfg_attr(not(debug_assertions), inline(always))]
fn volume_gradient<R: Real>(hex: &Hex<R>, double_areas: &[[Vector<R>; 2]; 3], corner: usize) -> Vector<R> {
    let edges = at_corner(&hex.edges, corner);
    let [x, y, z] = each!(axis in 3 => {
        let end = (corner >> axis) & 1;
        let corner_normal = edges[(axis + 1) % 3].cross(edges[(axis + 2) % 3]);
        let along_axis = corner_normal + double_areas[axis][end];
        if end == 1 { along_axis } else { -along_axis }
    });
    x + y + z
}
