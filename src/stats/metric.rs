//! The statistics of one metric.

use serde::{Deserialize, Serialize};

use super::histogram::Bins;
use super::{Histogram, Moments, RankedElement, Ranking, Scale, WorstList};
use crate::mesh::Family;
use crate::metric::{Definition, Metric};

/// The statistics of one metric over the elements of one family, or over the nodes. Unbounded values are
/// counted, and come first among the worst, but are left out of the extremes, mean, variance and histogram.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MetricSummary {
    #[serde(with = "by_name")]
    definition: &'static Definition,
    pub(crate) moments: Moments,
    pub(crate) unbounded: u64,
    /// Bounded values outside the acceptable range.
    pub(crate) outside: u64,
    pub(crate) bins: Bins,
    pub(crate) worst: WorstList,
}

impl MetricSummary {
    pub(crate) fn new(definition: &'static Definition) -> Self {
        let (moments, bins, worst) = Default::default();
        Self { definition, moments, unbounded: 0, outside: 0, bins, worst }
    }

    /// The metric's row of the catalogue.
    pub fn definition(&self) -> &'static Definition {
        self.definition
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.definition.metric()
    }

    /// The number of values, the unbounded ones included.
    pub fn count(&self) -> u64 {
        self.moments.count.saturating_add(self.unbounded)
    }

    fn bounded(&self) -> Option<&Moments> {
        Some(&self.moments).filter(|moments| moments.count > 0)
    }

    /// The lowest value; `None` if all are unbounded.
    pub fn min(&self) -> Option<f64> {
        self.bounded().map(|moments| moments.min)
    }

    /// The highest value; `None` if all are unbounded.
    pub fn max(&self) -> Option<f64> {
        self.bounded().map(|moments| moments.max)
    }

    /// The mean; `None` if all are unbounded.
    pub fn mean(&self) -> Option<f64> {
        self.bounded().map(|moments| moments.mean.max(moments.min).min(moments.max))
    }

    /// The unbiased variance; 0 for one value, and `None` if all are unbounded.
    pub fn variance(&self) -> Option<f64> {
        self.bounded().map(|moments| moments.squares / (moments.count - 1).max(1) as f64)
    }

    /// The number of values outside the acceptable range, the unbounded ones included; `None` where
    /// there is no such range.
    pub fn unacceptable(&self) -> Option<u64> {
        self.definition.acceptable().map(|_| self.outside.saturating_add(self.unbounded))
    }

    /// The number of unbounded values.
    pub fn unbounded(&self) -> u64 {
        self.unbounded
    }

    /// The distribution.
    pub fn histogram(&self) -> Histogram {
        self.bins.histogram(Scale::of(self.definition), self.moments.min, self.moments.max)
    }

    /// The worst elements, worst first; of equals, the one with the lower index.
    pub fn worst(&self) -> &[RankedElement] {
        self.worst.as_slice()
    }

    pub(super) fn merge(&mut self, other: &Self, offset: u64, keep: usize) {
        self.moments.merge(&other.moments);
        self.unbounded = self.unbounded.saturating_add(other.unbounded);
        self.outside = self.outside.saturating_add(other.outside);
        self.bins.merge(&other.bins);
        self.worst.merge(&other.worst, offset, Ranking::of(self.definition), keep);
    }

    pub(super) fn is_consistent(&self) -> bool {
        let Moments { count, min, max, squares, .. } = self.moments;
        self.bins.fit(Scale::of(self.definition), count) && min <= max && squares >= 0.0 && self.outside <= count
    }
}

mod by_name {
    use serde::de::Error;
    use serde::{Deserializer, Serializer};

    use super::*;

    pub(super) fn serialize<S: Serializer>(definition: &&Definition, serializer: S) -> Result<S::Ok, S::Error> {
        (definition.family(), definition.metric()).serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<&'static Definition, D::Error> {
        let (family, metric) = <(Family, Metric)>::deserialize(deserializer)?;
        Definition::find(family, metric)
            .or(Definition::of_nodes(metric))
            .ok_or_else(|| D::Error::custom(format!("{family} has no metric {metric}")))
    }
}
