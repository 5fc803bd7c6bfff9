//! The lane type over which the formulas are written: `f64`, or a SIMD vector of them.
//!
//! Only correctly rounded operations are offered, and no fused multiply-add, so every lane type
//! gives the same bits on every processor.
//!
//! Kernels must be inlined into the function that enables the instruction set. Unoptimised builds
//! stop at the small operations, whose temporaries would otherwise overflow the stack.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, f64x4};

use super::math::each;

/// The most lanes of any [`Real`].
pub(crate) const MAX_LANES: usize = 8;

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
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask> + Not<Output = Self::Mask>;
    const LANES: usize;

    /// A constant. `self` only proves that the instruction set is there.
    fn splat(self, value: f64) -> Self;
    /// The first lanes of a slice; `self` as in [`splat`](Self::splat).
    fn load(self, values: &[f64]) -> Self;
    fn store(self, values: &mut [f64]);
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;
    /// Writes the first three numbers of each row as columns; `self` as in [`splat`](Self::splat).
    fn transpose(self, rows: [[f64; 4]; MAX_LANES], columns: [&mut [f64; MAX_LANES]; 3]);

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

    /// `self` with the sign of `other`, or 0 where that is 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed_like(self, other: Self) -> Self {
        Self::select(other.below(0.0), -self, self.or_else(other.above(0.0), 0.0))
    }

    /// Ordering by signed squares spares a root for each candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed_square(self) -> Self {
        self * self.abs()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn signed_sqrt(self) -> Self {
        self.abs().sqrt().signed_like(self)
    }
}

impl Real for f64 {
    type Mask = bool;
    const LANES: usize = 1;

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

/// The widest vector of f64 of an instruction set.
#[derive(Clone, Copy)]
struct Lanes<S: Simd>(S::f64s);

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Lanes<S> {
            type Output = Self;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }

        impl<S: Simd> $operator<f64> for Lanes<S> {
            type Output = Self;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: f64) -> Self {
                Self(self.0.$method(other))
            }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// Marks every method for inlining.
macro_rules! inlined {
    ($($method:item)*) => { $(#[cfg_attr(not(debug_assertions), inline(always))] $method)* };
}

impl<S: Simd> Real for Lanes<S> {
    type Mask = S::mask64s;
    const LANES: usize = S::f64s::LEN;

    inlined! {
        fn splat(self, value: f64) -> Self { Self(S::f64s::splat(self.0.token(), value)) }
        fn load(self, values: &[f64]) -> Self { Self(S::f64s::from_slice(self.0.token(), &values[..Self::LANES])) }
        fn store(self, values: &mut [f64]) { self.0.store_slice(&mut values[..Self::LANES]) }
        fn sqrt(self) -> Self { Self(self.0.sqrt()) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn min(self, other: Self) -> Self { Self(self.0.min(other.0)) }
        fn max(self, other: Self) -> Self { Self(self.0.max(other.0)) }
        fn less(self, other: Self) -> Self::Mask { self.0.simd_lt(other.0) }
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self { Self(mask.select(yes.0, no.0)) }
        fn any(mask: Self::Mask) -> bool { mask.any_true() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transpose(self, rows: [[f64; 4]; MAX_LANES], [x, y, z]: [&mut [f64; MAX_LANES]; 3]) {
        let simd = self.0.token();
        let rows = each!(k in 8 => f64x4::load_array(simd, rows[k]));
        let [a, b, c, d] = each!(k in 4 => simd.combine_f64x4(rows[2 * k], rows[2 * k + 1]));
        let (first, second) = (a.deinterleave(b), c.deinterleave(d));
        let (xs, zs) = first.0.deinterleave(second.0);
        xs.store_array(x);
        first.1.unzip_low(second.1).store_array(y);
        zs.store_array(z);
    }
}

/// Work that can run on any lane type. `run` must be `#[inline(always)]`.
pub(crate) trait Vectorized {
    fn run<R: Real>(self, zero: R);
}

/// An instruction set, chosen at run time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Isa {
    /// Plain `f64`: the reference, and the portable fallback.
    Scalar,
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Isa {
    /// The sets that this processor has, the widest first.
    pub(crate) fn available() -> Vec<Self> {
        let mut sets = Vec::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        sets.extend(
            Level::new().as_avx512().map(Self::Avx512).into_iter().chain(Level::new().as_avx2().map(Self::Avx2)),
        );
        #[cfg(target_arch = "aarch64")]
        sets.extend(Level::new().as_neon().map(Self::Neon));
        sets.push(Self::Scalar);
        sets
    }

    pub(crate) fn best() -> Self {
        Self::available()[0]
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "NEON",
        }
    }

    pub(crate) fn run(self, work: impl Vectorized) {
        match self {
            Self::Scalar => work.run(0.0),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(simd) => run_on(simd, work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(simd) => run_on(simd, work),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => run_on(simd, work),
        }
    }
}

fn run_on<S: Simd>(simd: S, work: impl Vectorized) {
    simd.vectorize(
        #[inline(always)]
        || {
            let zero = Lanes::<S>(S::f64s::splat(simd, 0.0));
            // A vector in memory aligns the stack, so that no spilled register straddles cache lines.
            std::hint::black_box(&{ zero });
            work.run(zero);
        },
    );
}

/// Asks for the cache line at an address, which need not be valid.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 processor has SSE, and a prefetch neither reads nor faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
