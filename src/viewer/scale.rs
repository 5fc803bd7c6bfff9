//! The range of values that the colours, the legend and the histogram span.

use std::cmp::Reverse;

use super::geometry::Span;
use crate::live::Statistics;
use crate::metric::{Better, Definition, Metric};
use crate::report::color::ColorMap;
use crate::report::display::words;
use crate::stats::MetricSummary;

/// A spread of positive values beyond which a few outliers would take up all the colours.
const LOGARITHMIC_FROM: f64 = 30.0;
/// A relative spread up to which values are taken to be equal but for rounding.
const EQUAL_WITHIN: f64 = 1e-4;
/// The share of a scale by which a value must pass one of its ends to count as beyond it.
const VISIBLY_BEYOND: f32 = 0.001;
/// The share of a scale that may lie unused at each end before another is offered.
const MAX_UNUSED: f32 = 0.05;
/// The leading digits of round numbers.
const ROUND_DIGITS: [f64; 3] = [1.0, 2.0, 5.0];

/// The metric on show, and the values at the two ends of its colours.
///
/// A scale stays as it is during edits, so that only the elements that change take another colour.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub(super) metric: Metric,
    /// The metric's definition for each family of the mesh that has one. The main family, which has the highest
    /// dimension and then the most elements, comes first.
    pub(super) definitions: Vec<&'static Definition>,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) logarithmic: bool,
}

/// An acceptable range that some families share.
pub(super) struct AcceptableRange {
    /// The range in words, with the families if others have another.
    pub(super) text: String,
    /// The definition for one of the families.
    pub(super) definition: &'static Definition,
}

/// The summary of a metric for each family that has it.
pub(super) fn summaries(statistics: &Statistics, metric: Metric) -> impl Iterator<Item = &MetricSummary> {
    statistics.families().iter().filter_map(move |family| family.metric(metric))
}

/// The span of a metric's bounded values, which is empty if there are none.
pub(super) fn value_span(statistics: &Statistics, metric: Metric) -> Span {
    let extremes = summaries(statistics, metric).flat_map(|summary| [summary.min(), summary.max()]);
    Span::of(extremes.flatten())
}

/// The end of the acceptable range on the bad side.
fn limit(definition: &Definition) -> Option<f64> {
    let acceptable = definition.acceptable()?;
    let end = if definition.better() == Better::Higher { *acceptable.start() } else { *acceptable.end() };
    end.is_finite().then_some(end)
}

/// Gives a span some width if it has none.
fn widened(span: Span) -> Span {
    let Span { low, high } = span;
    if span.width() > EQUAL_WITHIN * low.abs().max(high.abs()) {
        span
    } else if low.is_normal() {
        Span { low: low - low.abs() / 2.0, high: low + low.abs() / 2.0 }
    } else {
        Span { low: 0.0, high: 1.0 }
    }
}

/// The multiples of a step from `low` to `high`.
fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil() as i64;
    let last = (high / step).floor() as i64;
    (first..=last).map(move |count| count as f64 * step)
}

impl Scale {
    /// Spans the values and, for a metric without a unit of length, its ideal and the limit of what is acceptable.
    pub(super) fn of(statistics: &Statistics, metric: Metric) -> Self {
        let mut present: Vec<_> = summaries(statistics, metric).collect();
        present.sort_by_key(|summary| Reverse((summary.definition().family().dimension(), summary.count())));
        let definitions: Vec<_> = present.iter().map(|summary| summary.definition()).collect();

        let mut span = value_span(statistics, metric);
        for definition in definitions.iter().filter(|definition| definition.unit().length_power() == 0) {
            for mark in [limit(definition), definition.ideal()].into_iter().flatten() {
                span.include(mark);
            }
        }
        let Span { mut low, high } = widened(span);

        // Negative values mean inversion, which has a colour of its own, so the scale is kept for the others.
        let is_negative_if_inverted =
            |definition: &&Definition| definition.better() == Better::Higher && limit(definition) >= Some(0.0);
        if definitions.iter().all(is_negative_if_inverted) && statistics.invalid() > 0 && high > 0.0 {
            low = low.max(0.0);
        }
        let has_no_maximum = definitions.iter().any(|definition| definition.normal().end().is_infinite());
        let logarithmic = has_no_maximum && low > 0.0 && high > LOGARITHMIC_FROM * low;
        Self { metric, definitions, low, high, logarithmic }
    }

    pub(super) fn higher_is_better(&self) -> bool {
        self.definitions.first().is_some_and(|definition| definition.better() == Better::Higher)
    }

    /// The main family's limit of what is acceptable.
    pub(super) fn limit(&self) -> Option<f64> {
        limit(self.definitions.first()?)
    }

    pub(super) fn colors(&self) -> ColorMap {
        let colors = if self.higher_is_better() {
            ColorMap::new(self.high, self.low)
        } else {
            ColorMap::new(self.low, self.high)
        };
        colors.logarithmic(self.logarithmic)
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end. One beyond an end lies at that end.
    pub(super) fn position(&self, value: f64) -> f32 {
        let warp = |value: f64| if self.logarithmic { value.ln() } else { value };
        let from_low = warp(value.clamp(self.low, self.high)) - warp(self.low);
        (from_low / (warp(self.high) - warp(self.low))) as f32
    }

    /// The value at a position, which may lie beyond the ends.
    pub(super) fn value(&self, position: f32) -> f64 {
        let Self { low, high, .. } = *self;
        let position = f64::from(position);
        if self.logarithmic { low * (high / low).powf(position) } else { low + (high - low) * position }
    }

    /// Whether a value is visibly below the low end.
    pub(super) fn starts_after(&self, value: f64) -> bool {
        value < self.value(-VISIBLY_BEYOND)
    }

    /// Whether a value is visibly above the high end.
    pub(super) fn ends_before(&self, value: f64) -> bool {
        value > self.value(1.0 + VISIBLY_BEYOND)
    }

    /// Whether another scale reaches visibly beyond this one, or leaves much of it unused.
    pub(super) fn differs_from(&self, other: &Self) -> bool {
        let reaches_beyond = self.starts_after(other.low) || self.ends_before(other.high);
        let leaves_unused = other.low > self.value(MAX_UNUSED) || other.high < self.value(1.0 - MAX_UNUSED);
        reaches_beyond || leaves_unused
    }

    /// Round values between the ends.
    pub(super) fn ticks(&self) -> Vec<f64> {
        if self.logarithmic { self.logarithmic_ticks() } else { self.linear_ticks() }
    }

    /// The multiples of the least round step that cuts the scale into at most seven.
    fn linear_ticks(&self) -> Vec<f64> {
        let least_step = (self.high - self.low) / 7.0;
        let decade = 10_f64.powf(least_step.log10().floor());
        let digit = ROUND_DIGITS.into_iter().find(|digit| digit * decade >= least_step).unwrap_or(10.0);
        multiples(self.low, self.high, digit * decade).collect()
    }

    /// About five powers of ten, with round values between them if the scale is short.
    fn logarithmic_ticks(&self) -> Vec<f64> {
        let low_power = self.low.log10();
        let high_power = self.high.log10();
        let decades = high_power - low_power;
        let digits: &[f64] = if decades < 2.5 { &ROUND_DIGITS } else { &[1.0] };
        let mut ticks = Vec::new();
        for power in multiples(low_power.floor(), high_power, (decades / 5.0).ceil()) {
            ticks.extend(digits.iter().map(|digit| digit * 10_f64.powf(power)));
        }
        ticks.retain(|tick| (self.low..=self.high).contains(tick));
        ticks
    }

    /// The metric's acceptable ranges, each once.
    pub(super) fn acceptable(&self) -> Vec<AcceptableRange> {
        let mut groups: Vec<Vec<&'static Definition>> = Vec::new();
        for &definition in &self.definitions {
            match groups.iter_mut().find(|group| words::acceptable(group[0]) == words::acceptable(definition)) {
                Some(group) => group.push(definition),
                None => groups.push(vec![definition]),
            }
        }

        let mut ranges = Vec::new();
        for group in &groups {
            let definition = group[0];
            let Some(range) = words::acceptable(definition) else { continue };
            let mut text = format!("acceptable: {range}");
            if groups.len() > 1 {
                let families: Vec<_> = group.iter().map(|definition| definition.family().name()).collect();
                text += &format!(" ({})", families.join(", "));
            }
            ranges.push(AcceptableRange { text, definition });
        }
        ranges
    }
}
