//! A metric's fine histogram as a few bars of equal width.

use super::axis::Axis;
use crate::stats::MetricSummary;

/// The part of a bar's width by which a bin may reach into it through rounding, and not count.
const ROUNDING: f64 = 1e-9;

/// The height of each bar, from 0 for no element to 1 for the tallest.
pub(super) fn heights(summary: &MetricSummary, axis: &Axis, bar_count: usize) -> Vec<f64> {
    let mut heights = vec![0.0; bar_count];
    let (Some(min), Some(max)) = (summary.min(), summary.max()) else { return heights };
    let in_bars = |edge: f64| axis.fraction(edge.max(min).min(max)) * bar_count as f64;

    let histogram = summary.histogram();
    for (&count, edges) in histogram.counts().iter().zip(histogram.edges().windows(2)) {
        add_bin(&mut heights, in_bars(edges[0]), in_bars(edges[1]), count as f64);
    }

    let tallest = heights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    for height in &mut heights {
        *height /= tallest;
    }
    heights
}

/// Shares out a bin's count among the bars that it overlaps. Its ends are given in widths of a bar.
fn add_bin(heights: &mut [f64], from: f64, to: f64, count: f64) {
    let last_bar = heights.len() - 1;
    let first = ((from + ROUNDING) as usize).min(last_bar);
    let last = ((to - ROUNDING) as usize).clamp(first, last_bar);
    if first == last {
        heights[first] += count;
        return;
    }
    for (bar, height) in (first..).zip(&mut heights[first..=last]) {
        let overlap = to.min(bar as f64 + 1.0) - from.max(bar as f64);
        *height += count * (overlap / (to - from));
    }
}
