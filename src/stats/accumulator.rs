//! Turns rows of values into a [`MetricSummary`], fast.

use std::ops::Range;

use super::histogram::Bins;
use super::{MetricSummary, Moments, Ranking, Scale, Shortlist};
use crate::metric::{Definition, Interval};

/// The most bins that are scanned for their counts, rather than listed when they are first met.
const SCANNED: u32 = 1024;

/// The running statistics of one metric. It keeps every bin, so it is reused rather than merged.
pub(crate) struct MetricAccumulator {
    summary: MetricSummary,
    scale: Scale,
    ranking: Ranking,
    acceptable: Interval,
    shortlist: Shortlist,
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
        let ranking = Ranking::of(definition);
        Self {
            summary: MetricSummary::new(definition),
            scale,
            ranking,
            acceptable: acceptable.forgiving_rounding(),
            shortlist: Shortlist::new(ranking, keep, f64::NEG_INFINITY),
            counts: vec![0; scale.bin_count() as usize],
            scanned: 0..0,
            listed: Vec::new(),
        }
    }

    /// Adds up to [`ROW`](Self::ROW) values, of the elements `base + offsets[i]`, which rise.
    /// It is inlined so that it is compiled for the caller's instruction set.
    #[inline(always)]
    pub(crate) fn add(&mut self, values: &[f64], base: usize, offsets: &[u32]) {
        let mut moments = Moments::of(values);
        let ranking = self.ranking;
        let acceptable = self.acceptable;
        let worst = ranking.badness(moments.min).max(ranking.badness(moments.max));
        self.shortlist.offer(values, worst, base, offsets);

        // Unbounded values are sorted out only when an extreme is one.
        let mut bounded;
        let mut values = values;
        if worst == f64::INFINITY {
            if moments.min >= ranking.unbounded_from || moments.max <= -ranking.unbounded_from {
                self.summary.unbounded += values.len() as u64;
                return;
            }
            bounded = [0.0; Self::ROW];
            let mut count = 0;
            for &value in values {
                // Writing every value, and moving on only after a bounded one, needs no branch.
                bounded[count] = value;
                count += usize::from(value.abs() < ranking.unbounded_from);
            }
            self.summary.unbounded += (values.len() - count) as u64;
            values = &bounded[..count];
            moments = Moments::of(values);
        }
        self.summary.moments.merge(&moments);
        if acceptable.excludes(moments.min) || acceptable.excludes(moments.max) {
            self.summary.outside += values.iter().map(|&value| u64::from(acceptable.excludes(value))).sum::<u64>();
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
            // The compiler does not unroll a loop that checks bounds, and its own steps would take half the time.
            let (groups, rest) = bins.as_chunks::<8>();
            for group in groups {
                for &bin in group {
                    counts[bin as usize] += 1;
                }
            }
            for &bin in rest {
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
        summary.worst = self.shortlist.take_part();

        let scanned = std::mem::take(&mut self.scanned);
        let counts = &mut self.counts[scanned.start as usize..scanned.end as usize];
        summary.bins = Bins::of_consecutive(scanned.start, counts);
        counts.fill(0);
        if !self.listed.is_empty() {
            let counts =
                self.listed.drain(..).map(|bin| (bin, u64::from(std::mem::take(&mut self.counts[bin as usize]))));
            summary.bins.add(counts.filter(|&(_, count)| count > 0));
        }
        summary
    }

    /// Forgets the parts taken so far.
    pub(crate) fn start_over(&mut self) {
        self.shortlist.start_over();
    }
}
