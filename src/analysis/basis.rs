//! Lagrange polynomials and Gauss quadrature on [0, 1].

use std::f64::consts::PI;

/// Legendre's polynomials of this degree and of the one below, at x in [−1, 1].
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    (0..degree)
        .map(|k| k as f64)
        .fold((1.0, 0.0), |(this, below), k| (((2.0 * k + 1.0) * x * this - k * below) / (k + 1.0), this))
}

/// Newton's method, from guesses so good that a few steps reach full precision.
fn polish(guess: f64, step: impl Fn(f64) -> f64) -> f64 {
    (0..8).fold(guess, |x, _| x - step(x))
}

/// The points and weights of the Gauss–Legendre rule.
pub fn gauss(count: usize) -> (Vec<f64>, Vec<f64>) {
    let n = count as f64;
    let with_slope = |x: f64| {
        let (this, below) = legendre(count, x);
        (this, n * (below - x * this) / (1.0 - x * x))
    };
    let point = |i: usize| {
        let x = polish(-(PI * (i as f64 + 0.75) / (n + 0.5)).cos(), |x| with_slope(x).0 / with_slope(x).1);
        ((x + 1.0) / 2.0, 1.0 / ((1.0 - x * x) * with_slope(x).1.powi(2)))
    };
    (0..count).map(point).unzip()
}

/// The `order + 1` Gauss–Lobatto points.
pub fn lobatto(order: usize) -> Vec<f64> {
    let step = |x: f64| {
        let (this, below) = legendre(order, x);
        (x * this - below) / ((order + 1) as f64 * this)
    };
    (0..=order).map(|i| (polish(-(PI * i as f64 / order as f64).cos(), step) + 1.0) / 2.0).collect()
}

/// The values and the slopes of the Lagrange polynomials on `nodes`, a row for each of the `points`.
pub fn lagrange(nodes: &[f64], points: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let at = |x: f64, own: f64| {
        nodes.iter().filter(|&&other| other != own).fold((1.0, 0.0), |(value, slope), other| {
            (value * (x - other) / (own - other), (slope * (x - other) + value) / (own - other))
        })
    };
    points.iter().flat_map(|&x| nodes.iter().map(move |&own| at(x, own))).unzip()
}
