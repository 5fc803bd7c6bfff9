//! An orthographic camera, in which a dragged node stays under the pointer and angles look true.

use eframe::egui::{Pos2, Rect, Vec2, vec2};

use super::vector::{AXES, Vector, dot, extent, minus, step, turn};

const RADIANS_PER_POINT: f64 = 0.008;
/// The share of the view that a fitted mesh fills.
const FILL: f64 = 0.88;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Camera {
    /// What is in the middle of the view, and what it orbits.
    pub(super) target: Vector,
    /// Right, up, and towards the eye.
    pub(super) axes: [Vector; 3],
    /// The length in the mesh of one point of the screen.
    pub(super) scale: f64,
}

impl Camera {
    /// Looks at a flat mesh along the axis in which it has no extent, and at any other from above a corner.
    pub(super) fn new(flat_axis: Option<usize>) -> Self {
        let [x, y, z] = AXES;
        let front = [x, z, y.map(|part| -part)];
        let mut camera = Self { target: [0.0; 3], axes: front, scale: 1.0 };
        match flat_axis {
            Some(axis) => camera.axes = [[y, z, x], front, AXES][axis],
            None => camera.orbit(vec2(-75.0, 55.0)),
        }
        camera
    }

    /// The same view, moved and zoomed so that the points fill it.
    pub(super) fn fitted(self, points: &[Vector], view: Rect) -> Self {
        let Some(&first) = points.first() else { return self };
        let spans = self.axes.map(|axis| extent(points.iter().map(|&point| dot(minus(point, first), axis))));
        let target = (0..3).fold(first, |at, axis| step(at, self.axes[axis], (spans[axis][0] + spans[axis][1]) / 2.0));
        let needed = |axis: usize| (spans[axis][1] - spans[axis][0]) / f64::from(view.size()[axis].max(1.0)) / FILL;
        let scale = needed(0).max(needed(1));
        Self { target, scale: if scale.is_normal() { scale } else { self.scale }, ..self }
    }

    /// Turns about the z axis, which so stays upright, and about the screen's horizontal.
    pub(super) fn orbit(&mut self, drag: Vec2) {
        let [yaw, pitch] = [drag.x, drag.y].map(|points| -f64::from(points) * RADIANS_PER_POINT);
        let upright = self.axes[1][2].signum();
        let axes = self.axes.map(|axis| turn(axis, AXES[2], yaw * upright));
        self.axes = axes.map(|axis| turn(axis, axes[0], pitch));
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
        let [right, up, _] = self.axes;
        step(step(point, right, f64::from(by.x) * self.scale), up, -f64::from(by.y) * self.scale)
    }

    /// Right, down and towards the eye from the middle of the view, in points of the screen.
    pub(super) fn seen(&self, point: Vector) -> Vector {
        let [x, y, z] = self.axes.map(|axis| dot(minus(point, self.target), axis) / self.scale);
        [x, -y, z]
    }

    pub(super) fn project(&self, point: Vector, view: Rect) -> Pos2 {
        let [x, y, _] = self.seen(point);
        view.center() + vec2(x as f32, y as f32)
    }

    /// A share of the way to another position and zoom.
    pub(super) fn towards(self, goal: Self, share: f64) -> Self {
        let scale = self.scale * (goal.scale / self.scale).powf(share);
        // Moving in step with the zoom keeps the goal from swinging out of the view.
        let zooms = (goal.scale / self.scale).ln().abs() > 0.01;
        let moved = if zooms { (scale - self.scale) / (goal.scale - self.scale) } else { share };
        Self { target: step(self.target, minus(goal.target, self.target), moved), scale, ..self }
    }

    /// The columns of the matrix from the mesh to clip space. Its depth covers a sphere.
    pub(super) fn matrix(&self, view: Vec2, (center, radius): (Vector, f64)) -> [[f64; 4]; 4] {
        let row = |axis: usize, factor: f64, zero: Vector, offset: f64| {
            let [x, y, z] = self.axes[axis].map(|part| part * factor);
            [x, y, z, offset - dot([x, y, z], zero)]
        };
        let across = |axis: usize| row(axis, 2.0 / (self.scale * f64::from(view[axis])), self.target, 0.0);
        let rows = [across(0), across(1), row(2, -0.45 / radius, center, 0.5), [0.0, 0.0, 0.0, 1.0]];
        [0, 1, 2, 3].map(|column| rows.map(|row| row[column]))
    }
}
