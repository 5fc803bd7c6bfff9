//! The statistics of one metric of one family, from which values can be taken out again.

use crate::metric::{Definition, Interval};
use crate::stats::{MetricSummary, Moments, Ranking, Scale};

/// The counts of a metric's values over the whole mesh, and their moments by tile.
pub(super) struct MetricStats {
    pub(super) definition: &'static Definition,
    /// The position of the metric's values among the columns of results.
    pub(super) column: usize,
    pub(super) ranking: Ranking,
    scale: Scale,
    acceptable: Interval,
    /// The number of bounded values in each bin of the scale.
    bins: Vec<u32>,
    unbounded: u64,
    /// The number of bounded values that are not acceptable.
    outside: u64,
    tiles: Vec<TileSummary>,
}

/// The values of a metric in one tile.
#[derive(Clone, Copy)]
struct TileSummary {
    /// The moments of the bounded values.
    moments: Moments,
    /// The badness of the worst value, or −∞ if there is none.
    badness: f64,
}

impl MetricStats {
    pub(super) fn new(definition: &'static Definition, acceptable: Interval, column: usize, tile_count: usize) -> Self {
        let scale = Scale::of(definition);
        Self {
            definition,
            column,
            ranking: Ranking::of(definition),
            scale,
            acceptable,
            bins: vec![0; scale.bin_count() as usize],
            unbounded: 0,
            outside: 0,
            tiles: vec![TileSummary { moments: Moments::default(), badness: f64::NEG_INFINITY }; tile_count],
        }
    }

    /// Counts one value out and another in. NaN stands for no value.
    #[inline]
    pub(super) fn replace(&mut self, former: f64, value: f64) {
        self.count(former, -1);
        self.count(value, 1);
    }

    #[inline]
    fn count(&mut self, value: f64, step: i32) {
        if self.is_bounded(value) {
            let bin = &mut self.bins[self.scale.bin(value) as usize];
            *bin = bin.wrapping_add_signed(step);
            let is_outside = self.acceptable.excludes(value);
            self.outside = self.outside.wrapping_add_signed(i64::from(step) * i64::from(is_outside));
        } else if !value.is_nan() {
            self.unbounded = self.unbounded.wrapping_add_signed(step.into());
        }
    }

    #[inline]
    fn is_bounded(&self, value: f64) -> bool {
        value.abs() < self.ranking.unbounded_from
    }

    /// Takes all the values that a tile has now.
    pub(super) fn summarise_tile(&mut self, tile: usize, values: &[f64]) {
        let mut moments = Moments::of(values);
        let badness = self.ranking.badness(moments.min).max(self.ranking.badness(moments.max));
        // Unbounded values are rare, so they are looked for only if an extreme shows that there is one.
        if badness == f64::INFINITY {
            let bounded: Vec<f64> = values.iter().copied().filter(|&value| self.is_bounded(value)).collect();
            moments = Moments::of(&bounded);
        }
        self.tiles[tile] = TileSummary { moments, badness };
    }

    /// The badness of the worst value in each tile.
    pub(super) fn tile_badness(&self) -> impl Iterator<Item = f64> {
        self.tiles.iter().map(|tile| tile.badness)
    }

    /// The summary of the whole mesh, without its worst elements.
    pub(super) fn summary(&self) -> MetricSummary {
        let mut summary = MetricSummary::new(self.definition);
        for tile in &self.tiles {
            summary.moments.merge(&tile.moments);
        }
        summary.unbounded = self.unbounded;
        summary.outside = self.outside;
        let spanned_bins = self.scale.bin(summary.moments.min)..=self.scale.bin(summary.moments.max);
        let counts = spanned_bins.map(|bin| (bin, u64::from(self.bins[bin as usize])));
        summary.bins.add(counts.filter(|&(_, count)| count > 0));
        summary
    }
}
