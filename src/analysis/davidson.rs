//! The smallest eigenvalue outside the null space, by Davidson's method with thick restarts.
//!
//! Each step finds the best eigenvector within a small subspace, and widens the subspace by that vector's
//! preconditioned residual. A full subspace is cut back to its lowest few eigenvectors.

use faer::{Mat, Side};

use super::components::Components;
use super::operator::Operator;
use super::preconditioner::Preconditioner;
use super::vector::{add_scaled, combine, dot, normalise, orthogonalise, random};
use super::{Eigenvalue, MAX_CONDITION, ill_conditioned};
use crate::error::{Error, Result};

const MAX_STEPS: usize = 3_000;
/// The number of vectors at which the subspace is cut back.
const MAX_BASIS: usize = 18;
/// Symmetry gives a cube three nearly equal eigenvalues, which a restart must keep together.
const KEPT_EIGENVECTORS: usize = 5;
/// The residual that ends the iteration, relative to the eigenvalue.
const TOLERANCE: f64 = 1e-7;
/// What rounding alone leaves in a residual, relative to the largest eigenvalue.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A unit vector that keeps this much of its length when it is orthogonalised has lost few digits.
const SAFE_LENGTH: f64 = 0.5;
const MAX_ORTHOGONALISATIONS: usize = 3;

/// The space in which the eigenvector is sought.
#[derive(Default)]
struct Subspace {
    /// Orthonormal vectors that span it.
    basis: Vec<Vec<f64>>,
    /// The matrix times each of those vectors.
    products: Vec<Vec<f64>>,
    /// The rows of the lower triangle of the matrix in that basis.
    projected: Vec<Vec<f64>>,
}

/// The solution of the eigenproblem within a [`Subspace`].
struct SubspaceSolution {
    lowest_eigenvalue: f64,
    /// All eigenvectors, lowest first, each as its weights of the basis.
    eigenvectors: Vec<Vec<f64>>,
}

impl Subspace {
    fn push(&mut self, vector: Vec<f64>, product: Vec<f64>) {
        self.basis.push(vector);
        self.projected.push(self.basis.iter().map(|other| dot(other, &product)).collect());
        self.products.push(product);
    }

    fn solve(&self) -> Option<SubspaceSolution> {
        let size = self.basis.len();
        let matrix = Mat::from_fn(size, size, |i, j| self.projected[i.max(j)][i.min(j)]);
        let eigen = matrix.self_adjoint_eigen(Side::Lower).ok()?;
        let eigenvectors = eigen.U().col_iter().map(|column| column.iter().copied().collect()).collect();
        Some(SubspaceSolution { lowest_eigenvalue: eigen.S()[0], eigenvectors })
    }

    /// Makes a direction a unit vector at right angles to the subspace and to the null space.
    fn orthonormalise(&self, direction: &mut [f64], components: &Components) {
        // One pass is not enough where most of the direction is in the subspace already.
        for _ in 0..MAX_ORTHOGONALISATIONS {
            normalise(direction);
            orthogonalise(direction, &self.basis);
            components.remove_means(direction);
            if normalise(direction) > SAFE_LENGTH {
                break;
            }
        }
    }

    /// The subspace of the lowest eigenvectors and the previous step's best one, all given as weights of the basis.
    /// With that last vector, a restart costs hardly any convergence.
    fn restarted(&self, mut eigenvectors: Vec<Vec<f64>>, mut previous_best: Vec<f64>) -> Self {
        eigenvectors.truncate(KEPT_EIGENVECTORS);
        previous_best.resize(MAX_BASIS, 0.0);
        // It is nearly one of the eigenvectors, so the first pass leaves much rounding.
        for _ in 0..2 {
            orthogonalise(&mut previous_best, &eigenvectors);
            normalise(&mut previous_best);
        }
        let mut kept = eigenvectors;
        if previous_best.iter().all(|weight| weight.is_finite()) {
            kept.push(previous_best);
        }

        let mut smaller = Self::default();
        for weights in &kept {
            smaller.push(combine(&self.basis, weights), combine(&self.products, weights));
        }
        smaller
    }
}

/// The residual A·x − λ·x of a vector x, from its product A·x.
fn residual_of(mut product: Vec<f64>, eigenvalue: f64, vector: &[f64]) -> Vec<f64> {
    add_scaled(&mut product, -eigenvalue, vector);
    product
}

/// An eigenvalue, if its residual is small enough for it to be the result.
fn converged(value: f64, residual: &[f64], largest: f64) -> Option<Eigenvalue> {
    let residual = dot(residual, residual).sqrt();
    (residual <= TOLERANCE * value + ROUNDING * largest).then_some(Eigenvalue { value, residual })
}

/// Finds the smallest eigenvalue. The `largest` one sets the scale of rounding.
pub(super) fn smallest(operator: &Operator, preconditioner: &Preconditioner, largest: f64) -> Result<Eigenvalue> {
    let mut multiplier = operator.multiplier();
    let mut subspace = Subspace::default();
    let mut residual = random(operator.unknowns);
    let mut lowest = largest;
    // The best vector of the step before, as weights of the basis.
    let mut previous_best = Vec::new();
    for _ in 0..MAX_STEPS {
        // Widen the subspace by the preconditioned residual.
        operator.components.remove_means(&mut residual);
        let mut direction = preconditioner.solve(residual);
        subspace.orthonormalise(&mut direction, &operator.components);
        let product = multiplier.multiply(&direction);
        subspace.push(direction, product);

        // Find the best vector in it, and that vector's residual.
        let Some(SubspaceSolution { lowest_eigenvalue, mut eigenvectors }) = subspace.solve() else { break };
        lowest = lowest_eigenvalue;
        // Every estimate is above the true value, so this refusal is certain.
        if lowest * MAX_CONDITION < largest {
            return Err(ill_conditioned());
        }
        let mut best = combine(&subspace.basis, &eigenvectors[0]);
        residual = residual_of(combine(&subspace.products, &eigenvectors[0]), lowest, &best);

        if converged(lowest, &residual, largest).is_some() {
            // The stored products have gathered rounding, so only a fresh one vouches for the result.
            normalise(&mut best);
            let product = multiplier.multiply(&best);
            let value = dot(&product, &best);
            residual = residual_of(product.clone(), value, &best);
            if let Some(eigenvalue) = converged(value, &residual, largest) {
                return Ok(eigenvalue);
            }
            // Start anew from the best vector alone.
            subspace = Subspace::default();
            subspace.push(best, product);
            previous_best = vec![1.0];
        } else if subspace.basis.len() < MAX_BASIS {
            previous_best = eigenvectors.swap_remove(0);
        } else {
            // After a restart, the best vector is the first of the basis.
            subspace = subspace.restarted(eigenvectors, previous_best);
            previous_best = vec![1.0];
        }
    }
    Err(Error::NoConvergence(format!(
        "the smallest eigenvalue did not converge; the condition number is at least {:.3e}",
        largest / lowest
    )))
}
