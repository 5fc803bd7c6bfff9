//! The smallest eigenvalue outside the null space, by Davidson's method with thick restarts.

use faer::{Mat, Side};

use super::operator::Operator;
use super::preconditioner::Preconditioner;
use super::vector::{add_scaled, combine, dot, normalise, orthogonalise, random};
use super::{Eigenvalue, MAX_CONDITION, ill_conditioned};
use crate::error::{Error, Result};

const MAX_STEPS: usize = 3_000;
const MAX_BASIS: usize = 18;
/// Symmetry gives a cube three nearly equal eigenvalues, which a restart must keep together.
const KEPT: usize = 5;
const TOLERANCE: f64 = 1e-7;
/// What rounding alone leaves in a residual, relative to the largest eigenvalue.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// An orthonormal basis, its products with the matrix, and the lower triangle of the matrix in that basis.
#[derive(Default)]
struct Subspace {
    basis: Vec<Vec<f64>>,
    products: Vec<Vec<f64>>,
    projected: Vec<Vec<f64>>,
}

impl Subspace {
    fn push(&mut self, vector: Vec<f64>, product: Vec<f64>) {
        self.basis.push(vector);
        self.projected.push(self.basis.iter().map(|other| dot(other, &product)).collect());
        self.products.push(product);
    }

    /// The lowest eigenvalue within the subspace, and the weights of all eigenvectors, lowest first.
    fn solve(&self) -> Option<(f64, Vec<Vec<f64>>)> {
        let size = self.basis.len();
        let matrix = Mat::from_fn(size, size, |i, j| self.projected[i.max(j)][i.min(j)]);
        let eigen = matrix.self_adjoint_eigen(Side::Lower).ok()?;
        Some((eigen.S()[0], eigen.U().col_iter().map(|column| column.iter().copied().collect()).collect()))
    }
}

fn residual_of(mut product: Vec<f64>, value: f64, vector: &[f64]) -> (Vec<f64>, Eigenvalue) {
    add_scaled(&mut product, -value, vector);
    let residual = dot(&product, &product).sqrt();
    (product, Eigenvalue { value, residual })
}

pub(super) fn smallest(operator: &Operator, preconditioner: &Preconditioner, largest: f64) -> Result<Eigenvalue> {
    let converged = |estimate: Eigenvalue| estimate.residual <= TOLERANCE * estimate.value + ROUNDING * largest;
    let mut multiply = operator.multiplier();
    let (mut space, mut residual, mut previous) = (Subspace::default(), random(operator.unknowns), Vec::new());
    let mut lowest = largest;
    for _ in 0..MAX_STEPS {
        operator.components.remove_means(&mut residual);
        let mut direction = preconditioner.solve(residual);
        // One pass is not enough where most of the direction is in the subspace already.
        for _ in 0..3 {
            normalise(&mut direction);
            orthogonalise(&mut direction, &space.basis);
            operator.components.remove_means(&mut direction);
            if normalise(&mut direction) > 0.5 {
                break;
            }
        }
        let product = multiply(&direction);
        space.push(direction, product);

        let Some((value, mut weights)) = space.solve() else { break };
        // Every estimate is above the true value, so this is certain.
        if value * MAX_CONDITION < largest {
            return Err(ill_conditioned());
        }
        lowest = value;
        let mut vector = combine(&space.basis, &weights[0]);
        let mut estimate;
        (residual, estimate) = residual_of(combine(&space.products, &weights[0]), value, &vector);
        if converged(estimate) {
            // Only a fresh product vouches for the result.
            normalise(&mut vector);
            let product = multiply(&vector);
            (residual, estimate) = residual_of(product.clone(), dot(&product, &vector), &vector);
            if converged(estimate) {
                return Ok(estimate);
            }
            space = Subspace::default();
            space.push(vector, product);
            previous = vec![1.0];
        } else if space.basis.len() < MAX_BASIS {
            previous = weights.swap_remove(0);
        } else {
            // With the previous estimate kept too, a restart costs hardly any convergence.
            weights.truncate(KEPT);
            previous.resize(MAX_BASIS, 0.0);
            for _ in 0..2 {
                orthogonalise(&mut previous, &weights);
                normalise(&mut previous);
            }
            weights.extend(Some(previous).filter(|previous| previous.iter().all(|weight| weight.is_finite())));
            let old = std::mem::take(&mut space);
            weights.iter().for_each(|own| space.push(combine(&old.basis, own), combine(&old.products, own)));
            previous = vec![1.0];
        }
    }
    Err(Error::NoConvergence(format!(
        "the smallest eigenvalue did not converge; the condition number is at least {:.3e}",
        largest / lowest
    )))
}
