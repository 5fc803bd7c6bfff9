//! The statistics of a part of a mesh, on their way to a summary.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::{DomainSummary, FamilySummary};
use crate::mesh::Family;

/// What a backend found in some of a mesh. The worst elements have their indices, but no ids or positions yet.
#[derive(Clone, Debug, Default)]
pub(crate) struct PartialSummary {
    /// The cells, by block and family.
    pub(super) cells: BTreeMap<(u32, Family), FamilySummary>,
    /// The other domains, each of which is added whole.
    pub(super) domains: Vec<DomainSummary>,
    /// How many values fail a comparison, by the position of its requirement.
    pub(super) failed: BTreeMap<usize, u64>,
}

impl PartialSummary {
    /// Adds the statistics of some cells of a block.
    pub(crate) fn add(&mut self, block: u32, summary: FamilySummary, keep: usize) {
        match self.cells.entry((block, summary.family())) {
            Entry::Occupied(entry) => entry.into_mut().merge(&summary, 0, keep),
            Entry::Vacant(entry) => _ = entry.insert(summary),
        }
    }

    /// The statistics of a family's cells in a block, if there are any so far.
    #[cfg(feature = "gpu")]
    pub(crate) fn cells_of(&self, block: u32, family: Family) -> Option<&FamilySummary> {
        self.cells.get(&(block, family))
    }

    /// Counts values that fail the requirement at a position of the request.
    pub(crate) fn fail(&mut self, requirement: usize, count: u64) {
        *self.failed.entry(requirement).or_default() += count;
    }

    pub(crate) fn merge(&mut self, other: Self, keep: usize) {
        for ((block, _), summary) in other.cells {
            self.add(block, summary, keep);
        }
        for (requirement, count) in other.failed {
            self.fail(requirement, count);
        }
        self.domains.extend(other.domains);
    }

    pub(crate) fn merge_all(parts: Vec<Self>, keep: usize) -> Self {
        merge_in_a_tree(parts, &|total, later| total.merge(later, keep)).unwrap_or_default()
    }
}

/// Merges in parallel. The tree's shape depends only on the number of parts, and so does the rounding.
pub(super) fn merge_in_a_tree<T: Send>(mut parts: Vec<T>, merge: &(impl Fn(&mut T, T) + Sync)) -> Option<T> {
    if parts.len() <= 1 {
        return parts.pop();
    }
    let later = parts.split_off(parts.len() / 2);
    let (total, later) = rayon::join(|| merge_in_a_tree(parts, merge), || merge_in_a_tree(later, merge));
    let mut total = total?;
    merge(&mut total, later?);
    Some(total)
}
