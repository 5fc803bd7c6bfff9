//! Turns rows of values into a [`MetricSummary`], fast.

use std::ops::Range;

use super::{MetricSummary, Moments, Ranking, Scale};
use crate::metric::{Definition, F64_SLACK};

/// The most bins that are scanned for their counts, rather than listed when they are first met.
const SCANNED: u32 = 1024;

/// The running statistics of one metric. It keeps every bin, so it is reused rather than merged.
pub(crate) struct MetricAccumulator {
    summary: MetricSummary,
    scale: Scale,
    ranking: Ranking,
    acceptable: [f64; 2],
    keep: usize,
    /// The badness that an element must pass to be among the worst.
    bar: f64,
    counts: Vec<u32>,
    /// These two hold every bin whose count is not 0.
    scanned: Range<u32>,
    listed: Vec<u32>,
}

impl MetricAccumulator {
    /// The most values in one call of [`add`](Self::add).
    pub(crate) const ROW: usize = 256;

    pub(crate) fn new(definition: &'static Definition, keep: usize) -> Self {
        let scale = Scale::of(definition);
        Self {
            summary: MetricSummary::new(definition),
            scale,
            ranking: Ranking::of(definition),
            acceptable: definition.acceptable_within(F64_SLACK),
            keep,
            bar: f64::NEG_INFINITY,
            counts: vec![0; scale.bin_count() as usize],
            scanned: 0..0,
            listed: Vec::new(),
        }
    }

    /// Adds up to [`ROW`](Self::ROW) values, of the elements `base + offsets[i]`, which rise from call to call.
    /// It is inlined so that it is compiled for the caller's instruction set.
    #[inline(always)]
    pub(crate) fn add(&mut self, values: &[f64], base: usize, offsets: &[u32]) {
        let mut moments = Moments::of(values);
        let (ranking, [low, high]) = (self.ranking, self.acceptable);
        let worst = ranking.badness(moments.min).max(ranking.badness(moments.max));
        if worst > self.bar {
            self.rank(values, base, offsets);
        }
        let bounded: Vec<f64>;
        let mut values = values;
        if worst == f64::INFINITY {
            bounded = values.iter().copied().filter(|value| value.abs() < ranking.unbounded_from).collect();
            self.summary.unbounded += (values.len() - bounded.len()) as u64;
            values = &bounded;
            moments = Moments::of(values);
        }
        self.summary.moments.merge(&moments);
        if moments.min < low || moments.max > high {
            for &value in values {
                self.summary.outside += u64::from((value < low) | (value > high));
            }
        }
        if !values.is_empty() {
            self.count_bins(values, [moments.min, moments.max]);
        }
    }

    #[inline(always)]
    fn count_bins(&mut self, values: &[f64], extremes: [f64; 2]) {
        let mut ends = [0; 2];
        self.scale.bins(&extremes, &mut ends);
        let known = if self.scanned.is_empty() { ends[0]..ends[1] } else { self.scanned.clone() };
        let widened = known.start.min(ends[0])..known.end.max(ends[1] + 1);
        let (counts, is_narrow) = (&mut self.counts[..], widened.end - widened.start <= SCANNED);
        if is_narrow {
            self.scanned = widened;
            if ends[0] == ends[1] {
                counts[ends[0] as usize] += values.len() as u32;
                return;
            }
        }
        let mut bins = [0; Self::ROW];
        self.scale.bins(values, &mut bins);
        let bins = &bins[..values.len()];
        if is_narrow {
            return bins.iter().for_each(|&bin| counts[bin as usize] += 1);
        }
        for &bin in bins {
            if counts[bin as usize] == 0 {
                self.listed.push(bin);
            }
            counts[bin as usize] += 1;
        }
    }

    #[inline(always)]
    fn rank(&mut self, values: &[f64], base: usize, offsets: &[u32]) {
        const GROUP: usize = 32;
        if self.bar == f64::NEG_INFINITY && (1..values.len()).contains(&self.keep) {
            // Without a bar yet, selecting one is cheaper than sorting the list again and again.
            let mut badness: Vec<f64> = values.iter().map(|&value| self.ranking.badness(value)).collect();
            self.bar = badness.select_nth_unstable_by(values.len() - self.keep, f64::total_cmp).1.next_down();
        }
        for (values, offsets) in values.chunks(GROUP).zip(offsets.chunks(GROUP)) {
            let mut any = false;
            for &value in values {
                any |= self.ranking.badness(value) > self.bar;
            }
            if any {
                self.rank_each(values, base, offsets);
            }
        }
    }

    fn rank_each(&mut self, values: &[f64], base: usize, offsets: &[u32]) {
        for (&value, &offset) in values.iter().zip(offsets) {
            if self.ranking.badness(value) > self.bar {
                self.summary.worst.push(base + offset as usize, value);
                if self.summary.worst.as_slice().len() / 2 >= self.keep {
                    self.bar = self.summary.worst.trim(self.ranking, self.keep);
                }
            }
        }
    }

    /// The statistics of fewer than 2³² values added since the last call.
    pub(crate) fn take(&mut self) -> MetricSummary {
        let summary = self.take_part();
        self.start_over();
        summary
    }

    /// Like [`take`](Self::take), for parts that will be merged, in any order of their indices. Later
    /// parts leave out of their lists what this one has beaten.
    pub(crate) fn take_part(&mut self) -> MetricSummary {
        let empty = MetricSummary::new(self.summary.definition());
        let mut summary = std::mem::replace(&mut self.summary, empty);
        // An equal value may yet come with a lower index.
        self.bar = summary.worst.trim(self.ranking, self.keep).max(self.bar).next_down();
        let bins = std::mem::take(&mut self.scanned).chain(self.listed.drain(..));
        let counts = bins.map(|bin| (bin, u64::from(std::mem::take(&mut self.counts[bin as usize]))));
        summary.bins.add(counts.filter(|&(_, count)| count > 0));
        summary
    }

    /// Forgets the parts taken so far.
    pub(crate) fn start_over(&mut self) {
        self.bar = f64::NEG_INFINITY;
    }
}
