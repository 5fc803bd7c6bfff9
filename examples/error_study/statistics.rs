//! The figures in the tables.

/// The order of convergence, from the errors on a mesh and on one with cells half as wide.
pub fn order(coarse: f64, fine: f64) -> f64 {
    (coarse / fine).log2()
}

/// Σ (O − E)²/E, without the points where E is 0.
pub fn chi_squared(observed: &[f64], expected: &[f64]) -> f64 {
    let points = observed.iter().zip(expected).filter(|&(_, &expected)| expected != 0.0);
    points.map(|(observed, expected)| (observed - expected).powi(2) / expected).sum()
}
