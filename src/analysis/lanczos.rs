//! The largest eigenvalue, by Lanczos's method.
//!
//! Each step adds a vector to an orthonormal basis, in which the matrix is tridiagonal. The largest eigenvalue of that
//! small matrix soon approaches the true one, and only the last two vectors need to be kept.

use super::Eigenvalue;
use super::operator::Operator;
use super::vector::{add_scaled, dot, normalise, random};
use crate::error::{Error, Result};

const MAX_STEPS: usize = 20_000;
/// The residual that ends the iteration, relative to the eigenvalue.
const TIGHT_TOLERANCE: f64 = 1e-9;
/// A regular mesh has a crowd of eigenvalues at the top, and telling them apart would gain nothing. So this
/// tolerance takes over after [`TIGHT_STEPS`].
const LOOSE_TOLERANCE: f64 = 1e-6;
const TIGHT_STEPS: usize = 200;
/// This many halvings narrow the interval round an eigenvalue down to rounding.
const BISECTIONS: u32 = f64::MANTISSA_DIGITS + 2;

/// A row of the symmetric tridiagonal matrix.
struct TridiagonalRow {
    diagonal: f64,
    /// The entry to the right of the diagonal. In the last row, it is the coupling to the next vector of the basis.
    off_diagonal: f64,
}

pub(super) fn largest(operator: &Operator) -> Result<Eigenvalue> {
    let mut multiplier = operator.multiplier();
    let mut previous = Vec::new();
    let mut current = random(operator.unknowns);
    normalise(&mut current);
    let mut rows: Vec<TridiagonalRow> = Vec::new();
    for step in 0..MAX_STEPS {
        // The next vector is the product with the current one, less its parts along the last two.
        let mut next = multiplier.multiply(&current);
        if let Some(above) = rows.last() {
            add_scaled(&mut next, -above.off_diagonal, &previous);
        }
        let diagonal = dot(&next, &current);
        add_scaled(&mut next, -diagonal, &current);
        let off_diagonal = normalise(&mut next);
        rows.push(TridiagonalRow { diagonal, off_diagonal });
        previous = current;
        current = next;

        // The residual is the last coupling times the last entry of the unit eigenvector.
        let value = largest_eigenvalue(&rows);
        let residual = off_diagonal / eigenvector_length(&rows, value);
        let tolerance = if step < TIGHT_STEPS { TIGHT_TOLERANCE } else { LOOSE_TOLERANCE };
        if residual <= tolerance * value {
            return Ok(Eigenvalue { value, residual });
        }
    }
    Err(Error::NoConvergence(format!("the largest eigenvalue did not converge in {MAX_STEPS} steps")))
}

/// The pivots of `shift` less the matrix, from the last row up. All are positive if the shift is above the spectrum.
fn pivots(rows: &[TridiagonalRow], shift: f64) -> impl Iterator<Item = f64> {
    // An infinite pivot below the last row keeps that row's coupling out.
    let mut pivot = f64::INFINITY;
    rows.iter().rev().map(move |row| {
        pivot = shift - row.diagonal - row.off_diagonal * row.off_diagonal / pivot;
        pivot
    })
}

/// Bisects for the least shift that is above the spectrum.
fn largest_eigenvalue(rows: &[TridiagonalRow]) -> f64 {
    // No eigenvalue exceeds the largest sum of a row, and a row has three entries.
    let mut high = rows.iter().map(|row| row.diagonal + row.off_diagonal).fold(0.0, f64::max) * 3.0;
    let mut low = 0.0;
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(low, high);
        if pivots(rows, middle).all(|pivot| pivot > 0.0) {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}

/// The length of the eigenvector whose last entry is 1. Its entries grow upwards, which keeps the recurrence stable.
fn eigenvector_length(rows: &[TridiagonalRow], eigenvalue: f64) -> f64 {
    let mut entry = 1.0;
    let mut length: f64 = 1.0;
    let rows_above = rows.iter().rev().skip(1);
    for (pivot, above) in pivots(rows, eigenvalue).zip(rows_above) {
        entry *= pivot / above.off_diagonal;
        length = length.hypot(entry);
    }
    length
}
