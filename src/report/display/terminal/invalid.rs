//! The ids of the invalid elements.

use super::Layout;
use crate::metric::Status;
use crate::report::display::table::{BAD, DIM, Table, paint, wrap};
use crate::report::display::verdict::{FAULTS, status_count};
use crate::report::display::words::count;
use crate::stats::{FamilySummary, Summary};

/// The columns that are kept for the label before the ids, and for the count of the rest after them.
const RESERVED_WIDTH: usize = 47;

/// A label and a list of ids for each family and fault.
pub(super) fn section(summary: &Summary, layout: &Layout) -> String {
    let mut table = Table::new("<<");
    for family in summary.families() {
        for fault in FAULTS {
            let total = status_count(family, fault);
            if total == 0 {
                continue;
            }
            let label = paint(BAD.bold(), format!("{} {fault} {}", count(total), family.family()));
            let mut lines = lines_of_ids(family, fault, layout).into_iter();
            table.row([label, lines.next().unwrap_or_default()]);
            for line in lines {
                table.row([String::new(), line]);
            }
        }
    }
    table.render()
}

/// Text such as `id 4 8 15 and 20 more`. There is none if no element with the fault was kept.
fn lines_of_ids(family: &FamilySummary, fault: Status, layout: &Layout) -> Vec<String> {
    let mut ids = Vec::new();
    for (status, element) in family.invalid_elements() {
        if status == fault {
            ids.push(element.id().to_string());
        }
    }
    let mut lines = wrap(&ids, " ", layout.width.saturating_sub(RESERVED_WIDTH));
    if !layout.all_worst {
        lines.truncate(1);
    }

    let shown: usize = lines.iter().map(|line| line.split(' ').count()).sum();
    let rest = status_count(family, fault).saturating_sub(shown as u64);
    if let Some(first) = lines.first_mut() {
        first.insert_str(0, &paint(DIM, "id "));
    }
    if rest > 0
        && let Some(last) = lines.last_mut()
    {
        last.push_str(&paint(DIM, format!(" and {} more", count(rest))));
    }
    lines
}
