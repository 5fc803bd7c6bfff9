//! The verdict, and the outcome of each requirement.

use quick_xml::escape::escape;

use super::markup::{escaped, table};
use crate::report::display::verdict::{Level, Verdict, describe_outcome};
use crate::stats::{Outcome, Summary};

const MAX_ROWS: usize = 100;
/// The most characters that are shown of a requirement.
const MAX_REQUIREMENT: usize = 100;

/// The verdict's banner, with the table of requirements under it.
pub(super) fn section(summary: &Summary) -> String {
    format!("<section id=verdict>{}{}</section>", banner(&Verdict::of(summary)), requirements(summary.outcomes()))
}

fn banner(verdict: &Verdict) -> String {
    let class = match verdict.level {
        Level::Good => "good",
        Level::Doubtful => "doubtful",
        Level::Bad => "bad",
    };
    let mut paragraphs = String::new();
    for sentence in &verdict.sentences {
        paragraphs += &format!("<p>{}</p>", escape(sentence));
    }
    format!("<div class='banner {class}'><strong>{}</strong><div>{paragraphs}</div></div>", verdict.word)
}

/// A table in which those that fail come first.
fn requirements(outcomes: &[Outcome]) -> String {
    if outcomes.is_empty() {
        return String::new();
    }
    let mut outcomes: Vec<_> = outcomes.iter().collect();
    outcomes.sort_by_key(|outcome| outcome.passed());
    let rows: String = outcomes.into_iter().take(MAX_ROWS).map(row).collect();
    table("<th class=text>Result<th class=text>Requirement<th class=text>Elements", &rows)
}

fn row(outcome: &Outcome) -> String {
    let result = if outcome.passed() {
        "<td class='text good'><b>✓ holds</b>"
    } else {
        "<td class='text bad'><b>✗ fails</b>"
    };
    let requirement = escaped(&outcome.requirement().to_string(), MAX_REQUIREMENT);
    let description = escape(describe_outcome(outcome));
    format!("<tr>{result}<td class=text><code>{requirement}</code><td class=text>{description}")
}
