//! Finds the elements under the pointer.

use eframe::egui::Vec2;
use rayon::prelude::*;

use super::camera::{Camera, ViewPoint};
use super::document::Document;

/// An element on the line of sight.
struct Hit {
    index: usize,
    height: f64,
}

/// The indices of all the elements on the line of sight at `offset` from the middle of the view, nearest first.
pub(super) fn elements_at(document: &Document, camera: &Camera, offset: Vec2) -> Vec<usize> {
    let centered = Camera { target: camera.shifted(camera.target, offset), ..*camera };
    let indices = (0..document.mesh.element_count()).into_par_iter();
    let mut hits: Vec<Hit> = indices.filter_map(|index| hit(document, &centered, index)).collect();
    hits.sort_by(|a, b| b.height.total_cmp(&a.height));
    hits.into_iter().map(|hit| hit.index).collect()
}

/// Where the line of sight through the middle of the view meets an element, if it does.
fn hit(document: &Document, camera: &Camera, index: usize) -> Option<Hit> {
    let element = document.mesh.element(index)?;
    let seen = |corner: usize| camera.seen(document.point(element.nodes()[corner]));
    let mut height_sum = 0.0;
    let mut crossings = 0;
    for face in element.element_type().family().faces() {
        // The face is cut into triangles that share its first corner.
        for edge in face[1..].windows(2) {
            if let Some(height) = crossing_height(seen(face[0]), seen(edge[0]), seen(edge[1])) {
                height_sum += height;
                crossings += 1;
            }
        }
    }
    if crossings == 0 {
        return None;
    }
    // Neighbours share the face where one ends and the next begins, so it is the middle that tells them apart.
    Some(Hit { index, height: height_sum / f64::from(crossings) })
}

/// The height at which a triangle covers the middle of the view, if it does.
fn crossing_height(a: ViewPoint, b: ViewPoint, c: ViewPoint) -> Option<f64> {
    // A corner's barycentric weight is the signed area between the middle and the opposite edge.
    let area_with = |from: ViewPoint, to: ViewPoint| from.right * to.down - from.down * to.right;
    let weight_a = area_with(b, c);
    let weight_b = area_with(c, a);
    let weight_c = area_with(a, b);
    let area = weight_a + weight_b + weight_c;
    let is_inside = area != 0.0 && [weight_a, weight_b, weight_c].iter().all(|weight| weight / area >= 0.0);
    is_inside.then(|| (weight_a * a.height + weight_b * b.height + weight_c * c.height) / area)
}
