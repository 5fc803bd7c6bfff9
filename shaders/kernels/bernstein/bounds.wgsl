// Bounds of a determinant from its Bernstein coefficients. Where they are not tight as they stand,
// the CPU subdivides.

// The extremes of all coefficients, and of those at the vertices, which the determinant attains.
struct Coefficients {
    low: Real,
    high: Real,
    low_vertex: Real,
    high_vertex: Real,
}

// The noise of the lower and the upper bound; 1 for one that the CPU would refine.
fn noise_of_bounds(range: Coefficients, scale: Real) -> Two {
    let allowed = abs(range.high_vertex) * TIGHTNESS - 4.0 * ROUNDING * scale;
    let undecided = (range.low <= 0.0) & (range.low_vertex > -ROUNDING * scale);
    let low = select(noise_of(scale, range.low), 1.0, (range.low_vertex - range.low > allowed) | undecided);
    return Two(low, select(noise_of(scale, range.high), 1.0, range.high - range.high_vertex > allowed));
}
