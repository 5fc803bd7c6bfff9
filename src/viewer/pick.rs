//! Finds the elements under the pointer.

use eframe::egui::Vec2;
use rayon::prelude::*;

use super::camera::Camera;
use super::document::Document;
use super::vector::Vector;

/// The indices of all the elements on the line of sight at `offset` from the middle of the view, nearest first.
pub(super) fn elements_at(document: &Document, camera: &Camera, offset: Vec2) -> Vec<usize> {
    let camera = Camera { target: camera.shifted(camera.target, offset), ..*camera };
    let hit = |index| {
        let element = document.mesh.element(index)?;
        let corner = |corner: usize| camera.seen(document.point(element.nodes()[corner]));
        let faces = element.element_type().family().faces().iter();
        let triangles = faces.flat_map(|face| face[1..].windows(2).map(|pair| [face[0], pair[0], pair[1]]));
        let heights: Vec<_> = triangles.filter_map(|triangle| height_at_origin(triangle.map(corner))).collect();
        // Neighbours share the face where one ends and the next begins, so the middle tells them apart.
        (!heights.is_empty()).then(|| (heights.iter().sum::<f64>() / heights.len() as f64, index))
    };
    let mut hits: Vec<_> = (0..document.mesh.element_count()).into_par_iter().filter_map(hit).collect();
    hits.sort_by(|a, b| b.0.total_cmp(&a.0));
    hits.into_iter().map(|(_, index)| index).collect()
}

/// The z at which a triangle crosses the z axis, if it does.
fn height_at_origin([a, b, c]: [Vector; 3]) -> Option<f64> {
    let weights = [(b, c), (c, a), (a, b)].map(|(p, q)| p[0] * q[1] - p[1] * q[0]);
    let area: f64 = weights.iter().sum();
    let inside = area != 0.0 && weights.iter().all(|weight| weight / area >= 0.0);
    inside.then(|| (weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]) / area)
}
