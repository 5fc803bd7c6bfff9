//! Arithmetic on points and directions, and the shapes that enclose points.

/// A point or a direction in the mesh's space.
pub(super) type Vector = [f64; 3];

/// The unit vectors along x, y and z.
pub(super) const AXES: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// The point `from + amount · direction`.
pub(super) fn step(from: Vector, direction: Vector, amount: f64) -> Vector {
    std::array::from_fn(|axis| from[axis] + amount * direction[axis])
}

pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    step(a, b, -1.0)
}

pub(super) fn scaled(vector: Vector, factor: f64) -> Vector {
    vector.map(|coordinate| coordinate * factor)
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn distance(a: Vector, b: Vector) -> f64 {
    let [x, y, z] = minus(a, b);
    x.hypot(y).hypot(z)
}

pub(super) fn mean(points: &[Vector]) -> Vector {
    let weight = 1.0 / points.len() as f64;
    let mut mean = [0.0; 3];
    for &point in points {
        mean = step(mean, point, weight);
    }
    mean
}

/// Turns a vector about a unit axis, by Rodrigues' formula.
pub(super) fn turn(vector: Vector, axis: Vector, angle: f64) -> Vector {
    let (sine, cosine) = angle.sin_cos();
    let along_axis = scaled(axis, dot(axis, vector));
    let in_plane = step(scaled(along_axis, 1.0 - cosine), vector, cosine);
    step(in_plane, cross(axis, vector), sine)
}

/// The least and the greatest of some numbers.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Span {
    /// The span of no numbers, whose ends are infinite and in the wrong order.
    pub(super) const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub(super) fn of(numbers: impl IntoIterator<Item = f64>) -> Self {
        let mut span = Self::EMPTY;
        for number in numbers {
            span.include(number);
        }
        span
    }

    pub(super) fn include(&mut self, number: f64) {
        self.low = self.low.min(number);
        self.high = self.high.max(number);
    }

    pub(super) fn width(self) -> f64 {
        self.high - self.low
    }

    pub(super) fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }
}

/// A box whose edges lie along the axes.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The span of each coordinate.
    pub(super) spans: [Span; 3],
}

impl Bounds {
    pub(super) const EMPTY: Self = Self { spans: [Span::EMPTY; 3] };

    pub(super) fn include(&mut self, point: Vector) {
        for (span, coordinate) in self.spans.iter_mut().zip(point) {
            span.include(coordinate);
        }
    }

    /// The span of `direction · point` over the box.
    pub(super) fn along(&self, direction: Vector) -> Span {
        let mut total = Span { low: 0.0, high: 0.0 };
        for (span, factor) in self.spans.iter().zip(direction) {
            let term = Span::of([factor * span.low, factor * span.high]);
            total.low += term.low;
            total.high += term.high;
        }
        total
    }

    /// The sphere through the corners, or a unit sphere if the box is a point.
    pub(super) fn sphere(&self) -> Sphere {
        let low = self.spans.map(|span| span.low);
        let high = self.spans.map(|span| span.high);
        let radius = distance(low, high) / 2.0;
        Sphere { center: mean(&[low, high]), radius: if radius > 0.0 { radius } else { 1.0 } }
    }
}

/// A sphere, whose radius is positive.
#[derive(Clone, Copy)]
pub(super) struct Sphere {
    pub(super) center: Vector,
    pub(super) radius: f64,
}
