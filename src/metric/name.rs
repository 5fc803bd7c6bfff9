//! Metrics as text.

use std::fmt;
use std::str::FromStr;

use super::Metric;
use crate::error::Error;

/// How like a known name a misspelt one must be for it to be suggested, from 0 to 1.
const LEAST_LIKENESS: f64 = 0.5;
/// What a name gains in likeness by being a part of the known one.
const BONUS_FOR_A_PART: f64 = 0.3;

impl Metric {
    pub(crate) const COUNT: usize = Self::ALL.len();
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Metric {
    type Err = Error;

    /// An unknown name gets a suggestion.
    fn from_str(name: &str) -> Result<Self, Error> {
        let spelled = name.trim().to_ascii_lowercase().replace(['-', ' '], "_");
        let found = Self::ALL.iter().find(|metric| metric.name() == spelled);
        found.copied().ok_or_else(|| unknown_name(name, &[]))
    }
}

/// The error for a name that is neither a metric nor one of `groups`.
pub(super) fn unknown_name(name: &str, groups: &[&'static str]) -> Error {
    let given = name.trim().to_ascii_lowercase();
    let known = Metric::ALL.iter().map(|metric| metric.name()).chain(groups.iter().copied());
    let nearest = known.max_by(|a, b| likeness(a, &given).total_cmp(&likeness(b, &given)));
    let hint = match nearest {
        Some(known) if likeness(known, &given) >= LEAST_LIKENESS => format!("did you mean `{known}`?"),
        _ => "`meshgauge metrics` lists them".into(),
    };
    Error::InvalidRequest(format!("unknown metric {name:?}; {hint}"))
}

fn likeness(known: &str, given: &str) -> f64 {
    let is_part = given.len() > 2 && known.contains(given);
    let bonus = if is_part { BONUS_FOR_A_PART } else { 0.0 };
    strsim::normalized_damerau_levenshtein(known, given) + bonus
}
