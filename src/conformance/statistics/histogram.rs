//! What the histogram of one metric must be.

use std::collections::BTreeMap;

use crate::conformance::check::Findings;
use crate::conformance::values::error_floor;
use crate::metric::Definition;
use crate::stats::{Histogram, Scale};

/// The device finds a value's bin in f32 at either precision, so one this near an edge may fall on either side of it.
const EDGE_ROUNDING: f64 = 4.0 * f32::EPSILON as f64;

/// The bins in which a value may be counted. Nearly always the two are the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PossibleBins {
    lowest: u32,
    highest: u32,
}

/// The number of values by the bins in which they may be counted.
pub(super) struct HistogramTally {
    scale: Scale,
    floor: f64,
    counts: BTreeMap<PossibleBins, u64>,
}

impl HistogramTally {
    pub(super) fn new(definition: &Definition) -> Self {
        Self { scale: Scale::of(definition), floor: error_floor(definition), counts: BTreeMap::new() }
    }

    pub(super) fn add(&mut self, value: f64) {
        let rounding = EDGE_ROUNDING * value.abs().max(self.floor);
        let bins = PossibleBins { lowest: self.scale.bin(value - rounding), highest: self.scale.bin(value + rounding) };
        *self.counts.entry(bins).or_default() += 1;
    }

    pub(super) fn merge(&mut self, other: &Self) {
        for (&bins, count) in &other.counts {
            *self.counts.entry(bins).or_default() += count;
        }
    }

    /// Lines up the values with the places that the device's bins have for them, both in rising order. Each value must
    /// then be in one of its possible bins.
    pub(super) fn compare(&self, findings: &mut Findings<'_>, found: &Histogram, subject: &str) {
        let total: u64 = self.counts.values().sum();
        findings.expect_equal(
            format_args!("the total of the histogram of {subject}"),
            found.counts().iter().sum(),
            total,
        );

        let mut bins = found.edges().windows(2).zip(found.counts());
        let mut low = 0.0;
        let mut high = 0.0;
        let mut room = 0;
        for (possible, &count) in &self.counts {
            let mut unplaced = count;
            while unplaced > 0 {
                while room == 0 {
                    let Some((edges, &next_count)) = bins.next() else { return };
                    low = edges[0];
                    high = edges[1];
                    room = next_count;
                }
                if !(possible.lowest..=possible.highest).contains(&self.scale.bin(f64::midpoint(low, high))) {
                    findings.fault(format_args!(
                        "the histogram of {subject} counts a value from {low:?} to {high:?} that lies in another bin"
                    ));
                    return;
                }
                let placed = unplaced.min(room);
                unplaced -= placed;
                room -= placed;
            }
        }
    }
}
