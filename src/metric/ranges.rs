//! The words in which the catalogue says what values a metric takes.
//!
//! A row starts from one of the functions, which fix the better direction, the normal range and the ideal value. The
//! methods then add what else the source says.

use super::definition::{Better, Source, Unit};
use super::limit::Interval;

/// What the catalogue says of a metric for one family, or for the faces or the nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ranges {
    pub(super) better: Better,
    pub(super) ideal: Option<f64>,
    pub(super) acceptable: Option<Interval>,
    pub(super) normal: Interval,
    pub(super) full: Interval,
    /// Set where it is not the metric's usual one.
    pub(super) source: Option<Source>,
    /// Set where it is not the metric's usual one.
    pub(super) unit: Option<Unit>,
    pub(super) is_default: bool,
}

fn ranges(better: Better, ideal: f64, normal: Interval) -> Ranges {
    let ideal = Some(ideal);
    Ranges { better, ideal, acceptable: None, normal, full: normal, source: None, unit: None, is_default: false }
}

/// Values rise from the ideal to the worst.
pub(super) fn rising(ideal: f64, worst: f64) -> Ranges {
    ranges(Better::Lower, ideal, Interval { low: ideal, high: worst })
}

/// Values fall from the ideal to the worst.
pub(super) fn falling(ideal: f64, worst: f64) -> Ranges {
    ranges(Better::Higher, ideal, Interval { low: worst, high: ideal })
}

/// Values rise from 1 without bound.
pub(super) fn growth() -> Ranges {
    rising(1.0, f64::INFINITY)
}

/// Values rise from 0.
pub(super) fn defect(worst: f64) -> Ranges {
    rising(0.0, worst)
}

/// Values fall from 1 to 0.
pub(super) fn score() -> Ranges {
    falling(1.0, 0.0)
}

/// Values fall from 1 to −1.
pub(super) fn signed_score() -> Ranges {
    falling(1.0, -1.0)
}

/// Values lie above 0, and higher is better.
pub(super) fn positive(ideal: f64) -> Ranges {
    ranges(Better::Higher, ideal, Interval { low: 0.0, high: f64::INFINITY })
}

/// Like [`positive`], but an inverted element has a negative value.
pub(super) fn signed(ideal: f64) -> Ranges {
    positive(ideal).reaching(f64::NEG_INFINITY, f64::INFINITY)
}

impl Ranges {
    /// Sets both ends of the acceptable range.
    pub(super) fn between(self, low: f64, high: f64) -> Self {
        Self { acceptable: Some(Interval { low, high }), ..self }
    }

    /// Accepts the normal values up to a limit.
    pub(super) fn at_most(self, high: f64) -> Self {
        self.between(self.normal.low, high)
    }

    /// Accepts the normal values down to a limit.
    pub(super) fn at_least(self, low: f64) -> Self {
        self.between(low, self.normal.high)
    }

    /// Sets the values that warped, degenerate and inverted elements reach, beyond the normal ones.
    pub(super) fn reaching(self, low: f64, high: f64) -> Self {
        Self { full: Interval { low, high }, ..self }
    }

    /// Sets an ideal value that is not an end of the normal range.
    pub(super) fn with_ideal(self, ideal: f64) -> Self {
        Self { ideal: Some(ideal), ..self }
    }

    /// Says that the family has no ideal element.
    pub(super) fn without_ideal(self) -> Self {
        Self { ideal: None, ..self }
    }

    /// Names another source than the entry's.
    pub(super) fn by(self, source: Source) -> Self {
        Self { source: Some(source), ..self }
    }

    /// Names another unit than the entry's.
    pub(super) fn in_unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// Puts the metric in the group `default`.
    pub(super) fn by_default(self) -> Self {
        Self { is_default: true, ..self }
    }
}
