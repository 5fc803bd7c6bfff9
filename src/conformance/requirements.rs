//! Requirements that are hard to decide, because their limits lie on and near values that the mesh has.

use super::values::error_floor;
use crate::error::Result;
use crate::metric::{Definition, Requirement};

/// As many requirements as a user might give for one family.
pub(super) const FEW: usize = 7;
/// More than the device counts at one time.
pub(super) const MANY: usize = 42;

const OPERATORS: [&str; 4] = [">=", "<", "<=", ">"];

/// How far a limit lies from a value, relative to it: on it, within the rounding of f32, within the promised error,
/// and clear of that. There is an odd number, so that each meets every operator.
const DISTANCES: [f64; 7] = [0.0, 1e-9, -3e-8, 2e-7, -3e-5, 3e-4, -1e-2];

/// A value is rare if at most one in so many others lies within [`NEAR`] of it.
const RARE_ONE_IN: usize = 200;
const NEAR: f64 = 3e-4;

/// Values of one metric that some elements or nodes have.
pub(super) struct Sample {
    /// What stands before the operator, such as `hex:skew`.
    subject: String,
    /// In rising order, and never empty.
    values: Vec<f64>,
    rare_values: Vec<f64>,
}

impl Sample {
    /// `None` if there is no value that a limit could be set to.
    pub(super) fn new(subject: String, definition: &Definition, values: impl Iterator<Item = f64>) -> Option<Self> {
        // A limit a little above a value must be finite too.
        let is_usable = |value: &f64| (2.0 * value).is_finite() && !definition.is_unbounded(*value);
        let mut values: Vec<f64> = values.filter(is_usable).collect();
        values.sort_by(f64::total_cmp);
        let floor = error_floor(definition);
        let is_rare = |value: &f64| {
            let distance = NEAR * value.abs().max(floor);
            let first = values.partition_point(|&other| other < value - distance);
            let end = values.partition_point(|&other| other <= value + distance);
            end - first <= 1 + values.len() / RARE_ONE_IN
        };
        let rare_values = values.iter().copied().filter(is_rare).collect();
        (!values.is_empty()).then_some(Self { subject, values, rare_values })
    }
}

/// So many requirements, which take the samples, the operators and the distances in turn.
///
/// An element near a limit goes to the CPU. A limit on a value that most elements share would leave the device nothing
/// to count, so such values are taken only from a mesh that has no others.
pub(super) fn near_values(samples: &[Sample], count: usize) -> Result<Vec<Requirement>> {
    let has_rare_values = samples.iter().any(|sample| !sample.rare_values.is_empty());
    let mut choices = Vec::new();
    for sample in samples {
        let values = if has_rare_values { &sample.rare_values } else { &sample.values };
        if !values.is_empty() {
            choices.push((&sample.subject, values));
        }
    }
    let mut requirements = Vec::new();
    for (number, (subject, values)) in choices.iter().cycle().take(count).enumerate() {
        let value = values[(2 * number + 1) * values.len() / (2 * count)];
        let limit = value * (1.0 + DISTANCES[number % DISTANCES.len()]);
        let operator = OPERATORS[number % OPERATORS.len()];
        requirements.push(format!("{subject}{operator}{limit:e}").parse()?);
    }
    Ok(requirements)
}
