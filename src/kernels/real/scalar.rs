//! Plain `f64` as a [`Real`] of one lane.

use super::{MAX_LANES, Real};

impl Real for f64 {
    type Mask = bool;
    const LANES: usize = 1;

    fn whole_pack(self) -> impl Real {
        0.0
    }

    fn splat(self, value: f64) -> Self {
        value
    }

    fn load(self, values: &[f64]) -> Self {
        values[0]
    }

    fn store(self, values: &mut [f64]) {
        values[0] = self;
    }

    fn sqrt(self) -> Self {
        self.sqrt()
    }

    fn abs(self) -> Self {
        self.abs()
    }

    // Unlike those of `f64`, `min` and `max` give `other` for a NaN or a tie, as the x86 instructions do.
    fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    fn less(self, other: Self) -> bool {
        self < other
    }

    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }

    fn any(mask: bool) -> bool {
        mask
    }

    #[inline]
    fn transpose(self, rows: [[f64; 4]; MAX_LANES], [x, y, z]: [&mut [f64; MAX_LANES]; 3]) {
        for lane in 0..MAX_LANES {
            [x[lane], y[lane], z[lane], _] = rows[lane];
        }
    }
}
