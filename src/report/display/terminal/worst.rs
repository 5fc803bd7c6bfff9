//! The table of the worst elements, faces and nodes.

use std::collections::HashMap;

use anstyle::Style;

use super::Layout;
use crate::metric::Domain;
use crate::report::display::findings::Finding;
use crate::report::display::table::{BAD, BOLD, DOUBTFUL, PLAIN, Table, paint};
use crate::report::display::{findings, words};
use crate::stats::Summary;

/// The rows that the findings share, unless all are asked for. Each finding gets at least one.
const USUAL_ROWS: usize = 5;
/// The characters of a block's name that are shown however narrow the terminal is.
const MIN_BLOCK_NAME: usize = 9;

/// The table, whose names of blocks take the room that its other columns leave.
pub(super) fn section(summary: &Summary, layout: &Layout) -> String {
    let mut findings = findings::of_cells(summary);
    findings.extend(findings::of_non_cell_domains(summary));
    if findings.is_empty() {
        return String::new();
    }
    if !layout.all_worst {
        let rows_each = (USUAL_ROWS / findings.len()).max(1);
        for finding in &mut findings {
            finding.entries.truncate(rows_each);
        }
    }

    let entries = findings.iter().flat_map(|finding| &finding.entries);
    let block_names = findings::block_names(summary, entries.map(|entry| entry.element.index()));
    let failing_style = if summary.passed() { DOUBTFUL } else { BAD };

    let narrowest = table(&findings, &block_names, failing_style, MIN_BLOCK_NAME);
    let spare_width = layout.width.saturating_sub(narrowest.width());
    table(&findings, &block_names, failing_style, MIN_BLOCK_NAME + spare_width).render()
}

fn table(findings: &[Finding<'_>], block_names: &HashMap<u64, &str>, failing_style: Style, name_width: usize) -> Table {
    let mut table = Table::new("<><><<");
    let block_heading = if block_names.is_empty() { "" } else { "block" };
    table.heading(paint(BOLD, "worst"), &["id", "metric", "value", "centre", block_heading]);
    for finding in findings {
        let definition = finding.metric.definition();
        for entry in &finding.entries {
            let element = entry.element;
            let style = if entry.fails { failing_style } else { PLAIN };
            let block = match block_names.get(&element.index()) {
                Some(name) if definition.domain() == Domain::Cell => words::block_name(name, name_width),
                _ => String::new(),
            };
            table.row([
                format!("  {}", definition.subject().name()),
                paint(BOLD, element.id()),
                definition.metric().to_string(),
                paint(style, words::value(definition, element.value())),
                words::position(element.center()),
                block,
            ]);
        }
    }
    table
}
