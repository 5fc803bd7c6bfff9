// The few functions that the formulas need.
//
// WGSL's trigonometry is too coarse in f32 and missing in f64, so these use only arithmetic and
// square roots, from a rough f32 start.

const SQRT_2 = 1.4142135623730951;
const SQRT_3 = 1.7320508075688772;
const LN_2 = 0.6931471805599453;

// The ratio of two lengths, from their squares.
fn length_ratio(numerator_square: Real, denominator_square: Real) -> Real {
    return sqrt(over(numerator_square, denominator_square));
}

// The cube root; 0 for what is not positive.
fn cbrt(value: Real) -> Real {
    let bounded = clamp(value, 1e-36, 1e36);
    let guess = exp2(log2(f32(bounded)) / 3.0);

    // Each step of Newton's method doubles the digits.
    var root = Real(guess);
    root = (root * 2.0 + bounded / (root * root)) / 3.0;
    if F64 {
        root = (root * 2.0 + bounded / (root * root)) / 3.0;
    }
    return select(0.0, root, value > 0.0);
}

// The angle in degrees whose cotangent has this signed square. Unlike a cosine, that keeps its
// digits near 0°, 90° and 180° alike.
fn angle_of(cotangent_square: Real) -> Real {
    const FOUR_RADIANS_IN_DEGREES = 229.1831180523293;

    // Take the tangent of the difference from the nearer of 0° and 90°.
    let cotangent = sqrt(abs(cotangent_square));
    let whole = min(cotangent, over(1.0, cotangent));

    // Halve that angle twice, by tan(θ/2) = tan θ / (sec θ + 1), so that the series is short.
    let halved = whole / (sqrt(whole * whole + 1.0) + 1.0);
    let quartered = halved / (sqrt(halved * halved + 1.0) + 1.0);
    let from_axis = quartered * odd_series(-quartered * quartered) * FOUR_RADIANS_IN_DEGREES;

    let acute = select(90.0 - from_axis, from_axis, cotangent > 1.0);
    return select(acute, 180.0 - acute, cotangent_square < 0.0);
}

// WGSL only, from here on: it has no generic functions, and no logarithm or exponential in f64.

fn least3(v: Three) -> Real { return min(min(v.x, v.y), v.z); }
fn least4(v: Four) -> Real { return min(min(v.x, v.y), min(v.z, v.w)); }
fn greatest3(v: Three) -> Real { return max(max(v.x, v.y), v.z); }
fn greatest4(v: Four) -> Real { return max(max(v.x, v.y), max(v.z, v.w)); }
fn sum3(v: Three) -> Real { return v.x + v.y + v.z; }
fn sum4(v: Four) -> Real { return (v.x + v.y) + (v.z + v.w); }
fn product3(v: Three) -> Real { return v.x * v.y * v.z; }
fn product4(v: Four) -> Real { return (v.x * v.y) * (v.z * v.w); }

fn over3(numerators: Three, denominators: Three) -> Three {
    return numerators / max(denominators, Three(TINY));
}

fn over4(numerators: Four, denominators: Four) -> Four {
    return numerators / max(denominators, Four(TINY));
}

// The layout of an f32.
const MANTISSA_BITS = 23u;
const EXPONENT_BIAS = 127;

// 2 to a power, kept within f32's range.
fn power_of_two(exponent: i32) -> Real {
    let biased = u32(clamp(exponent, -126, 127) + EXPONENT_BIAS);
    return Real(bitcast<f32>(biased << MANTISSA_BITS));
}

// The binary logarithm of a positive value, rounded down.
fn exponent_of(value: Real) -> i32 {
    let bits = bitcast<u32>(f32(value));
    return i32(bits >> MANTISSA_BITS) - EXPONENT_BIAS;
}

// 1 + z/3 + z²/5 + ..., the series of atanh and atan, by Horner's rule for |z| up to 0.04.
fn odd_series(z: Real) -> Real {
    var series = Real(1.0 / 11.0);
    if F64 {
        var tail = 1.0 / 21.0 + z / 23.0;
        tail = 1.0 / 19.0 + z * tail;
        tail = 1.0 / 17.0 + z * tail;
        tail = 1.0 / 15.0 + z * tail;
        tail = 1.0 / 13.0 + z * tail;
        series += z * tail;
    }
    series = 1.0 / 9.0 + z * series;
    series = 1.0 / 7.0 + z * series;
    series = 1.0 / 5.0 + z * series;
    series = 1.0 / 3.0 + z * series;
    return 1.0 + z * series;
}

// The natural logarithm of a value between 1e-36 and 1e36.
fn logarithm(value: Real) -> Real {
    // Write the value as m 2ᵉ, with m between 1/√2 and √2.
    let exponent = exponent_of(value * SQRT_2);
    let mantissa = value * power_of_two(-exponent);

    // ln m = 2 atanh((m − 1) / (m + 1)).
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    return Real(exponent) * LN_2 + 2.0 * z * odd_series(z * z);
}

// The exponential of a value between −80 and 80.
fn exponential(value: Real) -> Real {
    // Write the value as e ln 2 + r, with r small.
    let exponent = i32(round(f32(value / LN_2)));
    let rest = value - Real(exponent) * LN_2;

    // Sum Taylor's series of exp r by Horner's rule.
    var series = Real(1.0);
    for (var term = select(7, 13, F64); term > 0; term--) {
        series = 1.0 + series * rest / Real(term);
    }
    return series * power_of_two(exponent);
}
