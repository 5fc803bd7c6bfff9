//! Everything besides the mesh that a summary's values depend on.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::mesh::Family;
use crate::metric::{Aggregate, Metric, MetricSet, Samples, Target, Tmop, Weights};

/// The parameters of an evaluation, as far as its metrics use them. Summaries merge only if theirs are equal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Parameters {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reference_size: Option<f64>,
    /// The unit normal that the request fixed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) normal: Option<[f64; 3]>,
    /// What Verdict's size metrics were compared with.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) mean_size: BTreeMap<Family, f64>,
    /// What Knupp's size metrics and the mean TMOP target were compared with.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) mean_cell_size: BTreeMap<Family, f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) tmop: Option<TmopParameters>,
}

impl Parameters {
    /// Whether the values depend on the mesh alone.
    #[cfg(feature = "cli")]
    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl fmt::Display for Parameters {
    /// Writes one line of JSON.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self).map_err(|_| fmt::Error)?)
    }
}

/// The settings of the TMOP metrics that were evaluated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TmopParameters {
    target: TargetName,
    samples: SamplesName,
    aggregate: AggregateName,
    weights: BTreeMap<Metric, Weights>,
}

/// A [`Target`] without the sizes of single elements.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TargetName {
    Mean,
    Unit,
    PerElement,
    #[serde(untagged)]
    Size(f64),
}

/// [`Samples`] as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SamplesName {
    Corners,
    Gauss,
}

/// [`Aggregate`] as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum AggregateName {
    Mean,
    Max,
}

impl TmopParameters {
    /// `None` unless a TMOP metric is among those chosen.
    pub(crate) fn of(tmop: &Tmop, metrics: &MetricSet) -> Option<Self> {
        let chosen = || metrics.definitions().map(|definition| definition.metric());
        if !chosen().any(|metric| tmop.recipe(metric).is_some()) {
            return None;
        }
        Some(Self {
            target: match tmop.target {
                Target::Mean => TargetName::Mean,
                Target::Unit => TargetName::Unit,
                Target::Size(size) => TargetName::Size(size),
                Target::PerElement(_) => TargetName::PerElement,
            },
            samples: match tmop.samples {
                Samples::Corners => SamplesName::Corners,
                Samples::Gauss => SamplesName::Gauss,
            },
            aggregate: match tmop.aggregate {
                Aggregate::Mean => AggregateName::Mean,
                Aggregate::Max => AggregateName::Max,
            },
            weights: chosen().filter_map(|metric| Some((metric, tmop.weights(metric)?))).collect(),
        })
    }
}
