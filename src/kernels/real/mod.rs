//! The number over which the formulas are written: `f64`, or a SIMD vector of them.
//!
//! A [`Real`] has one lane for each of several elements, and a formula chooses between cases with a mask in place of a
//! branch. Work that is generic over it is [`Vectorized`], and an [`Isa`] runs that work on the lanes of one
//! instruction set. Only correctly rounded operations are offered, and no fused multiply-add, so every lane type gives
//! the same bits on every processor.

mod isa;
mod lanes;
mod scalar;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub(crate) use isa::{Isa, Vectorized, prefetch};

/// The most lanes of any [`Real`].
pub(crate) const MAX_LANES: usize = 8;

/// The four operations, with a `T` on the right. A constant cannot stand on the left, so 1 − x is written `-x + 1.0`.
pub(crate) trait Arithmetic<T>:
    Add<T, Output = Self> + Sub<T, Output = Self> + Mul<T, Output = Self> + Div<T, Output = Self> + Copy
{
}

impl<R, T> Arithmetic<T> for R where
    R: Add<T, Output = R> + Sub<T, Output = R> + Mul<T, Output = R> + Div<T, Output = R> + Copy
{
}

/// One number for each of several elements.
pub(crate) trait Real: Arithmetic<Self> + Arithmetic<f64> + Neg<Output = Self> {
    /// One truth value for each lane.
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask> + Not<Output = Self::Mask>;
    const LANES: usize;

    /// Zero in [`MAX_LANES`] lanes, which may take several registers; plain `f64` stays as it is.
    fn whole_pack(self) -> impl Real;
    /// A constant. `self` only proves that the instruction set is there.
    fn splat(self, value: f64) -> Self;
    /// The first lanes of a slice; `self` as in [`splat`](Self::splat).
    fn load(self, values: &[f64]) -> Self;
    /// Writes the lanes to the start of a slice.
    fn store(self, values: &mut [f64]);
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    /// `yes` in the lanes where the mask is set, and `no` in the others.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// Whether the mask is set in any lane.
    fn any(mask: Self::Mask) -> bool;
    /// Writes the first three numbers of each row as columns; `self` as in [`splat`](Self::splat).
    fn transpose(self, rows: [[f64; 4]; MAX_LANES], columns: [&mut [f64; MAX_LANES]; 3]);

    /// The lanes as an array, filled up with zeros.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lanes(self) -> [f64; MAX_LANES] {
        let mut lanes = [0.0; MAX_LANES];
        self.store(&mut lanes);
        lanes
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn above(self, limit: f64) -> Self::Mask {
        self.splat(limit).less(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn below(self, limit: f64) -> Self::Mask {
        self.less(self.splat(limit))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_least(self, limit: f64) -> Self {
        self.max(self.splat(limit))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_most(self, limit: f64) -> Self {
        self.min(self.splat(limit))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clamp(self, low: f64, high: f64) -> Self {
        self.at_least(low).at_most(high)
    }

    /// `self` where the mask is set, else the constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn or_else(self, mask: Self::Mask, otherwise: f64) -> Self {
        Self::select(mask, self, self.splat(otherwise))
    }

    /// The quotient where the denominator is positive, else the constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn over(self, denominator: Self, otherwise: f64) -> Self {
        (self / denominator).or_else(denominator.above(0.0), otherwise)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn squared(self) -> Self {
        self * self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cubed(self) -> Self {
        self * self * self
    }

    /// `self`, negated where `other` is negative, and 0 where that is 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed_like(self, other: Self) -> Self {
        let unless_negative = self.or_else(other.above(0.0), 0.0);
        Self::select(other.below(0.0), -self, unless_negative)
    }

    /// x |x|, which rises with x. Comparing these spares a square root for each candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed_square(self) -> Self {
        self * self.abs()
    }

    /// The inverse of [`signed_square`](Self::signed_square).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed_sqrt(self) -> Self {
        self.abs().sqrt().signed_like(self)
    }
}
