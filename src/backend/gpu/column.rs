//! How the shaders' values of one metric are judged, binned and read.

use bytemuck::Zeroable;

use super::layout::{Real, ReductionParams, UNBOUNDED_FROM};
use super::units::MeshUnits;
use crate::metric::{Definition, Interval, Status, UNBOUNDED};
use crate::stats::{Ranking, Scale};

/// A logarithmic bin is a float's exponent and the first five bits of its mantissa.
const KEPT_BITS: u32 = 5;
const DROPPED_BITS: u32 = 23 - KEPT_BITS;
/// Sizes lie between 2⁻⁴⁶ and 2⁵² in mesh units; this is the logarithmic bin of the former in f32.
pub(super) const LEAST_MAGNITUDE: u32 = (127 - 46) << KEPT_BITS;
const MAGNITUDE_BINS: u32 = (46 + 52) << KEPT_BITS;
const GROWING_BINS: u32 = 52 << KEPT_BITS;

/// A normal f32 below which no value matters.
const LEAST_BAR: f64 = 1e-37;

/// The numbers by which `shaders/entry/summarise.wgsl` knows the scales.
const LINEAR: u32 = 0;
const GROWING: u32 = 1;
const MAGNITUDE: u32 = 2;

/// How one row of values is judged.
#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    scale: Scale,
    ranking: Ranking,
    acceptable: Interval,
    /// What turns the shaders' value into the caller's.
    pub(super) unit: f64,
}

impl Column {
    /// A row of status codes plus 1; the first bin counts elements that have none.
    pub(super) const STATUS: Self = Self {
        scale: Scale::Linear { per_unit: 1.0, first: 0.0, bins: Status::ALL.len() as u32 + 1 },
        ranking: Ranking::STATUS,
        acceptable: Interval::EVERYTHING,
        unit: 1.0,
    };

    pub(super) fn of(definition: &Definition, acceptable: Interval, units: MeshUnits) -> Self {
        Self {
            scale: Scale::of(definition),
            ranking: Ranking::of(definition),
            acceptable: acceptable.forgiving_rounding(),
            unit: units.unit.powi(definition.unit().length_power()),
        }
    }

    /// The caller's value for one that a shader wrote. Adding 0 turns −0 into 0.
    pub(super) fn value(&self, written: f64) -> f64 {
        if written.abs() > UNBOUNDED_FROM { UNBOUNDED.copysign(written) } else { written * self.unit + 0.0 }
    }

    /// The number of the shaders' bins, which cover only the values that they vouch for.
    pub(super) fn bins(&self) -> u32 {
        match self.scale {
            Scale::Linear { bins, .. } => bins,
            Scale::Growing { .. } => GROWING_BINS,
            Scale::Magnitude => 2 * MAGNITUDE_BINS,
        }
    }

    /// The scale's bin for one of the shaders'.
    pub(super) fn bin(&self, bin: u32) -> u32 {
        let magnitude = |bin: u32| f64::from(f32::from_bits((bin + LEAST_MAGNITUDE) << DROPPED_BITS)) * self.unit;
        match self.scale {
            Scale::Linear { .. } | Scale::Growing { .. } => bin,
            Scale::Magnitude if bin < MAGNITUDE_BINS => self.scale.bin(-magnitude(MAGNITUDE_BINS - 1 - bin)),
            Scale::Magnitude => self.scale.bin(magnitude(bin - MAGNITUDE_BINS)),
        }
    }

    /// A number that is higher the worse one of the caller's values is.
    pub(super) fn badness(&self, value: f64) -> f64 {
        self.ranking.badness(value)
    }

    /// A bar as the shaders compare it, so that all that passes the one passes the other.
    pub(super) fn bar<R: Real>(&self, badness: f64) -> R {
        // To the shaders an unbounded value has the badness `UNBOUNDED`, and all others have far less.
        if badness == f64::INFINITY {
            return R::of(UNBOUNDED);
        }
        let in_mesh_units = (badness / self.unit).clamp(-UNBOUNDED_FROM, UNBOUNDED_FROM);
        // A device may take a subnormal number for 0.
        let is_just_below_zero = badness < 0.0 && in_mesh_units > -LEAST_BAR;
        R::rounded_down(if is_just_below_zero { -LEAST_BAR } else { in_mesh_units })
    }

    /// The column as the shaders read it, with its counts from `first_bin`.
    pub(super) fn params<R: Real>(&self, first_bin: u32) -> ReductionParams<R> {
        let params = ReductionParams {
            low: R::of(self.acceptable.low / self.unit),
            high: R::of(self.acceptable.high / self.unit),
            sign: R::of(self.ranking.sign),
            bins: self.bins(),
            first_bin,
            ..Zeroable::zeroed()
        };
        match self.scale {
            Scale::Linear { per_unit, first, .. } => {
                ReductionParams { scale: LINEAR, per_unit: per_unit as f32, shift: first as f32, ..params }
            }
            Scale::Growing { shift } => ReductionParams { scale: GROWING, shift: shift as f32, ..params },
            Scale::Magnitude => ReductionParams { scale: MAGNITUDE, ..params },
        }
    }
}
