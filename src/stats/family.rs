//! The statistics of one family, and of one block.

use serde::{Deserialize, Serialize};

use super::{MetricSummary, RankedElement, Ranking, WorstList};
use crate::error::{Error, Result};
use crate::mesh::{Family, Group, Mesh, Points};
use crate::metric::{Definition, Metric, Status};

/// The statistics of the elements of one family, in a mesh or in a block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FamilySummary {
    family: Family,
    /// By status code.
    statuses: [u64; 4],
    curved: u64,
    corners_only: u64,
    pub(crate) invalid: WorstList,
    pub(crate) metrics: Vec<MetricSummary>,
}

impl FamilySummary {
    pub(crate) fn new(family: Family, metrics: Vec<MetricSummary>) -> Self {
        Self { family, statuses: [0; 4], curved: 0, corners_only: 0, invalid: WorstList::default(), metrics }
    }

    /// Counts elements of a group, by status code.
    pub(crate) fn count_in(&mut self, group: Group, statuses: [u64; 4]) {
        let count = statuses.iter().sum();
        let [curved, corners_only] = [group.kind.is_curved(), group.corners_only].map(|is| if is { count } else { 0 });
        self.add_counts(statuses, curved, corners_only);
    }

    fn add_counts(&mut self, statuses: [u64; 4], curved: u64, corners_only: u64) {
        let own = self.statuses.iter_mut().chain([&mut self.curved, &mut self.corners_only]);
        own.zip(statuses.into_iter().chain([curved, corners_only]))
            .for_each(|(own, more)| *own = own.saturating_add(more));
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The number of elements.
    pub fn count(&self) -> u64 {
        self.statuses.into_iter().fold(0, u64::saturating_add)
    }

    /// The number with a negative corner.
    pub fn inverted(&self) -> u64 {
        self.statuses[Status::Inverted as usize]
    }

    /// The number whose smallest corner determinant is exactly 0.
    pub fn degenerate(&self) -> u64 {
        self.statuses[Status::Degenerate as usize]
    }

    /// The number that are inverted only inside; `None` unless `jacobian_min` or `jacobian_ratio` was evaluated.
    pub fn folded(&self) -> Option<u64> {
        let known = self.metric(Metric::JacobianMin).or(self.metric(Metric::JacobianRatio));
        known.map(|_| self.statuses[Status::Folded as usize])
    }

    /// The number that are inverted, degenerate or known to be folded.
    pub fn invalid(&self) -> u64 {
        self.count() - self.statuses[Status::Valid as usize]
    }

    /// As many invalid elements as the lists of the worst hold: folded, inverted, then degenerate
    /// ones, each by index. Their `value` is the status code.
    pub fn invalid_elements(&self) -> impl Iterator<Item = (Status, &RankedElement)> {
        self.invalid.as_slice().iter().filter_map(|element| Some((Status::from_code(element.value() as u8)?, element)))
    }

    /// The number with nodes beyond their corners. Those nodes count in `area`, `volume`, the size
    /// metrics of Verdict, `jacobian_min` and `jacobian_ratio`; the other metrics use the corners.
    pub fn higher_order(&self) -> u64 {
        self.curved.saturating_add(self.corners_only)
    }

    /// How many of the [`higher_order`](Self::higher_order) elements are measured at their corners
    /// for every metric, because their type is not an [`ElementType`](crate::mesh::ElementType).
    pub fn corners_only(&self) -> u64 {
        self.corners_only
    }

    /// The statistics of each metric evaluated.
    pub fn metrics(&self) -> &[MetricSummary] {
        &self.metrics
    }

    /// The statistics of one metric, if it was evaluated.
    pub fn metric(&self, metric: Metric) -> Option<&MetricSummary> {
        self.metrics.iter().find(|summary| summary.metric() == metric)
    }

    /// Adds a summary of the same metrics, whose indices count from `offset`.
    pub(crate) fn merge(&mut self, other: &Self, offset: u64, keep: usize) {
        self.add_counts(other.statuses, other.curved, other.corners_only);
        self.invalid.merge(&other.invalid, offset, Ranking::STATUS, keep);
        self.metrics.iter_mut().zip(&other.metrics).for_each(|(own, other)| own.merge(other, offset, keep));
    }

    pub(super) fn is_consistent(&self) -> bool {
        let fits = |metric: &MetricSummary| {
            Definition::find(self.family, metric.metric()) == Some(metric.definition())
                && metric.count() == self.count()
                && metric.is_consistent()
        };
        self.higher_order() <= self.count() && self.metrics.iter().all(fits)
    }

    pub(crate) fn locate(&mut self, mesh: &Mesh<'_>, points: &Points<'_>) {
        self.invalid.locate(mesh, points);
        self.metrics.iter_mut().for_each(|metric| metric.worst.locate(mesh, points));
    }
}

/// The statistics of one block: a physical group, element block, element set or property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlockSummary {
    pub(super) name: String,
    pub(super) families: Vec<FamilySummary>,
}

impl BlockSummary {
    /// The name from the file; empty for elements that were given no block.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The families present in the block.
    pub fn families(&self) -> &[FamilySummary] {
        &self.families
    }
}

/// Merges `more` into `families`, which stay in order.
pub(super) fn merge_families(
    families: &mut Vec<FamilySummary>,
    more: &[FamilySummary],
    offset: u64,
    keep: usize,
) -> Result<()> {
    for other in more {
        let metrics = || other.metrics.iter().map(MetricSummary::metric);
        let position = families.binary_search_by_key(&other.family, |own| own.family).unwrap_or_else(|position| {
            let empty = other.metrics.iter().map(|metric| MetricSummary::new(metric.definition()));
            families.insert(position, FamilySummary::new(other.family, empty.collect()));
            position
        });
        if !families[position].metrics.iter().map(MetricSummary::metric).eq(metrics()) {
            return Err(Error::InvalidSummary(format!(
                "the summaries have different metrics for the family {}",
                other.family
            )));
        }
        families[position].merge(other, offset, keep);
    }
    Ok(())
}
