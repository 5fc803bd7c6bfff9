//! The table of the worst elements.

use std::collections::HashSet;
use std::fmt::Write;

use super::{block_name, table};
use crate::mesh::Family;
use crate::report::display::{findings, words};
use crate::stats::{RankedElement, Summary};

/// The most rows of invalid elements, and of others.
const ROWS: usize = 100;

pub(super) struct Listed<'a> {
    pub(super) element: &'a RankedElement,
    pub(super) fails: bool,
    family: Family,
    /// The fault, or the metric and its value, as cells.
    reason: String,
}

/// Invalid elements, then the worst of the others.
pub(super) fn list(summary: &Summary) -> Vec<Listed<'_>> {
    let mut rows = Vec::new();
    let with_invalid = || summary.families().iter().filter(|family| family.invalid() > 0);
    for family in with_invalid() {
        rows.extend(family.invalid_elements().take(ROWS / with_invalid().count()).map(|(status, element)| Listed {
            element,
            fails: true,
            family: family.family(),
            reason: format!("<td class='text bad'><b>{status}</b><td>"),
        }));
    }
    let (invalid, findings): (HashSet<_>, _) =
        (rows.iter().map(|row| row.element.index()).collect(), findings::of(summary));
    let failing = if summary.passed() { "doubtful" } else { "bad" };
    for finding in findings.iter().take(ROWS) {
        let definition = finding.metric.definition();
        let others = finding.elements.iter().filter(|(element, _)| !invalid.contains(&element.index()));
        rows.extend(others.take((ROWS / findings.len()).max(1)).map(|&(element, fails)| {
            let (class, value) = (if fails { failing } else { "" }, words::value(definition, element.value()));
            let reason = format!("<td class=text><code>{}</code><td class='{class}'>{value}", definition.metric());
            Listed { element, fails, family: definition.family(), reason }
        }));
    }
    rows
}

pub(super) fn section(summary: &Summary, listed: &[Listed<'_>]) -> String {
    if listed.is_empty() {
        return String::new();
    }
    let blocks = findings::blocks_of(summary, listed.iter().map(|row| row.element.index()));
    let mut rows = String::new();
    for (Listed { element, family, reason, .. }, number) in listed.iter().zip(1..) {
        let block = blocks.get(&element.index()).map(|name| format!("<td class=text>{}", block_name(name)));
        _ = write!(
            rows,
            "<tr><td class=faint>{number}<td><b>{}</b><td>{}<td class=text>{family}{reason}<td class=text>{}{}",
            element.id(),
            element.index(),
            words::position(element.center()),
            block.unwrap_or_default()
        );
    }
    let block = if blocks.is_empty() { "" } else { "<th class=text>Block" };
    let head = format!(
        "<th>#<th>Id<th>Index<th class=text>Family<th class=text>Fault or metric<th>Value<th class=text>Centre{block}"
    );
    format!(
        "<section id=worst><h2>Worst elements</h2>{}<p class=note>The id is the file's own number. The index counts all its \
         cells from 0, as ParaView does.</p></section>",
        table(&head, &rows)
    )
}
