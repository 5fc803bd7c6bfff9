//! Limits as the plain numbers with which kernels and statistics compare values.

use std::ops::RangeInclusive;

use super::Metric;

/// The relative rounding that a comparison of an f64 value with a limit forgives.
pub(crate) const F64_SLACK: f64 = 1e-11;

/// The values from `low` to `high`, both included. An open end is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Interval {
    pub(crate) const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// The interval with each end moved out by [`F64_SLACK`] of itself, since regular meshes put every element
    /// exactly on an end: a right angle, or a scaled Jacobian of 1.
    pub(crate) fn forgiving_rounding(self) -> Self {
        Self { low: self.low - self.low.abs() * F64_SLACK, high: self.high + self.high.abs() * F64_SLACK }
    }

    /// Whether a value lies outside. It has no branch, so that loops over it vectorise.
    #[inline(always)]
    pub(crate) fn excludes(self, value: f64) -> bool {
        (value < self.low) | (value > self.high)
    }

    pub(super) fn to_range(self) -> RangeInclusive<f64> {
        self.low..=self.high
    }
}

/// A requirement's comparison in the form that backends count: a value passes if `sign * value >= least`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// The position of the requirement in its request.
    pub(crate) requirement: usize,
    pub(crate) metric: Metric,
    pub(crate) sign: f64,
    pub(crate) least: f64,
    /// Values of this magnitude are unbounded, and fail whatever their sign.
    pub(crate) unbounded_from: f64,
}

impl Limit {
    #[inline(always)]
    pub(crate) fn passes(&self, value: f64) -> bool {
        (self.sign * value >= self.least) & (value.abs() < self.unbounded_from)
    }
}
