//! The range of values that the colours, the legend and the histogram span.

use std::cmp::Reverse;

use crate::live::Statistics;
use crate::metric::{Better, Definition, Metric};
use crate::report::color::ColorMap;
use crate::report::display::words;
use crate::stats::MetricSummary;

/// A spread of positive values beyond which a few outliers would take up all the colours.
const LOGARITHMIC_FROM: f64 = 30.0;

/// It stays as it is during edits, so that only the elements that change take another colour.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub(super) metric: Metric,
    /// The metric's row for each family of the mesh that has one, the main family's first.
    pub(super) definitions: Vec<&'static Definition>,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) logarithmic: bool,
}

pub(super) fn summaries(statistics: &Statistics, metric: Metric) -> impl Iterator<Item = &MetricSummary> {
    statistics.families().iter().filter_map(move |family| family.metric(metric))
}

/// The least and the greatest bounded value.
pub(super) fn span(statistics: &Statistics, metric: Metric) -> Option<[f64; 2]> {
    let spans = summaries(statistics, metric).filter_map(|summary| Some([summary.min()?, summary.max()?]));
    spans.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The end of the acceptable range on the bad side.
fn limit(definition: &Definition) -> Option<f64> {
    let (low, high) = definition.acceptable()?.into_inner();
    Some(if definition.better() == Better::Higher { low } else { high }).filter(|limit| limit.is_finite())
}

impl Scale {
    /// Spans the values and, for a metric without a unit of length, its ideal and the limit of what is acceptable.
    pub(super) fn of(statistics: &Statistics, metric: Metric) -> Self {
        let mut present: Vec<_> = summaries(statistics, metric).collect();
        present.sort_by_key(|summary| Reverse((summary.definition().family().dimension(), summary.count())));
        let definitions: Vec<_> = present.iter().map(|summary| summary.definition()).collect();
        let pure = definitions.iter().filter(|row| row.unit().length_power() == 0);
        let marks = pure.flat_map(|row| [limit(row), row.ideal()]).flatten();
        let values = span(statistics, metric).into_iter().flatten();
        let (low, high) = match super::vector::extent(values.chain(marks)) {
            // Less is the rounding of equal values.
            [low, high] if high - low > 1e-4 * low.abs().max(high.abs()) => (low, high),
            [low, _] if low.is_normal() => (low - low.abs() / 2.0, low + low.abs() / 2.0),
            _ => (0.0, 1.0),
        };
        // Negative values mean inversion, which has a colour of its own, so the scale is kept for the others.
        let is_signed = definitions.iter().all(|row| row.better() == Better::Higher && limit(row) >= Some(0.0));
        let low = if is_signed && statistics.invalid() > 0 && high > 0.0 { low.max(0.0) } else { low };
        let is_open = definitions.iter().any(|row| row.normal().end().is_infinite());
        Self { metric, definitions, low, high, logarithmic: is_open && low > 0.0 && high > LOGARITHMIC_FROM * low }
    }

    pub(super) fn higher_is_better(&self) -> bool {
        self.definitions.first().is_some_and(|row| row.better() == Better::Higher)
    }

    /// The main family's limit of what is acceptable.
    pub(super) fn limit(&self) -> Option<f64> {
        limit(self.definitions.first()?)
    }

    pub(super) fn colors(&self) -> ColorMap {
        let (good, bad) = if self.higher_is_better() { (self.high, self.low) } else { (self.low, self.high) };
        ColorMap::new(good, bad).logarithmic(self.logarithmic)
    }

    /// From 0 at the low end to 1 at the high end, where what lies beyond them also goes.
    pub(super) fn position(&self, value: f64) -> f32 {
        let warp = |value: f64| if self.logarithmic { value.ln() } else { value };
        let from_low = warp(value.clamp(self.low, self.high)) - warp(self.low);
        (from_low / (warp(self.high) - warp(self.low))) as f32
    }

    pub(super) fn value(&self, position: f32) -> f64 {
        let (low, high, position) = (self.low, self.high, f64::from(position));
        if self.logarithmic { low * (high / low).powf(position) } else { low + (high - low) * position }
    }

    /// Whether another scale reaches visibly beyond this one, or leaves much of it unused.
    pub(super) fn differs_from(&self, other: &Self) -> bool {
        let within = |from: f32, to: f32| self.value(from)..=self.value(to);
        !within(-0.001, 0.05).contains(&other.low) || !within(0.95, 1.001).contains(&other.high)
    }

    /// Round values between the ends.
    pub(super) fn ticks(&self) -> Vec<f64> {
        let multiples = |low: f64, high: f64, step: f64| {
            ((low / step).ceil() as i64..=(high / step).floor() as i64).map(move |count| count as f64 * step)
        };
        if self.logarithmic {
            let [low, high] = [self.low, self.high].map(f64::log10);
            let digits: &[f64] = if high - low < 2.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let decades = multiples(low.floor(), high, ((high - low) / 5.0).ceil()).map(|power| 10_f64.powf(power));
            let round = decades.flat_map(|decade| digits.iter().map(move |digit| digit * decade));
            return round.filter(|value| (self.low..=self.high).contains(value)).collect();
        }
        let least = (self.high - self.low) / 7.0;
        let decade = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= least).unwrap_or(10.0) * decade;
        multiples(self.low, self.high, step).collect()
    }

    /// The acceptable ranges in words, each with a row that has it. Families are named where they differ.
    pub(super) fn acceptable(&self) -> Vec<(String, &'static Definition)> {
        let mut groups: Vec<Vec<&'static Definition>> = Vec::new();
        for &row in &self.definitions {
            match groups.iter_mut().find(|group| words::acceptable(group[0]) == words::acceptable(row)) {
                Some(group) => group.push(row),
                None => groups.push(vec![row]),
            }
        }
        let describe = |group: &Vec<&'static Definition>| {
            let names: Vec<_> = group.iter().map(|row| row.family().name()).collect();
            let whose = if groups.len() > 1 { format!(" ({})", names.join(", ")) } else { String::new() };
            Some((format!("acceptable: {}{whose}", words::acceptable(group[0])?), group[0]))
        };
        groups.iter().filter_map(describe).collect()
    }
}
