//! Whether the mesh is fit, in a word and a sentence or two.

use super::findings::poor_count;
use super::words::{count, counted, share};
use super::{findings, words};
use crate::mesh::Family;
use crate::metric::{Domain, Metric, Status, Subject};
use crate::report::non_cell_domains;
use crate::stats::{FamilySummary, MetricSummary, Outcome, Summary};

/// The ways to be invalid, in the order of reports.
pub(super) const FAULTS: [Status; 3] = [Status::Inverted, Status::Degenerate, Status::Folded];

/// How much a verdict should alarm, which decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Good,
    Doubtful,
    Bad,
}

/// The conclusion of a report.
pub(super) struct Verdict {
    pub(super) level: Level,
    /// Such as `FIT` or `FAILED`.
    pub(super) word: &'static str,
    /// The grounds for it.
    pub(super) sentences: Vec<String>,
}

impl Verdict {
    /// Requirements decide if there are any; then validity; and last the acceptable ranges.
    pub(super) fn of(summary: &Summary) -> Self {
        let has_requirements = !summary.outcomes().is_empty();
        let has_invalid = invalid_count(summary) > 0;
        let unseen_folds = unseen_folds(summary);
        let folds_are_known = unseen_folds.is_none();

        let mut sentences = Vec::new();
        if has_requirements {
            sentences.push(requirements(summary.outcomes()));
        }
        sentences.push(validity(summary, folds_are_known));

        let mut verdict = if !summary.passed() {
            Self { level: Level::Bad, word: "FAILED", sentences }
        } else if has_requirements {
            let level = if has_invalid { Level::Doubtful } else { Level::Good };
            Self { level, word: "PASSED", sentences }
        } else if has_invalid {
            Self { level: Level::Bad, word: "NOT FIT", sentences }
        } else {
            Self::by_acceptable_ranges(summary, sentences)
        };

        if let Some(sentence) = unseen_folds {
            if !has_requirements && !has_invalid {
                verdict.level = Level::Doubtful;
                verdict.word = "CORNERS VALID";
            }
            verdict.sentences.push(sentence);
        }
        verdict
    }

    /// The verdict on a valid mesh of which nothing is required.
    fn by_acceptable_ranges(summary: &Summary, mut sentences: Vec<String>) -> Self {
        if let Some(metric) = poorest_metric(summary) {
            sentences.push(poor_values(metric));
            Self { level: Level::Doubtful, word: "VALID", sentences }
        } else if let Some(sentence) = shapes_without_limits(summary) {
            sentences.push(sentence);
            Self { level: Level::Good, word: "VALID", sentences }
        } else {
            sentences.push("No value is outside an acceptable range.".into());
            Self { level: Level::Good, word: "FIT", sentences }
        }
    }
}

/// The number of invalid elements in the mesh.
pub(super) fn invalid_count(summary: &Summary) -> u64 {
    summary.families().iter().map(FamilySummary::invalid).sum()
}

/// The number of a family's elements that are known to have a status.
pub(super) fn status_count(family: &FamilySummary, status: Status) -> u64 {
    match status {
        Status::Valid => family.count().saturating_sub(family.invalid()),
        Status::Degenerate => family.degenerate(),
        Status::Inverted => family.inverted(),
        Status::Folded => family.folded().unwrap_or(0),
    }
}

/// Whether a family's Jacobian is constant in each element, so that none can be folded.
pub(super) fn is_affine(family: &FamilySummary) -> bool {
    matches!(family.family(), Family::Tri | Family::Tet) && family.higher_order() == 0
}

/// Says how many requirements fail.
fn requirements(outcomes: &[Outcome]) -> String {
    let all = outcomes.len();
    let failed = outcomes.iter().filter(|outcome| !outcome.passed()).count();
    match failed {
        0 if all == 1 => "The requirement holds.".into(),
        0 => "Every requirement holds.".into(),
        1 if all == 1 => "The requirement fails.".into(),
        1 => format!("1 of {all} requirements fails."),
        _ => format!("{failed} of {all} requirements fail."),
    }
}

/// Says how many elements are invalid, and in which ways.
fn validity(summary: &Summary, folds_are_known: bool) -> String {
    let elements_with = |fault| summary.families().iter().map(|family| status_count(family, fault)).sum::<u64>();
    let faults: Vec<Status> = FAULTS.into_iter().filter(|&fault| elements_with(fault) > 0).collect();

    let invalid = invalid_count(summary);
    let elements = counted(invalid, "element");
    let verb = if invalid == 1 { "is" } else { "are" };
    match faults[..] {
        [] if folds_are_known => "No element is inverted, degenerate or folded.".into(),
        [] => "No corner is inverted or degenerate.".into(),
        [fault] => format!("{elements} {verb} {fault}."),
        _ => {
            let counts: Vec<_> =
                faults.iter().map(|&fault| format!("{} {fault}", count(elements_with(fault)))).collect();
            format!("{elements} {verb} invalid: {}.", counts.join(", "))
        }
    }
}

/// Says which elements could be folded unseen.
fn unseen_folds(summary: &Summary) -> Option<String> {
    let mut unchecked = Vec::new();
    let mut corners_only = 0;
    for family in summary.families() {
        if family.folded().is_none() && !is_affine(family) {
            unchecked.push(family.family().name());
        }
        corners_only += family.corners_only();
    }
    if !unchecked.is_empty() {
        let families = unchecked.join(" and ");
        Some(format!("Folds inside {families} elements were not looked for; that takes jacobian_ratio."))
    } else if corners_only > 0 {
        Some(format!("Folds inside {} cannot be seen.", counted(corners_only, "higher-order element")))
    } else {
        None
    }
}

/// Names the families whose shapes may be poor although no value is outside an acceptable range.
fn shapes_without_limits(summary: &Summary) -> Option<String> {
    let limits_shape = |metric: &MetricSummary| findings::is_of_shape(metric) && metric.unacceptable().is_some();
    let mut families = Vec::new();
    for family in summary.families() {
        if !family.metrics().iter().any(limits_shape) {
            families.push(family.family().name());
        }
    }
    if families.is_empty() {
        return None;
    }
    Some(format!("No metric evaluated sets a limit to the shape of {} elements.", families.join(" and ")))
}

/// A metric with poor values. For choice it is one of cells, of solids, and one whose worst elements are listed.
fn poorest_metric(summary: &Summary) -> Option<&MetricSummary> {
    let has_poor_values = |metric: &&MetricSummary| poor_count(metric) > 0;
    let leading_metrics = findings::leading_metrics(summary);
    let weight = |metric: &&MetricSummary| {
        let is_leading = leading_metrics.iter().any(|leading| leading.definition() == metric.definition());
        (findings::dimension(metric), is_leading, poor_count(metric))
    };
    if let Some(metric) = summary.metrics_of(Domain::Cell).filter(has_poor_values).max_by_key(weight) {
        return Some(metric);
    }
    let other_metrics = non_cell_domains().flat_map(|domain| summary.metrics_of(domain));
    other_metrics.filter(has_poor_values).max_by_key(|metric| poor_count(metric))
}

/// Says how many values of a metric are poor.
fn poor_values(metric: &MetricSummary) -> String {
    let definition = metric.definition();
    let poor = poor_count(metric);
    let noun = words::noun(definition.domain());
    let subject = match definition.subject() {
        Subject::Cells(family) => counted(poor, &format!("{family} {noun}")),
        Subject::Faces | Subject::Nodes => counted(poor, noun),
    };
    let verb = if poor == 1 { "has" } else { "have" };
    let fault = match words::unacceptable(definition) {
        Some(beyond) => format!("a poor {}, {beyond}", metric.metric()),
        None => format!("an unbounded {}", metric.metric()),
    };
    format!("{subject} ({}) {verb} {fault}.", share(poor, metric.count()))
}

/// How a requirement came out, such as `not met by 6 of 4,755 elements (0.1%)`.
pub(super) fn describe_outcome(outcome: &Outcome) -> String {
    let domain = outcome.requirement().metric().map_or(Domain::Cell, Metric::domain);
    let noun = words::noun(domain);
    let tested = outcome.tested();
    let failed = outcome.failed();
    if tested == 0 {
        format!("applies to no {noun}")
    } else if failed == 0 {
        format!("met by {}", counted(tested, noun))
    } else {
        format!("not met by {} of {} ({})", count(failed), counted(tested, noun), share(failed, tested))
    }
}
