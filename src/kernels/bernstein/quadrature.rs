//! The rule that integrates the area of a curved triangle or quad, which is no polynomial.

use std::f64::consts::PI;

use super::space::Space;
use crate::mesh::Family;

/// The number of points in each direction.
const ORDER: usize = 8;

/// A point of Gauss's rule on [0, 1].
struct GaussPoint {
    position: f64,
    weight: f64,
}

/// Legendre's polynomial of degree [`ORDER`] at some point.
struct Legendre {
    value: f64,
    slope: f64,
}

/// For each point of the rule, its weight times the value of each basis polynomial.
pub(super) fn quadrature(family: Family, space: &Space) -> Vec<Vec<f64>> {
    let rule: [GaussPoint; ORDER] = std::array::from_fn(gauss_point);
    let mut rows = Vec::new();
    for first in &rule {
        for second in &rule {
            let s = first.position;
            let t = second.position;
            let mut weight = first.weight * second.weight;
            let point = if family == Family::Tri {
                // A triangle is a square with one side collapsed.
                weight *= 1.0 - s;
                vec![vec![(1.0 - s) * (1.0 - t), s, (1.0 - s) * t]]
            } else {
                vec![vec![1.0 - s, s], vec![1.0 - t, t]]
            };
            rows.push(space.basis_at(&point).iter().map(|value| value * weight).collect());
        }
    }
    rows
}

/// Finds a root of Legendre's polynomial by Newton's method, and maps it from [−1, 1].
fn gauss_point(root: usize) -> GaussPoint {
    let mut x = (PI * (root as f64 + 0.75) / (ORDER as f64 + 0.5)).cos();
    let mut slope = 0.0;
    for _ in 0..8 {
        let at_x = legendre(x);
        slope = at_x.slope;
        x -= at_x.value / slope;
    }
    GaussPoint { position: (1.0 - x) / 2.0, weight: 1.0 / ((1.0 - x * x) * slope * slope) }
}

/// Uses the recurrence k Pₖ = (2k − 1) x Pₖ₋₁ − (k − 1) Pₖ₋₂.
fn legendre(x: f64) -> Legendre {
    let mut before = 1.0;
    let mut value = x;
    for degree in 2..=ORDER {
        let k = degree as f64;
        let next = ((2.0 * k - 1.0) * x * value - (k - 1.0) * before) / k;
        before = value;
        value = next;
    }
    Legendre { value, slope: ORDER as f64 * (x * value - before) / (x * x - 1.0) }
}
