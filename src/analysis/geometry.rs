//! What an element's shape contributes at a quadrature point.

use std::array::from_fn;

type Vector = [f64; 3];

/// Where entry (i, j) of a symmetric tensor is stored. Surfaces use the first three places.
pub(super) const SYMMETRIC: [[usize; 3]; 3] = [[0, 1, 3], [1, 2, 4], [3, 4, 5]];

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

/// The columns of a triangle's or tet's Jacobian.
pub(super) fn simplex_jacobian(corners: &[Vector]) -> [Vector; 3] {
    from_fn(|axis| corners.get(axis + 1).map_or([0.0; 3], |end| from_fn(|i| end[i] - corners[0][i])))
}

/// The same at a point of a quad or hex whose corner `x + 2y + 4z` is at (x, y, z).
pub(super) fn multilinear_jacobian(corners: &[Vector], point: &[f64]) -> [Vector; 3] {
    let mut columns = [[0.0; 3]; 3];
    for (axis, column) in columns.iter_mut().enumerate().take(point.len()) {
        for start in (0..corners.len()).filter(|corner| corner >> axis & 1 == 0) {
            let others = point.iter().enumerate().filter(|&(other, _)| other != axis);
            let share: f64 = others.map(|(other, &at)| if start >> other & 1 == 1 { at } else { 1.0 - at }).product();
            *column = from_fn(|i| column[i] + share * (corners[start | 1 << axis][i] - corners[start][i]));
        }
    }
    columns
}

/// det A · A⁻¹A⁻ᵀ, which turns reference gradients into energy; `None` unless det A is positive.
pub(super) fn conductance(columns: [Vector; 3], dimension: usize) -> Option<[f64; 6]> {
    // A power of two brings the products into range without rounding.
    let longest = columns.as_flattened().iter().fold(0.0, |longest: f64, part| longest.max(part.abs()));
    let scale = f64::from_bits(longest.to_bits() & f64::INFINITY.to_bits());
    let [a, b, c] = columns.map(|column| column.map(|part| part / scale));
    let (determinant, entries) = if dimension == 2 {
        (dot(cross(a, b), cross(a, b)).sqrt(), [dot(b, b), -dot(a, b), dot(a, a), 0.0, 0.0, 0.0])
    } else {
        let [x, y, z] = [cross(b, c), cross(c, a), cross(a, b)];
        (dot(a, x) / scale, [dot(x, x), dot(x, y), dot(y, y), dot(x, z), dot(y, z), dot(z, z)])
    };
    let tensor = entries.map(|entry| entry / determinant);
    (determinant > 0.0 && tensor.iter().all(|entry| entry.is_finite())).then_some(tensor)
}
