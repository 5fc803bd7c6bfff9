//! The statistics of one metric.

use serde::{Deserialize, Serialize};

use super::histogram::Bins;
use super::stored::Inconsistent;
use super::{Histogram, Moments, RankedElement, Ranking, Scale, WorstList};
use crate::metric::{Definition, Metric};

/// The statistics of one metric over the elements of one family, or over the faces or the nodes. Unbounded values
/// are counted, and come first among the worst, but are left out of the extremes, mean, variance and histogram.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredMetric")]
pub struct MetricSummary {
    #[serde(serialize_with = "by_name::serialize")]
    definition: &'static Definition,
    pub(crate) moments: Moments,
    pub(crate) unbounded: u64,
    /// The number of bounded values outside the acceptable range.
    pub(crate) outside: u64,
    pub(crate) bins: Bins,
    pub(crate) worst: WorstList,
}

impl MetricSummary {
    pub(crate) fn new(definition: &'static Definition) -> Self {
        Self {
            definition,
            moments: Moments::default(),
            unbounded: 0,
            outside: 0,
            bins: Bins::default(),
            worst: WorstList::default(),
        }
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
        (self.moments.count > 0).then_some(&self.moments)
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

    /// Adds a summary of the same metric, whose indices count from `offset`.
    fn merge(&mut self, other: &Self, offset: u64, keep: usize) {
        self.moments.merge(&other.moments);
        self.unbounded = self.unbounded.saturating_add(other.unbounded);
        self.outside = self.outside.saturating_add(other.outside);
        self.bins.merge(&other.bins);
        self.worst.merge(&other.worst, offset, Ranking::of(self.definition), keep);
    }
}

/// Whether two lists summarise the same metrics, in the same order.
pub(super) fn have_same_metrics(one: &[MetricSummary], other: &[MetricSummary]) -> bool {
    one.iter().map(MetricSummary::metric).eq(other.iter().map(MetricSummary::metric))
}

/// Adds summaries of the same metrics, whose indices count from `offset`.
pub(super) fn merge_metrics(metrics: &mut [MetricSummary], more: &[MetricSummary], offset: u64, keep: usize) {
    for (own, other) in metrics.iter_mut().zip(more) {
        own.merge(other, offset, keep);
    }
}

/// A [`MetricSummary`] as it is read, before it is checked.
#[derive(Deserialize)]
#[serde(rename = "MetricSummary")]
struct StoredMetric {
    #[serde(deserialize_with = "by_name::deserialize")]
    definition: &'static Definition,
    moments: Moments,
    unbounded: u64,
    outside: u64,
    bins: Bins,
    worst: WorstList,
}

impl TryFrom<StoredMetric> for MetricSummary {
    type Error = Inconsistent;

    fn try_from(stored: StoredMetric) -> Result<Self, Inconsistent> {
        let StoredMetric { definition, moments, unbounded, outside, bins, worst } = stored;
        Inconsistent::unless(bins.fit(Scale::of(definition), moments.count), "a histogram does not hold its values")?;
        Inconsistent::unless(moments.min <= moments.max, "a minimum lies above its maximum")?;
        Inconsistent::unless(moments.squares >= 0.0, "a variance is negative")?;
        Inconsistent::unless(outside <= moments.count, "more values are outside a range than there are")?;
        Ok(Self { definition, moments, unbounded, outside, bins, worst })
    }
}

/// A definition is stored as the names of its subject and its metric.
mod by_name {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::mesh::Family;
    use crate::metric::{Definition, Domain, Metric, Subject};

    pub(super) fn serialize<S: Serializer>(definition: &&Definition, serializer: S) -> Result<S::Ok, S::Error> {
        // Compact formats number the families, and have no number for another subject.
        if serializer.is_human_readable() {
            (definition.subject().name(), definition.metric()).serialize(serializer)
        } else {
            (definition.family(), definition.metric()).serialize(serializer)
        }
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<&'static Definition, D::Error> {
        let (name, metric) = if deserializer.is_human_readable() {
            <(String, Metric)>::deserialize(deserializer)?
        } else {
            <(Family, Metric)>::deserialize(deserializer).map(|(family, metric)| (family.to_string(), metric))?
        };
        // Only a metric of cells needs its subject's name. Format 1 lists the metrics of nodes under `quad`.
        let subject = match metric.domain() {
            Domain::Cell => name.parse().ok().map(Subject::Cells),
            Domain::Face => Some(Subject::Faces),
            Domain::Node => Some(Subject::Nodes),
        };
        let definition = subject.and_then(|subject| Definition::of(subject, metric));
        definition.ok_or_else(|| D::Error::custom(format!("{} has no metric {metric}", name.escape_debug())))
    }
}
