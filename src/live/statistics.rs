//! The figures of a resident mesh at one moment.

use crate::mesh::Family;
use crate::stats::FamilySummary;

/// The statistics of a resident mesh after some edit, by family.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub(super) families: Vec<FamilySummary>,
    pub(super) doubted: u64,
    pub(super) revision: u64,
}

impl Statistics {
    /// The families present.
    pub fn families(&self) -> &[FamilySummary] {
        &self.families
    }

    /// One family, if it is present.
    pub fn family(&self, family: Family) -> Option<&FamilySummary> {
        self.families.iter().find(|summary| summary.family() == family)
    }

    /// The number of elements that are inverted, degenerate or known to be folded.
    pub fn invalid(&self) -> u64 {
        self.families.iter().map(FamilySummary::invalid).sum()
    }

    /// The number of elements that the shaders cannot vouch for. They count in every other figure
    /// with the shaders' best effort.
    pub fn doubted(&self) -> u64 {
        self.doubted
    }

    /// A number that rises whenever the figures may have changed.
    pub fn revision(&self) -> u64 {
        self.revision
    }
}
