//! Arithmetic on points and directions.

pub(super) type Vector = [f64; 3];

pub(super) const AXES: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// `from + amount · direction`.
pub(super) fn step(from: Vector, direction: Vector, amount: f64) -> Vector {
    [0, 1, 2].map(|axis| from[axis] + amount * direction[axis])
}

pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    step(a, b, -1.0)
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn distance(a: Vector, b: Vector) -> f64 {
    let [x, y, z] = minus(a, b);
    x.hypot(y).hypot(z)
}

pub(super) fn mean(points: &[Vector]) -> Vector {
    points.iter().fold([0.0; 3], |sum, &point| step(sum, point, 1.0 / points.len() as f64))
}

/// Turns a vector about a unit axis.
pub(super) fn turn(vector: Vector, axis: Vector, angle: f64) -> Vector {
    let (sine, cosine) = angle.sin_cos();
    let across = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| axis[i] * vector[j] - axis[j] * vector[i]);
    let along = axis.map(|part| part * dot(axis, vector) * (1.0 - cosine));
    step(step(along, vector, cosine), across, sine)
}

/// The least and the greatest of some numbers.
pub(super) fn extent(numbers: impl IntoIterator<Item = f64>) -> [f64; 2] {
    numbers.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at), high.max(at)])
}
