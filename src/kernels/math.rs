//! Vectors and the few functions that the formulas need. The twin of `shaders/kernels/math.wgsl`.

use std::ops::{Add, Mul, Neg, Sub};

use super::real::Real;

pub(crate) const SQRT_2: f64 = std::f64::consts::SQRT_2;
pub(crate) const SQRT_3: f64 = 1.732_050_807_568_877_2;

/// An array of the expression for each index. Unlike a closure, it is certain to be inlined.
macro_rules! each {
    ($k:ident in 2 => $value:expr) => { each!($k in [0, 1] => $value) };
    ($k:ident in 3 => $value:expr) => { each!($k in [0, 1, 2] => $value) };
    ($k:ident in 4 => $value:expr) => { each!($k in [0, 1, 2, 3] => $value) };
    ($k:ident in 6 => $value:expr) => { each!($k in [0, 1, 2, 3, 4, 5] => $value) };
    ($k:ident in 8 => $value:expr) => { each!($k in [0, 1, 2, 3, 4, 5, 6, 7] => $value) };
    ($k:ident in [$($index:literal),*] => $value:expr) => { [$({ let $k: usize = $index; $value }),*] };
}
pub(crate) use each;

macro_rules! folds {
    ($($name:ident $join:path),*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(crate) fn $name<R: Real, const N: usize>(values: [R; N]) -> R {
            let mut total = values[0];
            for &value in &values[1..] {
                total = $join(total, value);
            }
            total
        }
    )*};
}

folds!(least R::min, greatest R::max, sum Add::add, product Mul::mul);

#[derive(Clone, Copy)]
pub(crate) struct Vector<R>(pub(crate) [R; 3]);

impl<R: Real> Vector<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn dot(self, other: Self) -> R {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cross(self, other: Self) -> Self {
        let ([ax, ay, az], [bx, by, bz]) = (self.0, other.0);
        Self([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])
    }

    /// The squared length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn square(self) -> R {
        self.dot(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn length(self) -> R {
        self.square().sqrt()
    }

    /// The direction, or zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        Self(each!(k in 3 => self.0[k].over(length, 0.0)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scaled(self, factor: R) -> Self {
        Self(each!(k in 3 => self.0[k] * factor))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        Self(each!(k in 3 => R::select(mask, yes.0[k], no.0[k])))
    }
}

impl<R: Real> Add for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(self, other: Self) -> Self {
        Self(each!(k in 3 => self.0[k] + other.0[k]))
    }
}

impl<R: Real> Sub for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub(self, other: Self) -> Self {
        Self(each!(k in 3 => self.0[k] - other.0[k]))
    }
}

impl<R: Real> Mul<f64> for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul(self, factor: f64) -> Self {
        Self(each!(k in 3 => self.0[k] * factor))
    }
}

impl<R: Real> Neg for Vector<R> {
    type Output = Self;
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self(each!(k in 3 => -self.0[k]))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn det<R: Real>(a: Vector<R>, b: Vector<R>, c: Vector<R>) -> R {
    a.cross(b).dot(c)
}

/// The cube root; 0 for what is not positive.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn cbrt<R: Real>(value: R) -> R {
    let bounded = value.at_least(1e-200).at_most(1e200);
    // A third of the exponent and leading mantissa bits is right to 4%.
    let mut guess = bounded.lanes();
    for lane in &mut guess[..R::LANES] {
        *lane = f64::from_bits(u64::from((lane.to_bits() >> 32) as u32 / 3 + 0x2A9F_7893) << 32);
    }
    let mut root = value.load(&guess);
    for _ in 0..2 {
        let cube = root.cubed();
        root = root * ((cube + bounded * 2.0) / (cube * 2.0 + bounded));
    }
    (root - (root.cubed() - bounded) / (root.squared() * 3.0)).or_else(value.above(0.0), 0.0)
}

/// The angle in degrees whose cotangent has this signed square. Unlike a cosine, that keeps its
/// digits near 0°, 90° and 180° alike.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn degrees<R: Real>(cotangent_square: R) -> R {
    /// Chebyshev's interpolation of (atan(t) / t − 1) / t² in t², up to t = tan 22.5°.
    const SERIES: [f64; 11] = [
        -0.333_333_333_333_333_3,
        0.199_999_999_999_955_16,
        -0.142_857_142_846_656_82,
        0.111_111_110_151_870_18,
        -0.090_909_045_753_064_9,
        0.076_921_831_253_768_92,
        -0.066_645_105_255_089_36,
        0.058_581_409_048_663_28,
        -0.050_854_078_345_894_84,
        0.039_230_447_784_793_086,
        -0.019_175_404_711_104_925,
    ];
    let (cotangent, one) = (cotangent_square.abs().sqrt(), cotangent_square.splat(1.0));
    // The tangent of the difference from the nearest of 0°, 45° and 90°.
    let (sharp, right) = (cotangent.above(SQRT_2 + 1.0), cotangent.below(SQRT_2 - 1.0));
    let tangent = R::select(sharp, one, R::select(right, -cotangent, one - cotangent))
        / R::select(sharp, cotangent, R::select(right, one, one + cotangent));
    let nearest = one.splat(90.0).or_else(right, 45.0).or_else(!sharp, 0.0);
    // Pairs of terms halve the chain of operations that wait for each other.
    let square = tangent.squared();
    let mut series = one.splat(SERIES[10]);
    for pair in (0..5).rev() {
        series = series * square.squared() + (square * SERIES[2 * pair + 1] + SERIES[2 * pair]);
    }
    let acute = (tangent * square * series + tangent) * 1f64.to_degrees() + nearest;
    R::select(cotangent_square.below(0.0), -acute + 180.0, acute)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    #[test]
    fn cube_root_and_angle_agree_with_the_standard_library() {
        for step in -3000..3000 {
            let value = 1.0737f64.powi(step);
            assert_relative_eq!(super::cbrt(value), value.cbrt(), epsilon = 0.0, max_relative = 5e-16);
            for cotangent in [value, -value] {
                let expected = 1f64.atan2(cotangent).to_degrees();
                assert_relative_eq!(super::degrees(cotangent * value), expected, epsilon = 0.0, max_relative = 2e-15);
            }
        }
        assert_eq!([0.0, f64::INFINITY, f64::NEG_INFINITY].map(super::degrees), [90.0, 0.0, 180.0]);
    }
}
