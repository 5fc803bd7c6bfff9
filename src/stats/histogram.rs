//! Histograms over bins that are fixed beforehand, so that any two merge.

use serde::{Deserialize, Serialize};

use crate::metric::{Better, Definition, Unit};

/// How a metric's values map to bins, which are numbered from 0 in rising order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    /// Equal bins from `first / per_unit`; the outermost take what lies beyond them.
    Linear { per_unit: f64, first: f64, bins: u32 },
    /// 32 bins to each doubling of `value + shift`, from 1.
    Growing { shift: f64 },
    /// 32 bins to each doubling of the magnitude, on both sides of 0.
    Magnitude,
}

/// A logarithmic bin is a float's exponent and the first five bits of its mantissa.
const DROPPED_BITS: u32 = 52 - 5;
const BIN_OF_ONE: u64 = 1023 << 5;
const GROWING_BINS: u32 = 100 << 5;
const BINS_OF_ONE_SIGN: u32 = 1 << 16;

impl Scale {
    pub(crate) fn of(definition: &Definition) -> Self {
        let (low, high) = definition.full().into_inner();
        let linear = |per_unit: f64, low: f64, high: f64| {
            let first = (low * per_unit).floor();
            Self::Linear { per_unit, first, bins: ((high * per_unit).ceil() - first) as u32 }
        };
        match definition.unit() {
            Unit::Degrees => linear(2.0, low, high),
            Unit::Ratio if definition.better() == Better::Lower && high.is_infinite() => {
                Self::Growing { shift: 1.0 - definition.normal().start() }
            }
            Unit::Ratio => linear(100.0, low.max(-2.0), high.min(3.0)),
            _ => Self::Magnitude,
        }
    }

    pub(crate) fn bin_count(self) -> u32 {
        match self {
            Self::Linear { bins, .. } => bins,
            Self::Growing { .. } => GROWING_BINS,
            Self::Magnitude => 2 * BINS_OF_ONE_SIGN,
        }
    }

    /// The bin of each finite value. The loops have no branches, so that they vectorise.
    #[inline(always)]
    pub(crate) fn bins(self, values: &[f64], bins: &mut [u32]) {
        let pairs = bins.iter_mut().zip(values);
        let clamp = |value: f64, low: f64, high: f64| {
            let raised = if value > low { value } else { low };
            if raised < high { raised } else { high }
        };
        match self {
            Self::Linear { per_unit, first, bins } => {
                // Adding 2⁵² leaves a whole number in the low bits.
                const WHOLE: f64 = (1u64 << 52) as f64;
                let last = f64::from(bins - 1);
                for (bin, value) in pairs {
                    *bin = (clamp((value * per_unit).floor() - first, 0.0, last) + WHOLE).to_bits() as u32;
                }
            }
            Self::Growing { shift } => {
                for (bin, value) in pairs {
                    *bin = ((clamp(value + shift, 1.0, 1e30).to_bits() >> DROPPED_BITS) - BIN_OF_ONE) as u32;
                }
            }
            Self::Magnitude => {
                for (bin, &value) in pairs {
                    let magnitude = (value.abs().to_bits() >> DROPPED_BITS) as u32;
                    *bin = if value < 0.0 { BINS_OF_ONE_SIGN - 1 - magnitude } else { BINS_OF_ONE_SIGN + magnitude };
                }
            }
        }
    }

    #[inline]
    pub(crate) fn bin(self, value: f64) -> u32 {
        let mut bin = [0];
        self.bins(&[value], &mut bin);
        bin[0]
    }

    fn lower_edge(self, bin: u32) -> f64 {
        let magnitude = |bin: u64| f64::from_bits(bin << DROPPED_BITS).min(f64::MAX);
        match self {
            Self::Linear { per_unit, first, .. } => (first + f64::from(bin)) / per_unit,
            Self::Growing { shift } => magnitude(u64::from(bin) + BIN_OF_ONE) - shift,
            Self::Magnitude if bin < BINS_OF_ONE_SIGN => -magnitude(u64::from(BINS_OF_ONE_SIGN - bin)),
            Self::Magnitude => magnitude(u64::from(bin - BINS_OF_ONE_SIGN)),
        }
    }
}

/// The occupied bins of a [`Scale`] with their counts, rising.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bins(Vec<(u32, u64)>);

impl Bins {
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
        let (mut rest, mut missing) = (&mut self.0[..], Vec::new());
        for &(bin, count) in &other.0 {
            if rest.first().is_some_and(|own| own.0 < bin) {
                let passed = rest.partition_point(|own| own.0 < bin);
                rest = &mut rest[passed..];
            }
            match rest {
                [own, ..] if own.0 == bin => {
                    own.1 = own.1.saturating_add(count);
                    rest = &mut rest[1..];
                }
                _ => missing.push((bin, count)),
            }
        }
        if !missing.is_empty() {
            self.add(missing);
        }
    }

    /// Whether the bins belong to the scale and hold `count` values.
    pub(super) fn fit(&self, scale: Scale, count: u64) -> bool {
        self.0.is_sorted_by(|a, b| a.0 < b.0)
            && self.0.iter().all(|&(bin, _)| bin < scale.bin_count())
            && self.0.iter().try_fold(0u64, |sum, &(_, count)| sum.checked_add(count)) == Some(count)
    }

    pub(super) fn histogram(&self, scale: Scale, min: f64, max: f64) -> Histogram {
        let (mut edges, mut counts) = (Vec::new(), Vec::new());
        let mut next = None;
        for &(bin, count) in &self.0 {
            if next != Some(bin) {
                counts.extend(next.map(|_| 0));
                edges.push(scale.lower_edge(bin));
            }
            edges.push(scale.lower_edge(bin + 1));
            counts.push(count);
            next = Some(bin + 1);
        }
        if let [first, .., last] = &mut edges[..] {
            (*first, *last) = (first.min(min), last.max(max));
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
                let [low, high] = [edges[0], edges[1]].map(|edge| edge.max(self.min).min(self.max));
                return Some((low + (high - low) * (rank / count as f64), high - low));
            }
            rank -= count as f64;
        }
        None
    }
}
