//! A card for each metric: its histogram with the acceptable range, and its statistics.

use std::fmt::Write;

use crate::report::display::bars::Axis;
use crate::report::display::words::{constant, count, counted, number, share, statistic};
use crate::report::display::{bars, words};
use crate::stats::{MetricSummary, Summary};

const BARS: usize = 50;
/// A bar's width and the tallest one's height, in the chart's units.
const BAR: usize = 6;
const TALLEST: f64 = 72.0;
const WIDTH: f64 = (BARS * BAR) as f64;

pub(super) fn section(summary: &Summary) -> String {
    let mut html = String::from("<section id=metrics><h2>Metrics</h2>");
    // Solids first, since surfaces are often only their boundary.
    for family in summary.families().iter().rev().filter(|family| !family.metrics().is_empty()) {
        let cards: String = family.metrics().iter().map(card).collect();
        let elements = counted(family.count(), "element");
        _ = write!(html, "<h3>{} <small>{elements}</small></h3><div class=cards>{cards}</div>", family.family());
    }
    if let Some(first) = summary.node_metrics().first() {
        let cards: String = summary.node_metrics().iter().map(card).collect();
        _ = write!(html, "<h3>inner nodes <small>{}</small></h3><div class=cards>{cards}</div>", count(first.count()));
    }
    html + "<p class=note>The green band is the range that the metric's source holds acceptable. A percentile comes \
            from the histogram, and is right to within the figure under it.</p></section>"
}

fn card(metric: &MetricSummary) -> String {
    let definition = metric.definition();
    let mut tally = match (metric.unacceptable(), words::acceptable(definition), words::unacceptable(definition)) {
        (Some(0), Some(range), _) => format!("<span class=good>all {range}</span>"),
        (Some(outside), _, Some(beyond)) => {
            format!("<span class=doubtful>{} ({}) {beyond}</span>", count(outside), share(outside, metric.count()))
        }
        _ => String::new(),
    };
    if metric.unbounded() > 0 {
        _ = write!(tally, "<span class=bad>{} unbounded</span>", count(metric.unbounded()));
    }
    let histogram = metric.histogram();
    let percentile = |percent| {
        let cell = |(value, within)| format!("<td>{}<small>±{}</small>", number(value), rounded_up(within));
        histogram.percentile(percent).map_or("<td>–".into(), cell)
    };
    let [min, mean, max] = [metric.min(), metric.mean(), metric.max()].map(statistic);
    let [low, median, high] = [5.0, 50.0, 95.0].map(percentile);
    format!(
        "<article><header><h4 title=\"{}\">{}</h4>{tally}</header>{}<table><tr><th>min<th>5%<th>median<th>95%<th>max<th>mean\
         <tr><td>{min}{low}{median}{high}<td>{max}<td>{mean}</table></article>",
        metric.metric().description(),
        metric.metric(),
        chart(metric)
    )
}

/// To one significant digit.
fn rounded_up(value: f64) -> String {
    let unit = 10_f64.powf(value.log10().floor());
    constant(if unit > 0.0 { (value / unit - 1e-6).ceil() * unit } else { 0.0 })
}

fn chart(metric: &MetricSummary) -> String {
    let axis = Axis::of([metric]);
    let x = |value: f64| (axis.fraction(value) * WIDTH).round();
    let band = metric.definition().acceptable().map(|range| [x(*range.start()), x(*range.end())]);
    // A few elements still get a bar that can be seen.
    let top = |height: &f64| if *height == 0.0 { TALLEST } else { (TALLEST - (height * TALLEST).max(2.0)).round() };
    let tops: Vec<_> = bars::heights(metric, &axis, BARS).iter().map(top).collect();
    let outline = |class: &str, from: f64, to: f64| {
        let mut path = format!("<path class={class} d='M{from} {TALLEST}");
        for (bar, top) in tops.iter().enumerate() {
            let end = (((bar + 1) * BAR) as f64).min(to);
            if end > from.max((bar * BAR) as f64) {
                _ = write!(path, "V{top}H{end}");
            }
        }
        if from < to { format!("{path}V{TALLEST}z'/>") } else { String::new() }
    };
    let mut svg = format!("<svg viewBox='0 -4 {WIDTH} 92' role=img aria-label=histogram>");
    if let Some([from, to]) = band {
        _ = write!(svg, "<rect class=band x={from} y=-4 width={} height='76'/>", to - from);
    }
    // A bar that straddles a limit is coloured as outside only if some element is.
    let [from, to] = band.filter(|_| metric.unacceptable() != Some(metric.unbounded())).unwrap_or([0.0, WIDTH]);
    svg.extend([outline("out", 0.0, from), outline("in", from, to), outline("out", to, WIDTH)]);
    _ = write!(svg, "<path class=base d='M0 {TALLEST}H{WIDTH}'/><text y=86>{}</text>", constant(axis.low));
    let limits = metric.definition().acceptable().map(|range| [*range.start(), *range.end()]);
    for limit in limits.into_iter().flatten().filter(|&limit| (46.0..WIDTH - 46.0).contains(&x(limit))) {
        _ = write!(svg, "<text class=mid x={} y=86>{}</text>", x(limit), constant(limit));
    }
    if axis.is_logarithmic() {
        _ = write!(svg, "<text class=end x={} y=8>log scale</text>", WIDTH - 3.0);
    }
    svg + &format!("<text class=end x={WIDTH} y=86>{}</text></svg>", constant(axis.high))
}
