//! Whether an element can be solved on at all.

use std::fmt;

use serde::{Deserialize, Serialize};

/// An element's validity, apart from any metric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// None of the others.
    Valid = 0,
    /// The smallest corner determinant is exactly 0.
    Degenerate = 1,
    /// A corner determinant is negative.
    Inverted = 2,
    /// All corners are positive, but the Jacobian is not positive everywhere inside. Known only
    /// when `jacobian_min` or `jacobian_ratio` is requested.
    Folded = 3,
}

impl Status {
    /// Every status, by code.
    pub(crate) const ALL: [Self; 4] = [Self::Valid, Self::Degenerate, Self::Inverted, Self::Folded];

    /// The code of a cell that has no status, because it was skipped or is a ghost.
    pub const NOT_MEASURED: u8 = u8::MAX;

    /// The number that stands for the status in arrays and files.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The status with this code.
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.get(usize::from(code)).copied()
    }

    /// The name used in reports, such as `inverted`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Degenerate => "degenerate",
            Self::Inverted => "inverted",
            Self::Folded => "folded",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
