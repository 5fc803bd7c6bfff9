// Bounds of a determinant from its Bernstein coefficients.

// A lower and an upper bound of the Jacobian determinant over a whole element.
struct Bounds {
    least: Noisy,
    greatest: Noisy,
}

// The extremes of all coefficients, and of those at the vertices, which the determinant attains.
struct Coefficients {
    low: Real,
    high: Real,
    low_vertex: Real,
    high_vertex: Real,
}

// The extreme coefficients, which are sums of products as large as `scale`. A bound that the CPU
// would refine gets the noise 1, which leaves the element to the CPU.
fn bounds_of(range: Coefficients, scale: Real) -> Bounds {
    // The true extreme lies between the extreme coefficient and the extreme vertex.
    let tolerance = abs(range.high_vertex) * TIGHTNESS - 4.0 * ROUNDING * scale;
    let sign_is_open = (range.low <= 0.0) & (range.low_vertex > -ROUNDING * scale);
    let low_is_loose = (range.low_vertex - range.low > tolerance) | sign_is_open;
    let high_is_loose = range.high - range.high_vertex > tolerance;

    let low_noise = select(noise_of(scale, range.low), 1.0, low_is_loose);
    let high_noise = select(noise_of(scale, range.high), 1.0, high_is_loose);
    return Bounds(Noisy(range.low, low_noise), Noisy(range.high, high_noise));
}
