//! The statistics of a whole mesh.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::family::merge_families;
use super::metric::have_same_metrics;
use super::stored::{self, Inconsistent, Storable};
use super::{BlockSummary, DomainSummary, FamilySummary, MetricSummary, Outcome, Parameters, PartialSummary};
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh};
use crate::metric::{Domain, Metric, Requirement};

/// The statistics of a mesh, by family and by block.
///
/// Summaries of the pieces of a mesh [`merge`](Self::merge) into that of the whole, and travel
/// between processes as [bytes](Self::to_bytes).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredSummary")]
pub struct Summary {
    nodes: u64,
    elements: u64,
    ghosts: u64,
    /// The length of the lists of the worst.
    keep: usize,
    pub(crate) parameters: Parameters,
    families: Vec<FamilySummary>,
    /// A family has the same metrics in every block as in `families`.
    blocks: Vec<BlockSummary>,
    /// The domains other than the cells that have metrics, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    domains: Vec<DomainSummary>,
    skipped: BTreeMap<String, u64>,
    outcomes: Vec<Outcome>,
}

impl Summary {
    /// The summary of a piece, from what the backends found in all of it.
    pub(crate) fn new(mesh: &Mesh<'_>, partial: PartialSummary, requirements: &[Requirement], keep: usize) -> Self {
        let mut summary = Self {
            nodes: mesh.node_count() as u64,
            elements: mesh.element_count() as u64,
            ghosts: mesh.ghost_count(),
            keep,
            parameters: Parameters::default(),
            families: Vec::new(),
            blocks: Vec::new(),
            domains: partial.domains,
            skipped: mesh.skipped().map(|(kind, count)| (kind.into(), count)).collect(),
            outcomes: Vec::new(),
        };
        summary.domains.sort_by_key(|own| own.domain);

        let mut cells = partial.cells;
        for &family in Family::ALL {
            let mut parts: Vec<_> = cells.values_mut().filter(|part| part.family() == family).collect();
            summary.families.extend(FamilySummary::locate_and_add(&mut parts, mesh, keep));
        }
        summary.blocks = blocks_by_name(mesh, cells, keep);

        for (position, requirement) in requirements.iter().enumerate() {
            let beyond_the_limit = partial.failed.get(&position).copied().unwrap_or(0);
            let outcome = summary.outcome_of(requirement, beyond_the_limit);
            summary.outcomes.push(outcome);
        }
        summary
    }

    /// Backends count the values beyond a limit; for `valid`, the statuses tell.
    fn outcome_of(&self, requirement: &Requirement, beyond_the_limit: u64) -> Outcome {
        let mut outcome = Outcome { requirement: requirement.clone(), tested: 0, failed: 0 };
        if let Some(metric) = requirement.metric() {
            let is_tested = |own: &&MetricSummary| requirement.limit_on(own.definition(), 0).is_some();
            outcome.tested = self.metrics_of(metric.domain()).filter(is_tested).map(MetricSummary::count).sum();
            outcome.failed = beyond_the_limit;
        } else {
            for family in self.families.iter().filter(|family| requirement.applies_to(family.family())) {
                outcome.tested += family.count();
                outcome.failed += family.invalid();
            }
        }
        outcome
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

    /// The number of cells, faces or nodes, with or without values. Faces are counted only for their metrics.
    pub(crate) fn count_of(&self, domain: Domain) -> u64 {
        match domain {
            Domain::Cell => self.elements,
            Domain::Face => self.domain(domain).map_or(0, |faces| faces.count),
            Domain::Node => self.nodes,
        }
    }

    /// The families present.
    pub fn families(&self) -> &[FamilySummary] {
        &self.families
    }

    /// One family, if it is present.
    pub fn family(&self, family: Family) -> Option<&FamilySummary> {
        self.families.iter().find(|summary| summary.family() == family)
    }

    fn domain(&self, domain: Domain) -> Option<&DomainSummary> {
        self.domains.iter().find(|summary| summary.domain == domain)
    }

    /// The statistics of each metric of a domain that was evaluated. Those of cells come family by family.
    pub fn metrics_of(&self, domain: Domain) -> impl Iterator<Item = &MetricSummary> {
        let of_cells = self.families.iter().flat_map(FamilySummary::metrics);
        let of_others = self.domains.iter().flat_map(|summary| &summary.metrics);
        of_cells.chain(of_others).filter(move |summary| summary.definition().domain() == domain)
    }

    /// The statistics of each metric of nodes that was evaluated, over the nodes where it is defined.
    pub fn node_metrics(&self) -> &[MetricSummary] {
        self.domain(Domain::Node).map_or(&[], |nodes| &nodes.metrics)
    }

    /// The statistics of one metric of nodes, if it was evaluated.
    pub fn node_metric(&self, metric: Metric) -> Option<&MetricSummary> {
        self.node_metrics().iter().find(|summary| summary.metric() == metric)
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

    /// Adds the summary of the next piece of the mesh, whose indices go on from this one's. Both
    /// must come from the same request, and from the same [`Survey`](super::Survey) if size metrics
    /// are evaluated. On an error, `self` is unchanged.
    pub fn merge(&mut self, next: &Self) -> Result<()> {
        self.check_merge(next).map_err(Error::InvalidSummary)?;

        // Nothing can fail from here on.
        self.keep = self.keep.min(next.keep);
        merge_families(&mut self.families, &next.families, self.elements, self.keep);
        self.merge_blocks(&next.blocks, self.elements);
        for (own, other) in self.domains.iter_mut().zip(&next.domains) {
            own.merge(other, self.keep);
        }
        for (own, other) in self.outcomes.iter_mut().zip(&next.outcomes) {
            own.merge(other);
        }
        for (kind, &more) in &next.skipped {
            let count = self.skipped.entry(kind.clone()).or_default();
            *count = count.saturating_add(more);
        }
        self.nodes = self.nodes.saturating_add(next.nodes);
        self.elements = self.elements.saturating_add(next.elements);
        self.ghosts = self.ghosts.saturating_add(next.ghosts);
        Ok(())
    }

    /// Says why two summaries cannot merge.
    fn check_merge(&self, next: &Self) -> Result<(), String> {
        if !self.outcomes.iter().map(Outcome::requirement).eq(next.outcomes.iter().map(Outcome::requirement)) {
            return Err("the summaries have different requirements".into());
        }
        if self.parameters != next.parameters {
            return Err(format!(
                "the summaries were made with different parameters, {} and {}; for size metrics, give every piece the \
                 merged survey of all pieces, or a reference size",
                self.parameters, next.parameters
            ));
        }
        for &domain in Domain::ALL {
            let fit = match (self.domain(domain), next.domain(domain)) {
                (Some(own), Some(other)) => own.can_merge(other),
                (own, other) => own.is_none() && other.is_none(),
            };
            if !fit {
                return Err(format!("the summaries have different metrics of {domain}s"));
            }
        }
        for other in &next.families {
            if self.family(other.family()).is_some_and(|own| !have_same_metrics(own.metrics(), other.metrics())) {
                return Err(format!("the summaries have different metrics for the family {}", other.family()));
            }
        }
        Ok(())
    }

    /// Adds blocks by name. Their indices count from `offset`.
    fn merge_blocks(&mut self, blocks: &[BlockSummary], offset: u64) {
        let names = self.blocks.iter().map(|block| block.name.clone());
        let mut positions: HashMap<String, usize> = names.zip(0..).collect();
        for block in blocks {
            let position = *positions.entry(block.name.clone()).or_insert(self.blocks.len());
            if position == self.blocks.len() {
                self.blocks.push(BlockSummary { name: block.name.clone(), families: Vec::new() });
            }
            merge_families(&mut self.blocks[position].families, &block.families, offset, self.keep);
        }
    }

    /// The summary in a versioned form that every later release reads, with no loss.
    pub fn to_bytes(&self) -> Vec<u8> {
        stored::to_bytes(self)
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        stored::from_bytes(bytes)
    }

    /// Checks what its parts cannot check for themselves.
    fn check(&self) -> Result<(), Inconsistent> {
        let in_order = |families: &[FamilySummary]| families.is_sorted_by(|a, b| a.family() < b.family());
        let is_like_the_whole = |part: &FamilySummary| {
            self.family(part.family()).is_some_and(|whole| have_same_metrics(whole.metrics(), part.metrics()))
        };
        Inconsistent::unless(in_order(&self.families), "the families are out of order")?;
        for block in &self.blocks {
            Inconsistent::unless(in_order(&block.families), "a block's families are out of order")?;
            let alike = block.families.iter().all(is_like_the_whole);
            Inconsistent::unless(alike, "a block has other families or metrics than the mesh")?;
        }
        let domains_fit = self.domains.is_sorted_by(|a, b| a.domain < b.domain)
            && self.domains.iter().all(DomainSummary::is_consistent);
        Inconsistent::unless(domains_fit, "a metric is listed under the wrong domain")
    }
}

/// Sorts the statistics of each block's families into blocks with distinct names.
fn blocks_by_name(mesh: &Mesh<'_>, cells: BTreeMap<(u32, Family), FamilySummary>, keep: usize) -> Vec<BlockSummary> {
    let mut blocks: Vec<BlockSummary> = Vec::new();
    let mut positions = HashMap::with_capacity(cells.len());
    for ((block, _), family) in cells {
        let name = &mesh.block_names()[block as usize];
        let position = *positions.entry(name).or_insert(blocks.len());
        match blocks.get_mut(position) {
            Some(known) => merge_families(&mut known.families, &[family], 0, keep),
            None => blocks.push(BlockSummary { name: name.clone(), families: vec![family] }),
        }
    }
    blocks
}

impl Storable for Summary {
    const KIND: &'static str = "summary";

    fn format(&self) -> u32 {
        if self.domains.is_empty() { 1 } else { 2 }
    }
}

/// A [`Summary`] of any format as it is read, before it is checked.
#[derive(Deserialize)]
#[serde(rename = "Summary")]
struct StoredSummary {
    nodes: u64,
    elements: u64,
    ghosts: u64,
    keep: usize,
    parameters: Parameters,
    families: Vec<FamilySummary>,
    blocks: Vec<BlockSummary>,
    #[serde(default)]
    domains: Vec<DomainSummary>,
    skipped: BTreeMap<String, u64>,
    outcomes: Vec<Outcome>,
    /// Where format 1 has the metrics of nodes.
    #[serde(default)]
    nodal: Vec<MetricSummary>,
}

impl TryFrom<StoredSummary> for Summary {
    type Error = Inconsistent;

    fn try_from(stored: StoredSummary) -> Result<Self, Inconsistent> {
        let StoredSummary {
            nodes,
            elements,
            ghosts,
            keep,
            parameters,
            families,
            blocks,
            mut domains,
            skipped,
            outcomes,
            nodal,
        } = stored;
        if !nodal.is_empty() {
            domains.push(DomainSummary { domain: Domain::Node, count: nodes, metrics: nodal });
        }
        let summary = Self { nodes, elements, ghosts, keep, parameters, families, blocks, domains, skipped, outcomes };
        summary.check()?;
        Ok(summary)
    }
}
