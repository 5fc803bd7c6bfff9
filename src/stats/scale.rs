//! Bins that are fixed beforehand, so that any two histograms of a metric merge.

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
const KEPT_BITS: u32 = 5;
const DROPPED_BITS: u32 = 52 - KEPT_BITS;
const BIN_OF_ONE: u64 = 1023 << KEPT_BITS;
/// A hundred doublings reach past every bounded value.
const GROWING_BINS: u32 = 100 << KEPT_BITS;
/// All eleven bits of the exponent.
const BINS_OF_ONE_SIGN: u32 = 1 << (11 + KEPT_BITS);

impl Scale {
    pub(crate) fn of(definition: &Definition) -> Self {
        let (low, high) = definition.full().into_inner();
        match definition.unit() {
            Unit::Degrees => Self::linear(2.0, low, high),
            Unit::Ratio if definition.better() == Better::Lower && high.is_infinite() => {
                Self::Growing { shift: 1.0 - definition.normal().start() }
            }
            Unit::Ratio => Self::linear(100.0, low.max(-2.0), high.min(3.0)),
            Unit::Length | Unit::Area | Unit::Volume => Self::Magnitude,
        }
    }

    fn linear(per_unit: f64, low: f64, high: f64) -> Self {
        let first = (low * per_unit).floor();
        let end = (high * per_unit).ceil();
        Self::Linear { per_unit, first, bins: (end - first) as u32 }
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
        match self {
            Self::Linear { per_unit, first, bins } => {
                // Adding 2⁵² leaves a whole number in the low bits.
                const WHOLE: f64 = (1u64 << 52) as f64;
                let last = f64::from(bins - 1);
                for (bin, value) in pairs {
                    let number = clamp((value * per_unit).floor() - first, 0.0, last);
                    *bin = (number + WHOLE).to_bits() as u32;
                }
            }
            Self::Growing { shift } => {
                for (bin, value) in pairs {
                    let shifted = clamp(value + shift, 1.0, 1e30);
                    *bin = ((shifted.to_bits() >> DROPPED_BITS) - BIN_OF_ONE) as u32;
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

    pub(super) fn lower_edge(self, bin: u32) -> f64 {
        let magnitude = |bin: u64| f64::from_bits(bin << DROPPED_BITS).min(f64::MAX);
        match self {
            Self::Linear { per_unit, first, .. } => (first + f64::from(bin)) / per_unit,
            Self::Growing { shift } => magnitude(u64::from(bin) + BIN_OF_ONE) - shift,
            Self::Magnitude if bin < BINS_OF_ONE_SIGN => -magnitude(u64::from(BINS_OF_ONE_SIGN - bin)),
            Self::Magnitude => magnitude(u64::from(bin - BINS_OF_ONE_SIGN)),
        }
    }
}

/// Like `f64::clamp`, in the form that becomes two vector instructions.
#[inline(always)]
fn clamp(value: f64, low: f64, high: f64) -> f64 {
    let raised = if value > low { value } else { low };
    if raised < high { raised } else { high }
}
