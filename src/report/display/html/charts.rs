//! A card for each metric: its histogram with the acceptable range, and its statistics.

use crate::report::display::axis::Axis;
use crate::report::display::words::{MISSING, constant, count, counted, number, share, statistic};
use crate::report::display::{bars, words};
use crate::report::non_cell_domains;
use crate::stats::{Histogram, MetricSummary, Summary};

const BAR_COUNT: usize = 50;

// Lengths in the chart's units, in which y runs downwards from the top of the tallest bar.
const BAR_WIDTH: usize = 6;
const WIDTH: f64 = (BAR_COUNT * BAR_WIDTH) as f64;
const BASELINE: f64 = 72.0;
/// A few elements still get a bar that can be seen.
const MIN_BAR_HEIGHT: f64 = 2.0;
/// A limit nearer than this to an end of the axis gets no label, since the end has one.
const LABEL_ROOM: f64 = 46.0;

/// The cards of each family, and then those of the faces and the nodes.
pub(super) fn section(summary: &Summary) -> String {
    let mut html = String::from("<section id=metrics><h2>Metrics</h2>");
    // Solids come first, since surfaces are often only their boundary.
    for family in summary.families().iter().rev() {
        if !family.metrics().is_empty() {
            html += &group(family.family().name(), &counted(family.count(), "element"), family.metrics());
        }
    }
    for domain in non_cell_domains() {
        if let Some(first) = summary.metrics_of(domain).next() {
            html += &group(words::heading(domain), &count(first.count()), summary.metrics_of(domain));
        }
    }
    html + "<p class=note>The green band is the range that the metric's source holds acceptable. A percentile comes \
            from the histogram, and is right to within the figure under it.</p></section>"
}

fn group<'a>(heading: &str, amount: &str, metrics: impl IntoIterator<Item = &'a MetricSummary>) -> String {
    let cards: String = metrics.into_iter().map(card).collect();
    format!("<h3>{heading} <small>{amount}</small></h3><div class=cards>{cards}</div>")
}

fn card(metric: &MetricSummary) -> String {
    let name = metric.metric();
    let header = format!("<header><h4 title=\"{}\">{name}</h4>{}</header>", name.description(), badges(metric));
    format!("<article>{header}{}{}</article>", chart(metric), statistics(metric))
}

/// Says how many values are outside the acceptable range, and how many are unbounded.
fn badges(metric: &MetricSummary) -> String {
    let mut html = String::new();
    if let Some(outside) = metric.unacceptable()
        && let Some(within) = words::acceptable(metric.definition())
        && let Some(beyond) = words::unacceptable(metric.definition())
    {
        html += &if outside == 0 {
            format!("<span class=good>all {within}</span>")
        } else {
            format!("<span class=doubtful>{} ({}) {beyond}</span>", count(outside), share(outside, metric.count()))
        };
    }
    if metric.unbounded() > 0 {
        html += &format!("<span class=bad>{} unbounded</span>", count(metric.unbounded()));
    }
    html
}

fn statistics(metric: &MetricSummary) -> String {
    let histogram = metric.histogram();
    let cells = [
        statistic(metric.min()),
        percentile(&histogram, 5.0),
        percentile(&histogram, 50.0),
        percentile(&histogram, 95.0),
        statistic(metric.max()),
        statistic(metric.mean()),
    ];
    format!("<table><tr><th>min<th>5%<th>median<th>95%<th>max<th>mean<tr><td>{}</table>", cells.join("<td>"))
}

fn percentile(histogram: &Histogram, percent: f64) -> String {
    match histogram.percentile(percent) {
        Some((value, resolution)) => format!("{}<small>±{}</small>", number(value), constant(rounded_up(resolution))),
        None => MISSING.into(),
    }
}

/// Rounds up to one significant digit, but not for an excess that is only rounding.
fn rounded_up(value: f64) -> f64 {
    const ROUNDING: f64 = 1e-6;
    let unit = 10_f64.powf(value.log10().floor());
    if unit > 0.0 { (value / unit - ROUNDING).ceil() * unit } else { 0.0 }
}

/// A stretch of the chart's width.
#[derive(Clone, Copy)]
struct Span {
    left: f64,
    right: f64,
}

/// The histogram as an SVG.
fn chart(metric: &MetricSummary) -> String {
    let axis = Axis::of([metric]);
    let mut svg = format!("<svg viewBox='0 -4 {WIDTH} 92' role=img aria-label=histogram>");

    let mut inside = Span { left: 0.0, right: WIDTH };
    if let Some(range) = metric.definition().acceptable() {
        let band = Span { left: x_of(&axis, *range.start()), right: x_of(&axis, *range.end()) };
        svg += &format!("<rect class=band x={} y=-4 width={} height='76'/>", band.left, band.right - band.left);
        // A bar that straddles a limit is coloured as outside only if some bounded value is.
        if metric.unacceptable() != Some(metric.unbounded()) {
            inside = band;
        }
    }

    let tops: Vec<f64> = bars::heights(metric, &axis, BAR_COUNT).into_iter().map(top_of_bar).collect();
    svg += &outline("out", &tops, Span { left: 0.0, right: inside.left });
    svg += &outline("in", &tops, inside);
    svg += &outline("out", &tops, Span { left: inside.right, right: WIDTH });
    svg += &format!("<path class=base d='M0 {BASELINE}H{WIDTH}'/>");
    svg + &labels(metric, &axis) + "</svg>"
}

fn x_of(axis: &Axis, value: f64) -> f64 {
    (axis.fraction(value) * WIDTH).round()
}

/// The y of the top of a bar whose height is from 0 to 1.
fn top_of_bar(height: f64) -> f64 {
    if height == 0.0 { BASELINE } else { (BASELINE - (height * BASELINE).max(MIN_BAR_HEIGHT)).round() }
}

/// One path round all the bars within a span.
fn outline(class: &str, tops: &[f64], span: Span) -> String {
    if span.left < span.right {
        let mut steps = String::new();
        for (bar, top) in tops.iter().enumerate() {
            let left = span.left.max((bar * BAR_WIDTH) as f64);
            let right = span.right.min(((bar + 1) * BAR_WIDTH) as f64);
            if left < right {
                steps += &format!("V{top}H{right}");
            }
        }
        format!("<path class={class} d='M{} {BASELINE}{steps}V{BASELINE}z'/>", span.left)
    } else {
        String::new()
    }
}

/// The values at the ends of the axis and at the limits of the acceptable range.
fn labels(metric: &MetricSummary, axis: &Axis) -> String {
    let mut svg = format!("<text y=86>{}</text>", constant(axis.low));
    if let Some(range) = metric.definition().acceptable() {
        for limit in [*range.start(), *range.end()] {
            let x = x_of(axis, limit);
            if (LABEL_ROOM..WIDTH - LABEL_ROOM).contains(&x) {
                svg += &format!("<text class=mid x={x} y=86>{}</text>", constant(limit));
            }
        }
    }
    if axis.is_logarithmic() {
        svg += &format!("<text class=end x={} y=8>log scale</text>", WIDTH - 3.0);
    }
    svg + &format!("<text class=end x={WIDTH} y=86>{}</text>", constant(axis.high))
}
