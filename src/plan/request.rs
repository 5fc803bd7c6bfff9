//! What to evaluate.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::Plan;
use crate::error::{Error, Result};
use crate::mesh::Family;
use crate::metric::{Aggregate, MetricSet, Requirement, Samples, Target, Tmop};
use crate::stats::Survey;

/// How far an evaluation has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the current pass that is done, from 0 to 1.
    pub fraction: f64,
    /// Whether this is the pass for mean sizes and orientation, which precedes the main one.
    pub surveying: bool,
}

type Callback = dyn Fn(Progress) -> ControlFlow<()> + Send + Sync;

#[derive(Clone)]
struct OnProgress(Arc<Callback>);

impl fmt::Debug for OnProgress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("callback")
    }
}

/// The metrics to evaluate, and their parameters.
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    pub(crate) metrics: MetricSet,
    pub(crate) worst: usize,
    pub(crate) keep_values: bool,
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) reference_size: Option<f64>,
    pub(crate) normal: Option<[f64; 3]>,
    pub(crate) tmop: Tmop,
    pub(crate) survey: Option<Survey>,
    on_progress: Option<OnProgress>,
}

impl Default for Request {
    fn default() -> Self {
        Self::new(MetricSet::default())
    }
}

impl Request {
    /// Statistics of a metric, an array of them or a [`MetricSet`], with the ten worst elements of each.
    pub fn new(metrics: impl Into<MetricSet>) -> Self {
        Self {
            metrics: metrics.into(),
            worst: 10,
            keep_values: false,
            requirements: Vec::new(),
            reference_size: None,
            normal: None,
            tmop: Tmop::new(),
            survey: None,
            on_progress: None,
        }
    }

    /// Sets how many worst elements are kept for each metric.
    pub fn worst(self, count: usize) -> Self {
        Self { worst: count, ..self }
    }

    /// Keeps each element's values and status, not only statistics.
    pub fn keep_values(self, keep: bool) -> Self {
        Self { keep_values: keep, ..self }
    }

    /// Adds a requirement, and the metric that decides it.
    pub fn require(mut self, requirement: Requirement) -> Self {
        self.metrics = self.metrics | requirement.needs();
        self.requirements.push(requirement);
        self
    }

    /// Sets the area or volume that size metrics compare with, in place of the mean.
    pub fn reference_size(self, size: f64) -> Self {
        Self { reference_size: Some(size), ..self }
    }

    /// Fixes the normal along which triangles and quads must be positive. Otherwise it is ±z in a mesh
    /// whose nodes all have the same z, whichever makes the total area positive, and each element's
    /// own in any other.
    pub fn normal(self, normal: [f64; 3]) -> Self {
        Self { normal: Some(normal), ..self }
    }

    /// Sets the parameters of the TMOP metrics.
    pub fn tmop(self, tmop: Tmop) -> Self {
        Self { tmop, ..self }
    }

    /// Takes mean sizes and orientation from the survey of a whole mesh, of which this is a piece.
    pub fn survey(self, survey: Survey) -> Self {
        Self { survey: Some(survey), ..self }
    }

    /// Calls back on the evaluating thread, about every million elements. Returning `Break` ends the
    /// evaluation with [`Error::Cancelled`].
    pub fn on_progress(self, callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(OnProgress(Arc::new(callback))), ..self }
    }

    /// The metrics that will be evaluated, those of the requirements included.
    pub fn metrics(&self) -> MetricSet {
        self.metrics
    }

    /// Checks the parameters, as every evaluation does first.
    pub fn check(&self) -> Result<()> {
        if let Some(size) = self.reference_size.filter(|size| !(*size > 0.0 && size.is_finite())) {
            return Err(Error::InvalidRequest(format!("the reference size must be positive, not {size}")));
        }
        if let Some(normal) = self.normal.filter(|&normal| !unit(normal).iter().all(|part| part.is_finite())) {
            return Err(Error::InvalidRequest(format!("the normal {normal:?} has no direction")));
        }
        self.tmop.check()
    }

    pub(crate) fn report_progress(&self, progress: Progress) -> Result<()> {
        let stop = self.on_progress.as_ref().is_some_and(|callback| callback.0(progress).is_break());
        if stop { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The plan for a family. What the survey would give is left unset without one.
    pub(crate) fn plan(&self, family: Family, survey: Option<&Survey>) -> Plan {
        let size = |mean: Option<f64>| self.reference_size.or(mean).unwrap_or(0.0);
        Plan {
            mean_size: size(survey.and_then(|survey| survey.mean_size(family))),
            mean_corner_size: size(survey.and_then(|survey| survey.mean_corner_size(family.dimension()))),
            normal: self.normal.map(unit).or_else(|| survey?.normal()),
            ..Plan::new(family, &self.metrics, &self.tmop, &self.requirements)
        }
    }

    /// Whether a family's mean size, and the mean corner size of its dimension, must be surveyed.
    pub(crate) fn needs_means(&self, family: Family) -> [bool; 2] {
        let plan = self.plan(family, None);
        [plan.needs_mean_size(), plan.needs_mean_corner_size()].map(|needed| needed && self.reference_size.is_none())
    }

    /// Everything that values depend on besides the mesh, as the JSON report shows it.
    pub(crate) fn parameters(&self, survey: Option<&Survey>) -> Value {
        let mut parameters = Map::new();
        parameters.extend(self.reference_size.map(|size| ("reference_size".into(), json!(size))));
        parameters.extend(self.normal.map(|normal| ("normal".into(), json!(unit(normal)))));
        for (kind, key) in ["mean_size", "mean_cell_size"].into_iter().enumerate() {
            let mean = |&family: &Family| {
                let survey = survey.filter(|survey| survey.has(family) && self.needs_means(family)[kind])?;
                Some((
                    family.name().into(),
                    json!([survey.mean_size(family), survey.mean_corner_size(family.dimension())][kind]),
                ))
            };
            let means: Map<_, _> = Family::ALL.iter().filter_map(mean).collect();
            parameters.extend((!means.is_empty()).then(|| (key.into(), means.into())));
        }
        parameters.extend(self.tmop_parameters().map(|tmop| ("tmop".into(), tmop)));
        parameters.into()
    }

    fn tmop_parameters(&self) -> Option<Value> {
        let metrics: Vec<_> = self
            .metrics
            .definitions()
            .map(|row| row.metric())
            .filter(|&metric| self.tmop.recipe(metric).is_some())
            .collect();
        let weights = |&metric| {
            let own: Map<_, _> =
                self.tmop.parameters(metric).into_iter().map(|(name, value)| (name.into(), json!(value))).collect();
            (!own.is_empty()).then(|| (metric.to_string(), own.into()))
        };
        let target = match &self.tmop.target {
            Target::Mean => json!("mean"),
            Target::Unit => json!("unit"),
            Target::Size(size) => json!(size),
            Target::PerElement(_) => json!("per_element"),
        };
        (!metrics.is_empty()).then(|| {
            json!({
                "target": target,
                "samples": if self.tmop.samples == Samples::Gauss { "gauss" } else { "corners" },
                "aggregate": if self.tmop.aggregate == Aggregate::Max { "max" } else { "mean" },
                "weights": metrics.iter().filter_map(weights).collect::<Map<_, _>>(),
            })
        })
    }
}

fn unit([x, y, z]: [f64; 3]) -> [f64; 3] {
    [x, y, z].map(|part| part / x.hypot(y).hypot(z))
}
