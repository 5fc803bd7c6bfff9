//! Turns rows of values into a [`MetricSummary`], fast.

use std::ops::Range;

use super::{MetricSummary, Moments, Ranking, Scale};
use crate::metric::{Definition, Interval};

/// The most bins that are scanned for their counts, rather than listed when they are first met.
const SCANNED: u32 = 1024;

/// The running statistics of one metric. It keeps every bin, so it is reused rather than merged.
pub(crate) struct MetricAccumulator {
    summary: MetricSummary,
    scale: Scale,
    ranking: Ranking,
    acceptable: Interval,
    keep: usize,
    /// The badness that an element must pass to be among the worst.
    bar: f64,
    /// A count for every bin of the scale.
    counts: Vec<u32>,
    /// The bins that may have counts, as long as they span no more than [`SCANNED`].
    scanned: Range<u32>,
    /// The other bins that have counts.
    listed: Vec<u32>,
}

impl MetricAccumulator {
    /// The most values in one call of [`add`](Self::add).
    pub(crate) const ROW: usize = 256;

    pub(crate) fn new(definition: &'static Definition, acceptable: Interval, keep: usize) -> Self {
        let scale = Scale::of(definition);
        Self {
            summary: MetricSummary::new(definition),
            scale,
            ranking: Ranking::of(definition),
            acceptable: acceptable.forgiving_rounding(),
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
        let ranking = self.ranking;
        let acceptable = self.acceptable;
        let worst = ranking.badness(moments.min).max(ranking.badness(moments.max));
        if worst > self.bar {
            self.rank(values, base, offsets);
        }
        // Unbounded values are rare, so they are sorted out only when an extreme is one.
        let bounded: Vec<f64>;
        let mut values = values;
        if worst == f64::INFINITY {
            bounded = values.iter().copied().filter(|value| value.abs() < ranking.unbounded_from).collect();
            self.summary.unbounded += (values.len() - bounded.len()) as u64;
            values = &bounded;
            moments = Moments::of(values);
        }
        self.summary.moments.merge(&moments);
        if acceptable.excludes(moments.min) || acceptable.excludes(moments.max) {
            for &value in values {
                self.summary.outside += u64::from(acceptable.excludes(value));
            }
        }
        if !values.is_empty() {
            self.count_bins(values, &moments);
        }
    }

    #[inline(always)]
    fn count_bins(&mut self, values: &[f64], moments: &Moments) {
        let mut ends = [0; 2];
        self.scale.bins(&[moments.min, moments.max], &mut ends);
        let [first, last] = ends;
        let known = if self.scanned.is_empty() { first..last } else { self.scanned.clone() };
        let widened = known.start.min(first)..known.end.max(last + 1);
        let is_narrow = widened.end - widened.start <= SCANNED;
        let counts = &mut self.counts[..];
        if is_narrow {
            self.scanned = widened;
            if first == last {
                counts[first as usize] += values.len() as u32;
                return;
            }
        }
        let mut bins = [0; Self::ROW];
        self.scale.bins(values, &mut bins);
        let bins = &bins[..values.len()];
        if is_narrow {
            for &bin in bins {
                counts[bin as usize] += 1;
            }
            return;
        }
        for &bin in bins {
            if counts[bin as usize] == 0 {
                self.listed.push(bin);
            }
            counts[bin as usize] += 1;
        }
    }

    /// Lists the values that pass the bar. Most do not, so whole groups are tested first, without a branch.
    #[inline(always)]
    fn rank(&mut self, values: &[f64], base: usize, offsets: &[u32]) {
        const GROUP: usize = 32;
        if self.bar == f64::NEG_INFINITY && (1..values.len()).contains(&self.keep) {
            // Without a bar yet, selecting one is cheaper than sorting the list again and again.
            let mut badness: Vec<f64> = values.iter().map(|&value| self.ranking.badness(value)).collect();
            let (_, mildest_kept, _) = badness.select_nth_unstable_by(values.len() - self.keep, f64::total_cmp);
            self.bar = mildest_kept.next_down();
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
