//! Which elements a reader should look at.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::verdict::outside;
use crate::metric::{Metric, Status};
use crate::stats::{FamilySummary, MetricSummary, Outcome, RankedElement, Summary};

/// A list of the worst elements that is worth showing.
pub(super) struct Finding<'a> {
    pub(super) metric: &'a MetricSummary,
    /// Worst first, each with whether it fails.
    pub(super) elements: Vec<(&'a RankedElement, bool)>,
}

/// The lists of the metrics whose requirements fail; if none does, that of one metric for each family,
/// leaving out the families that are all right when others are not. Solids come first.
pub(super) fn of(summary: &Summary) -> Vec<Finding<'_>> {
    let mut findings = of_failed_requirements(summary);
    if findings.is_empty() {
        findings.extend(leading(summary).map(|metric| Finding::new(summary, metric)));
        if summary.outcomes().is_empty() && findings.iter().any(|finding| outside(finding.metric) > 0) {
            findings.retain(|finding| finding.metric.unacceptable() != Some(0));
        }
    }
    findings.retain(|finding| !finding.elements.is_empty());
    findings.sort_by_key(|finding| Reverse(finding.metric.definition().family().dimension()));
    findings
}

/// The worst nodes of each metric of nodes.
pub(super) fn of_nodes(summary: &Summary) -> impl Iterator<Item = Finding<'_>> {
    summary.node_metrics().iter().filter(|metric| !metric.worst().is_empty()).map(|metric| {
        let limits = || summary.outcomes().iter().filter_map(|outcome| outcome.requirement().node_limit(0));
        let fails = |value| limits().any(|limit| limit.metric == metric.metric() && !limit.passes(value));
        Finding { metric, elements: metric.worst().iter().map(|node| (node, fails(node.value()))).collect() }
    })
}

fn of_failed_requirements(summary: &Summary) -> Vec<Finding<'_>> {
    let failed = || summary.outcomes().iter().filter(|outcome| !outcome.passed());
    let metrics = summary.families().iter().flat_map(FamilySummary::metrics);
    let concerned = metrics.filter(|metric| failed().any(|outcome| tests(outcome, metric)));
    let failing = concerned.map(|metric| {
        let mut finding = Finding::new(summary, metric);
        finding.elements.retain(|&(_, fails)| fails);
        finding
    });
    failing.filter(|finding| !finding.elements.is_empty()).collect()
}

impl<'a> Finding<'a> {
    /// Leaves out elements that are the worst only by rounding.
    fn new(summary: &Summary, metric: &'a MetricSummary) -> Self {
        let ideal = metric.definition().ideal().filter(|_| metric.definition().unit().length_power() == 0);
        let is_ideal = |value: f64| ideal.is_some_and(|ideal| (value - ideal).abs() < 1e-5 * ideal.max(1.0));
        let elements = metric.worst().iter().map(|element| (element, fails(summary, metric, element.value())));
        Self { metric, elements: elements.filter(|&(element, fails)| fails || !is_ideal(element.value())).collect() }
    }
}

fn tests(outcome: &Outcome, metric: &MetricSummary) -> bool {
    let requirement = outcome.requirement();
    requirement.metric() == Some(metric.metric()) && requirement.applies_to(metric.definition().family())
}

/// Whether a value fails a requirement or, if there are none, its acceptable range.
fn fails(summary: &Summary, metric: &MetricSummary, value: f64) -> bool {
    let mut own = summary.outcomes().iter().filter(|outcome| tests(outcome, metric));
    own.any(|outcome| !outcome.requirement().admits(metric.definition().family(), Status::Valid, value))
        || (summary.outcomes().is_empty() && !metric.definition().accepts(value))
}

/// Whether a metric tells more than an element's size or validity.
pub(super) fn is_of_shape(metric: &MetricSummary) -> bool {
    metric.definition().unit().length_power() == 0 && metric.metric() != Metric::JacobianRatio
}

/// The metric that says most about each family. In order: one that is required, one of shape, one that some
/// elements fail, the scaled Jacobian.
pub(super) fn leading(summary: &Summary) -> impl Iterator<Item = &MetricSummary> {
    let rank = |metric: &&MetricSummary| {
        let required = summary.outcomes().iter().any(|outcome| tests(outcome, metric));
        (required, is_of_shape(metric), outside(metric) > 0, metric.metric() == Metric::ScaledJacobian, outside(metric))
    };
    summary.families().iter().filter_map(move |family| family.metrics().iter().rev().max_by_key(rank))
}

/// The metric that stands for the whole mesh: that of the finding with the most solids, else the most elements.
pub(super) fn headline(summary: &Summary) -> Option<&MetricSummary> {
    let found = of(summary).into_iter().map(|finding| finding.metric);
    let weight = |metric: &&MetricSummary| (metric.definition().family().dimension(), metric.count());
    found.rev().max_by_key(weight).or_else(|| leading(summary).max_by_key(weight))
}

/// The blocks of listed elements, by index; none where there is only one block.
pub(super) fn blocks_of(summary: &Summary, indices: impl IntoIterator<Item = u64>) -> HashMap<u64, &str> {
    let indices = indices.into_iter().filter(|_| summary.blocks().len() > 1);
    let mut names: HashMap<_, _> = indices.map(|index| (index, "")).collect();
    // An element among the worst of the mesh is among the worst of its block.
    for block in summary.blocks() {
        for family in block.families() {
            let worst = family.metrics().iter().flat_map(MetricSummary::worst);
            for element in worst.chain(family.invalid_elements().map(|(_, element)| element)) {
                names.entry(element.index()).and_modify(|name| *name = block.name());
            }
        }
    }
    names
}
