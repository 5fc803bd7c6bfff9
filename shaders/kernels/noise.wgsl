// Estimates of rounding errors. "Noise" is always a relative error, and "error" an absolute one.
//
// WGSL only: a shader hands the elements that it cannot vouch for to the CPU, which has the last word.

// A value with its relative error.
struct Noisy {
    value: Real,
    noise: Real,
}

// The noise of a sum of products that are as large as `scale`. It is at most 1.
fn noise_of(scale: Real, value: Real) -> Real {
    let error = ROUNDING * scale;
    return error / max(abs(value), max(error, TINY));
}

// The noise of a determinant, from the square of its ratio to the product of its columns' lengths.
fn noise_of_sine(sine_square: Real) -> Real {
    return noise_of(1.0, sqrt(sine_square));
}
