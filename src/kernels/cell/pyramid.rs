//! The pyramid. Its corners are those of the base, in the order of a [`Quadrilateral`]'s, and α is the determinant of
//! the three edges at one.

use super::angles::{angle_skew, join_angles};
use super::context::{KernelContext, emit, emit_size};
use super::exact;
use super::face::{
    Quadrilateral, corner_products, quadrilateral, quadrilateral_angles, quadrilateral_axes, quadrilateral_normal,
    quadrilateral_shape, triangle, triangle_angles,
};
use super::output::{put_size, put_status, put_validity};
use super::tmop::{Invariants, invariants, put_sample};
use crate::kernels::bernstein::Bounds;
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_2, SQRT_3, cbrt, greatest, least, product, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::Metric;

/// Each corner's node, the next and the previous one in the base, and the apex.
const CORNERS: [[usize; 4]; 4] = [[0, 1, 3, 4], [1, 2, 0, 4], [3, 0, 2, 4], [2, 3, 1, 4]];

/// What the pyramid's metrics share.
struct Pyramid<R> {
    base: Quadrilateral<R>,
    /// The edge from each corner to the apex.
    rising: [Vector<R>; 4],
    rising_squares: [R; 4],
    longest_square: R,
    /// The sum of the rising edges, four times the vector from the base's centre to the apex.
    axis: Vector<R>,
    /// The product of the three squared edges at each corner.
    products: [R; 4],
    /// α at each corner.
    determinants: [R; 4],
    volume: R,
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let pyramid = load_pyramid(kernel);
    let bounds = Bounds { least: least(pyramid.determinants), greatest: greatest(pyramid.determinants) };
    put_status(kernel, bounds.least, pyramid.longest_square);
    // The determinant is bilinear over the base and constant towards the apex.
    put_validity(kernel, bounds);
    put_size(kernel, pyramid.volume);

    corner_metrics(kernel, &pyramid);
    shape_metrics(kernel, &pyramid);
    face_metrics(kernel, &pyramid);
    if kernel.plan.wants_corner_size {
        kernel.put(Quantity::CORNER_SIZE, pyramid.volume);
        tau_metrics(kernel, &pyramid);
        tmop_metrics(kernel, &pyramid);
    }
}

#[inline(always)]
fn load_pyramid<R: Real>(kernel: &KernelContext<'_, R>) -> Pyramid<R> {
    let base = quadrilateral([kernel.edge(0, 1), kernel.edge(3, 2)], [kernel.edge(0, 3), kernel.edge(1, 2)]);
    let rising = [kernel.edge(0, 4), kernel.edge(1, 4), kernel.edge(3, 4), kernel.edge(2, 4)];
    let rising_squares = each!(k in 4 => rising[k].square());

    let base_products = corner_products(&base);
    let products = each!(k in 4 => base_products[k] * rising_squares[k]);
    let rounded = each!(k in 4 => base.normals[k].dot(rising[k]));
    let determinants = exact::determinants(rounded, products, kernel.nodes, &CORNERS);

    Pyramid {
        base,
        rising,
        rising_squares,
        longest_square: greatest(base.squares).max(greatest(rising_squares)),
        axis: (rising[0] + rising[1]) + (rising[2] + rising[3]),
        products,
        determinants,
        // The four corner tets cover the pyramid twice.
        volume: sum(determinants) / 12.0,
    }
}

/// The metrics of the worst corner tet.
#[inline(always)]
fn corner_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, pyramid: &Pyramid<R>) {
    emit_size!(kernel, Jacobian, least(pyramid.determinants));
    emit!(kernel, ScaledJacobian, {
        // The diagonal of the base that joins each corner's neighbours.
        let from_node_1 = kernel.edge(1, 3).square();
        let from_node_0 = kernel.edge(0, 2).square();
        let diagonal_squares = [from_node_1, from_node_0, from_node_0, from_node_1];

        // A tet's scaled Jacobian divides α by the greatest product of the three lengths at a node. Its nodes are the
        // corner, the corner's neighbours along and across the base, and the apex.
        let rising = pyramid.rising_squares;
        let sine_squares = each!(k in 4 => {
            let next_rising = rising[k ^ 1];
            let previous_rising = rising[k ^ 2];
            let at_next = pyramid.base.squares[k / 2] * diagonal_squares[k] * next_rising;
            let at_previous = pyramid.base.squares[2 + k % 2] * diagonal_squares[k] * previous_rising;
            let at_apex = rising[k] * next_rising * previous_rising;
            let largest = greatest([pyramid.products[k], at_next, at_previous, at_apex]);
            pyramid.determinants[k].signed_square().over(largest, 0.0)
        });

        // The ideal pyramid has the sine ½, and a greater one counts against it too.
        let scaled = least(sine_squares).at_least(0.0).sqrt() * 2.0;
        scaled.min(-scaled + 2.0)
    });
}

/// The shape is the product of the base's shape, the cosine of the axis's tilt, and the closeness of the height to the
/// ideal one.
#[inline(always)]
fn shape_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, pyramid: &Pyramid<R>) {
    emit!(kernel, Shape, {
        let base = &pyramid.base;
        let normal = quadrilateral_normal(base);
        let unit_normal = normal.unit();
        let base_shape = quadrilateral_shape(base, each!(k in 4 => base.normals[k].dot(unit_normal)));

        let height = (pyramid.volume * 12.0).over(normal.norm(), 0.0).at_least(0.0);
        let uprightness = (height * 4.0).over(pyramid.axis.norm(), 0.0).at_most(1.0);

        // The ideal height is the longest edge over √2.
        let ideal_height = (pyramid.longest_square * 0.5).sqrt();
        let height_ratio = height.min(ideal_height).over(height.max(ideal_height), 0.0);
        base_shape * uprightness * height_ratio
    });
}

/// The equiangle skew is the largest of any face.
#[inline(always)]
fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, pyramid: &Pyramid<R>) {
    emit!(kernel, EquiangleSkew, {
        let Pyramid { base, rising, .. } = pyramid;
        let along = join_angles(
            triangle_angles(&triangle([base.along[0], rising[1], -rising[0]])),
            triangle_angles(&triangle([base.along[1], rising[3], -rising[2]])),
        );
        let across = join_angles(
            triangle_angles(&triangle([base.across[0], rising[2], -rising[0]])),
            triangle_angles(&triangle([base.across[1], rising[3], -rising[1]])),
        );
        let of_sides = angle_skew(join_angles(along, across), 60.0);
        let of_base = angle_skew(quadrilateral_angles(base), 90.0);
        of_sides.max(of_base)
    });
}

/// TAU's quality, from the volumes t of the four tets that join a base edge to the base's centre and the apex.
#[inline(always)]
fn tau_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, pyramid: &Pyramid<R>) {
    if !kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        return;
    }
    // The determinants at the ends of an edge add up to 24t, and G = 4 (Πt)^¼.
    let [d0, d1, d2, d3] = pyramid.determinants;
    let parts = [d0 + d1, d2 + d3, d0 + d2, d1 + d3];
    let geometric_mean = product(parts).abs().sqrt().sqrt();
    let geometric = (geometric_mean / 6.0).or_else(least(parts).above(0.0), 0.0);

    // With the base's axes P and R and the pyramid's H, let s = 2P² + 2R² + H². As printed, the quality is
    // 144√3 G (P² + R²) / (s^(3/2) |P| |R|).
    let [first, second] = quadrilateral_axes(&pyramid.base);
    let squares = [first.square(), second.square()];
    let spread = sum(squares) * 2.0 + pyramid.axis.square();
    let numerator = geometric * sum(squares) * (144.0 * SQRT_3);
    let denominator = spread * (spread * product(squares)).sqrt();
    let printed = numerator.over(denominator, 0.0);
    emit!(kernel, TauPrinted, printed);
    emit!(kernel, Tau, cbrt(printed).squared().at_most(1.0));
}

/// T is sampled at the four corners of the base.
#[inline(always)]
fn tmop_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, pyramid: &Pyramid<R>) {
    if !kernel.plan.wants_tmop() {
        return;
    }
    let Pyramid { base, rising, determinants, .. } = pyramid;
    put_sample(kernel, 0, corner_sample(base.along[0], base.across[0], rising[0], determinants[0]));
    put_sample(kernel, 1, corner_sample(-base.along[0], base.across[1], rising[1], determinants[1]));
    put_sample(kernel, 2, corner_sample(base.along[1], -base.across[0], rising[2], determinants[2]));
    put_sample(kernel, 3, corner_sample(-base.along[1], -base.across[1], rising[3], determinants[3]));
}

/// The invariants of T from the three edges that point away from a corner.
#[cfg_attr(not(debug_assertions), inline(always))]
fn corner_sample<R: Real>(along: Vector<R>, across: Vector<R>, rising: Vector<R>, determinant: R) -> Invariants<R> {
    // The ideal apex lies 1/√2 above the middle of the two base edges' ends.
    let upright = (rising - (along + across) * 0.5) * SQRT_2;
    invariants([along, across, upright], determinant * SQRT_2)
}
