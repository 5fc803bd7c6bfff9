//! How a mesh fared against a requirement.

use serde::{Deserialize, Serialize};

use super::stored::Inconsistent;
use crate::metric::Requirement;

/// How a mesh fared against a requirement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredOutcome")]
pub struct Outcome {
    pub(super) requirement: Requirement,
    pub(super) tested: u64,
    pub(super) failed: u64,
}

impl Outcome {
    /// The requirement.
    pub fn requirement(&self) -> &Requirement {
        &self.requirement
    }

    /// The number of elements, faces or nodes to which it applies.
    pub fn tested(&self) -> u64 {
        self.tested
    }

    /// How many of them fail its test.
    pub fn failed(&self) -> u64 {
        self.failed
    }

    /// Whether the requirement holds. One that applies to no element does.
    pub fn passed(&self) -> bool {
        self.requirement.tolerates(self.failed, self.tested)
    }

    /// Adds the outcome of the same requirement in another piece.
    pub(super) fn merge(&mut self, other: &Self) {
        self.tested = self.tested.saturating_add(other.tested);
        self.failed = self.failed.saturating_add(other.failed);
    }
}

/// An [`Outcome`] as it is read, before it is checked.
#[derive(Deserialize)]
#[serde(rename = "Outcome")]
struct StoredOutcome {
    requirement: Requirement,
    tested: u64,
    failed: u64,
}

impl TryFrom<StoredOutcome> for Outcome {
    type Error = Inconsistent;

    fn try_from(StoredOutcome { requirement, tested, failed }: StoredOutcome) -> Result<Self, Inconsistent> {
        Inconsistent::unless(failed <= tested, "more fail a requirement than were tested")?;
        Ok(Self { requirement, tested, failed })
    }
}
