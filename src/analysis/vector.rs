//! Operations on long vectors.

use crate::mesh::generate::noise;

/// A dot product keeps this many separate sums, which vectorise and round less than one.
const PARTIAL_SUMS: usize = 8;

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_chunks, a_rest) = a.as_chunks::<PARTIAL_SUMS>();
    let (b_chunks, b_rest) = b.as_chunks::<PARTIAL_SUMS>();
    let mut sums = [0.0; PARTIAL_SUMS];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..PARTIAL_SUMS {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    sums.iter().sum::<f64>() + rest
}

/// Adds `factor` times `vector` to `sum`.
pub(super) fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += factor * value;
    }
}

/// Scales a vector to length 1, and returns the length that it had.
pub(super) fn normalise(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    let factor = length.recip();
    for value in vector {
        *value *= factor;
    }
    length
}

/// The sum of the vectors, each times its weight.
pub(super) fn combine(vectors: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; vectors[0].len()];
    for (vector, &weight) in vectors.iter().zip(weights) {
        add_scaled(&mut sum, weight, vector);
    }
    sum
}

/// Removes the parts along orthonormal vectors.
pub(super) fn orthogonalise(vector: &mut [f64], basis: &[Vec<f64>]) {
    for unit in basis {
        let part = dot(vector, unit);
        add_scaled(vector, -part, unit);
    }
}

/// A vector with a part along every eigenvector, the same in every run.
pub(super) fn random(len: usize) -> Vec<f64> {
    const SEED: u64 = u64::MAX;
    (0..len as u64).map(|position| noise(SEED, position)).collect()
}
