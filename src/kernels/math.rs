//! The few functions that the formulas need.
//!
//! They use only arithmetic and square roots. The standard library's have no SIMD form, and their last bit differs
//! between platforms.

use super::real::Real;

pub(super) const SQRT_2: f64 = std::f64::consts::SQRT_2;
pub(super) const SQRT_3: f64 = 1.732_050_807_568_877_2;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn least<R: Real, const N: usize>(values: [R; N]) -> R {
    let mut least = values[0];
    for &value in &values[1..] {
        least = least.min(value);
    }
    least
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn greatest<R: Real, const N: usize>(values: [R; N]) -> R {
    let mut greatest = values[0];
    for &value in &values[1..] {
        greatest = greatest.max(value);
    }
    greatest
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn sum<R: Real, const N: usize>(values: [R; N]) -> R {
    let mut sum = values[0];
    for &value in &values[1..] {
        sum = sum + value;
    }
    sum
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn product<R: Real, const N: usize>(values: [R; N]) -> R {
    let mut product = values[0];
    for &value in &values[1..] {
        product = product * value;
    }
    product
}

/// The ratio of two lengths, from their squares. Where the denominator is 0 it is `otherwise`, which is 0 or infinite.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn length_ratio<R: Real>(numerator_square: R, denominator_square: R, otherwise: f64) -> R {
    numerator_square.over(denominator_square, otherwise).sqrt()
}

/// The cube root; 0 for what is not positive.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn cbrt<R: Real>(value: R) -> R {
    /// Two thirds of the exponent's bias, less a little to centre the error, in the high word of an f64.
    const BIAS: u32 = 0x2A9F_7893;
    let bounded = value.clamp(1e-200, 1e200);

    // A third of the exponent and leading mantissa bits is right to 4%.
    let mut guess = bounded.lanes();
    for lane in &mut guess[..R::LANES] {
        let high_word = (lane.to_bits() >> 32) as u32;
        *lane = f64::from_bits(u64::from(high_word / 3 + BIAS) << 32);
    }

    // Each step of Halley's method triples the digits.
    let mut root = value.load(&guess);
    for _ in 0..2 {
        let cube = root.cubed();
        root = root * ((cube + bounded * 2.0) / (cube * 2.0 + bounded));
    }

    // A step of Newton's method settles the last one.
    let correction = (root.cubed() - bounded) / (root.squared() * 3.0);
    (root - correction).or_else(value.above(0.0), 0.0)
}

/// The angle in degrees whose cotangent has this signed square. Unlike a cosine, that keeps its digits near 0°, 90° and
/// 180° alike.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn angle_of<R: Real>(cotangent_square: R) -> R {
    let one = cotangent_square.splat(1.0);
    let cotangent = cotangent_square.abs().sqrt();

    // Find the nearest of 0°, 45° and 90°. The cotangents of 22.5° and 67.5° lie between them.
    let near_0 = cotangent.above(SQRT_2 + 1.0);
    let near_90 = cotangent.below(SQRT_2 - 1.0);
    let nearest = one.splat(90.0).or_else(near_90, 45.0).or_else(!near_0, 0.0);

    // The tangent of the difference from that angle is 1 / c, (1 − c) / (1 + c) or −c.
    let numerator = R::select(near_0, one, R::select(near_90, -cotangent, one - cotangent));
    let denominator = R::select(near_0, cotangent, R::select(near_90, one, one + cotangent));
    let acute = small_arctangent(numerator / denominator) * 1f64.to_degrees() + nearest;

    R::select(cotangent_square.below(0.0), -acute + 180.0, acute)
}

/// The angle in radians that has this tangent, for angles up to 22.5°.
#[cfg_attr(not(debug_assertions), inline(always))]
fn small_arctangent<R: Real>(tangent: R) -> R {
    /// Chebyshev's interpolation of (atan(t) / t − 1) / t² in t².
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
    // Horner's rule on pairs of terms halves the chain of operations that wait for each other.
    let square = tangent.squared();
    let mut series = tangent.splat(SERIES[10]);
    for pair in (0..5).rev() {
        let two_terms = square * SERIES[2 * pair + 1] + SERIES[2 * pair];
        series = series * square.squared() + two_terms;
    }
    tangent * square * series + tangent
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::{angle_of, cbrt};

    #[test]
    fn cube_root_and_angle_agree_with_the_standard_library() {
        for step in -3000..3000 {
            let value = 1.0737f64.powi(step);
            assert_relative_eq!(cbrt(value), value.cbrt(), epsilon = 0.0, max_relative = 5e-16);
            for cotangent in [value, -value] {
                let expected = 1f64.atan2(cotangent).to_degrees();
                assert_relative_eq!(angle_of(cotangent * value), expected, epsilon = 0.0, max_relative = 2e-15);
            }
        }
        assert_eq!([0.0, f64::INFINITY, f64::NEG_INFINITY].map(angle_of), [90.0, 0.0, 180.0]);
    }
}
