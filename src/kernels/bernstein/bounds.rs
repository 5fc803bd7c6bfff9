//! Bounds of a determinant from its Bernstein coefficients.

use super::lines::along_lines;
use super::subdivision::{Basis, Goal, Search};
use super::{COARSE_TIGHTNESS, TIGHTNESS};
use crate::kernels::real::Real;
use crate::metric::Metric;
use crate::plan::Plan;

/// A lower and an upper bound of the Jacobian determinant over a whole element.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<R> {
    pub(crate) least: R,
    pub(crate) greatest: R,
}

/// The least value of a polynomial lies between a bound and a value that it attains.
#[derive(Clone, Copy)]
pub(super) struct Enclosure<R> {
    pub(super) low: R,
    pub(super) attained: R,
}

impl<R: Real> Enclosure<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn exact(least: R) -> Self {
        Self { low: least, attained: least }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn gap(self) -> R {
        self.attained - self.low
    }

    /// Whether the gap exceeds the tolerance, for a polynomial whose largest coefficient has this magnitude.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_loose(self, largest: R) -> R::Mask {
        tolerance(self.attained, largest).less(self.gap())
    }

    /// Whether the least value may be positive, but need not be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn sign_is_open(self) -> R::Mask {
        self.attained.above(0.0) & !self.low.above(0.0)
    }

    /// Whether a bound must be refined. Only the lower one decides an element's status.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_unfinished(self, side: Side, largest: R) -> R::Mask {
        match side {
            Side::Lower => self.is_loose(largest) | self.sign_is_open(),
            Side::Upper => self.is_loose(largest),
        }
    }
}

/// How far a bound may lie below an attained value. The largest coefficient keeps that from vanishing.
#[cfg_attr(not(debug_assertions), inline(always))]
fn tolerance<R: Real>(attained: R, largest: R) -> R {
    attained.abs().max(largest * 0.01) * TIGHTNESS
}

/// The magnitudes by which the tightness of a polynomial's bounds is judged.
#[derive(Clone, Copy)]
struct Magnitudes<R> {
    largest: R,
    high_vertex: R,
}

/// Which of the two bounds is meant.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower,
    Upper,
}

/// The bounds of the polynomial with these coefficients. The lower one is positive if the polynomial is; the upper one
/// is tight only if the plan wants the ratio.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn bounds_of<R: Real>(plan: &Plan, space: &impl Basis, coefficients: &[R]) -> Bounds<R> {
    let mut low = coefficients[0];
    let mut high = coefficients[0];
    for &coefficient in coefficients {
        low = low.min(coefficient);
        high = high.max(coefficient);
    }

    // The polynomial attains its coefficients at the vertices, so each true extreme lies between the extreme
    // coefficient and the extreme vertex.
    let mut low_vertex = coefficients[0];
    let mut high_vertex = coefficients[0];
    for &vertex in space.vertices() {
        low_vertex = low_vertex.min(coefficients[vertex]);
        high_vertex = high_vertex.max(coefficients[vertex]);
    }

    let magnitudes = Magnitudes { largest: high.max(-low), high_vertex };
    let least = refine(space, coefficients, Side::Lower, Enclosure { low, attained: low_vertex }, magnitudes);
    if plan.wants(&[Metric::JacobianRatio]) {
        // The greatest value of a polynomial is the least of its negative.
        high = -refine(space, coefficients, Side::Upper, Enclosure { low: -high, attained: -high_vertex }, magnitudes);
    }
    Bounds { least, greatest: high }
}

/// A tight lower bound of the polynomial, or for the upper side of its negative. Each lane takes only the steps that it
/// needs: the coefficients, the lines, and a search.
#[cfg_attr(not(debug_assertions), inline(always))]
fn refine<R: Real>(
    space: &impl Basis,
    coefficients: &[R],
    side: Side,
    first: Enclosure<R>,
    magnitudes: Magnitudes<R>,
) -> R {
    let largest = magnitudes.largest;
    let needs_lines = first.is_unfinished(side, largest);
    if !R::any(needs_lines) {
        return first.low;
    }

    let sign = match side {
        Side::Lower => 1.0,
        Side::Upper => -1.0,
    };
    let second = along_lines(space, coefficients, sign, first, largest);
    let low = R::select(needs_lines, second.low, first.low);
    let needs_search = needs_lines & second.is_unfinished(side, largest);
    if !R::any(needs_search) {
        return low;
    }

    let mut search = Search::take();
    for &coefficient in coefficients {
        search.lanes.push((coefficient * sign).lanes());
    }
    let is_due = low.splat(1.0).or_else(needs_search, 0.0).lanes();
    let attained = second.attained.lanes();
    let coarse = (magnitudes.high_vertex.abs().max(largest * 0.01) * COARSE_TIGHTNESS).lanes();
    let largest = largest.lanes();
    let mut lows = low.lanes();
    for lane in 0..R::LANES {
        if is_due[lane] > 0.0 {
            let goal = Goal { largest: largest[lane], coarse_gap: coarse[lane], decides_sign: side == Side::Lower };
            lows[lane] = lows[lane].max(search.least(space, lane, attained[lane], goal));
        }
    }
    search.put_back();
    low.load(&lows)
}
