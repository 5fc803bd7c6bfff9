//! The statistics of a whole mesh.

use std::borrow::Borrow;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::family::merge_families;
use super::{BlockSummary, FamilySummary, MetricSummary, stored};
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh};
use crate::metric::{Metric, Requirement};

/// How a mesh fared against a requirement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    requirement: Requirement,
    tested: u64,
    failed: u64,
}

impl Outcome {
    /// The requirement.
    pub fn requirement(&self) -> &Requirement {
        &self.requirement
    }

    /// The number of elements, or nodes, to which it applies.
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
}

/// What a backend found in some elements of a mesh.
#[derive(Clone, Debug, Default)]
pub(crate) struct PartialSummary {
    /// By block and family.
    parts: BTreeMap<(u32, Family), FamilySummary>,
    /// Elements that fail a comparison, by the position of its requirement.
    failed: BTreeMap<usize, u64>,
    pub(crate) nodal: Vec<MetricSummary>,
}

impl PartialSummary {
    pub(crate) fn add(&mut self, block: u32, summary: FamilySummary, keep: usize) {
        match self.parts.entry((block, summary.family())) {
            Entry::Occupied(entry) => entry.into_mut().merge(&summary, 0, keep),
            Entry::Vacant(entry) => _ = entry.insert(summary),
        }
    }

    pub(crate) fn fail(&mut self, requirement: usize, count: u64) {
        *self.failed.entry(requirement).or_default() += count;
    }

    /// Merges in parallel, in a tree whose shape depends only on the number of parts.
    pub(crate) fn merge_all(mut parts: Vec<Self>, keep: usize) -> Self {
        if parts.len() <= 1 {
            return parts.pop().unwrap_or_default();
        }
        let later = parts.split_off(parts.len() / 2);
        let (mut total, later) = rayon::join(|| Self::merge_all(parts, keep), || Self::merge_all(later, keep));
        total.merge(later, keep);
        total
    }

    pub(crate) fn merge(&mut self, other: Self, keep: usize) {
        other.parts.into_iter().for_each(|((block, _), summary)| self.add(block, summary, keep));
        other.failed.into_iter().for_each(|(requirement, count)| self.fail(requirement, count));
        if self.nodal.is_empty() {
            self.nodal = other.nodal;
        } else {
            self.nodal.iter_mut().zip(&other.nodal).for_each(|(own, other)| own.merge(other, 0, keep));
        }
    }
}

/// The statistics of a mesh, by family and by block.
///
/// Summaries of the pieces of a mesh [`merge`](Self::merge) into that of the whole, and travel
/// between processes as [bytes](Self::to_bytes).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    nodes: u64,
    elements: u64,
    ghosts: u64,
    keep: usize,
    /// The parameters that values depend on, as the JSON report shows them.
    pub(crate) parameters: serde_json::Value,
    families: Vec<FamilySummary>,
    blocks: Vec<BlockSummary>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    nodal: Vec<MetricSummary>,
    skipped: BTreeMap<String, u64>,
    outcomes: Vec<Outcome>,
}

impl Summary {
    pub(crate) fn new(
        mesh: &Mesh<'_>,
        partial: PartialSummary,
        requirements: &[Requirement],
        keep: usize,
    ) -> Result<Self> {
        let (mut families, mut blocks) = (Vec::new(), Vec::new());
        for ((block, _), mut part) in partial.parts {
            part.locate(mesh, mesh.points());
            merge_families(&mut families, std::slice::from_ref(&part), 0, keep)?;
            blocks.push(BlockSummary { name: mesh.block_names()[block as usize].clone(), families: vec![part] });
        }
        let mut nodal = partial.nodal;
        nodal.iter_mut().for_each(|metric| metric.worst.locate_nodes(mesh));
        let outcomes = requirements.iter().enumerate().map(|(position, requirement)| {
            let concerned = || families.iter().filter(|family| requirement.applies_to(family.family()));
            let failed = match requirement.metric() {
                Some(_) => partial.failed.get(&position).copied().unwrap_or(0),
                None => concerned().map(FamilySummary::invalid).sum(),
            };
            let of_nodes = nodal.iter().find(|own| requirement.metric() == Some(own.metric()));
            let tested = of_nodes.map_or_else(|| concerned().map(FamilySummary::count).sum(), MetricSummary::count);
            Outcome { requirement: requirement.clone(), tested, failed }
        });
        let mut summary = Self {
            nodes: mesh.node_count() as u64,
            elements: mesh.element_count() as u64,
            ghosts: mesh.ghost_count(),
            keep,
            parameters: serde_json::Value::Null,
            outcomes: outcomes.collect(),
            families,
            blocks: Vec::new(),
            nodal,
            skipped: mesh.skipped().map(|(kind, count)| (kind.into(), count)).collect(),
        };
        summary.merge_blocks(blocks, 0)?;
        Ok(summary)
    }

    /// The number of nodes; one that several pieces hold counts in each.
    pub fn node_count(&self) -> u64 {
        self.nodes
    }

    /// The number of cells, skipped and ghost cells included.
    pub fn element_count(&self) -> u64 {
        self.elements
    }

    /// The number of ghost cells, which are in no other count.
    pub fn ghost_count(&self) -> u64 {
        self.ghosts
    }

    /// The families present.
    pub fn families(&self) -> &[FamilySummary] {
        &self.families
    }

    /// One family, if it is present.
    pub fn family(&self, family: Family) -> Option<&FamilySummary> {
        self.families.iter().find(|summary| summary.family() == family)
    }

    /// The statistics of each metric of nodes that was evaluated, over the nodes where it is defined.
    pub fn node_metrics(&self) -> &[MetricSummary] {
        &self.nodal
    }

    /// The statistics of one metric of nodes, if it was evaluated.
    pub fn node_metric(&self, metric: Metric) -> Option<&MetricSummary> {
        self.nodal.iter().find(|summary| summary.metric() == metric)
    }

    /// The blocks that have measurable elements.
    pub fn blocks(&self) -> &[BlockSummary] {
        &self.blocks
    }

    /// The kinds of cell that cannot be measured, such as `line`, with their numbers.
    pub fn skipped(&self) -> impl Iterator<Item = (&str, u64)> {
        self.skipped.iter().map(|(kind, &count)| (kind.as_str(), count))
    }

    /// The outcome of each requirement of the request.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// Whether every requirement holds.
    pub fn passed(&self) -> bool {
        self.outcomes.iter().all(Outcome::passed)
    }

    /// What a reader could otherwise take for more than it is.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let total = |count: fn(&FamilySummary) -> u64| self.families.iter().map(count).sum::<u64>();
        let corners_only = total(FamilySummary::corners_only);
        let curved = total(FamilySummary::higher_order) - corners_only;
        let elements =
            |count: u64, order: &str| format!("{count} {order} element{}", if count == 1 { " is" } else { "s are" });
        let mut caveats = Vec::new();
        if curved > 0 {
            let elements = elements(curved, "quadratic");
            caveats.push(format!(
                "{elements} measured at the corners, except for area, volume, jacobian_min and jacobian_ratio"
            ));
        }
        if corners_only > 0 {
            caveats.push(format!(
                "{} measured at the corners alone, validity included",
                elements(corners_only, "higher-order")
            ));
        }
        if self.nodal.iter().any(|metric| metric.count() == 0) {
            caveats.push("no node has cells all round it, so the truncation errors are defined nowhere".into());
        }
        let idle = self.outcomes.iter().filter(|outcome| outcome.tested == 0);
        caveats.extend(
            idle.map(|outcome| format!("the requirement {} applies to no element of this mesh", outcome.requirement)),
        );
        caveats
    }

    /// Adds the summary of the next piece of the mesh, whose indices go on from this one's. Both
    /// must come from the same request, and from the same [`Survey`](crate::stats::Survey) if size metrics
    /// are evaluated. On an error, `self` is unchanged.
    pub fn merge(&mut self, next: &Self) -> Result<()> {
        if !self.outcomes.iter().map(Outcome::requirement).eq(next.outcomes.iter().map(Outcome::requirement)) {
            return Err(Error::InvalidSummary("the summaries have different requirements".into()));
        }
        if self.parameters != next.parameters {
            return Err(Error::InvalidSummary(format!(
                "the summaries were made with different parameters, {} and {}; for size metrics, give every piece the \
                 merged survey of all pieces, or a reference size",
                self.parameters, next.parameters
            )));
        }
        if !self.nodal.iter().map(MetricSummary::metric).eq(next.nodal.iter().map(MetricSummary::metric)) {
            return Err(Error::InvalidSummary("the summaries have different metrics of nodes".into()));
        }
        let (offset, keep) = (self.elements, self.keep.min(next.keep));
        let mut families = self.families.clone();
        merge_families(&mut families, &next.families, offset, keep)?;
        (self.families, self.keep) = (families, keep);
        self.merge_blocks(&next.blocks, offset)?;
        self.nodal.iter_mut().zip(&next.nodal).for_each(|(own, other)| own.merge(other, self.nodes, keep));

        let add = |own: &mut u64, more: u64| *own = own.saturating_add(more);
        add(&mut self.nodes, next.nodes);
        add(&mut self.elements, next.elements);
        add(&mut self.ghosts, next.ghosts);
        next.skipped.iter().for_each(|(kind, &count)| add(self.skipped.entry(kind.clone()).or_default(), count));
        for (own, other) in self.outcomes.iter_mut().zip(&next.outcomes) {
            add(&mut own.tested, other.tested);
            add(&mut own.failed, other.failed);
        }
        Ok(())
    }

    fn merge_blocks(&mut self, blocks: impl IntoIterator<Item = impl Borrow<BlockSummary>>, offset: u64) -> Result<()> {
        let mut positions: HashMap<String, usize> =
            self.blocks.iter().map(|block| block.name.clone()).zip(0..).collect();
        for block in blocks {
            let block = block.borrow();
            let position = *positions.entry(block.name.clone()).or_insert(self.blocks.len());
            if position == self.blocks.len() {
                self.blocks.push(BlockSummary { name: block.name.clone(), families: Vec::new() });
            }
            merge_families(&mut self.blocks[position].families, &block.families, offset, self.keep)?;
        }
        Ok(())
    }

    /// The summary in a versioned form that every later release reads, with no loss.
    pub fn to_bytes(&self) -> Vec<u8> {
        stored::to_bytes("summary", self)
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let summary: Self = stored::from_bytes("summary", bytes)?;
        let mut families = summary.families.iter().chain(summary.blocks.iter().flat_map(BlockSummary::families));
        let consistent = families.all(FamilySummary::is_consistent)
            && summary.nodal.iter().all(|own| own.metric().is_nodal() && own.is_consistent())
            && summary.outcomes.iter().all(|outcome| outcome.failed <= outcome.tested);
        if consistent {
            Ok(summary)
        } else {
            Err(Error::InvalidSummary("the summary's figures do not fit together".into()))
        }
    }
}
