//! Conditions that a mesh must meet.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::limit::F64_SLACK;
use super::{Definition, Limit, Metric, MetricSet, Status, Subject};
use crate::error::Error;
use crate::mesh::Family;

/// A condition on the elements, written `[FAMILY:]TEST[@SHARE%]`. The test is `valid`, or a metric
/// compared with a number by `<`, `<=`, `>` or `>=`. Without a share, every element must pass.
/// A metric of another [domain](super::Domain) is tested wherever it has a value.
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

/// A metric compared with a number.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Comparison {
    metric: Metric,
    operator: Operator,
    number: f64,
}

/// How a passing value stands to the number.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    AtMost,
    AtLeast,
    Below,
    Above,
}

impl Operator {
    /// The longer symbols come first, since each holds a shorter one.
    const ALL: [Self; 4] = [Self::AtMost, Self::AtLeast, Self::Below, Self::Above];

    fn symbol(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Below => "<",
            Self::Above => ">",
        }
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
        let definition = self.metric().and_then(|metric| Definition::find(family, metric));
        match definition.and_then(|definition| self.limit_on(definition, 0)) {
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

    /// Whether it is confined to no family, or to the one that a definition is about.
    fn reaches(&self, definition: &Definition) -> bool {
        self.family.is_none_or(|family| definition.subject() == Subject::Cells(family))
    }

    /// What must be evaluated to decide it. Only the whole element's Jacobian shows a fold.
    pub(crate) fn needs(&self) -> MetricSet {
        let metric = self.metric().unwrap_or(Metric::JacobianRatio);
        MetricSet::among(Definition::catalogue(), |definition| {
            definition.metric() == metric && self.reaches(definition)
        })
    }

    /// Its comparison, if that tests the values of this definition. `position` is its own in the request.
    pub(crate) fn limit_on(&self, definition: &Definition, position: usize) -> Option<Limit> {
        let Comparison { metric, operator, number } = self.comparison?;
        if metric != definition.metric() || !self.reaches(definition) {
            return None;
        }
        let sign = match operator {
            Operator::AtLeast | Operator::Above => 1.0,
            Operator::AtMost | Operator::Below => -1.0,
        };
        // A value within rounding of the number counts as equal to it.
        let rounding = number.abs() * F64_SLACK;
        let least = match operator {
            Operator::AtLeast | Operator::AtMost => sign * number - rounding,
            Operator::Above | Operator::Below => (sign * number + rounding).next_up(),
        };
        Some(Limit { requirement: position, metric, sign, least, unbounded_from: definition.unbounded_from() })
    }

    /// Its comparison, if that tests a metric of this subject.
    pub(crate) fn limit(&self, subject: impl Into<Subject>, position: usize) -> Option<Limit> {
        self.limit_on(Definition::of(subject.into(), self.metric()?)?, position)
    }

    /// Reads `[FAMILY:]TEST[@SHARE%]`, or says what is wrong with it.
    fn parse(text: &str) -> Result<Self, String> {
        let (condition, percent) = match text.split_once('@') {
            Some((condition, share)) => (condition, parse_share(share)?),
            None => (text, 100.0),
        };
        let (family, test) = match condition.split_once(':') {
            Some((name, test)) => (Some(name.trim().parse::<Family>().map_err(|error| error.to_string())?), test),
            None => (None, condition),
        };
        if test.trim().eq_ignore_ascii_case("valid") {
            return Ok(Self { family, comparison: None, percent });
        }
        let comparison = Comparison::parse(test)?;
        if let Some(family) = family
            && Definition::find(family, comparison.metric).is_none()
        {
            return Err(format!("`{}` is not defined for the family {family}", comparison.metric));
        }
        Ok(Self { family, comparison: Some(comparison), percent })
    }
}

impl Comparison {
    fn parse(test: &str) -> Result<Self, String> {
        for operator in Operator::ALL {
            let Some((name, digits)) = test.split_once(operator.symbol()) else { continue };
            let metric = name.parse::<Metric>().map_err(|error| error.to_string())?;
            let number = parse_number(digits).ok_or_else(|| format!("{:?} is not a finite number", digits.trim()))?;
            return Ok(Self { metric, operator, number });
        }
        Err("expected `valid` or a comparison such as 'scaled_jacobian>=0.2', quoted for the shell".into())
    }
}

fn parse_number(digits: &str) -> Option<f64> {
    digits.trim().parse::<f64>().ok().filter(|number| number.is_finite())
}

fn parse_share(share: &str) -> Result<f64, String> {
    match share.trim().strip_suffix('%').and_then(parse_number) {
        Some(percent) if percent > 0.0 && percent <= 100.0 => Ok(percent),
        _ => Err("the share after `@` must be above 0% and at most 100%, such as @99%".into()),
    }
}

impl FromStr for Requirement {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text).map_err(|cause| Error::InvalidRequest(format!("requirement {text:?}: {cause}")))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { metric, operator, number } = *self;
        let symbol = operator.symbol();
        let is_moderate = number == 0.0 || (1e-4..1e9).contains(&number.abs());
        if is_moderate { write!(f, "{metric}{symbol}{number}") } else { write!(f, "{metric}{symbol}{number:e}") }
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = self.family.map_or(String::new(), |family| format!("{family}:"));
        let test = self.comparison.map_or("valid".into(), |comparison| comparison.to_string());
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
