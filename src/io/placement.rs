//! Local coordinate systems, in which solver decks may give their nodes.

use std::array::from_fn;

type Vector = [f64; 3];

/// A right-handed rectangular system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    origin: Vector,
    axes: [Vector; 3],
}

impl Placement {
    pub(super) const GLOBAL: Self = Self::shifted([0.0; 3]);

    pub(super) const fn shifted(origin: Vector) -> Self {
        Self { origin, axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] }
    }

    /// The system with a point on one of its axes, and another on the positive side of the next
    /// axis (x after z) in their plane; `None` if the three points are in line.
    pub(super) fn through(origin: Vector, axis: usize, on_axis: Vector, in_plane: Vector) -> Option<Self> {
        let first = unit(difference(on_axis, origin))?;
        let normal = cross(first, unit(difference(in_plane, origin))?);
        let third = unit(normal).filter(|_| length(normal) > 1e-12)?;
        let mut axes = [first, cross(third, first), third];
        axes.rotate_right(axis);
        Some(Self { origin, axes })
    }

    /// This system after a right-handed turn about the line from `start` to `end`; `None` if they coincide.
    pub(super) fn turned(self, start: Vector, end: Vector, degrees: f64) -> Option<Self> {
        let axis = unit(difference(end, start))?;
        let (sin, cos) = sin_cos(degrees);
        let turn = |vector: Vector| -> Vector {
            let (across, along) = (cross(axis, vector), (0..3).map(|k| axis[k] * vector[k]).sum::<f64>());
            from_fn(|k| vector[k] * cos + across[k] * sin + axis[k] * along * (1.0 - cos))
        };
        let arm = turn(difference(self.origin, start));
        Some(Self { origin: from_fn(|k| start[k] + arm[k]), axes: self.axes.map(turn) })
    }

    pub(super) fn to_global(self, local: Vector) -> Vector {
        from_fn(|k| self.origin[k] + (0..3).map(|axis| local[axis] * self.axes[axis][k]).sum::<f64>())
    }
}

/// Rectangular coordinates from a radius, an angle from x in degrees, and z.
pub(super) fn from_cylindrical([radius, degrees, z]: Vector) -> Vector {
    let (sin, cos) = sin_cos(degrees);
    [radius * cos, radius * sin, z]
}

/// Rectangular coordinates from a radius and two angles in degrees: around z from x, and up from the xy plane.
pub(super) fn from_spherical(radius: f64, azimuth: f64, elevation: f64) -> Vector {
    let (sin, cos) = sin_cos(elevation);
    from_cylindrical([radius * cos, azimuth, radius * sin])
}

/// Exact at right angles, so that a flat mesh stays flat when it is turned over.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = (degrees - 90.0 * quarters).to_radians().sin_cos();
    [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quarters.rem_euclid(4.0) as usize % 4]
}

fn difference(to: Vector, from: Vector) -> Vector {
    from_fn(|k| to[k] - from[k])
}

fn cross(a: Vector, b: Vector) -> Vector {
    from_fn(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3])
}

fn length([x, y, z]: Vector) -> f64 {
    x.hypot(y).hypot(z)
}

fn unit(vector: Vector) -> Option<Vector> {
    let length = length(vector);
    length.is_normal().then(|| vector.map(|component| component / length))
}
