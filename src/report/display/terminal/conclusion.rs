//! The outcome of each requirement, and the verdict.

use super::Layout;
use crate::report::display::table::{BAD, DOUBTFUL, GOOD, Table, paint, width, wrap};
use crate::report::display::verdict::{Level, Verdict, describe_outcome};
use crate::stats::{Outcome, Summary};

/// The requirements, if there are any, and then the verdict.
pub(super) fn section(summary: &Summary, layout: &Layout) -> String {
    let verdict = verdict(&Verdict::of(summary), layout);
    if summary.outcomes().is_empty() { verdict } else { format!("{}\n{verdict}", requirements(summary.outcomes())) }
}

fn requirements(outcomes: &[Outcome]) -> String {
    let mut table = Table::new("<<");
    for outcome in outcomes {
        let mark = if outcome.passed() { paint(GOOD, "✓") } else { paint(BAD.bold(), "✗") };
        table.row([format!("{mark} {}", outcome.requirement()), describe_outcome(outcome)]);
    }
    table.render()
}

/// The word as a coloured badge, with the sentences in a column beside it.
fn verdict(verdict: &Verdict, layout: &Layout) -> String {
    let style = match verdict.level {
        Level::Good => GOOD,
        Level::Doubtful => DOUBTFUL,
        Level::Bad => BAD,
    };
    let badge = paint(style.bold().invert(), format!(" {} ", verdict.word));
    let indent = width(&badge) + 1;
    let mut lines = Vec::new();
    for sentence in &verdict.sentences {
        lines.extend(wrap(sentence.split(' '), " ", layout.width.saturating_sub(indent)));
    }
    let line_break = format!("\n{}", " ".repeat(indent));
    format!("{badge} {}\n", lines.join(&line_break))
}
