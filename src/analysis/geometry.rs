//! What an element's shape contributes at a quadrature point.

use std::array::from_fn;

type Vector = [f64; 3];

/// The columns of a Jacobian matrix. That of a surface has zeros in the third.
pub(super) type Jacobian = [Vector; 3];

/// Where entry (i, j) of a symmetric tensor is stored. Surfaces use the first three places.
pub(super) const SYMMETRIC: [[usize; 3]; 3] = [[0, 1, 3], [1, 2, 4], [3, 4, 5]];

/// The number of places that a symmetric tensor takes.
pub(super) const fn tensor_len(dimension: usize) -> usize {
    dimension * (dimension + 1) / 2
}

fn difference(a: Vector, b: Vector) -> Vector {
    from_fn(|i| a[i] - b[i])
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The Jacobian of a triangle or tet, whose columns are the edges that leave its first corner.
pub(super) fn simplex_jacobian(corners: &[Vector]) -> Jacobian {
    let mut columns = [[0.0; 3]; 3];
    for (column, &end) in columns.iter_mut().zip(&corners[1..]) {
        *column = difference(end, corners[0]);
    }
    columns
}

/// The Jacobian at a point of a quad or hex whose corner `x + 2y + 4z` is at (x, y, z).
pub(super) fn multilinear_jacobian(corners: &[Vector], point: &[f64]) -> Jacobian {
    let mut columns = [[0.0; 3]; 3];
    for (axis, column) in columns.iter_mut().enumerate().take(point.len()) {
        // A column is a weighted mean of the edges along its axis.
        let step = 1 << axis;
        for start in (0..corners.len()).filter(|corner| corner & step == 0) {
            let edge = difference(corners[start + step], corners[start]);
            let weight = edge_weight(start, axis, point);
            *column = from_fn(|i| column[i] + weight * edge[i]);
        }
    }
    columns
}

/// The weight at a point of the edge that runs from a corner along an axis. It is 1 on that edge and 0 on the others.
fn edge_weight(corner: usize, axis: usize, point: &[f64]) -> f64 {
    let mut weight = 1.0;
    for (other_axis, &position) in point.iter().enumerate() {
        if other_axis != axis {
            let is_at_far_end = corner & (1 << other_axis) != 0;
            weight *= if is_at_far_end { position } else { 1.0 - position };
        }
    }
    weight
}

/// The tensor det A · A⁻¹A⁻ᵀ, which turns gradients in the reference element into energy, as a conductance turns
/// voltages into power. It is `None` unless the Jacobian A has a positive determinant.
pub(super) fn conductance(jacobian: Jacobian, dimension: usize) -> Option<[f64; 6]> {
    // Dividing by a power of two brings the products into range without rounding.
    let largest = jacobian.as_flattened().iter().map(|entry| entry.abs()).fold(0.0, f64::max);
    let scale = power_of_two_below(largest);
    let [a, b, c] = jacobian.map(|column| column.map(|entry| entry / scale));

    // The tensor is the adjugate of AᵀA over det A.
    let (adjugate, determinant) = if dimension == 2 {
        let normal = cross(a, b);
        ([dot(b, b), -dot(a, b), dot(a, a), 0.0, 0.0, 0.0], dot(normal, normal).sqrt())
    } else {
        // These are the rows of det A · A⁻¹.
        let x = cross(b, c);
        let y = cross(c, a);
        let z = cross(a, b);
        // A solid's tensor is a length, so the scale has to return.
        ([dot(x, x), dot(x, y), dot(y, y), dot(x, z), dot(y, z), dot(z, z)], dot(a, x) / scale)
    };
    let tensor = adjugate.map(|entry| entry / determinant);
    let is_usable = determinant > 0.0 && tensor.iter().all(|entry| entry.is_finite());
    is_usable.then_some(tensor)
}

/// Keeps only the exponent of a number.
fn power_of_two_below(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = f64::INFINITY.to_bits();
    f64::from_bits(value.to_bits() & EXPONENT_BITS)
}
