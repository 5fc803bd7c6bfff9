//! The second step of every check: the device's statistics against those of the shaders' own values.
//!
//! A `MetricTally` takes values one at a time, in plain f64 code that shares nothing with the backends but the
//! catalogue and the edges of the bins. A `FamilyTally` holds one for each metric and counts statuses, and a
//! `MeshTally` holds one of those for each block and family. Their memory does not grow with the number of elements.

mod histogram;
mod metric;

use std::collections::BTreeMap;

pub(super) use metric::MetricTally;
use metric::WorstTally;

use super::check::Findings;
use super::values::{Group, Table};
use crate::mesh::{Family, Mesh};
use crate::metric::{Definition, Metric, MetricSet, Status};
use crate::plan::Request;
use crate::stats::{FamilySummary, Summary};

/// What the statistics of a mesh must be.
pub(super) struct MeshTally {
    metrics: MetricSet,
    /// The length of the lists of the worst.
    keep: usize,
    /// By the name of the block.
    blocks: BTreeMap<String, Families>,
}

type Families = BTreeMap<Family, FamilyTally>;

impl MeshTally {
    pub(super) fn new(request: &Request) -> Self {
        Self { metrics: request.metrics(), keep: request.worst, blocks: BTreeMap::new() }
    }

    /// Adds a group of elements. `first_index` is the number of cells in the pieces before this one.
    pub(super) fn add(&mut self, piece: &Mesh<'_>, first_index: usize, group: &Group, table: &Table<'_>) {
        let block = self.blocks.entry(piece.block_names()[group.block].clone()).or_default();
        let tally =
            block.entry(group.family).or_insert_with(|| FamilyTally::new(group.family, &self.metrics, self.keep));
        tally.add(first_index + table.first, &group.rows, table);
    }

    /// Compares the statistics of the whole mesh and of each block. `source` says how the summary was obtained.
    pub(super) fn compare(&self, findings: &mut Findings<'_>, summary: &Summary, source: &str) {
        self.compare_whole(findings, summary.families(), source);
        findings.expect_equal("the number of blocks", summary.blocks().len(), self.blocks.len());
        for block in summary.blocks() {
            let scope = format!(" in the block {:?}{source}", block.name());
            match self.blocks.get(block.name()) {
                Some(expected) => compare_families(findings, block.families(), expected, &scope),
                None => findings.fault(format_args!("there should be no element{scope}")),
            }
        }
    }

    /// Compares the statistics of the whole mesh only.
    pub(super) fn compare_whole(&self, findings: &mut Findings<'_>, found: &[FamilySummary], source: &str) {
        let mut whole = Families::new();
        for (&family, part) in self.blocks.values().flatten() {
            whole.entry(family).or_insert_with(|| FamilyTally::new(family, &self.metrics, self.keep)).merge(part);
        }
        compare_families(findings, found, &whole, source);
    }
}

fn compare_families(findings: &mut Findings<'_>, found: &[FamilySummary], expected: &Families, scope: &str) {
    let found_families: Vec<Family> = found.iter().map(FamilySummary::family).collect();
    let expected_families: Vec<Family> = expected.keys().copied().collect();
    findings.expect_equal(format_args!("the list of families{scope}"), found_families, expected_families);
    for summary in found {
        if let Some(tally) = expected.get(&summary.family()) {
            tally.compare(findings, summary, scope);
        }
    }
}

/// What the statistics of one family must be, in a block or in the whole mesh.
struct FamilyTally {
    /// The number of elements by status code.
    statuses: BTreeMap<u8, u64>,
    /// The invalid elements, ranked by their status code.
    invalid: WorstTally,
    metrics: BTreeMap<Metric, MetricTally>,
}

impl FamilyTally {
    fn new(family: Family, metrics: &MetricSet, keep: usize) -> Self {
        let is_own = |definition: &&Definition| definition.family() == family;
        let tally_of = |definition: &'static Definition| (definition.metric(), MetricTally::new(definition, keep));
        let metrics = metrics.definitions().filter(is_own).map(tally_of).collect();
        Self { statuses: BTreeMap::new(), invalid: WorstTally::new(keep), metrics }
    }

    /// Adds some rows of a table whose first row has the index `first` in the whole mesh.
    fn add(&mut self, first: usize, rows: &[usize], table: &Table<'_>) {
        for &row in rows {
            let code = table.status_codes[row];
            *self.statuses.entry(code).or_default() += 1;
            if code != Status::Valid.code() {
                self.invalid.add(first + row, code.into(), code.into());
            }
        }
        for (metric, tally) in &mut self.metrics {
            let Some(column) = table.columns.get(metric) else { continue };
            for &row in rows {
                tally.add(first + row, column[row]);
            }
        }
    }

    fn merge(&mut self, other: &Self) {
        for (&code, count) in &other.statuses {
            *self.statuses.entry(code).or_default() += count;
        }
        self.invalid.merge(&other.invalid);
        for (own, other) in self.metrics.values_mut().zip(other.metrics.values()) {
            own.merge(other);
        }
    }

    fn compare(&self, findings: &mut Findings<'_>, found: &FamilySummary, scope: &str) {
        let family = found.family();
        let counts = [
            (Status::Valid, found.count().saturating_sub(found.invalid())),
            (Status::Degenerate, found.degenerate()),
            (Status::Inverted, found.inverted()),
            (Status::Folded, found.folded().unwrap_or(0)),
        ];
        for (status, count) in counts {
            let expected = self.statuses.get(&status.code()).copied().unwrap_or(0);
            findings.expect_equal(format_args!("the number of {status} {family} elements{scope}"), count, expected);
        }
        let invalid: Vec<_> = found.invalid_elements().map(|(_, element)| *element).collect();
        self.invalid.compare(findings, &invalid, &format!("invalid {family} elements{scope}"));

        for (&metric, tally) in &self.metrics {
            let subject = format!("{family} {metric}{scope}");
            match found.metric(metric) {
                Some(summary) => tally.compare(findings, summary, &subject),
                None => findings.fault(format_args!("the statistics of {subject} are missing")),
            }
        }
    }
}
