//! Operations on long vectors.

use crate::mesh::generate::noise;

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums vectorise, and round less.
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub(super) fn add_scaled(sum: &mut [f64], factor: f64, vector: &[f64]) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += factor * value);
}

/// Scales a vector to length 1, and returns the length that it had.
pub(super) fn normalise(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    let factor = length.recip();
    vector.iter_mut().for_each(|value| *value *= factor);
    length
}

/// Σ weights[i] · vectors[i].
pub(super) fn combine(vectors: &[Vec<f64>], weights: &[f64]) -> Vec<f64> {
    let mut sum = vec![0.0; vectors[0].len()];
    vectors.iter().zip(weights).for_each(|(vector, &weight)| add_scaled(&mut sum, weight, vector));
    sum
}

/// Removes the parts along orthonormal vectors.
pub(super) fn orthogonalise(vector: &mut [f64], basis: &[Vec<f64>]) {
    basis.iter().for_each(|other| add_scaled(vector, -dot(vector, other), other));
}

/// A vector with a part along every eigenvector, the same in every run.
pub(super) fn random(len: usize) -> Vec<f64> {
    (0..len as u64).map(|position| noise(u64::MAX, position)).collect()
}
