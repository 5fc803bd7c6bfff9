//! The table of blocks.

use std::cmp::Ordering;

use super::markup::{block_name, table};
use crate::metric::{Better, Metric};
use crate::report::display::words::{MISSING, count, share, statistic};
use crate::stats::{FamilySummary, MetricSummary, Summary};

const MAX_ROWS: usize = 100;

/// The elements of one family in one block.
struct BlockRow<'a> {
    name: &'a str,
    family: &'a FamilySummary,
    /// The statistics of the metric that colours the mesh, if the family has it.
    metric: Option<&'a MetricSummary>,
}

/// A row for each family of each block, with the statistics of the metric that colours the mesh. The worst come first.
pub(super) fn section(summary: &Summary, metric: Option<Metric>) -> String {
    if summary.blocks().iter().all(|block| block.name().is_empty()) {
        return String::new();
    }
    let mut rows = Vec::new();
    for block in summary.blocks() {
        for family in block.families() {
            rows.push(BlockRow { name: block.name(), family, metric: metric.and_then(|metric| family.metric(metric)) });
        }
    }
    rows.sort_by(worst_first);

    let mut headings = String::from("<th class=text>Block<th class=text>Family<th>Elements<th>Invalid");
    if let Some(metric) = metric {
        headings += &format!("<th>Min <code>{metric}</code><th>Mean<th>Max<th>Outside its range");
    }
    let shown_rows: String = rows.iter().take(MAX_ROWS).map(BlockRow::html).collect();
    let note = if rows.len() > MAX_ROWS {
        let all = count(rows.len() as u64);
        format!("<p class=note>The worst {MAX_ROWS} of {all} rows; the JSON report has them all.</p>")
    } else {
        String::new()
    };
    format!("<section id=blocks><h2>Blocks</h2>{}{note}</section>", table(&headings, &shown_rows))
}

/// Orders rows by their invalid elements, and then by their worst values.
fn worst_first(one: &BlockRow<'_>, other: &BlockRow<'_>) -> Ordering {
    let by_invalid = other.family.invalid().cmp(&one.family.invalid());
    by_invalid.then(other.badness().total_cmp(&one.badness()))
}

impl BlockRow<'_> {
    /// The metric's worst value, with the sign that makes the higher one worse.
    fn badness(&self) -> f64 {
        let Some(metric) = self.metric else { return f64::NEG_INFINITY };
        if metric.unbounded() > 0 {
            return f64::INFINITY;
        }
        let badness = match metric.definition().better() {
            Better::Higher => metric.min().map(|min| -min),
            Better::Lower => metric.max(),
        };
        badness.unwrap_or(f64::NEG_INFINITY)
    }

    fn html(&self) -> String {
        let name = block_name(self.name);
        let family = self.family.family();
        let elements = count(self.family.count());
        let mut html = format!("<tr><td class=text>{name}<td class=text>{family}<td>{elements}");
        html += &self.share_cell(self.family.invalid(), "bad");
        if let Some(metric) = self.metric {
            for value in [metric.min(), metric.mean(), metric.max()] {
                html += &format!("<td>{}", statistic(value));
            }
            html += &match metric.unacceptable() {
                Some(outside) => self.share_cell(outside, "doubtful"),
                None => format!("<td>{MISSING}"),
            };
        }
        html
    }

    /// A cell with a number of the row's elements and their share, in the style `class` unless there are none.
    fn share_cell(&self, elements: u64, class: &str) -> String {
        if elements == 0 {
            return "<td class=faint>0".into();
        }
        format!("<td class={class}>{} ({})", count(elements), share(elements, self.family.count()))
    }
}
