//! Local coordinate systems, in which solver decks may give their nodes.

use std::array::from_fn;

type Vector = [f64; 3];

/// Three points are in line if the sine of their angle is no more than this.
const IN_LINE: f64 = 1e-12;

/// The axis of a system on which one of its defining points lies.
#[derive(Clone, Copy)]
pub(crate) enum Axis {
    /// The other point is in the xy plane, on the side of positive y.
    X,
    /// The other point is in the xz plane, on the side of positive x.
    Z,
}

/// A right-handed rectangular system.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    origin: Vector,
    axes: [Vector; 3],
}

impl Placement {
    pub(crate) const GLOBAL: Self = Self::shifted([0.0; 3]);

    /// The system with the global axes and another origin.
    pub(crate) const fn shifted(origin: Vector) -> Self {
        Self { origin, axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] }
    }

    /// The system that three points define, as [`Axis`] describes; `None` if they are in line.
    pub(crate) fn through(origin: Vector, axis: Axis, on_axis: Vector, in_plane: Vector) -> Option<Self> {
        let along = unit(difference(on_axis, origin))?;
        let normal = cross(along, unit(difference(in_plane, origin))?);
        if length(normal) <= IN_LINE {
            return None;
        }
        let normal = unit(normal)?;
        let across = cross(normal, along);
        let axes = match axis {
            Axis::X => [along, across, normal],
            Axis::Z => [across, normal, along],
        };
        Some(Self { origin, axes })
    }

    /// This system after a right-handed turn about the line from `start` to `end`; `None` if they coincide.
    pub(crate) fn turned(self, start: Vector, end: Vector, degrees: f64) -> Option<Self> {
        let axis = unit(difference(end, start))?;
        let (sin, cos) = sin_cos(degrees);
        // This is Rodrigues' rotation formula.
        let turn = |vector: Vector| -> Vector {
            let across = cross(axis, vector);
            let along = dot(axis, vector);
            from_fn(|k| vector[k] * cos + across[k] * sin + axis[k] * along * (1.0 - cos))
        };
        let arm = turn(difference(self.origin, start));
        Some(Self { origin: from_fn(|k| start[k] + arm[k]), axes: self.axes.map(turn) })
    }

    pub(crate) fn to_global(self, local: Vector) -> Vector {
        from_fn(|k| self.origin[k] + dot(local, self.axes.map(|axis| axis[k])))
    }
}

/// Rectangular coordinates from a radius, an angle from x in degrees, and z.
pub(crate) fn from_cylindrical([radius, degrees, z]: Vector) -> Vector {
    let (sin, cos) = sin_cos(degrees);
    [radius * cos, radius * sin, z]
}

/// Rectangular coordinates from a radius and two angles in degrees: around z from x, and up from the xy plane.
pub(crate) fn from_spherical([radius, azimuth, elevation]: Vector) -> Vector {
    let (sin, cos) = sin_cos(elevation);
    from_cylindrical([radius * cos, azimuth, radius * sin])
}

/// The sine and cosine, exact at right angles so that a flat mesh stays flat when it is turned over.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let quarter_turns = (degrees / 90.0).round();
    let (sin, cos) = (degrees - 90.0 * quarter_turns).to_radians().sin_cos();
    match quarter_turns.rem_euclid(4.0) as usize {
        1 => (cos, -sin),
        2 => (-sin, -cos),
        3 => (-cos, sin),
        _ => (sin, cos),
    }
}

fn difference(to: Vector, from: Vector) -> Vector {
    from_fn(|k| to[k] - from[k])
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn length([x, y, z]: Vector) -> f64 {
    x.hypot(y).hypot(z)
}

/// The vector scaled to length 1; `None` if it has no usable length.
fn unit(vector: Vector) -> Option<Vector> {
    let length = length(vector);
    length.is_normal().then(|| vector.map(|component| component / length))
}
