//! The largest eigenvalue, by Lanczos's method.

use super::Eigenvalue;
use super::operator::Operator;
use super::vector::{add_scaled, dot, normalise, random};
use crate::error::{Error, Result};

const MAX_STEPS: usize = 20_000;

pub(super) fn largest(operator: &Operator) -> Result<Eigenvalue> {
    let mut multiply = operator.multiplier();
    let (mut current, mut previous) = (random(operator.unknowns), Vec::new());
    normalise(&mut current);
    let mut rows: Vec<Row> = Vec::new();
    for step in 0..MAX_STEPS {
        let mut next = multiply(&current);
        add_scaled(&mut next, -rows.last().map_or(0.0, |row| row.beside), &previous);
        let diagonal = dot(&next, &current);
        add_scaled(&mut next, -diagonal, &current);
        rows.push(Row { diagonal, beside: normalise(&mut next) });
        previous = std::mem::replace(&mut current, next);

        // A regular mesh has a crowd of eigenvalues at the top, and telling them apart would gain nothing.
        let tolerance = if step < 200 { 1e-9 } else { 1e-6 };
        let estimate = estimate(&rows);
        if estimate.residual <= tolerance * estimate.value {
            return Ok(estimate);
        }
    }
    Err(Error::NoConvergence(format!("the largest eigenvalue did not converge in {MAX_STEPS} steps")))
}

/// A row of the tridiagonal matrix, with the entry to the right of the diagonal.
struct Row {
    diagonal: f64,
    beside: f64,
}

/// The pivots of `shift` less the matrix, from the last row up. All are positive above the spectrum.
fn pivots(rows: &[Row], shift: f64) -> impl Iterator<Item = f64> {
    rows.iter().rev().scan(f64::INFINITY, move |pivot, row| {
        *pivot = shift - row.diagonal - row.beside * row.beside / *pivot;
        Some(*pivot)
    })
}

fn estimate(rows: &[Row]) -> Eigenvalue {
    let (mut low, mut high) = (0.0, rows.iter().map(|row| row.diagonal + row.beside).fold(0.0, f64::max) * 3.0);
    for _ in 0..f64::MANTISSA_DIGITS + 2 {
        let middle = f64::midpoint(low, high);
        if pivots(rows, middle).all(|pivot| pivot > 0.0) { high = middle } else { low = middle }
    }
    // The eigenvector whose last entry is 1; it grows upwards, which keeps this recurrence stable.
    let entries = pivots(rows, high).zip(rows.iter().rev().skip(1)).scan(1.0, |entry, (pivot, above)| {
        *entry *= pivot / above.beside;
        Some(*entry)
    });
    let length = entries.fold(1.0, f64::hypot);
    Eigenvalue { value: high, residual: rows[rows.len() - 1].beside / length }
}
