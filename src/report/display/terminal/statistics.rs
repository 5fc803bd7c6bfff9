//! The table with a row of statistics and a small histogram for each metric.

use anstyle::Style;

use super::Layout;
use crate::metric::Metric;
use crate::report::display::axis::Axis;
use crate::report::display::table::{BAD, BOLD, DIM, DOUBTFUL, GOOD, PLAIN, Table, paint};
use crate::report::display::words::{MISSING, count, share, statistic};
use crate::report::display::{bars, findings, verdict, words};
use crate::report::non_cell_domains;
use crate::stats::{FamilySummary, MetricSummary, Summary};

/// The heading over the histograms, and the one that takes its place where they are narrower than it.
const HEADING: &str = "histogram";
const SHORT_HEADING: &str = "spread";
const MIN_BARS: usize = SHORT_HEADING.len();
const MAX_BARS: usize = 20;
/// The characters that draw a bar, from the lowest to the tallest.
const BAR_SHAPES: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
const MAX_BLOCK_NAME: usize = 70;

/// The table, whose histograms take the room that its other columns leave.
pub(super) fn section(summary: &Summary, layout: &Layout) -> String {
    let narrowest = table(summary, layout, MIN_BARS);
    let spare_width = layout.width.saturating_sub(narrowest.width());
    table(summary, layout, (MIN_BARS + spare_width).min(MAX_BARS)).render()
}

fn table(summary: &Summary, layout: &Layout, bar_count: usize) -> Table {
    let mut table = Table::new("<>>><<>");
    add_families(&mut table, summary.families(), bar_count);
    for domain in non_cell_domains() {
        let Some(first) = summary.metrics_of(domain).next() else { continue };
        table.heading(format!("{} {}", paint(BOLD, words::heading(domain)), count(first.count())), &[]);
        for metric in summary.metrics_of(domain) {
            add_metric(&mut table, metric, bar_count);
        }
    }
    if layout.by_block {
        for block in summary.blocks() {
            let name = words::block_name(block.name(), MAX_BLOCK_NAME);
            table.line(format!("\n{} {}", paint(DIM, "block"), paint(BOLD, name)));
            add_families(&mut table, block.families(), bar_count);
        }
    }
    table
}

fn add_families(table: &mut Table, families: &[FamilySummary], bar_count: usize) {
    let histogram_heading = if bar_count < HEADING.len() { SHORT_HEADING } else { HEADING };
    let column_names = ["min", "mean", "max", histogram_heading, "acceptable", "outside"];
    for (position, family) in families.iter().enumerate() {
        let title = format!("{} {}", paint(BOLD, family.family()), count(family.count()));
        table.heading(title, if position == 0 { &column_names } else { &[] });
        for metric in family.metrics() {
            if !is_redundant(metric, family) {
                add_metric(table, metric, bar_count);
            }
        }
    }
}

/// On straight triangles and tets the Jacobian ratio only repeats the status, so a long list does without it.
fn is_redundant(metric: &MetricSummary, family: &FamilySummary) -> bool {
    metric.metric() == Metric::JacobianRatio && verdict::is_affine(family) && family.metrics().len() > 2
}

fn add_metric(table: &mut Table, metric: &MetricSummary, bar_count: usize) {
    let outside = match metric.unacceptable() {
        None => paint(DIM, MISSING),
        Some(0) => paint(DIM, "none"),
        Some(outside) => paint(DOUBTFUL, share(outside, metric.count())),
    };
    table.row([
        format!("  {}", metric.metric()),
        extreme(metric, metric.min()),
        statistic(metric.mean()),
        extreme(metric, metric.max()),
        histogram(metric, bar_count),
        paint(DIM, words::acceptable(metric.definition()).unwrap_or(MISSING.into())),
        outside,
    ]);
    if metric.unbounded() > 0 {
        table.line(format!("    {}", paint(BAD, format!("and {} unbounded", count(metric.unbounded())))));
    }
}

/// The minimum or the maximum, which stands out if it is not acceptable.
fn extreme(metric: &MetricSummary, value: Option<f64>) -> String {
    let is_poor = findings::poor_count(metric) > 0 && value.is_some_and(|value| !metric.definition().accepts(value));
    paint(if is_poor { DOUBTFUL } else { PLAIN }, statistic(value))
}

fn histogram(metric: &MetricSummary, bar_count: usize) -> String {
    let axis = Axis::of([metric]);
    let min = metric.min().unwrap_or(0.0);
    let max = metric.max().unwrap_or(0.0);
    let mut text = String::new();
    for (bar, height) in bars::heights(metric, &axis, bar_count).into_iter().enumerate() {
        if height == 0.0 {
            text += &paint(DIM, '·');
            continue;
        }
        let middle = axis.value((bar as f64 + 0.5) / bar_count as f64);
        let shape = (height * (BAR_SHAPES.len() - 1) as f64).round() as usize;
        text += &paint(bar_style(metric, middle.max(min).min(max)), BAR_SHAPES[shape]);
    }
    text
}

/// The style of the bar that stands for a value.
fn bar_style(metric: &MetricSummary, value: f64) -> Style {
    match metric.unacceptable() {
        None => PLAIN,
        Some(outside) if outside > 0 && !metric.definition().accepts(value) => DOUBTFUL,
        Some(_) => GOOD,
    }
}
