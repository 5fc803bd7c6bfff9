//! The table of blocks.

use std::fmt::Write;

use super::{block_name, table};
use crate::metric::{Better, Metric};
use crate::report::display::words::{count, share, statistic};
use crate::stats::{FamilySummary, Summary};

const ROWS: usize = 100;

/// A row for each family of each block, with the statistics of the metric that colours the mesh. The worst come first.
pub(super) fn section(summary: &Summary, metric: Option<Metric>) -> String {
    if summary.blocks().iter().all(|block| block.name().is_empty()) {
        return String::new();
    }
    let blocks = summary.blocks().iter();
    let mut parts: Vec<_> =
        blocks.flat_map(|block| block.families().iter().map(|family| (block.name(), family))).collect();
    let badness = |family: &FamilySummary| match metric.and_then(|metric| family.metric(metric)) {
        Some(own) if own.unbounded() > 0 => Some(f64::INFINITY),
        Some(own) if own.definition().better() == Better::Higher => own.min().map(|min| -min),
        own => own?.max(),
    };
    let badness = |family| badness(family).unwrap_or(f64::NEG_INFINITY);
    parts.sort_by(|&(_, a), &(_, b)| b.invalid().cmp(&a.invalid()).then(badness(b).total_cmp(&badness(a))));

    let mut rows = String::new();
    for &(name, family) in parts.iter().take(ROWS) {
        let (name, elements, invalid) =
            (block_name(name), count(family.count()), tally(family.invalid(), family, "bad"));
        _ = write!(rows, "<tr><td class=text>{name}<td class=text>{}<td>{elements}{invalid}", family.family());
        if let Some(own) = metric.and_then(|metric| family.metric(metric)) {
            rows.extend([own.min(), own.mean(), own.max()].map(|value| format!("<td>{}", statistic(value))));
            rows += &own.unacceptable().map_or("<td>–".into(), |outside| tally(outside, family, "doubtful"));
        }
    }
    let of_metric = metric.map(|metric| format!("<th>Min <code>{metric}</code><th>Mean<th>Max<th>Outside its range"));
    let head =
        format!("<th class=text>Block<th class=text>Family<th>Elements<th>Invalid{}", of_metric.unwrap_or_default());
    let rest = (parts.len() > ROWS).then(|| {
        format!(
            "<p class=note>The worst {ROWS} of {} rows; the JSON report has them all.</p>",
            count(parts.len() as u64)
        )
    });
    format!("<section id=blocks><h2>Blocks</h2>{}{}</section>", table(&head, &rows), rest.unwrap_or_default())
}

fn tally(elements: u64, family: &FamilySummary, class: &str) -> String {
    match elements {
        0 => "<td class=faint>0".into(),
        _ => format!("<td class={class}>{} ({})", count(elements), share(elements, family.count())),
    }
}
