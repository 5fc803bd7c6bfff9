//! Lagrange polynomials and Gauss quadrature on [0, 1].

use std::f64::consts::PI;

/// The guesses are so good that this many steps of Newton's method reach full precision.
const NEWTON_STEPS: usize = 8;

/// A quadrature rule on [0, 1].
pub struct Quadrature {
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
}

/// Lagrange polynomials at some points. Both matrices have a row for each point and a column for each polynomial.
pub struct LagrangeTable {
    pub values: Vec<f64>,
    pub slopes: Vec<f64>,
}

/// Legendre's polynomials Pₙ and Pₙ₋₁ at a point x of [−1, 1].
struct Legendre {
    degree: usize,
    x: f64,
    value: f64,
    previous: f64,
}

impl Legendre {
    /// Climbs the recurrence (k + 1)·Pₖ₊₁ = (2k + 1)·x·Pₖ − k·Pₖ₋₁ from P₀ = 1.
    fn at(degree: usize, x: f64) -> Self {
        let mut value = 1.0;
        let mut previous = 0.0;
        for k in 0..degree {
            let k = k as f64;
            let next = ((2.0 * k + 1.0) * x * value - k * previous) / (k + 1.0);
            previous = value;
            value = next;
        }
        Self { degree, x, value, previous }
    }

    /// The derivative of Pₙ. The formula does not hold at the ends of the interval.
    fn slope(&self) -> f64 {
        let x = self.x;
        self.degree as f64 * (self.previous - x * self.value) / (1.0 - x * x)
    }
}

/// The Gauss–Legendre rule, whose points are the roots of Pₙ for n = `count`.
pub fn gauss(count: usize) -> Quadrature {
    let mut rule = Quadrature { points: Vec::new(), weights: Vec::new() };
    for index in 0..count {
        let mut x = -(PI * (index as f64 + 0.75) / (count as f64 + 0.5)).cos();
        for _ in 0..NEWTON_STEPS {
            let legendre = Legendre::at(count, x);
            x -= legendre.value / legendre.slope();
        }
        // Moving from [−1, 1] to [0, 1] halves the usual weight.
        let slope = Legendre::at(count, x).slope();
        rule.points.push((x + 1.0) / 2.0);
        rule.weights.push(1.0 / ((1.0 - x * x) * slope.powi(2)));
    }
    rule
}

/// The `order + 1` Gauss–Lobatto points: the ends of the interval, and the extremes of Pₙ for n = `order`.
pub fn lobatto(order: usize) -> Vec<f64> {
    let mut points = Vec::new();
    for index in 0..=order {
        // The points are the roots of x·Pₙ − Pₙ₋₁, whose derivative is (n + 1)·Pₙ.
        let mut x = -(PI * index as f64 / order as f64).cos();
        for _ in 0..NEWTON_STEPS {
            let Legendre { value, previous, .. } = Legendre::at(order, x);
            x -= (x * value - previous) / ((order + 1) as f64 * value);
        }
        points.push((x + 1.0) / 2.0);
    }
    points
}

/// Evaluates the Lagrange polynomials on `nodes` at each of the `points`.
pub fn lagrange(nodes: &[f64], points: &[f64]) -> LagrangeTable {
    let mut table = LagrangeTable { values: Vec::new(), slopes: Vec::new() };
    for &x in points {
        for &node in nodes {
            // Each other node adds a linear factor, and the product rule carries the slope along.
            let mut value = 1.0;
            let mut slope = 0.0;
            for &other in nodes.iter().filter(|&&other| other != node) {
                slope = (slope * (x - other) + value) / (node - other);
                value = value * (x - other) / (node - other);
            }
            table.values.push(value);
            table.slopes.push(slope);
        }
    }
    table
}
