//! The table of the worst elements.

use std::collections::HashSet;

use super::markup::{block_name, table};
use crate::mesh::Family;
use crate::report::display::{findings, words};
use crate::stats::{RankedElement, Summary};

/// The most rows of invalid elements, and again of others.
const MAX_ROWS: usize = 100;

/// A row of the table.
pub(super) struct ListedElement<'a> {
    pub(super) element: &'a RankedElement,
    pub(super) fails: bool,
    family: Family,
    /// The two cells that say why it is listed: its fault, or a metric and its value.
    reason: String,
}

/// The invalid elements, and then the worst of the others.
pub(super) fn list(summary: &Summary) -> Vec<ListedElement<'_>> {
    let mut rows = invalid_rows(summary);
    let invalid: HashSet<u64> = rows.iter().map(|row| row.element.index()).collect();
    rows.extend(finding_rows(summary, &invalid));
    rows
}

/// The families that have invalid elements share the rows equally.
fn invalid_rows(summary: &Summary) -> Vec<ListedElement<'_>> {
    let families: Vec<_> = summary.families().iter().filter(|family| family.invalid() > 0).collect();
    let mut rows = Vec::new();
    for family in &families {
        for (status, element) in family.invalid_elements().take(MAX_ROWS / families.len()) {
            let reason = format!("<td class='text bad'><b>{status}</b><td>");
            rows.push(ListedElement { element, fails: true, family: family.family(), reason });
        }
    }
    rows
}

/// The findings share the rows equally. Elements that are `already_listed` are passed over.
fn finding_rows<'a>(summary: &'a Summary, already_listed: &HashSet<u64>) -> Vec<ListedElement<'a>> {
    let findings = findings::of_cells(summary);
    let failing_class = if summary.passed() { "doubtful" } else { "bad" };
    let mut rows = Vec::new();
    for finding in findings.iter().take(MAX_ROWS) {
        let definition = finding.metric.definition();
        let rows_each = (MAX_ROWS / findings.len()).max(1);
        let entries = finding.entries.iter().filter(|entry| !already_listed.contains(&entry.element.index()));
        for entry in entries.take(rows_each) {
            let class = if entry.fails { failing_class } else { "" };
            let value = words::value(definition, entry.element.value());
            let reason = format!("<td class=text><code>{}</code><td class='{class}'>{value}", definition.metric());
            rows.push(ListedElement {
                element: entry.element,
                fails: entry.fails,
                family: definition.family(),
                reason,
            });
        }
    }
    rows
}

/// The table. Its rows are numbered from 1, as the marks in the pictures are.
pub(super) fn section(summary: &Summary, listed: &[ListedElement<'_>]) -> String {
    if listed.is_empty() {
        return String::new();
    }
    let block_names = findings::block_names(summary, listed.iter().map(|row| row.element.index()));
    let mut headings = String::from(
        "<th>#<th>Id<th>Index<th class=text>Family<th class=text>Fault or metric<th>Value<th class=text>Centre",
    );
    if !block_names.is_empty() {
        headings += "<th class=text>Block";
    }

    let mut rows = String::new();
    for (number, row) in (1..).zip(listed) {
        let ListedElement { element, family, reason, .. } = row;
        let centre = words::position(element.center());
        rows += &format!("<tr><td class=faint>{number}<td><b>{}</b><td>{}", element.id(), element.index());
        rows += &format!("<td class=text>{family}{reason}<td class=text>{centre}");
        if let Some(name) = block_names.get(&element.index()) {
            rows += &format!("<td class=text>{}", block_name(name));
        }
    }
    format!(
        "<section id=worst><h2>Worst elements</h2>{}<p class=note>The id is the file's own number. The index counts all \
         its cells from 0, as ParaView does.</p></section>",
        table(&headings, &rows)
    )
}
