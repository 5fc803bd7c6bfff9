//! Crank–Nicolson steps of du/dt = Lu, many at a time.
//!
//! N steps multiply u by ((1 + z/2)/(1 − z/2))^N, with z = Δt·L. With steps as short as this study's, the power series
//! of that function reaches rounding in far fewer than N terms, and each term needs only the mass matrix's factor.

use faer::Mat;

/// The factor by which terms may outgrow their sum, and so amplify rounding.
const MAX_GROWTH: f64 = 100.0;

/// Takes `steps` steps, given the function that multiplies by Δt·L.
pub fn crank_nicolson(mut state: Mat<f64>, steps: u32, change: impl Fn(&Mat<f64>) -> Mat<f64>) -> Mat<f64> {
    let mut remaining = steps;
    let mut stride = steps;
    while remaining > 0 {
        stride = stride.min(remaining);
        if let Some(later) = sum_series(&state, stride, &change) {
            state = later;
            remaining -= stride;
        } else {
            // Fewer steps at a time have smaller terms.
            assert!(stride > 1, "the time step is too long for the series");
            stride = stride.div_ceil(2);
        }
    }
    state
}

/// Takes N steps at once, unless the terms of the series grow too large.
///
/// The coefficients follow (k + 1)·cₖ₊₁ = N·cₖ + (k − 1)·cₖ₋₁/4, from c₀ = 1 and c₁ = N.
fn sum_series(start: &Mat<f64>, steps: u32, change: impl Fn(&Mat<f64>) -> Mat<f64>) -> Option<Mat<f64>> {
    let n = f64::from(steps);
    let size = start.norm_max();
    let mut sum = start.clone();
    let mut term = start.clone();
    let mut k = 1.0;
    // This is cₖ / cₖ₋₁.
    let mut ratio = n;
    while term.norm_max() > f64::EPSILON * size {
        term = change(&term) * ratio;
        if term.norm_max() > MAX_GROWTH * size {
            return None;
        }
        sum += &term;
        ratio = (n + (k - 1.0) / (4.0 * ratio)) / (k + 1.0);
        k += 1.0;
    }
    Some(sum)
}
