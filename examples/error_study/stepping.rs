//! Crank–Nicolson steps of du/dt = Lu, many at a time.
//!
//! N steps multiply u by ((1 + z/2)/(1 − z/2))^N, with z = Δt·L. With steps as short as the paper's, the power series
//! of that function reaches rounding in far fewer than N terms, and each term needs only the mass matrix's factor.

use faer::Mat;

/// The factor by which terms may outgrow their sum, and so amplify rounding.
const GROWTH: f64 = 100.0;

/// Takes `steps` steps, given the function that multiplies by Δt·L.
pub fn crank_nicolson(mut state: Mat<f64>, mut steps: u32, change: impl Fn(&Mat<f64>) -> Mat<f64>) -> Mat<f64> {
    let mut stride = steps;
    while steps > 0 {
        stride = stride.min(steps);
        match series(&state, stride, &change) {
            Some(later) => (state, steps) = (later, steps - stride),
            None => {
                assert!(stride > 1, "the time step is too long for the series");
                stride = stride.div_ceil(2);
            }
        }
    }
    state
}

/// The coefficients follow (k + 1)·c[k + 1] = N·c[k] + (k − 1)·c[k − 1]/4.
fn series(start: &Mat<f64>, steps: u32, change: impl Fn(&Mat<f64>) -> Mat<f64>) -> Option<Mat<f64>> {
    let (mut sum, mut term, size) = (start.clone(), start.clone(), start.norm_max());
    let (mut ratio, mut k) = (f64::from(steps), 1.0);
    while term.norm_max() > f64::EPSILON * size {
        term = change(&term) * ratio;
        if term.norm_max() > GROWTH * size {
            return None;
        }
        sum += &term;
        ratio = (f64::from(steps) + (k - 1.0) / (4.0 * ratio)) / (k + 1.0);
        k += 1.0;
    }
    Some(sum)
}
