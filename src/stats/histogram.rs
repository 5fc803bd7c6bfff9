//! The counts in the bins of a scale, as they are kept and as users see them.

use serde::{Deserialize, Serialize};

use super::Scale;

/// The occupied bins of a [`Scale`] with their counts, in rising order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bins(Vec<(u32, u64)>);

impl Bins {
    /// The occupied ones of consecutive bins, from the bin `first` on.
    pub(super) fn of_consecutive(first: u32, counts: &[u32]) -> Self {
        let occupied = counts.iter().filter(|&&count| count > 0).count();
        // Writing every bin, and moving on only after an occupied one, needs no branch but one spare place.
        let mut bins: Vec<_> = std::iter::repeat_n((0, 0), occupied + 1).collect();
        let mut filled = 0;
        for (bin, &count) in (first..).zip(counts) {
            bins[filled] = (bin, u64::from(count));
            filled += usize::from(count > 0);
        }
        bins.truncate(occupied);
        Self(bins)
    }

    /// Adds counts in any order.
    pub(crate) fn add(&mut self, counts: impl IntoIterator<Item = (u32, u64)>) {
        self.0.extend(counts);
        // The stable sort merges two rising runs in one pass.
        self.0.sort_by_key(|&(bin, _)| bin);
        self.0.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 = earlier.1.saturating_add(later.1);
            }
            same
        });
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        // Most bins are there already, and then nothing needs sorting.
        let own = &mut self.0[..];
        let mut missing = Vec::new();
        // This is a bin's number less its position, which stays the same until there is a gap.
        let mut lead = own.first().map_or(0, |&(bin, _)| bin as usize);
        for &(bin, count) in &other.0 {
            let mut position = (bin as usize).wrapping_sub(lead);
            if own.get(position).is_none_or(|own| own.0 != bin) {
                position = own.partition_point(|own| own.0 < bin);
                lead = (bin as usize).wrapping_sub(position);
            }
            match own.get_mut(position) {
                Some(own) if own.0 == bin => own.1 = own.1.saturating_add(count),
                _ => missing.push((bin, count)),
            }
        }
        if !missing.is_empty() {
            self.add(missing);
        }
    }

    /// Whether the bins belong to the scale and hold `count` values.
    pub(super) fn fit(&self, scale: Scale, count: u64) -> bool {
        let is_rising = self.0.is_sorted_by(|a, b| a.0 < b.0);
        let is_on_the_scale = self.0.iter().all(|&(bin, _)| bin < scale.bin_count());
        let total = self.0.iter().try_fold(0u64, |sum, &(_, count)| sum.checked_add(count));
        is_rising && is_on_the_scale && total == Some(count)
    }

    /// The histogram of values from `min` to `max`.
    pub(super) fn histogram(&self, scale: Scale, min: f64, max: f64) -> Histogram {
        let mut edges = Vec::new();
        let mut counts = Vec::new();
        let mut previous = None;
        for &(bin, count) in &self.0 {
            match previous {
                None => edges.push(scale.lower_edge(bin)),
                Some(previous) if previous + 1 == bin => {}
                Some(_) => {
                    // The empty bins in between become one.
                    edges.push(scale.lower_edge(bin));
                    counts.push(0);
                }
            }
            edges.push(scale.lower_edge(bin + 1));
            counts.push(count);
            previous = Some(bin);
        }
        // The outermost bins of a scale also hold what lies beyond them.
        if let [first, .., last] = &mut edges[..] {
            *first = first.min(min);
            *last = last.max(max);
        }
        Histogram { edges, counts, min, max }
    }
}

/// The distribution of a metric's bounded values.
///
/// Bins are 0.01 wide for bounded metrics, half a degree for angles, and 1.6% to 3.2% of the value
/// for the rest (of one plus the value where the ideal is 0). Empty bins at the ends are left out,
/// and consecutive empty bins are joined.
#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    edges: Vec<f64>,
    counts: Vec<u64>,
    min: f64,
    max: f64,
}

impl Histogram {
    /// The rising edges: one more than there are counts, or none.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// The number of values between each edge and the next.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// An estimate of a percentile (0 to 100), and the width of the interval that holds both it and
    /// the true value of that rank. `None` if there are no values.
    pub fn percentile(&self, percent: f64) -> Option<(f64, f64)> {
        let total: f64 = self.counts.iter().map(|&count| count as f64).sum();
        let mut rank = total * percent.clamp(0.0, 100.0) / 100.0;
        for (&count, edges) in self.counts.iter().zip(self.edges.windows(2)) {
            if count > 0 && rank <= count as f64 {
                let low = edges[0].max(self.min).min(self.max);
                let high = edges[1].max(self.min).min(self.max);
                return Some((low + (high - low) * (rank / count as f64), high - low));
            }
            rank -= count as f64;
        }
        None
    }
}
