//! The report for a terminal: statistics, the elements to fix, and the verdict next to the prompt.

use anstyle::Style;

use super::bars::Axis;
use super::table::{BAD, BOLD, DIM, DOUBTFUL, GOOD, PLAIN, Table, paint, width, wrap};
use super::verdict::{Level, Verdict};
use super::words::{count, foreign, share, statistic};
use super::{bars, findings, verdict, words};
use crate::evaluate::Evaluation;
use crate::metric::{Metric, Status};
use crate::stats::{FamilySummary, MetricSummary, Summary};

/// The worst elements that are shown in all, unless more are asked for.
const WORST_ROWS: usize = 5;

pub(crate) struct Layout {
    /// The terminal's columns.
    pub(crate) width: usize,
    /// Whether to show all the worst elements that were kept.
    pub(crate) all_worst: bool,
    /// Whether each block gets its own statistics.
    pub(crate) by_block: bool,
}

pub(crate) fn render(evaluation: &Evaluation, file: &str, layout: &Layout) -> String {
    let summary = &evaluation.summary;
    let parts = [
        title(evaluation, file, layout),
        statistics(summary, layout),
        invalid(summary, layout),
        worst(summary, layout),
        conclusion(summary, layout),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

fn title(evaluation: &Evaluation, file: &str, layout: &Layout) -> String {
    let mut parts = vec![paint(BOLD, foreign(file, 4096))];
    parts.extend(words::contents(&evaluation.summary));
    parts.push(paint(DIM, words::backend(evaluation)));
    wrap(parts, &paint(DIM, " · "), layout.width).join("\n") + "\n"
}

fn statistics(summary: &Summary, layout: &Layout) -> String {
    let table = |bars| {
        let mut table = Table::new("<>>><<>");
        add_families(&mut table, summary.families(), bars);
        if let Some(first) = summary.node_metrics().first() {
            table.heading(format!("{} {}", paint(BOLD, "inner nodes"), count(first.count())), &[]);
            add_metrics(&mut table, summary.node_metrics(), bars);
        }
        for block in summary.blocks().iter().filter(|_| layout.by_block) {
            table.line(format!("\n{} {}", paint(DIM, "block"), paint(BOLD, words::block_name(block.name(), 70))));
            add_families(&mut table, block.families(), bars);
        }
        table
    };
    // The histograms take the room that is left.
    const FEWEST_BARS: usize = "spread".len();
    table((FEWEST_BARS + layout.width.saturating_sub(table(FEWEST_BARS).width())).min(20)).render()
}

fn add_families(table: &mut Table, families: &[FamilySummary], bars: usize) {
    for (position, family) in families.iter().enumerate() {
        let names = [
            "min",
            "mean",
            "max",
            if bars < "histogram".len() { "spread" } else { "histogram" },
            "acceptable",
            "outside",
        ];
        let title = format!("{} {}", paint(BOLD, family.family()), count(family.count()));
        table.heading(title, if position == 0 { &names } else { &[] });
        // On straight triangles and tets it only repeats the status.
        let is_idle = |metric: &&MetricSummary| {
            metric.metric() == Metric::JacobianRatio && verdict::is_affine(family) && family.metrics().len() > 2
        };
        add_metrics(table, family.metrics().iter().filter(|metric| !is_idle(metric)), bars);
    }
}

fn add_metrics<'a>(table: &mut Table, metrics: impl IntoIterator<Item = &'a MetricSummary>, bars: usize) {
    for metric in metrics {
        table.row(metric_row(metric, bars));
        if metric.unbounded() > 0 {
            table.line(format!("    {}", paint(BAD, format!("and {} unbounded", count(metric.unbounded())))));
        }
    }
}

fn metric_row(metric: &MetricSummary, bars: usize) -> [String; 7] {
    let (definition, outside) = (metric.definition(), verdict::outside(metric));
    let extreme = |value: Option<f64>| {
        let is_outside = outside > 0 && value.is_some_and(|value| !definition.accepts(value));
        paint(if is_outside { DOUBTFUL } else { PLAIN }, statistic(value))
    };
    let tally = match metric.unacceptable() {
        None => paint(DIM, "–"),
        Some(0) => paint(DIM, "none"),
        Some(elements) => paint(DOUBTFUL, share(elements, metric.count())),
    };
    [
        format!("  {}", metric.metric()),
        extreme(metric.min()),
        statistic(metric.mean()),
        extreme(metric.max()),
        histogram(metric, bars),
        paint(DIM, words::acceptable(definition).unwrap_or("–".into())),
        tally,
    ]
}

fn histogram(metric: &MetricSummary, bars: usize) -> String {
    const BLOCKS: [char; 7] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇'];
    let axis = Axis::of([metric]);
    let (min, max) = (metric.min().unwrap_or(0.0), metric.max().unwrap_or(0.0));
    let bar = |(bar, height): (usize, f64)| {
        let middle = axis.value((bar as f64 + 0.5) / bars as f64).max(min).min(max);
        let style = match metric.unacceptable() {
            _ if height == 0.0 => return paint(DIM, '·'),
            None => PLAIN,
            Some(1..) if !metric.definition().accepts(middle) => DOUBTFUL,
            Some(_) => GOOD,
        };
        paint(style, BLOCKS[(height * (BLOCKS.len() - 1) as f64).round() as usize])
    };
    bars::heights(metric, &axis, bars).into_iter().enumerate().map(bar).collect()
}

/// The ids of invalid elements, a line for each family and fault.
fn invalid(summary: &Summary, layout: &Layout) -> String {
    let mut table = Table::new("<<");
    for family in summary.families() {
        let totals = [family.inverted(), family.degenerate(), family.folded().unwrap_or(0)];
        for (status, total) in [Status::Inverted, Status::Degenerate, Status::Folded].into_iter().zip(totals) {
            let listed = family.invalid_elements().filter(|&(own, _)| own == status);
            let ids: Vec<_> = listed.map(|(_, element)| element.id().to_string()).collect();
            // Room is kept for the label and for the count of the rest.
            let mut lines = wrap(&ids, " ", layout.width.saturating_sub(47));
            lines.truncate(if layout.all_worst { usize::MAX } else { 1 });
            let rest = total.saturating_sub(lines.iter().map(|line| line.split(' ').count() as u64).sum());
            match lines.last_mut() {
                Some(last) if rest > 0 => *last += &paint(DIM, format!(" and {} more", count(rest))),
                None if rest > 0 => lines.push(String::new()),
                _ => {}
            }
            lines
                .iter_mut()
                .filter(|line| !line.is_empty())
                .take(1)
                .for_each(|line| line.insert_str(0, &paint(DIM, "id ")));
            let mut label = Some(paint(BAD.bold(), format!("{} {status} {}", count(total), family.family())));
            lines.into_iter().for_each(|line| table.row([label.take().unwrap_or_default(), line]));
        }
    }
    table.render()
}

fn worst(summary: &Summary, layout: &Layout) -> String {
    let mut findings = findings::of(summary);
    findings.extend(findings::of_nodes(summary));
    let each = if layout.all_worst { usize::MAX } else { (WORST_ROWS / findings.len().max(1)).max(1) };
    findings.iter_mut().for_each(|finding| finding.elements.truncate(each));
    let listed = findings.iter().flat_map(|finding| &finding.elements);
    let blocks = findings::blocks_of(summary, listed.map(|(element, _)| element.index()));
    let failing = if summary.passed() { DOUBTFUL } else { BAD };
    let table = |name_width: usize| {
        let mut table = Table::new("<><><<");
        if !findings.is_empty() {
            let block = if blocks.is_empty() { "" } else { "block" };
            table.heading(paint(BOLD, "worst"), &["id", "metric", "value", "centre", block]);
        }
        for finding in &findings {
            let definition = finding.metric.definition();
            for &(element, fails) in &finding.elements {
                table.row([
                    format!("  {}", words::owner(definition)),
                    paint(BOLD, element.id()),
                    definition.metric().to_string(),
                    paint(if fails { failing } else { PLAIN }, words::value(definition, element.value())),
                    words::position(element.center()),
                    blocks
                        .get(&element.index())
                        .filter(|_| !definition.metric().is_nodal())
                        .map(|name| words::block_name(name, name_width))
                        .unwrap_or_default(),
                ]);
            }
        }
        table
    };
    const SHORTEST_NAME: usize = 9;
    table(SHORTEST_NAME + layout.width.saturating_sub(table(SHORTEST_NAME).width())).render()
}

fn conclusion(summary: &Summary, layout: &Layout) -> String {
    let mut table = Table::new("<<");
    for outcome in summary.outcomes() {
        let mark = if outcome.passed() { paint(GOOD, "✓") } else { paint(BAD.bold(), "✗") };
        table.row([format!("{mark} {}", outcome.requirement()), verdict::tally(outcome)]);
    }
    if !summary.outcomes().is_empty() {
        table.line(String::new());
    }
    let Verdict { level, word, sentences } = Verdict::of(summary);
    let colour: Style = match level {
        Level::Good => GOOD,
        Level::Doubtful => DOUBTFUL,
        Level::Bad => BAD,
    };
    let badge = paint(colour.bold().invert(), format!(" {word} "));
    let room = layout.width.saturating_sub(width(&badge) + 1);
    let lines: Vec<_> = sentences.iter().flat_map(|sentence| wrap(sentence.split(' '), " ", room)).collect();
    format!("{}{badge} {}\n", table.render(), lines.join(&format!("\n{}", " ".repeat(width(&badge) + 1))))
}
