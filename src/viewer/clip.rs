//! The clipping plane, which removes whole elements by their centres.

use eframe::egui::{Slider, Ui};

use super::camera::Camera;
use super::document::Document;
use super::vector::{AXES, Vector, dot};

/// Keeps what has `normal · position ≤ offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plane {
    pub(super) normal: Vector,
    pub(super) offset: f64,
}

impl Plane {
    pub(super) fn through(point: Vector, normal: Vector) -> Self {
        Self { normal, offset: dot(normal, point) }
    }

    /// Through the middle of the mesh, and open towards the eye.
    pub(super) fn halving(axis: Vector, document: &Document, camera: &Camera) -> Self {
        let sign = if dot(axis, camera.axes[2]) < 0.0 { -1.0 } else { 1.0 };
        let (center, radius) = document.sphere();
        let plane = Self::through(center, axis.map(|part| part * sign));
        // A symmetric mesh has centres in its very middle, which rounding would put on either side.
        Self { offset: plane.offset + 1e-4 * radius, ..plane }
    }

    pub(super) fn keeps(&self, point: Vector) -> bool {
        dot(self.normal, point) <= self.offset
    }

    fn axis(&self) -> Option<usize> {
        self.normal.iter().position(|part| part.abs() == 1.0)
    }
}

pub(super) fn controls(ui: &mut Ui, clip: &mut Option<Plane>, document: &Document, camera: &Camera) {
    let flat_axis = document.flat_axis();
    ui.horizontal(|ui| {
        if ui.selectable_label(clip.is_none(), "Off").clicked() {
            *clip = None;
        }
        for axis in (0..3).filter(|&axis| Some(axis) != flat_axis) {
            if ui
                .selectable_label(clip.is_some_and(|plane| plane.axis() == Some(axis)), ["X", "Y", "Z"][axis])
                .clicked()
            {
                *clip = Some(Plane::halving(AXES[axis], document, camera));
            }
        }
        let is_oblique = clip.is_some_and(|plane| plane.axis().is_none());
        if flat_axis.is_none() && ui.selectable_label(is_oblique, "Facing me").clicked() {
            *clip = Some(Plane::halving(camera.axes[2], document, camera));
        }
    });
    // The slider keeps its place, so that the list below does not jump from under the pointer.
    let (is_on, mut unused) = (clip.is_some(), Plane::halving(camera.axes[0], document, camera));
    let plane = clip.as_mut().unwrap_or(&mut unused);
    let bounds = document.bounds();
    let reach = |pick: fn(f64, f64) -> f64| -> f64 {
        (0..3).map(|axis| pick(plane.normal[axis] * bounds[0][axis], plane.normal[axis] * bounds[1][axis])).sum()
    };
    let (low, high) = (reach(f64::min), reach(f64::max));
    ui.horizontal(|ui| {
        if !is_on {
            ui.disable();
        }
        ui.spacing_mut().slider_width = ui.available_width() - 50.0;
        let mut kept = (plane.offset - low) / (high - low);
        if ui.add(Slider::new(&mut kept, 0.0..=1.0).show_value(false).smart_aim(false)).changed() {
            plane.offset = low + kept * (high - low);
        }
        if ui.button("Flip").clicked() {
            *plane = Plane { normal: plane.normal.map(|part| -part), offset: -plane.offset };
        }
    });
}
