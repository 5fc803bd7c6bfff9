// Vectors and the few functions that the formulas need. The twin of src/cpu/math.rs.
//
// WGSL's trigonometry is too coarse in f32 and missing in f64, so these use only arithmetic and
// square roots, from a rough f32 start. `Real`, `F64` and `ROUNDING` come from src/gpu/source.rs.

alias Vec = vec3<Real>;
alias Two = vec2<Real>;
alias Three = vec3<Real>;
alias Four = vec4<Real>;
// naga tells an array of an alias from an array of its type, so these are always named.
alias Vecs2 = array<Vec, 2>;
alias Vecs3 = array<Vec, 3>;
alias Vecs4 = array<Vec, 4>;

const SQRT_2 = 1.4142135623730951;
const SQRT_3 = 1.7320508075688772;
const LN_2 = 0.6931471805599453;
// Keeps denominators away from 0. It acts only in elements that are doubted anyway.
const TINY = 1e-37;

fn squared(value: Real) -> Real {
    return value * value;
}

// The squared length.
fn square(a: Vec) -> Real {
    return dot(a, a);
}

fn norm(a: Vec) -> Real {
    return sqrt(dot(a, a));
}

fn det(a: Vec, b: Vec, c: Vec) -> Real {
    return dot(cross(a, b), c);
}

// The quotient by something that is positive.
fn over(numerator: Real, denominator: Real) -> Real {
    return numerator / max(denominator, TINY);
}

fn signed_like(value: Real, other: Real) -> Real {
    return select(value, -value, other < 0.0);
}

// Ordering by signed squares spares a root for each candidate.
fn signed_square(value: Real) -> Real {
    return value * abs(value);
}

fn signed_sqrt(value: Real) -> Real {
    return signed_like(sqrt(abs(value)), value);
}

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

fn squares3(a: Vec, b: Vec, c: Vec) -> Three {
    return Three(square(a), square(b), square(c));
}

fn squares4(v: Vecs4) -> Four {
    return Four(square(v[0]), square(v[1]), square(v[2]), square(v[3]));
}

fn dots4(v: Vecs4, other: Vec) -> Four {
    return Four(dot(v[0], other), dot(v[1], other), dot(v[2], other), dot(v[3], other));
}

// The relative error of a sum of products that are as large as `scale`.
fn noise_of(scale: Real, value: Real) -> Real {
    return ROUNDING * scale / max(abs(value), max(ROUNDING * scale, TINY));
}

// The same for a determinant, from the square of its ratio to the product of its columns' lengths.
fn noise_of_sine(sine_square: Real) -> Real {
    return noise_of(1.0, sqrt(sine_square));
}

fn power_of_two(exponent: i32) -> Real {
    return Real(bitcast<f32>(u32(clamp(exponent, -126, 127) + 127) << 23u));
}

// Rounded down.
fn exponent_of(value: Real) -> i32 {
    return i32(bitcast<u32>(f32(value)) >> 23u) - 127;
}

// The cube root; 0 for what is not positive.
fn cbrt(value: Real) -> Real {
    let bounded = clamp(value, 1e-36, 1e36);
    var root = Real(exp2(log2(f32(bounded)) / 3.0));
    root = (root * 2.0 + bounded / (root * root)) / 3.0;
    if F64 {
        root = (root * 2.0 + bounded / (root * root)) / 3.0;
    }
    return select(0.0, root, value > 0.0);
}

// 1 + z/3 + z²/5 + ..., the series of atanh and atan, for |z| up to 0.04.
fn odd_series(z: Real) -> Real {
    var tail = Real(1.0 / 11.0);
    if F64 {
        tail += z * (1.0 / 13.0 + z * (1.0 / 15.0 + z * (1.0 / 17.0 + z * (1.0 / 19.0 + z * (1.0 / 21.0 + z / 23.0)))));
    }
    return 1.0 + z * (1.0 / 3.0 + z * (1.0 / 5.0 + z * (1.0 / 7.0 + z * (1.0 / 9.0 + z * tail))));
}

// The angle in degrees whose cotangent has this signed square. Unlike a cosine, that keeps its
// digits near 0°, 90° and 180° alike.
fn angle_of(cotangent_square: Real) -> Real {
    let cotangent = sqrt(abs(cotangent_square));
    let whole = min(cotangent, over(1.0, cotangent));
    let halved = whole / (sqrt(whole * whole + 1.0) + 1.0);
    let tangent = halved / (sqrt(halved * halved + 1.0) + 1.0);
    let from_axis = tangent * odd_series(-tangent * tangent) * 229.1831180523293;
    let acute = select(90.0 - from_axis, from_axis, cotangent > 1.0);
    return select(acute, 180.0 - acute, cotangent_square < 0.0);
}

// Of a value between 1e-36 and 1e36.
fn logarithm(value: Real) -> Real {
    let exponent = exponent_of(value * SQRT_2);
    let mantissa = value * power_of_two(-exponent);
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    return Real(exponent) * LN_2 + 2.0 * z * odd_series(z * z);
}

// Of a value between −80 and 80.
fn exponential(value: Real) -> Real {
    let exponent = i32(round(f32(value / LN_2)));
    let rest = value - Real(exponent) * LN_2;
    var series = Real(1.0);
    for (var term = select(7, 13, F64); term > 0; term--) {
        series = 1.0 + series * rest / Real(term);
    }
    return series * power_of_two(exponent);
}
