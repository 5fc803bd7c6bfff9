//! The clipping plane, which removes whole elements by their centres.

use eframe::egui::{Slider, Ui};

use super::camera::Camera;
use super::document::Document;
use super::geometry::{AXES, Vector, dot, scaled};

const AXIS_NAMES: [&str; 3] = ["X", "Y", "Z"];
/// How far a halving plane lies beside the middle, in radii of the mesh. A symmetric mesh has centres in its very
/// middle, which rounding would put on either side.
const OFF_MIDDLE: f64 = 1e-4;
/// The room beside the slider for the button that flips the plane, in points.
const FLIP_BUTTON_WIDTH: f32 = 50.0;

/// A plane that keeps what has `normal · position ≤ offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plane {
    pub(super) normal: Vector,
    pub(super) offset: f64,
}

impl Plane {
    /// The plane that lies some way beyond a point, along its normal.
    pub(super) fn beyond(point: Vector, normal: Vector, distance: f64) -> Self {
        Self { normal, offset: dot(normal, point) + distance }
    }

    /// The plane across an axis that removes the half of the mesh which is nearer to the eye.
    pub(super) fn halving(axis: Vector, document: &Document, camera: &Camera) -> Self {
        let normal = if dot(axis, camera.towards_eye) < 0.0 { scaled(axis, -1.0) } else { axis };
        let sphere = document.bounds().sphere();
        Self::beyond(sphere.center, normal, OFF_MIDDLE * sphere.radius)
    }

    pub(super) fn keeps(&self, point: Vector) -> bool {
        dot(self.normal, point) <= self.offset
    }

    /// The plane as [`View::clip`](crate::live::View::clip) takes it.
    pub(super) fn coefficients(self) -> [f64; 4] {
        let [a, b, c] = self.normal;
        [a, b, c, -self.offset]
    }

    /// The axis of coordinates along which the normal lies, if there is one.
    fn axis(&self) -> Option<usize> {
        self.normal.iter().position(|coordinate| coordinate.abs() == 1.0)
    }
}

/// Shows the widgets that choose the plane and move it.
pub(super) fn controls(ui: &mut Ui, clip: &mut Option<Plane>, document: &Document, camera: &Camera) {
    ui.horizontal(|ui| direction_buttons(ui, clip, document, camera));
    ui.horizontal(|ui| match clip {
        Some(plane) => slider(ui, plane, document),
        None => {
            // The slider keeps its place, so that the list below does not jump from under the pointer.
            ui.disable();
            slider(ui, &mut Plane::halving(camera.right, document, camera), document);
        }
    });
}

fn direction_buttons(ui: &mut Ui, clip: &mut Option<Plane>, document: &Document, camera: &Camera) {
    let flat_axis = document.flat_axis();
    if ui.selectable_label(clip.is_none(), "Off").clicked() {
        *clip = None;
    }
    for (axis, name) in AXIS_NAMES.into_iter().enumerate() {
        let is_chosen = clip.is_some_and(|plane| plane.axis() == Some(axis));
        if Some(axis) != flat_axis && ui.selectable_label(is_chosen, name).clicked() {
            *clip = Some(Plane::halving(AXES[axis], document, camera));
        }
    }
    let is_oblique = clip.is_some_and(|plane| plane.axis().is_none());
    if flat_axis.is_none() && ui.selectable_label(is_oblique, "Facing me").clicked() {
        *clip = Some(Plane::halving(camera.towards_eye, document, camera));
    }
}

/// Shows the slider that moves a plane from one end of the mesh to the other, and the button that flips it.
fn slider(ui: &mut Ui, plane: &mut Plane, document: &Document) {
    let offsets = document.bounds().along(plane.normal);
    let mut kept_share = (plane.offset - offsets.low) / offsets.width();
    ui.spacing_mut().slider_width = ui.available_width() - FLIP_BUTTON_WIDTH;
    if ui.add(Slider::new(&mut kept_share, 0.0..=1.0).show_value(false).smart_aim(false)).changed() {
        plane.offset = offsets.low + kept_share * offsets.width();
    }
    if ui.button("Flip").clicked() {
        *plane = Plane { normal: scaled(plane.normal, -1.0), offset: -plane.offset };
    }
}
