//! Whether the mesh is fit, in a word and a sentence or two.

use super::words::{count, counted, share};
use super::{findings, words};
use crate::mesh::Family;
use crate::metric::Metric;
use crate::stats::{FamilySummary, MetricSummary, Outcome, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Good,
    Doubtful,
    Bad,
}

pub(super) struct Verdict {
    pub(super) level: Level,
    pub(super) word: &'static str,
    pub(super) sentences: Vec<String>,
}

impl Verdict {
    pub(super) fn of(summary: &Summary) -> Self {
        let invalid = summary.families().iter().any(|family| family.invalid() > 0);
        let unchecked = unchecked(summary);
        let mut sentences = Vec::from_iter(requirements(summary.outcomes()));
        sentences.push(validity(summary, unchecked.is_none()));
        let (level, word) = match (summary.outcomes().is_empty(), invalid) {
            _ if !summary.passed() => (Level::Bad, "FAILED"),
            (false, true) => (Level::Doubtful, "PASSED"),
            (false, false) => (Level::Good, "PASSED"),
            (true, true) => (Level::Bad, "NOT FIT"),
            (true, false) => {
                let (poor, unjudged) = (poorest(summary), unjudged(summary));
                let outcome = match (&unchecked, &poor) {
                    (Some(_), _) => (Level::Doubtful, "CORNERS VALID"),
                    (None, Some(_)) => (Level::Doubtful, "VALID"),
                    (None, None) => (Level::Good, if unjudged.is_some() { "VALID" } else { "FIT" }),
                };
                sentences.push(poor.or(unjudged).unwrap_or("No value is outside an acceptable range.".into()));
                outcome
            }
        };
        sentences.extend(unchecked);
        Self { level, word, sentences }
    }
}

fn metrics(summary: &Summary) -> impl Iterator<Item = &MetricSummary> {
    summary.families().iter().flat_map(FamilySummary::metrics)
}

/// The values outside the acceptable range; where there is none, the unbounded ones.
pub(super) fn outside(metric: &MetricSummary) -> u64 {
    metric.unacceptable().unwrap_or(metric.unbounded())
}

fn requirements(outcomes: &[Outcome]) -> Option<String> {
    Some(match (outcomes.len(), outcomes.iter().filter(|outcome| !outcome.passed()).count()) {
        (0, _) => return None,
        (1, 0) => "The requirement holds.".into(),
        (1, _) => "The requirement fails.".into(),
        (_, 0) => "Every requirement holds.".into(),
        (all, 1) => format!("1 of {all} requirements fails."),
        (all, failed) => format!("{failed} of {all} requirements fail."),
    })
}

fn validity(summary: &Summary, folds_known: bool) -> String {
    let total = |of: fn(&FamilySummary) -> u64| summary.families().iter().map(of).sum::<u64>();
    let faults = [
        (total(FamilySummary::inverted), "inverted"),
        (total(FamilySummary::degenerate), "degenerate"),
        (total(|family| family.folded().unwrap_or(0)), "folded"),
    ];
    let faults: Vec<_> = faults.into_iter().filter(|&(elements, _)| elements > 0).collect();
    let invalid = total(FamilySummary::invalid);
    let subject = format!("{} {}", counted(invalid, "element"), if invalid == 1 { "is" } else { "are" });
    match faults[..] {
        [] if folds_known => "No element is inverted, degenerate or folded.".into(),
        [] => "No corner is inverted or degenerate.".into(),
        [(_, fault)] => format!("{subject} {fault}."),
        _ => {
            let faults: Vec<_> =
                faults.iter().map(|&(elements, fault)| format!("{} {fault}", count(elements))).collect();
            format!("{subject} invalid: {}.", faults.join(", "))
        }
    }
}

/// Whether a family's Jacobian is constant in each element, so that none can be folded.
pub(super) fn is_affine(family: &FamilySummary) -> bool {
    matches!(family.family(), Family::Tri | Family::Tet) && family.higher_order() == 0
}

/// Says which elements could be folded unseen.
fn unchecked(summary: &Summary) -> Option<String> {
    let unseen = |family: &&FamilySummary| family.folded().is_none() && !is_affine(family);
    let names: Vec<_> = summary.families().iter().filter(unseen).map(|family| family.family().name()).collect();
    let corners_only = summary.families().iter().map(FamilySummary::corners_only).sum();
    match (names.is_empty(), corners_only) {
        (false, _) => Some(format!(
            "Folds inside {} elements were not looked for; that takes jacobian_ratio.",
            names.join(" and ")
        )),
        (true, 0) => None,
        (true, _) => Some(format!("Folds inside {} cannot be seen.", counted(corners_only, "higher-order element"))),
    }
}

/// Names the families whose shapes may be poor although no value is outside an acceptable range.
fn unjudged(summary: &Summary) -> Option<String> {
    let judges = |metric: &MetricSummary| findings::is_of_shape(metric) && metric.unacceptable().is_some();
    let families = summary.families().iter().filter(|family| !family.metrics().iter().any(judges));
    let names: Vec<_> = families.map(|family| family.family().name()).collect();
    (!names.is_empty())
        .then(|| format!("No metric evaluated sets a limit to the shape of {} elements.", names.join(" and ")))
}

/// Names a metric that some elements fail: for choice one whose worst elements are listed, and one of solids.
fn poorest(summary: &Summary) -> Option<String> {
    let is_leading = |metric: &MetricSummary| findings::leading(summary).any(|leading| std::ptr::eq(leading, metric));
    let metric = (metrics(summary).filter(|metric| outside(metric) > 0))
        .max_by_key(|metric| (metric.definition().family().dimension(), is_leading(metric), outside(metric)))?;
    let (definition, elements) = (metric.definition(), outside(metric));
    let subject = counted(elements, &format!("{} element", definition.family()));
    let fault = match words::unacceptable(definition) {
        Some(beyond) => format!("a poor {}, {beyond}", metric.metric()),
        None => format!("an unbounded {}", metric.metric()),
    };
    Some(format!(
        "{subject} ({}) {} {fault}.",
        share(elements, metric.count()),
        if elements == 1 { "has" } else { "have" }
    ))
}

/// How a requirement came out, such as `6 of 4,755 elements fail (0.1%)`.
pub(super) fn tally(outcome: &Outcome) -> String {
    let noun = if outcome.requirement().metric().is_some_and(Metric::is_nodal) { "node" } else { "element" };
    let tested = counted(outcome.tested(), noun);
    match outcome.failed() {
        _ if outcome.tested() == 0 => format!("applies to no {noun}"),
        0 => format!("met by {tested}"),
        failed => format!("not met by {} of {tested} ({})", count(failed), share(failed, outcome.tested())),
    }
}
