//! What all checks have in common, and how they enter their findings in a trial.

use std::fmt;
use std::sync::Arc;

use super::report::{Deviation, Trial};
use crate::backend::Precision;
use crate::backend::gpu::Gpu;
use crate::error::Result;
use crate::mesh::Family;
use crate::metric::MetricSet;

/// One wrong line of a shader can spoil thousands of figures, so each check lists only its first faults.
const MAX_FAULTS: usize = 4;

/// The most of an easy mesh that the shaders may leave to the CPU, or mark as doubted.
const MAX_DOUBTED_PERCENT: u64 = 1;

/// What follows the name of a statistic that comes from an evaluation for statistics alone.
pub(super) const WITHOUT_VALUES: &str = " (evaluated without values)";

/// A mesh and a request, with what the shaders must give for them. It can be run on any number of devices.
pub(super) trait Check {
    fn label(&self) -> &Label;

    /// Whether the shaders that it runs exist at a precision.
    fn applies_to(&self, _precision: Precision) -> bool {
        true
    }

    /// A wrong result is a finding. An error means that the check could not be finished.
    fn run(&self, gpu: &Arc<Gpu>, findings: &mut Findings<'_>) -> Result<()>;
}

/// How messages name a check.
#[derive(Clone, Debug)]
pub(super) struct Label {
    /// The name of a built-in mesh; empty for the caller's.
    pub(super) mesh: &'static str,
    /// What is done with the mesh, such as "with the metrics `default`".
    pub(super) request: String,
}

impl Label {
    pub(super) fn new(mesh: &'static str, metrics: &MetricSet) -> Self {
        Self { mesh, request: format!("with the metrics `{}`", name_of(metrics)) }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.mesh.is_empty() {
            write!(f, "in the mesh \"{}\" ", self.mesh)?;
        }
        f.write_str(&self.request)
    }
}

/// A choice of metrics as `--metrics` takes it.
fn name_of(metrics: &MetricSet) -> String {
    for group in ["default", "verdict", "all", "truncation"] {
        if group.parse::<MetricSet>().is_ok_and(|members| members == *metrics) {
            return group.into();
        }
    }
    let mut names: Vec<&str> = metrics.definitions().map(|definition| definition.metric().name()).collect();
    names.sort_unstable();
    names.dedup();
    names.join(",")
}

/// A trial while one check adds to it.
pub(super) struct Findings<'a> {
    pub(super) trial: &'a mut Trial,
    pub(super) label: Label,
    faults: usize,
}

impl<'a> Findings<'a> {
    pub(super) fn new(trial: &'a mut Trial, label: &Label) -> Self {
        Self { trial, label: label.clone(), faults: 0 }
    }

    /// Fails the trial.
    pub(super) fn fault(&mut self, what: impl fmt::Display) {
        self.faults += 1;
        if self.faults <= MAX_FAULTS {
            self.trial.faults.push(format!("{what}, {}", self.label));
        }
    }

    /// Fails the trial unless a quantity has exactly the expected value.
    pub(super) fn expect_equal<T: PartialEq + fmt::Debug>(
        &mut self,
        quantity: impl fmt::Display,
        found: T,
        expected: T,
    ) {
        if found != expected {
            self.fault(format_args!("{quantity} is {found:?}, not {expected:?}"));
        }
    }

    /// Fails the trial if the shaders gave up on too many easy elements or nodes. The CPU's values are always right,
    /// so without this a shader could pass by doing nothing.
    pub(super) fn expect_few_doubted(&mut self, doubted: u64, total: u64, things: &str) {
        if doubted * 100 > total * MAX_DOUBTED_PERCENT {
            self.fault(format_args!(
                "the shaders cannot vouch for {doubted} of {total} easy {things}, which is over {MAX_DOUBTED_PERCENT}%"
            ));
        }
    }

    /// The trial's entry for a metric, or for `status`, which is added if it is new.
    pub(super) fn deviation(&mut self, family: Family, name: &'static str) -> &mut Deviation {
        let deviations = &mut self.trial.deviations;
        let known = deviations.iter().position(|deviation| deviation.family == family && deviation.name == name);
        let position = known.unwrap_or(deviations.len());
        if known.is_none() {
            deviations.push(Deviation { family, name, error: 0.0, failures: 0, example: None });
        }
        &mut deviations[position]
    }
}
