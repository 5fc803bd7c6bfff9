//! A SIMD vector as a [`Real`].

use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f64x4};

use super::{MAX_LANES, Real};
use crate::kernels::each::each;

/// The widest vector of f64 of an instruction set.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(S::f64s);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub(super) fn zero(simd: S) -> Self {
        Self(S::f64s::splat(simd, 0.0))
    }
}

/// Implements operators between two vectors, and between a vector and a constant.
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

impl<S: Simd> Real for Lanes<S> {
    type Mask = S::mask64s;
    const LANES: usize = S::f64s::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn splat(self, value: f64) -> Self {
        Self(S::f64s::splat(self.0.token(), value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(self, values: &[f64]) -> Self {
        Self(S::f64s::from_slice(self.0.token(), &values[..Self::LANES]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(self, values: &mut [f64]) {
        self.0.store_slice(&mut values[..Self::LANES])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn less(self, other: Self) -> Self::Mask {
        self.0.simd_lt(other.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(mask: Self::Mask) -> bool {
        mask.any_true()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transpose(self, rows: [[f64; 4]; MAX_LANES], [x, y, z]: [&mut [f64; MAX_LANES]; 3]) {
        let simd = self.0.token();
        let rows = each!(k in 8 => f64x4::load_array(simd, rows[k]));
        let pairs = each!(k in 4 => simd.combine_f64x4(rows[2 * k], rows[2 * k + 1]));

        // A row is x, y, z and an unused w. Parting the even from the odd lanes twice sorts them.
        let (first_xz, first_yw) = pairs[0].deinterleave(pairs[1]);
        let (second_xz, second_yw) = pairs[2].deinterleave(pairs[3]);
        let (all_x, all_z) = first_xz.deinterleave(second_xz);
        let all_y = first_yw.unzip_low(second_yw);
        all_x.store_array(x);
        all_y.store_array(y);
        all_z.store_array(z);
    }
}
