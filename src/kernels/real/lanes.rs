//! A SIMD vector as a [`Real`].

use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{Simd, f64x2, f64x4, f64x8};

use super::{MAX_LANES, Real};
use crate::kernels::each::each;

/// A vector of f64 of an instruction set: its widest, unless another is named.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd, V = <S as Simd>::f64s>(V, PhantomData<S>);

impl<S: Simd, V: SimdFloat<S, Element = f64>> Lanes<S, V> {
    #[inline(always)]
    fn new(vector: V) -> Self {
        Self(vector, PhantomData)
    }

    #[inline(always)]
    pub(super) fn zero(simd: S) -> Self {
        Self::new(V::splat(simd, 0.0))
    }
}

/// Implements operators between two vectors, and between a vector and a constant.
macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, V: SimdFloat<S, Element = f64>> $operator for Lanes<S, V> {
            type Output = Self;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: Self) -> Self {
                Self::new(self.0.$method(other.0))
            }
        }

        impl<S: Simd, V: SimdFloat<S, Element = f64>> $operator<f64> for Lanes<S, V> {
            type Output = Self;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: f64) -> Self {
                Self::new(self.0.$method(other))
            }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd, V: SimdFloat<S, Element = f64>> Neg for Lanes<S, V> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self::new(-self.0)
    }
}

impl<S: Simd, V: SimdFloat<S, Element = f64>> Real for Lanes<S, V> {
    type Mask = V::Mask;
    const LANES: usize = V::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn whole_pack(self) -> impl Real {
        Lanes::<S, f64x8<S>>::zero(self.0.token())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn splat(self, value: f64) -> Self {
        Self::new(V::splat(self.0.token(), value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(self, values: &[f64]) -> Self {
        Self::new(V::from_slice(self.0.token(), &values[..Self::LANES]))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(self, values: &mut [f64]) {
        self.0.store_slice(&mut values[..Self::LANES])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sqrt(self) -> Self {
        Self::new(self.0.sqrt())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn abs(self) -> Self {
        Self::new(self.0.abs())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn min(self, other: Self) -> Self {
        Self::new(self.0.min(other.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn max(self, other: Self) -> Self {
        Self::new(self.0.max(other.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn less(self, other: Self) -> Self::Mask {
        self.0.simd_lt(other.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self::new(mask.select(yes.0, no.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(mask: Self::Mask) -> bool {
        mask.any_true()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transpose(self, rows: [[f64; 4]; MAX_LANES], [x, y, z]: [&mut [f64; MAX_LANES]; 3]) {
        let simd = self.0.token();
        if Self::LANES == 4 {
            for (half, rows) in rows.as_chunks::<4>().0.iter().enumerate() {
                let [some_x, some_y, some_z] = transpose_four(simd, rows);
                some_x.store_slice(&mut x[4 * half..][..4]);
                some_y.store_slice(&mut y[4 * half..][..4]);
                some_z.store_slice(&mut z[4 * half..][..4]);
            }
            return;
        }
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

/// The first three columns of four rows. AVX2 moves numbers between the halves of a vector slowly, so each
/// number is loaded straight into the half where it belongs.
#[cfg_attr(not(debug_assertions), inline(always))]
fn transpose_four<S: Simd>(simd: S, rows: &[[f64; 4]; 4]) -> [f64x4<S>; 3] {
    let xy = each!(k in 4 => f64x2::from_slice(simd, &rows[k][..2]));
    let even = simd.combine_f64x2(xy[0], xy[2]);
    let odd = simd.combine_f64x2(xy[1], xy[3]);
    let x = f64x4::load_array(simd, [even[0], odd[0], even[2], odd[2]]);
    let y = f64x4::load_array(simd, [even[1], odd[1], even[3], odd[3]]);
    let z = f64x4::load_array(simd, each!(k in 4 => rows[k][2]));
    [x, y, z]
}
