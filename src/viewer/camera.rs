//! An orthographic camera, in which a dragged node stays under the pointer and angles look true.

use eframe::egui::{Pos2, Rect, Vec2, vec2};

use super::geometry::{AXES, Span, Sphere, Vector, dot, minus, scaled, step, turn};

/// How far a drag turns the camera for each point of the screen.
const RADIANS_PER_POINT: f64 = 0.008;
/// The drag that takes the camera from the front to above a corner, where it starts.
const FIRST_ORBIT: Vec2 = vec2(-75.0, 55.0);
/// The share of the view that a fitted mesh fills.
const FILL: f64 = 0.88;
/// The share of the range of depths that the mesh's sphere fills.
const DEPTH_FILL: f64 = 0.9;

/// A matrix from the mesh's space to clip space, by columns.
pub(super) type Matrix = [[f64; 4]; 4];

/// Where the user looks, from which direction, and how closely.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Camera {
    /// The point in the middle of the view, which the camera orbits.
    pub(super) target: Vector,
    /// These three unit vectors are at right angles.
    pub(super) right: Vector,
    pub(super) up: Vector,
    pub(super) towards_eye: Vector,
    /// The length in the mesh of one point of the screen.
    pub(super) scale: f64,
}

/// A position as the camera sees it, in points of the screen from the middle of the view.
#[derive(Clone, Copy)]
pub(super) struct ViewPoint {
    pub(super) right: f64,
    pub(super) down: f64,
    /// This rises towards the eye.
    pub(super) height: f64,
}

impl Camera {
    /// Looks at a flat mesh along the axis in which it has no extent, and at any other from above a corner.
    pub(super) fn new(flat_axis: Option<usize>) -> Self {
        let [x, y, z] = AXES;
        let mut front = Self { target: [0.0; 3], right: x, up: z, towards_eye: scaled(y, -1.0), scale: 1.0 };
        match flat_axis {
            Some(0) => Self { right: y, up: z, towards_eye: x, ..front },
            Some(1) => front,
            Some(_) => Self { right: x, up: y, towards_eye: z, ..front },
            None => {
                front.orbit(FIRST_ORBIT);
                front
            }
        }
    }

    /// The same view, moved and zoomed so that the points fill it.
    pub(super) fn fitted(self, points: &[Vector], view: Rect) -> Self {
        // Positions are taken from one of the points, since the mesh may lie far from the origin.
        let Some(&first) = points.first() else { return self };
        let span_along = |axis: Vector| Span::of(points.iter().map(|&point| dot(minus(point, first), axis)));
        let horizontal = span_along(self.right);
        let vertical = span_along(self.up);
        let depth = span_along(self.towards_eye);

        let mut target = step(first, self.right, horizontal.middle());
        target = step(target, self.up, vertical.middle());
        target = step(target, self.towards_eye, depth.middle());

        let scale_to_fit = |span: Span, room: f32| span.width() / f64::from(room.max(1.0)) / FILL;
        let scale = scale_to_fit(horizontal, view.width()).max(scale_to_fit(vertical, view.height()));
        Self { target, scale: if scale.is_normal() { scale } else { self.scale }, ..self }
    }

    /// Turns about the z axis, which so stays upright, and then about the screen's horizontal.
    pub(super) fn orbit(&mut self, drag: Vec2) {
        let yaw = -f64::from(drag.x) * RADIANS_PER_POINT;
        let pitch = -f64::from(drag.y) * RADIANS_PER_POINT;
        // A mesh that is seen upside down must turn the other way to follow the pointer.
        let [.., z] = AXES;
        let upright = self.up[2].signum();
        self.turn(z, yaw * upright);
        self.turn(self.right, pitch);
    }

    fn turn(&mut self, axis: Vector, angle: f64) {
        self.right = turn(self.right, axis, angle);
        self.up = turn(self.up, axis, angle);
        self.towards_eye = turn(self.towards_eye, axis, angle);
    }

    pub(super) fn pan(&mut self, drag: Vec2) {
        self.target = self.shifted(self.target, -drag);
    }

    /// Sets the scale, and keeps in its place what lies at `offset` from the middle of the view.
    pub(super) fn zoom(&mut self, scale: f64, offset: Vec2) {
        self.pan(-offset);
        self.scale = scale;
        self.pan(offset);
    }

    /// A point moved parallel to the screen.
    pub(super) fn shifted(&self, point: Vector, by: Vec2) -> Vector {
        let moved_sideways = step(point, self.right, f64::from(by.x) * self.scale);
        step(moved_sideways, self.up, -f64::from(by.y) * self.scale)
    }

    pub(super) fn seen(&self, point: Vector) -> ViewPoint {
        let from_target = minus(point, self.target);
        let along = |axis: Vector| dot(from_target, axis) / self.scale;
        ViewPoint { right: along(self.right), down: -along(self.up), height: along(self.towards_eye) }
    }

    /// Where a point is on the screen.
    pub(super) fn project(&self, point: Vector, view: Rect) -> Pos2 {
        let seen = self.seen(point);
        view.center() + vec2(seen.right as f32, seen.down as f32)
    }

    /// The camera after a share of the way to another position and zoom.
    pub(super) fn towards(self, destination: Self, share: f64) -> Self {
        let zoom = destination.scale / self.scale;
        let scale = self.scale * zoom.powf(share);
        // Moving in step with the zoom keeps the destination from swinging out of the view.
        let is_zooming = zoom.ln().abs() > 0.01;
        let moved = if is_zooming { (scale - self.scale) / (destination.scale - self.scale) } else { share };
        Self { target: step(self.target, minus(destination.target, self.target), moved), scale, ..self }
    }

    /// The matrix for a view of some size in points, whose range of depths covers a sphere.
    pub(super) fn matrix(&self, view: Vec2, sphere: Sphere) -> Matrix {
        // Clip space runs from −1 to 1 across the view, and from 0 to 1 away from the eye.
        let x = scaled(self.right, 2.0 / (self.scale * f64::from(view.x)));
        let y = scaled(self.up, 2.0 / (self.scale * f64::from(view.y)));
        let depth = scaled(self.towards_eye, -DEPTH_FILL / 2.0 / sphere.radius);
        let column = |axis: usize| [x[axis], y[axis], depth[axis], 0.0];
        let translation = [-dot(x, self.target), -dot(y, self.target), 0.5 - dot(depth, sphere.center), 1.0];
        [column(0), column(1), column(2), translation]
    }
}
