//! The least value along a line of coefficients.
//!
//! Along an edge's direction the coefficients form lines, each of which is a polynomial of one variable. The
//! determinant is a weighted mean of these, so their least value bounds it, and on an edge it is one of them.

use super::bounds::Enclosure;
use super::subdivision::Basis;
use crate::kernels::each::each;
use crate::kernels::real::Real;

/// A closed form is lowered by this share of its line's range, so that rounding cannot lift a determinant that touches
/// 0 above it.
const ROUNDING: f64 = 2e-15;

/// After so many halvings, the coefficients of a line are within a millionth of its sag of its values.
const LINE_HALVINGS: usize = 10;

/// Tightens the enclosure that the coefficients gave of the least value of a polynomial times a sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn along_lines<R: Real>(
    space: &impl Basis,
    coefficients: &[R],
    sign: f64,
    first: Enclosure<R>,
    largest: R,
) -> Enclosure<R> {
    let Enclosure { mut low, mut attained } = first;
    for lines in space.lines() {
        let mut lowest = low.splat(f64::INFINITY);
        for line in lines.as_ref() {
            let line = line.as_ref();
            let own = match line.len() {
                3 => Enclosure::exact(least_of_quadratic(each!(k in 3 => coefficients[line[k]] * sign))),
                4 => Enclosure::exact(least_of_cubic(each!(k in 4 => coefficients[line[k]] * sign))),
                5 => least_by_halving(each!(k in [0, 1, 2, 3, 4] => coefficients[line[k]] * sign), attained, largest),
                6 => least_by_halving(each!(k in 6 => coefficients[line[k]] * sign), attained, largest),
                // The coefficients bound any line, and a straight one exactly.
                _ => {
                    for &position in line {
                        lowest = lowest.min(coefficients[position] * sign);
                    }
                    continue;
                }
            };
            lowest = lowest.min(own.low);
            let is_on_edge = space.vertices().contains(&line[0]);
            if is_on_edge {
                attained = attained.min(own.attained);
            }
        }
        low = low.max(lowest);
    }
    Enclosure { low: low.min(attained), attained }
}

/// The least value of a quadratic, from its coefficients.
#[cfg_attr(not(debug_assertions), inline(always))]
fn least_of_quadratic<R: Real>([start, control, end]: [R; 3]) -> R {
    // A parabola dips below both ends only if the control value does.
    let fall = (start - control).at_least(0.0);
    let rise = (end - control).at_least(0.0);
    let share = rise / (fall + rise).at_least(f64::MIN_POSITIVE);
    start.min(end).min(control + fall * (1.0 - ROUNDING) * share)
}

/// The least value of a cubic, from its coefficients.
#[cfg_attr(not(debug_assertions), inline(always))]
fn least_of_cubic<R: Real>(line: [R; 4]) -> R {
    // The derivative is a quadratic with these coefficients, scaled so that their products stay in range.
    let steps = each!(k in 3 => line[k + 1] - line[k]);
    let steepest = steps[0].abs().max(steps[1].abs()).max(steps[2].abs());
    let factor = steepest.splat(1.0) / steepest.at_least(f64::MIN_POSITIVE);
    let slopes = each!(k in 3 => steps[k] * factor);
    let linear = slopes[1] - slopes[0];
    let quadratic = slopes[2] - slopes[1] - linear;
    let root = (slopes[1].squared() - slopes[0] * slopes[2]).at_least(0.0).sqrt();

    // Take the zero at which it rises, by the formula in which nothing cancels.
    let numerator = R::select(linear.above(0.0), -slopes[0], root - linear);
    let denominator = R::select(linear.above(0.0), root + linear, quadratic);
    let at = numerator.over(denominator, 0.0);

    let three = each!(k in 3 => line[k] + steps[k] * at);
    let two = each!(k in 2 => three[k] + (three[k + 1] - three[k]) * at);
    let dip = two[0] + (two[1] - two[0]) * at - steepest * ROUNDING;
    line[0].min(line[3]).min(dip.or_else(at.above(0.0) & at.below(1.0), f64::INFINITY))
}

/// Encloses the least value of a line that has no closed form. It is halved again and again, and of the higher half
/// only the least coefficient is kept. That is its least value if the line is convex.
#[cfg_attr(not(debug_assertions), inline(always))]
fn least_by_halving<R: Real, const N: usize>(mut line: [R; N], attained: R, largest: R) -> Enclosure<R> {
    let mut low = line_low(&line);
    let mut dropped = low.splat(f64::INFINITY);
    for _ in 0..LINE_HALVINGS {
        // A lane that is tight stays as it is, so that its bound does not depend on the other lanes.
        let is_loose = Enclosure { low, attained }.is_loose(largest);
        if !R::any(is_loose) {
            break;
        }

        // Each level takes the means of neighbours, and leaves a coefficient of each half at its ends.
        let mut near = line;
        let mut far = line;
        for (level, coefficient) in near.iter_mut().enumerate().skip(1) {
            for at in 0..N - level {
                far[at] = (far[at] + far[at + 1]) * 0.5;
            }
            *coefficient = far[0];
        }

        let near_low = line_low(&near);
        let far_low = line_low(&far);
        for at in 0..N {
            line[at] = R::select(is_loose, R::select(near_low.less(far_low), near[at], far[at]), line[at]);
        }
        low = R::select(is_loose, near_low.min(far_low), low);
        dropped = dropped.min(near_low.max(far_low).or_else(is_loose, f64::INFINITY));
    }
    Enclosure { low: low.min(dropped), attained: line[0].min(line[N - 1]) }
}

/// The least coefficient of a line.
#[cfg_attr(not(debug_assertions), inline(always))]
fn line_low<R: Real, const N: usize>(line: &[R; N]) -> R {
    let mut low = line[0];
    for &coefficient in &line[1..] {
        low = low.min(coefficient);
    }
    low
}
