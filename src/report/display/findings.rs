//! Which elements a reader should look at.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::metric::{Definition, Domain, Limit, Metric};
use crate::report::non_cell_domains;
use crate::stats::{FamilySummary, MetricSummary, Outcome, RankedElement, Summary};

/// A value this near to the ideal, in proportion, differs from it only by rounding.
const NEAR_IDEAL: f64 = 1e-5;

/// A list of the worst elements, faces or nodes of one metric that is worth showing.
pub(super) struct Finding<'a> {
    pub(super) metric: &'a MetricSummary,
    /// The worst comes first.
    pub(super) entries: Vec<Entry<'a>>,
}

/// One element, face or node of a [`Finding`].
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) element: &'a RankedElement,
    /// Whether it fails a requirement or, if there are none, lies outside the acceptable range.
    pub(super) fails: bool,
}

impl<'a> Finding<'a> {
    /// All the worst of a metric that were kept.
    fn new(summary: &Summary, metric: &'a MetricSummary) -> Self {
        let mut entries = Vec::new();
        for element in metric.worst() {
            entries.push(Entry { element, fails: fails(summary, metric.definition(), element.value()) });
        }
        Self { metric, entries }
    }

    /// Leaves out the elements that are the worst only by rounding.
    fn drop_ideal_elements(&mut self) {
        let definition = self.metric.definition();
        if definition.unit().length_power() == 0
            && let Some(ideal) = definition.ideal()
        {
            let is_ideal = |value: f64| (value - ideal).abs() < NEAR_IDEAL * ideal.max(1.0);
            self.entries.retain(|entry| entry.fails || !is_ideal(entry.element.value()));
        }
    }
}

/// The elements that fail a requirement or, if none does, the worst of each family. Solids come first.
pub(super) fn of_cells(summary: &Summary) -> Vec<Finding<'_>> {
    let mut findings = of_failed_requirements(summary);
    if findings.is_empty() {
        findings = of_leading_metrics(summary);
    }
    findings.sort_by_key(|finding| Reverse(dimension(finding.metric)));
    findings
}

/// The worst faces or nodes of each of their metrics.
pub(super) fn of_non_cell_domains(summary: &Summary) -> Vec<Finding<'_>> {
    let mut findings = Vec::new();
    for domain in non_cell_domains() {
        for metric in summary.metrics_of(domain) {
            if !metric.worst().is_empty() {
                findings.push(Finding::new(summary, metric));
            }
        }
    }
    findings
}

fn of_failed_requirements(summary: &Summary) -> Vec<Finding<'_>> {
    let mut findings = Vec::new();
    for metric in summary.metrics_of(Domain::Cell) {
        let is_failed_test = |outcome: &Outcome| !outcome.passed() && limit(outcome, metric.definition()).is_some();
        if !summary.outcomes().iter().any(is_failed_test) {
            continue;
        }
        let mut finding = Finding::new(summary, metric);
        finding.entries.retain(|entry| entry.fails);
        if !finding.entries.is_empty() {
            findings.push(finding);
        }
    }
    findings
}

fn of_leading_metrics(summary: &Summary) -> Vec<Finding<'_>> {
    let mut metrics = leading_metrics(summary);
    // Families that are all right would only distract from those that are not.
    if summary.outcomes().is_empty() && metrics.iter().any(|metric| poor_count(metric) > 0) {
        metrics.retain(|metric| metric.unacceptable() != Some(0));
    }
    let mut findings = Vec::new();
    for metric in metrics {
        let mut finding = Finding::new(summary, metric);
        finding.drop_ideal_elements();
        if !finding.entries.is_empty() {
            findings.push(finding);
        }
    }
    findings
}

/// The limit that a requirement sets to the values of a definition, if it tests them.
fn limit(outcome: &Outcome, definition: &Definition) -> Option<Limit> {
    // The position in the request matters only to backends, which count failures by it.
    outcome.requirement().limit_on(definition, 0)
}

/// Whether a value fails a requirement or, if there are none, is poor.
fn fails(summary: &Summary, definition: &Definition, value: f64) -> bool {
    if summary.outcomes().is_empty() {
        return can_be_poor(definition) && !definition.accepts(value);
    }
    let mut limits = summary.outcomes().iter().filter_map(|outcome| limit(outcome, definition));
    limits.any(|limit| !limit.passes(value))
}

/// A value is poor if it is outside the acceptable range. That of a cell is poor also if it is unbounded.
fn can_be_poor(definition: &Definition) -> bool {
    definition.acceptable().is_some() || definition.domain() == Domain::Cell
}

/// The number of a metric's values that are poor.
pub(super) fn poor_count(metric: &MetricSummary) -> u64 {
    if can_be_poor(metric.definition()) { metric.unacceptable().unwrap_or(metric.unbounded()) } else { 0 }
}

/// The dimension of the family that a metric of cells is about.
pub(super) fn dimension(metric: &MetricSummary) -> usize {
    metric.definition().family().dimension()
}

/// Whether a metric tells more than an element's size or validity.
pub(super) fn is_of_shape(metric: &MetricSummary) -> bool {
    metric.definition().unit().length_power() == 0 && metric.metric() != Metric::JacobianRatio
}

/// How much a metric says about its family. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Relevance {
    is_required: bool,
    is_of_shape: bool,
    has_poor_values: bool,
    is_scaled_jacobian: bool,
    poor_count: u64,
}

impl Relevance {
    fn of(summary: &Summary, metric: &MetricSummary) -> Self {
        Self {
            is_required: summary.outcomes().iter().any(|outcome| limit(outcome, metric.definition()).is_some()),
            is_of_shape: is_of_shape(metric),
            has_poor_values: poor_count(metric) > 0,
            is_scaled_jacobian: metric.metric() == Metric::ScaledJacobian,
            poor_count: poor_count(metric),
        }
    }
}

/// The metric that says most about each family.
pub(super) fn leading_metrics(summary: &Summary) -> Vec<&MetricSummary> {
    // Of equals, `max_by_key` takes the last, so the search runs backwards to get the first.
    let leading =
        |family| FamilySummary::metrics(family).iter().rev().max_by_key(|metric| Relevance::of(summary, metric));
    summary.families().iter().filter_map(leading).collect()
}

/// The metric that stands for the whole mesh: that of the finding with the most solids, else the most elements.
pub(super) fn headline_metric(summary: &Summary) -> Option<&MetricSummary> {
    let weight = |metric: &&MetricSummary| (dimension(metric), metric.count());
    let findings = of_cells(summary);
    if findings.is_empty() {
        leading_metrics(summary).into_iter().max_by_key(weight)
    } else {
        findings.iter().rev().map(|finding| finding.metric).max_by_key(weight)
    }
}

/// The names of the blocks of listed elements, by index. It is empty where there is only one block.
pub(super) fn block_names(summary: &Summary, indices: impl IntoIterator<Item = u64>) -> HashMap<u64, &str> {
    if summary.blocks().len() <= 1 {
        return HashMap::new();
    }
    let mut names: HashMap<u64, &str> = indices.into_iter().map(|index| (index, "")).collect();
    // An element among the worst of the mesh is among the worst of its block.
    for block in summary.blocks() {
        for family in block.families() {
            let worst = family.metrics().iter().flat_map(MetricSummary::worst);
            let invalid = family.invalid_elements().map(|(_, element)| element);
            for element in worst.chain(invalid) {
                if let Some(name) = names.get_mut(&element.index()) {
                    *name = block.name();
                }
            }
        }
    }
    names
}
