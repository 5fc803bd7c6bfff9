//! Conditions that a mesh must meet.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Definition, F64_SLACK, Metric, MetricSet, Status};
use crate::error::Error;
use crate::mesh::Family;

/// A condition on the elements, written `[FAMILY:]TEST[@SHARE%]`. The test is `valid`, or a metric
/// compared with a number by `<`, `<=`, `>` or `>=`. Without a share, every element must pass.
/// A metric of nodes is tested at the nodes where it is defined.
///
/// ```
/// for text in ["scaled_jacobian>=0.2", "hex:skew<0.5", "aspect_ratio<=10@99%", "valid"] {
///     assert_eq!(text.parse::<meshgauge::Requirement>()?.to_string(), text);
/// }
/// # Ok::<(), meshgauge::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Requirement {
    family: Option<Family>,
    comparison: Option<Comparison>,
    percent: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Comparison {
    metric: Metric,
    operator: &'static str,
    number: f64,
}

/// A requirement in the form that kernels count: a value passes if `sign * value >= least`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// The position of the requirement in its request.
    pub(crate) requirement: usize,
    pub(crate) metric: Metric,
    pub(crate) sign: f64,
    pub(crate) least: f64,
    /// Unbounded values fail whatever their sign.
    pub(crate) unbounded_from: f64,
}

impl Limit {
    #[inline(always)]
    pub(crate) fn passes(&self, value: f64) -> bool {
        (self.sign * value >= self.least) & (value.abs() < self.unbounded_from)
    }
}

impl Requirement {
    /// The one family to which it is confined, if any.
    pub fn family(&self) -> Option<Family> {
        self.family
    }

    /// The metric that it tests; `None` for `valid`.
    pub fn metric(&self) -> Option<Metric> {
        self.comparison.map(|comparison| comparison.metric)
    }

    /// Whether it says anything about the elements of a family.
    pub fn applies_to(&self, family: Family) -> bool {
        self.family.is_none_or(|own| own == family)
            && self.metric().is_none_or(|metric| Definition::find(family, metric).is_some())
    }

    /// Whether one element passes, given its status and its value of [`metric`](Self::metric).
    /// Elements to which the requirement does not apply pass.
    pub fn admits(&self, family: Family, status: Status, value: f64) -> bool {
        match self.limit(family, 0) {
            Some(limit) => limit.passes(value),
            None => !self.applies_to(family) || status == Status::Valid,
        }
    }

    /// Whether so many failures among the elements tested are few enough.
    pub(crate) fn tolerates(&self, failed: u64, tested: u64) -> bool {
        // The slack absorbs the rounding of a decimal share such as 99.9.
        let allowed = tested as f64 * (100.0 - self.percent) / 100.0;
        failed as f64 <= allowed * (1.0 + 1e-9)
    }

    /// What must be evaluated to decide it. Only the whole element's Jacobian shows a fold.
    pub(crate) fn needs(&self) -> MetricSet {
        let metric = self.metric().unwrap_or(Metric::JacobianRatio);
        if metric.is_nodal() {
            return metric.into();
        }
        MetricSet::matching(|row| row.metric() == metric && self.applies_to(row.family()))
    }

    pub(crate) fn limit(&self, family: Family, requirement: usize) -> Option<Limit> {
        self.limit_of(Definition::find(family, self.metric().filter(|_| self.applies_to(family))?)?, requirement)
    }

    pub(crate) fn node_limit(&self, requirement: usize) -> Option<Limit> {
        self.limit_of(Definition::of_nodes(self.metric()?)?, requirement)
    }

    fn limit_of(&self, definition: &Definition, requirement: usize) -> Option<Limit> {
        let Comparison { metric, operator, number } = self.comparison?;
        let sign = if operator.starts_with('>') { 1.0 } else { -1.0 };
        // A value within rounding of the number counts as equal to it.
        let rounding = number.abs() * F64_SLACK;
        let least =
            if operator.ends_with('=') { sign * number - rounding } else { (sign * number + rounding).next_up() };
        Some(Limit { requirement, metric, sign, least, unbounded_from: definition.unbounded_from() })
    }
}

impl FromStr for Requirement {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bad = |cause: &dyn fmt::Display| Error::InvalidRequest(format!("requirement {text:?}: {cause}"));
        let number = |digits: &str| digits.trim().parse::<f64>().ok().filter(|number| number.is_finite());
        let (rest, percent) = match text.split_once('@') {
            Some((rest, share)) => {
                let percent = share
                    .trim()
                    .strip_suffix('%')
                    .and_then(number)
                    .filter(|&percent| percent > 0.0 && percent <= 100.0);
                (
                    rest,
                    percent
                        .ok_or_else(|| bad(&"the share after `@` must be above 0% and at most 100%, such as @99%"))?,
                )
            }
            None => (text, 100.0),
        };
        let (family, test) = match rest.split_once(':') {
            Some((family, test)) => (Some(family.trim().parse::<Family>().map_err(|error| bad(&error))?), test),
            None => (None, rest),
        };
        if test.trim().eq_ignore_ascii_case("valid") {
            return Ok(Self { family, comparison: None, percent });
        }
        let (operator, (name, digits)) = (["<=", ">=", "<", ">"].into_iter())
            .find_map(|operator| Some((operator, test.split_once(operator)?)))
            .ok_or_else(|| {
                bad(&"expected `valid` or a comparison such as 'scaled_jacobian>=0.2', quoted for the shell")
            })?;
        let metric: Metric = name.parse().map_err(|error| bad(&error))?;
        let number = number(digits).ok_or_else(|| bad(&format!("{:?} is not a finite number", digits.trim())))?;
        if let Some(family) = family.filter(|&family| Definition::find(family, metric).is_none()) {
            return Err(bad(&format!("`{metric}` is not defined for the family {family}")));
        }
        Ok(Self { family, comparison: Some(Comparison { metric, operator, number }), percent })
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = self.family.map_or(String::new(), |family| format!("{family}:"));
        let test = self.comparison.map_or("valid".into(), |Comparison { metric, operator, number }| {
            let plain = number == 0.0 || (1e-4..1e9).contains(&number.abs());
            if plain { format!("{metric}{operator}{number}") } else { format!("{metric}{operator}{number:e}") }
        });
        let share = if self.percent < 100.0 { format!("@{}%", self.percent) } else { String::new() };
        f.pad(&format!("{family}{test}{share}"))
    }
}

impl From<Requirement> for String {
    fn from(requirement: Requirement) -> Self {
        requirement.to_string()
    }
}

impl TryFrom<String> for Requirement {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}
