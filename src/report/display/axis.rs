//! The axis along which a metric's values are charted.

use crate::metric::Unit;
use crate::stats::MetricSummary;

/// An axis is logarithmic only if its ends are further apart than this factor.
const MAX_LINEAR_SPAN: f64 = 20.0;

/// Where values lie between the two ends of a chart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    /// What is added to a value before its logarithm is taken; `None` on a linear axis.
    shift: Option<f64>,
}

impl Axis {
    /// Covers the values of one metric in one or more families, and what they should be compared with.
    pub(super) fn of<'a>(summaries: impl IntoIterator<Item = &'a MetricSummary>) -> Self {
        let mut low = f64::INFINITY;
        let mut high = f64::NEG_INFINITY;
        let mut shift = None;
        for summary in summaries {
            shift = logarithmic_shift(summary);
            for value in values_to_cover(summary) {
                if value.is_finite() {
                    low = low.min(value);
                    high = high.max(value);
                }
            }
        }
        if low >= high {
            low = 0.0;
            high = 1.0;
        }
        let is_wide = |shift: &f64| low + shift > 0.0 && high + shift > MAX_LINEAR_SPAN * (low + shift);
        Self { low, high, shift: shift.filter(is_wide) }
    }

    pub(super) fn is_logarithmic(&self) -> bool {
        self.shift.is_some()
    }

    /// A value on the scale along which the axis is even.
    fn scaled(&self, value: f64) -> f64 {
        match self.shift {
            Some(shift) => (value + shift).ln(),
            None => value,
        }
    }

    /// Where a value lies, from 0 at the low end to 1 at the high one.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let low = self.scaled(self.low);
        let high = self.scaled(self.high);
        let value = self.scaled(value.max(self.low).min(self.high));
        (value - low) / (high - low)
    }

    /// The value that lies at a [`fraction`](Self::fraction) of the axis.
    pub(super) fn value(&self, fraction: f64) -> f64 {
        // The low end is often 0, where the rounding of the logarithm would show.
        if fraction == 0.0 {
            return self.low;
        }
        let scaled = self.scaled(self.low) * (1.0 - fraction) + self.scaled(self.high) * fraction;
        match self.shift {
            Some(shift) => scaled.exp() - shift,
            None => scaled,
        }
    }
}

/// The extremes of a metric's values, and the figures that give them a context.
fn values_to_cover(summary: &MetricSummary) -> Vec<f64> {
    let definition = summary.definition();
    let mut values = Vec::new();
    if let (Some(min), Some(max)) = (summary.min(), summary.max()) {
        values.extend([min, max]);
    }
    if definition.unit().length_power() == 0 {
        let (normal_low, normal_high) = definition.normal().into_inner();
        values.push(normal_low.max(0.0));
        values.push(if normal_high.is_finite() { normal_high } else { normal_low + 1.0 });
        if let Some(acceptable) = definition.acceptable() {
            values.push(acceptable.end().min(normal_high));
        }
    } else if let Some(mean) = summary.mean() {
        // This leaves room on both sides of a size that all elements share.
        values.extend([0.75 * mean, 1.25 * mean]);
    }
    values
}

/// The shift that a logarithmic axis would have, for sizes and for ratios without an upper bound.
fn logarithmic_shift(summary: &MetricSummary) -> Option<f64> {
    let definition = summary.definition();
    let (normal_low, normal_high) = definition.normal().into_inner();
    if definition.unit().length_power() != 0 {
        Some(0.0)
    } else if definition.unit() == Unit::Ratio && normal_high.is_infinite() {
        Some(1.0 - normal_low)
    } else {
        None
    }
}
