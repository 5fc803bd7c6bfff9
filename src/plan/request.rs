//! What to evaluate.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Means, Plan};
use crate::error::{Error, Result};
use crate::mesh::Family;
use crate::metric::{Definition, Interval, Limit, MetricSet, Requirement, Subject, Tmop};
use crate::stats::{Parameters, Survey, TmopParameters};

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

/// The caller's callback, which has no `Debug` of its own.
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
        Plan::new(family, self, survey)
    }

    pub(super) fn unit_normal(&self) -> Option<[f64; 3]> {
        self.normal.map(unit)
    }

    /// The range in which each of some metrics is acceptable.
    pub(super) fn acceptable_ranges(&self, definitions: &[&Definition]) -> Vec<Interval> {
        definitions.iter().map(|definition| definition.acceptable_interval()).collect()
    }

    /// The comparisons of the requirements that test a subject.
    pub(crate) fn limits(&self, subject: Subject) -> Vec<Limit> {
        let requirements = self.requirements.iter().enumerate();
        requirements.filter_map(|(position, requirement)| requirement.limit(subject, position)).collect()
    }

    /// The means that must be surveyed for a family.
    pub(crate) fn needs_means(&self, family: Family) -> Means {
        if self.reference_size.is_some() {
            return Means::NEITHER;
        }
        let plan = self.plan(family, None);
        Means { size: plan.needs_mean_size(), corner_size: plan.needs_mean_corner_size() }
    }

    /// Whether a requirement tests a metric that depends on a surveyed mean.
    #[cfg(feature = "gpu")]
    pub(crate) fn has_requirement_on_means(&self) -> bool {
        let required: MetricSet = self.requirements.iter().filter_map(Requirement::metric).collect();
        let for_requirements = Self { metrics: required, ..self.clone() };
        Family::ALL.iter().any(|&family| for_requirements.needs_means(family) != Means::NEITHER)
    }

    /// Everything that values depend on besides the mesh.
    pub(crate) fn parameters(&self, survey: Option<&Survey>) -> Parameters {
        let mut parameters = Parameters {
            reference_size: self.reference_size,
            normal: self.unit_normal(),
            tmop: TmopParameters::of(&self.tmop, &self.metrics),
            ..Parameters::default()
        };
        for &family in Family::ALL {
            if survey.is_some_and(|survey| survey.has(family)) {
                let needed = self.needs_means(family);
                let plan = self.plan(family, survey);
                if needed.size {
                    parameters.mean_size.insert(family, plan.mean_size);
                }
                if needed.corner_size {
                    parameters.mean_cell_size.insert(family, plan.mean_corner_size);
                }
            }
        }
        parameters
    }
}

fn unit([x, y, z]: [f64; 3]) -> [f64; 3] {
    [x, y, z].map(|part| part / x.hypot(y).hypot(z))
}
