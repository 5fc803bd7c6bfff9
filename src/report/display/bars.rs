//! A metric's fine histogram as a few bars of equal width.

use crate::metric::Unit;
use crate::stats::MetricSummary;

/// Where values lie between the two ends of a chart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub(super) low: f64,
    pub(super) high: f64,
    /// Added to values before the logarithm is taken; `None` on a linear axis.
    shift: Option<f64>,
}

impl Axis {
    /// Covers the values of one metric in one or more families, and what they should be compared with.
    pub(super) fn of<'a>(summaries: impl IntoIterator<Item = &'a MetricSummary>) -> Self {
        let (mut low, mut high, mut shift) = (f64::INFINITY, f64::NEG_INFINITY, None);
        for summary in summaries {
            let definition = summary.definition();
            let mut marks: Vec<_> = summary.min().into_iter().chain(summary.max()).collect();
            if definition.unit().length_power() == 0 {
                let (least, most) = definition.normal().into_inner();
                marks.extend([least.max(0.0), if most.is_finite() { most } else { least + 1.0 }]);
                marks.extend(definition.acceptable().map(|range| range.end().min(most)));
                shift = (most.is_infinite() && definition.unit() == Unit::Ratio).then_some(1.0 - least);
            } else {
                // Room for a size that all elements share.
                marks.extend(summary.mean().iter().flat_map(|mean| [0.75 * mean, 1.25 * mean]));
                shift = Some(0.0);
            }
            for mark in marks.into_iter().filter(|mark| mark.is_finite()) {
                (low, high) = (low.min(mark), high.max(mark));
            }
        }
        if low >= high {
            (low, high) = (0.0, 1.0);
        }
        Self { low, high, shift: shift.filter(|shift| low + shift > 0.0 && high + shift > 20.0 * (low + shift)) }
    }

    pub(super) fn is_logarithmic(&self) -> bool {
        self.shift.is_some()
    }

    fn warp(&self, value: f64) -> f64 {
        self.shift.map_or(value, |shift| (value + shift).ln())
    }

    /// From 0 at the low end to 1 at the high one.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let [low, high, value] = [self.low, self.high, value.max(self.low).min(self.high)].map(|at| self.warp(at));
        (value - low) / (high - low)
    }

    pub(super) fn value(&self, fraction: f64) -> f64 {
        let warped = self.warp(self.low) * (1.0 - fraction) + self.warp(self.high) * fraction;
        match fraction {
            // Without the rounding of the logarithm.
            0.0 => self.low,
            _ => self.shift.map_or(warped, |shift| warped.exp() - shift),
        }
    }
}

/// The height of each bar, from 0 for no element to 1 for the tallest. A bin that straddles bars is shared out.
pub(super) fn heights(summary: &MetricSummary, axis: &Axis, bars: usize) -> Vec<f64> {
    let mut heights = vec![0.0; bars];
    let (Some(min), Some(max), histogram) = (summary.min(), summary.max(), summary.histogram()) else { return heights };
    for (&count, edges) in histogram.counts().iter().zip(histogram.edges().windows(2)) {
        let [from, to] = [edges[0], edges[1]].map(|edge| axis.fraction(edge.max(min).min(max)) * bars as f64);
        // An edge that a bin shares with a bar must not spill into the next through rounding.
        let first = ((from + 1e-9) as usize).min(bars - 1);
        let last = ((to - 1e-9) as usize).clamp(first, bars - 1);
        for (bar, height) in heights.iter_mut().enumerate().take(last + 1).skip(first) {
            let overlap = to.min(bar as f64 + 1.0) - from.max(bar as f64);
            *height += count as f64 * if first == last { 1.0 } else { overlap / (to - from) };
        }
    }
    let tallest = heights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    heights.into_iter().map(|height| height / tallest).collect()
}
