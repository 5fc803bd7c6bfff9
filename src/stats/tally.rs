//! Turns rows of values into a [`MetricSummary`], fast.

use super::{MetricSummary, Moments, Ranking, Scale};
use crate::Definition;
use crate::metric::F64_SLACK;

/// The running statistics of one metric. It keeps every bin, so it is reused rather than merged.
pub(crate) struct Tally {
    summary: MetricSummary,
    scale: Scale,
    ranking: Ranking,
    acceptable: [f64; 2],
    keep: usize,
    /// The badness that an element must pass to be among the worst.
    bar: f64,
    counts: Vec<u32>,
    occupied: Vec<u32>,
}

impl Tally {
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
            occupied: Vec::new(),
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

        let mut bins = [0; Self::ROW];
        self.scale.bins(values, &mut bins);
        let counts = &mut self.counts[..];
        for &bin in &bins[..values.len()] {
            let count = &mut counts[bin as usize];
            if *count == 0 {
                self.occupied.push(bin);
            }
            *count += 1;
        }
    }

    fn rank(&mut self, values: &[f64], base: usize, offsets: &[u32]) {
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
        let empty = MetricSummary::new(self.summary.definition());
        let mut summary = std::mem::replace(&mut self.summary, empty);
        summary.worst.trim(self.ranking, self.keep);
        summary
            .bins
            .add(self.occupied.drain(..).map(|bin| (bin, std::mem::take(&mut self.counts[bin as usize]).into())));
        self.bar = f64::NEG_INFINITY;
        summary
    }
}
