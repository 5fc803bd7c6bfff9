//! The wedge. V is its volume, and α is the determinant of the three edges at a corner.

use super::angles::{angle_skew, join_angles};
use super::context::{KernelContext, emit, emit_size};
use super::exact;
use super::face::{Triangle, quadrilateral, quadrilateral_angles, quadrilateral_stretch, triangle, triangle_angles};
use super::output::{put_size, put_status, put_validity, wants_straight_bounds};
use super::tmop::{Invariants, put_sample};
use crate::kernels::bernstein::Bounds;
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{SQRT_3, cbrt, greatest, least, length_ratio, product, sum};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::Metric;

/// Each corner's node, and the three to which its edges lead.
const CORNERS: [[usize; 4]; 6] = [[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]];

/// The triangle at the bottom or the top, and its three corners. Edge `k` leaves corner `k`, and edge `k + 2` arrives.
struct End<R> {
    /// Both ends have their normals up.
    face: Triangle<R>,
    /// α at each corner.
    determinants: [R; 3],
}

/// What the wedge's metrics share.
struct Wedge<R> {
    bottom: End<R>,
    top: End<R>,
    /// The edges from the bottom to the top.
    rising: [Vector<R>; 3],
    rising_squares: [R; 3],
    longest_square: R,
    least_determinant: R,
}

/// Twice the section at half height.
struct Middle<R> {
    face: Triangle<R>,
    /// The sum of the rising edges.
    axis: Vector<R>,
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let wedge = load_wedge(kernel);
    put_status(kernel, wedge.least_determinant, wedge.longest_square);

    corner_metrics(kernel, &wedge);
    frobenius_metrics(kernel, &wedge);
    face_metrics(kernel, &wedge);

    let plan = kernel.plan;
    if plan.wants_size() || plan.wants_validity() || plan.wants_corner_size || plan.wants(&[Metric::Distortion]) {
        let middle = middle_section(&wedge);
        let volume = volume_metrics(kernel, &wedge, &middle);
        validity_metrics(kernel, &wedge, &middle);
        tau_metrics(kernel, &wedge, &middle, volume);
    }
    tmop_metrics(kernel, &wedge);
}

#[inline(always)]
fn load_wedge<R: Real>(kernel: &KernelContext<'_, R>) -> Wedge<R> {
    let bottom = triangle([kernel.edge(0, 1), kernel.edge(1, 2), kernel.edge(2, 0)]);
    let top = triangle([kernel.edge(3, 4), kernel.edge(4, 5), kernel.edge(5, 3)]);
    let rising = [kernel.edge(0, 3), kernel.edge(1, 4), kernel.edge(2, 5)];
    let rising_squares = each!(k in 3 => rising[k].square());

    let rounded = both_ends(each!(k in 3 => bottom.normal.dot(rising[k])), each!(k in 3 => top.normal.dot(rising[k])));
    let square_products = both_ends(
        each!(k in 3 => bottom.square_product * rising_squares[k]),
        each!(k in 3 => top.square_product * rising_squares[k]),
    );
    let determinants = exact::determinants(rounded, square_products, kernel.nodes, &CORNERS);

    Wedge {
        bottom: End { face: bottom, determinants: each!(k in 3 => determinants[k]) },
        top: End { face: top, determinants: each!(k in 3 => determinants[3 + k]) },
        rising,
        rising_squares,
        longest_square: greatest([greatest(rising_squares), greatest(bottom.squares), greatest(top.squares)]),
        least_determinant: least(determinants),
    }
}

/// The values at all six corners.
#[cfg_attr(not(debug_assertions), inline(always))]
fn both_ends<R: Real>(bottom: [R; 3], top: [R; 3]) -> [R; 6] {
    [bottom[0], bottom[1], bottom[2], top[0], top[1], top[2]]
}

/// The metrics of the worst corner and of the extreme edges.
#[inline(always)]
fn corner_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>) {
    let Wedge { bottom, top, .. } = wedge;
    let rising_squares = wedge.rising_squares;
    emit_size!(kernel, Jacobian, wedge.least_determinant);
    emit!(kernel, EdgeRatio, {
        let shortest_square = least([least(rising_squares), least(bottom.face.squares), least(top.face.squares)]);
        length_ratio(wedge.longest_square, shortest_square, f64::INFINITY)
    });

    // The scaled Jacobian is the least sine, over the ideal wedge's sin 60°.
    emit!(kernel, ScaledJacobian, {
        let sine_squares = both_ends(corner_sines(bottom, rising_squares), corner_sines(top, rising_squares));
        least(sine_squares).signed_sqrt() * (2.0 / SQRT_3)
    });

    // The shape is the least of (6α)^⅔ / Σℓ², with ℓ the lengths at the corner.
    emit!(kernel, Shape, {
        let shapes = both_ends(corner_shapes(bottom, rising_squares), corner_shapes(top, rising_squares));
        cbrt(least(shapes) * 36.0).at_most(1.0)
    });
}

/// The signed square of α / Πℓ at each corner of an end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn corner_sines<R: Real>(end: &End<R>, rising_squares: [R; 3]) -> [R; 3] {
    each!(k in 3 => {
        let square_product = end.face.squares[k] * end.face.squares[(k + 2) % 3] * rising_squares[k];
        end.determinants[k].signed_square().over(square_product, 0.0)
    })
}

/// α |α| / (Σℓ²)³ at each corner of an end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn corner_shapes<R: Real>(end: &End<R>, rising_squares: [R; 3]) -> [R; 3] {
    each!(k in 3 => {
        let square_sum = end.face.squares[k] + end.face.squares[(k + 2) % 3] + rising_squares[k];
        end.determinants[k].signed_square().over(square_sum.cubed(), 0.0)
    })
}

/// The metrics of the Frobenius aspects of the six corner tets.
#[inline(always)]
fn frobenius_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>) {
    if !kernel.wants(&[Metric::Condition, Metric::MaxAspectFrobenius, Metric::MeanAspectFrobenius]) {
        return;
    }
    let falling = each!(k in 3 => -wedge.rising[k]);
    let cubes = both_ends(
        corner_aspects(&wedge.bottom, wedge.rising, wedge.rising_squares),
        corner_aspects(&wedge.top, falling, wedge.rising_squares),
    );
    emit!(kernel, Condition | MaxAspectFrobenius, cbrt(greatest(cubes)).at_least(1.0));
    emit!(kernel, MeanAspectFrobenius, {
        let aspects = each!(k in 6 => cbrt(cubes[k]));
        (sum(aspects) / 6.0).at_least(1.0)
    });
}

/// The cube of the Frobenius aspect of each corner tet of an end, over the ideal wedge's. `away` are the edges to the
/// other end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn corner_aspects<R: Real>(end: &End<R>, away: [Vector<R>; 3], rising_squares: [R; 3]) -> [R; 3] {
    each!(k in 3 => {
        // A corner tet has the end's three edges, one rising edge, and a diagonal of two sides.
        let from_next = away[k] - end.face.edges[k];
        let from_previous = away[k] + end.face.edges[(k + 2) % 3];
        let square_sum = sum(end.face.squares) + rising_squares[k] + (from_next.square() + from_previous.square());

        // In the ideal wedge those squares add up to 8, and α is √3 / 2.
        let relative_sum = square_sum * 0.125;
        relative_sum.cubed().over(end.determinants[k].squared() * (4.0 / 3.0), f64::INFINITY)
    })
}

/// The metrics that are the largest value of any face.
#[inline(always)]
fn face_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>) {
    if !kernel.wants(&[Metric::MaxStretch, Metric::EquiangleSkew]) {
        return;
    }
    let Wedge { bottom, top, rising, .. } = wedge;
    let sides = each!(k in 3 => {
        quadrilateral([bottom.face.edges[k], top.face.edges[k]], [rising[k], rising[(k + 1) % 3]])
    });
    emit!(kernel, MaxStretch, greatest(each!(k in 3 => quadrilateral_stretch(&sides[k]))));
    emit!(kernel, EquiangleSkew, {
        let of_two_sides = join_angles(quadrilateral_angles(&sides[0]), quadrilateral_angles(&sides[1]));
        let of_sides = join_angles(of_two_sides, quadrilateral_angles(&sides[2]));
        let of_ends = join_angles(triangle_angles(&bottom.face), triangle_angles(&top.face));
        angle_skew(of_sides, 90.0).max(angle_skew(of_ends, 60.0))
    });
}

#[inline(always)]
fn middle_section<R: Real>(wedge: &Wedge<R>) -> Middle<R> {
    let face = triangle(each!(k in 3 => wedge.bottom.face.edges[k] + wedge.top.face.edges[k]));
    Middle { face, axis: wedge.rising[0] + wedge.rising[1] + wedge.rising[2] }
}

/// Writes the metrics that use the volume, and returns it.
#[inline(always)]
fn volume_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>, middle: &Middle<R>) -> R {
    // The sections' normals are quadratic in the height, so Simpson's rule is exact.
    let normals = wedge.bottom.face.normal + wedge.top.face.normal + middle.face.normal;
    let volume = normals.dot(middle.axis) / 36.0;
    put_size(kernel, volume);
    kernel.put(Quantity::CORNER_SIZE, volume);

    // The distortion is min α / 2V.
    emit!(kernel, Distortion, {
        let distortion = wedge.least_determinant * 0.5 / volume;
        distortion.or_else(volume.abs().above(0.0), 0.0)
    });
    volume
}

/// The determinant is linear in each section and quadratic along the rising edges, so its extremes lie on those.
#[inline(always)]
fn validity_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>, middle: &Middle<R>) {
    let mut bounds = Bounds { least: kernel.zero, greatest: kernel.zero };
    if wants_straight_bounds(kernel) {
        let mixed_normal = (middle.face.normal - wedge.bottom.face.normal - wedge.top.face.normal) * 0.5;
        let extremes = each!(k in 3 => {
            // Along a rising edge its Bernstein coefficients are these three.
            let bottom = wedge.bottom.determinants[k];
            let control = mixed_normal.dot(wedge.rising[k]);
            let top = wedge.top.determinants[k];

            // The parabola turns between the ends if both lie on the same side of the control value.
            let first = bottom - control;
            let second = top - control;
            let turns = (first * second).above(0.0);
            R::select(turns, bottom - first.squared() / (first + second), bottom)
        });
        let at_corners = both_ends(wedge.bottom.determinants, wedge.top.determinants);
        bounds.least = wedge.least_determinant.min(least(extremes));
        bounds.greatest = greatest(at_corners).max(greatest(extremes));
    }
    put_validity(kernel, bounds);
}

/// TAU's quality, from the 18 tets that join an edge of a face to the centres of the face and the wedge.
#[inline(always)]
fn tau_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>, middle: &Middle<R>, volume: R) {
    if !kernel.wants(&[Metric::Tau, Metric::TauPrinted]) {
        return;
    }
    // Take each part over the mean part. The three parts on an end are equal.
    let over_mean = kernel.constant(18.0).over(volume, 0.0);
    let on_bottom = wedge.bottom.face.normal.dot(middle.axis) * over_mean / 108.0;
    let on_top = wedge.top.face.normal.dot(middle.axis) * over_mean / 108.0;
    let mut smallest = on_bottom.min(on_top);
    let mut part_product = (on_bottom * on_top).cubed();
    for side in 0..3 {
        let triple_products = side_parts(wedge, middle, side);
        let parts = each!(k in 4 => triple_products[k] * over_mean / 288.0);
        smallest = smallest.min(least(parts));
        part_product = part_product * product(parts);
    }

    // The evenness is their geometric mean, the 18th root of that product.
    let evenness = cbrt(cbrt(part_product)).sqrt().or_else(smallest.above(0.0), 0.0);

    // An upright, equilateral wedge with the same middle edges and axis has this volume.
    let ideal_volume = sum(middle.face.squares) * middle.axis.norm() / (48.0 * SQRT_3);
    let over_ideal = evenness.over(ideal_volume, 0.0);
    emit!(kernel, TauPrinted, over_ideal * volume);

    // In place of V this takes the volume of the prism on the middle section, so that a twist gains nothing.
    emit!(kernel, Tau, {
        let ratio = over_ideal * middle.face.normal.dot(middle.axis) / 24.0;
        cbrt(ratio).squared().at_most(1.0)
    });
}

/// The four parts on a side, each 288 times its volume. Each factor has edges of one direction, so thin layers keep
/// their digits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn side_parts<R: Real>(wedge: &Wedge<R>, middle: &Middle<R>, side: usize) -> [R; 4] {
    let first_rising = wedge.rising[side];
    let second_rising = wedge.rising[(side + 1) % 3];
    // This points from the side to the opposite rising edge.
    let inwards = middle.face.edges[(side + 1) % 3] - middle.face.edges[(side + 2) % 3];

    let for_lying = inwards.cross(first_rising + second_rising);
    let for_rising = middle.face.edges[side].cross(inwards);
    [
        wedge.bottom.face.edges[side].dot(for_lying),
        wedge.top.face.edges[side].dot(for_lying),
        for_rising.dot(first_rising),
        for_rising.dot(second_rising),
    ]
}

/// T is sampled at the six corners.
#[inline(always)]
fn tmop_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, wedge: &Wedge<R>) {
    if !kernel.plan.wants_tmop() {
        return;
    }
    for corner in 0..3 {
        put_sample(kernel, corner, corner_sample(&wedge.bottom, corner, wedge.rising[corner]));
        put_sample(kernel, 3 + corner, corner_sample(&wedge.top, corner, wedge.rising[corner]));
    }
}

/// The columns of T are an edge of the end, twice the median to that edge over √3, and the rising edge.
#[cfg_attr(not(debug_assertions), inline(always))]
fn corner_sample<R: Real>(end: &End<R>, corner: usize, rising: Vector<R>) -> Invariants<R> {
    let edges = &end.face.edges;
    let first = edges[corner];
    let second = (edges[(corner + 1) % 3] - edges[(corner + 2) % 3]) * (1.0 / SQRT_3);

    // The end's own normal keeps its digits where the cross product of the first two columns would not.
    let of_end = end.face.normal.square() * (4.0 / 3.0);
    let of_sides = first.cross(rising).square() + second.cross(rising).square();
    Invariants {
        norm_square: first.square() + second.square() + rising.square(),
        adjugate_square: of_end + of_sides,
        determinant: end.determinants[corner] * (2.0 / SQRT_3),
    }
}
