//! Which elements a reader should look at.

use std::collections::HashMap;

use super::verdict::outside;
use crate::{FamilySummary, Metric, MetricSummary, RankedElement, Status, Summary};

/// A list of the worst elements that is worth showing.
pub(super) struct Finding<'a> {
    pub(super) metric: &'a MetricSummary,
    /// Worst first, each with whether it fails.
    pub(super) elements: Vec<(&'a RankedElement, bool)>,
}

/// The lists of the metrics whose requirements fail; if none does, that of one metric for each family,
/// leaving out the families that are all right when others are not.
pub(super) fn of(summary: &Summary) -> Vec<Finding<'_>> {
    let failed = summary.outcomes().iter().filter(|outcome| !outcome.passed());
    let of_failed =
        |metric: &&MetricSummary| failed.clone().any(|outcome| outcome.requirement().metric() == Some(metric.metric()));
    let finding = |metric| {
        let elements =
            MetricSummary::worst(metric).iter().map(|element| (element, fails(summary, metric, element.value())));
        Finding { metric, elements: elements.collect() }
    };
    let mut findings: Vec<_> =
        summary.families().iter().flat_map(FamilySummary::metrics).filter(of_failed).map(finding).collect();
    findings.retain_mut(|finding| {
        finding.elements.retain(|&(_, fails)| fails);
        !finding.elements.is_empty()
    });
    if findings.is_empty() {
        findings.extend(summary.families().iter().filter_map(leading).map(finding));
        if findings.iter().any(|finding| outside(finding.metric) > 0) {
            findings.retain(|finding| finding.metric.unacceptable() != Some(0));
        }
    }
    findings.retain(|finding| !finding.elements.is_empty());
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

/// Whether a value fails a requirement or, if there are none, its acceptable range.
fn fails(summary: &Summary, metric: &MetricSummary, value: f64) -> bool {
    let requirements = summary.outcomes().iter().map(|outcome| outcome.requirement());
    let mut own = requirements.filter(|requirement| requirement.metric() == Some(metric.metric()));
    own.any(|requirement| !requirement.admits(metric.definition().family(), Status::Valid, value))
        || (summary.outcomes().is_empty() && !metric.definition().accepts(value))
}

/// The metric that says most about a family: one that some elements fail, for choice the scaled Jacobian,
/// and one of shape before one of validity or size.
pub(super) fn leading(family: &FamilySummary) -> Option<&MetricSummary> {
    family.metrics().iter().rev().max_by_key(|metric| {
        let of_shape = metric.definition().unit().length_power() == 0 && metric.metric() != Metric::JacobianRatio;
        (of_shape, outside(metric) > 0, metric.metric() == Metric::ScaledJacobian, outside(metric))
    })
}

/// The metric that stands for the whole mesh: that of the finding with the most elements.
pub(super) fn headline(summary: &Summary) -> Option<Metric> {
    let found = of(summary).into_iter().map(|finding| finding.metric);
    let weight = |metric: &&MetricSummary| (metric.definition().family().dimension(), metric.count());
    let fallback = || summary.families().iter().filter_map(leading).max_by_key(weight);
    found.rev().max_by_key(weight).or_else(fallback).map(MetricSummary::metric)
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
