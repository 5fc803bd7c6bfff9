//! The statistics that the tables show.

/// The order of convergence, from the errors on a mesh and on one with cells half as wide.
pub fn order(coarse: f64, fine: f64) -> f64 {
    (coarse / fine).log2()
}

/// Σ (O − E)²/E over the observed values O and the expected values E, without the points where E is 0.
pub fn chi_squared(observed: &[f64], expected: &[f64]) -> f64 {
    let mut sum = 0.0;
    for (&observed, &expected) in observed.iter().zip(expected) {
        if expected != 0.0 {
            sum += (observed - expected).powi(2) / expected;
        }
    }
    sum
}
