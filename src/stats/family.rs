//! The statistics of one family, and of one block.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::metric::merge_metrics;
use super::partial::merge_in_a_tree;
use super::stored::Inconsistent;
use super::{MetricSummary, Moments, RankedElement, Ranking, WorstList};
use crate::mesh::{Family, Group, Locator, Mesh, Points};
use crate::metric::{Metric, Status, Subject};

/// The summaries of so many blocks are added up in one parallel task.
const BLOCKS_PER_TASK: usize = 128;

/// A number of elements for each status, by its code.
pub(crate) type StatusCounts = [u64; Status::ALL.len()];

/// The statistics of the elements of one family, in a mesh or in a block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredFamily")]
pub struct FamilySummary {
    family: Family,
    statuses: StatusCounts,
    curved: u64,
    corners_only: u64,
    pub(crate) invalid: WorstList,
    pub(crate) metrics: Vec<MetricSummary>,
}

impl FamilySummary {
    /// A summary whose elements are still to be [counted](Self::count_in).
    pub(crate) fn new(family: Family, metrics: Vec<MetricSummary>) -> Self {
        let statuses = StatusCounts::default();
        Self { family, statuses, curved: 0, corners_only: 0, invalid: WorstList::default(), metrics }
    }

    /// Counts elements of a group.
    pub(crate) fn count_in(&mut self, group: Group, statuses: StatusCounts) {
        let count = statuses.iter().sum();
        let curved = if group.kind.is_curved() { count } else { 0 };
        let corners_only = if group.corners_only { count } else { 0 };
        self.add_counts(statuses, curved, corners_only);
    }

    fn add_counts(&mut self, statuses: StatusCounts, curved: u64, corners_only: u64) {
        for (own, more) in self.statuses.iter_mut().zip(statuses) {
            *own = own.saturating_add(more);
        }
        self.curved = self.curved.saturating_add(curved);
        self.corners_only = self.corners_only.saturating_add(corners_only);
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
        merge_metrics(&mut self.metrics, &other.metrics, offset, keep);
    }

    /// Locates the listed elements of summaries of one family and the same metrics, and adds the summaries up.
    pub(super) fn locate_and_add(parts: &mut [&mut Self], mesh: &Mesh<'_>, keep: usize) -> Option<Self> {
        let empty = parts.first()?.emptied();
        // Thousands of blocks do not fit in the cache, so each is added right after it is located.
        let run_task = |parts: &mut [&mut Self]| {
            let mut subtotal = empty.clone();
            for part in parts {
                part.locate(mesh, mesh.points());
                subtotal.merge(part, 0, keep);
            }
            subtotal
        };
        let subtotals = parts.par_chunks_mut(BLOCKS_PER_TASK).map(run_task).collect();
        let mut total = merge_in_a_tree(subtotals, &|total: &mut Self, later| total.merge(&later, 0, keep))?;

        // Only the moments depend on the order of merging, and they are defined by that of the blocks.
        for metric in &mut total.metrics {
            metric.moments = Moments::default();
        }
        for part in parts {
            for (own, other) in total.metrics.iter_mut().zip(&part.metrics) {
                own.moments.merge(&other.moments);
            }
        }
        Some(total)
    }

    /// A summary of the same family and metrics, without elements.
    fn emptied(&self) -> Self {
        Self::new(self.family, self.metrics.iter().map(|metric| MetricSummary::new(metric.definition())).collect())
    }

    /// Sorts each list of the worst, and keeps so many.
    #[cfg(feature = "gpu")]
    pub(crate) fn trim(&mut self, keep: usize) {
        self.invalid.trim(Ranking::STATUS, keep);
        for metric in &mut self.metrics {
            metric.worst.trim(Ranking::of(metric.definition()), keep);
        }
    }

    /// Gives the listed elements their ids and their centres among these points.
    pub(crate) fn locate(&mut self, mesh: &Mesh<'_>, points: &Points<'_>) {
        let mut lookups = 0;
        let mut first = usize::MAX;
        let mut end = 0;
        for list in self.metrics.iter().map(|metric| &metric.worst).chain([&self.invalid]) {
            for element in list.as_slice() {
                lookups += 1;
                first = first.min(element.index() as usize);
                end = end.max(element.index() as usize + 1);
            }
        }
        let mut locator = Locator::new(mesh, points);
        locator.expect(lookups, first..end);

        self.invalid.locate(&mut locator);
        for metric in &mut self.metrics {
            metric.worst.locate(&mut locator);
        }
    }
}

/// A [`FamilySummary`] as it is read, before it is checked.
#[derive(Deserialize)]
#[serde(rename = "FamilySummary")]
struct StoredFamily {
    family: Family,
    statuses: StatusCounts,
    curved: u64,
    corners_only: u64,
    invalid: WorstList,
    metrics: Vec<MetricSummary>,
}

impl TryFrom<StoredFamily> for FamilySummary {
    type Error = Inconsistent;

    fn try_from(stored: StoredFamily) -> Result<Self, Inconsistent> {
        let StoredFamily { family, statuses, curved, corners_only, invalid, metrics } = stored;
        let summary = Self { family, statuses, curved, corners_only, invalid, metrics };
        Inconsistent::unless(summary.higher_order() <= summary.count(), "more elements are curved than there are")?;
        for metric in &summary.metrics {
            let is_own = metric.definition().subject() == Subject::Cells(family);
            Inconsistent::unless(is_own, "a metric is listed under the wrong family")?;
            Inconsistent::unless(metric.count() == summary.count(), "a metric has not one value for each element")?;
        }
        Ok(summary)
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

/// Merges `more` into `families`, which stay in order. A family that is in both must have the same metrics.
pub(super) fn merge_families(families: &mut Vec<FamilySummary>, more: &[FamilySummary], offset: u64, keep: usize) {
    for other in more {
        let position = families.partition_point(|own| own.family < other.family);
        if families.get(position).is_none_or(|own| own.family != other.family) {
            families.insert(position, other.emptied());
        }
        families[position].merge(other, offset, keep);
    }
}
