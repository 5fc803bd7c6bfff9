//! The control points of a quadratic element, each as a weight for every node.

use super::space::Index;
use crate::mesh::{ElementType, Family};

/// A family's reference element as a product of simplices.
pub(super) struct Simplices {
    /// The number of vertices of each simplex.
    pub(super) vertex_counts: &'static [usize],
    /// For each corner, the vertex of each simplex at which it lies.
    corners: &'static [[usize; 3]],
}

pub(super) fn simplices_of(family: Family) -> Simplices {
    const SIMPLEX: [[usize; 3]; 4] = [[0, 0, 0], [1, 0, 0], [2, 0, 0], [3, 0, 0]];
    const PRISM: [[usize; 3]; 6] = [[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [1, 1, 0], [2, 1, 0]];
    const BOX: [[usize; 3]; 8] =
        [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    match family {
        Family::Tri => Simplices { vertex_counts: &[3], corners: &SIMPLEX[..3] },
        Family::Quad => Simplices { vertex_counts: &[2, 2], corners: &BOX[..4] },
        Family::Tet => Simplices { vertex_counts: &[4], corners: &SIMPLEX },
        Family::Wedge => Simplices { vertex_counts: &[3, 2], corners: &PRISM },
        // Pyramids and knives are collapsed boxes, but have no table.
        Family::Hex | Family::Pyramid | Family::Knife => Simplices { vertex_counts: &[2, 2, 2], corners: &BOX },
    }
}

/// The control point of a basis polynomial.
pub(super) fn control_point(kind: ElementType, index: &Index) -> Vec<f64> {
    converted_from(kind, index, 0)
}

/// A lattice point, converted to the Bernstein basis along this simplex and all later ones.
fn converted_from(kind: ElementType, index: &Index, simplex: usize) -> Vec<f64> {
    let Some(powers) = index.get(simplex) else { return lattice_point(kind, index) };
    let point = converted_from(kind, index, simplex + 1);
    if powers.contains(&2) {
        // A curve passes through the control points at its ends.
        return point;
    }

    // The control point of an edge is twice its middle, less half of each end.
    let mut weights: Vec<f64> = point.iter().map(|weight| weight * 2.0).collect();
    for (vertex, &power) in powers.iter().enumerate() {
        if power == 1 {
            let mut end = index.clone();
            end[simplex].fill(0);
            end[simplex][vertex] = 2;
            add_scaled(&mut weights, &converted_from(kind, &end, simplex + 1), -0.5);
        }
    }
    weights
}

/// The element's position at a point of the quadratic lattice.
fn lattice_point(kind: ElementType, index: &Index) -> Vec<f64> {
    // The point is the centre of a corner, an edge, a face or the element, and these are its corners.
    let corners = simplices_of(kind.family()).corners;
    let mut parents = Vec::new();
    for (corner, vertices) in corners.iter().enumerate() {
        if index.iter().zip(vertices).all(|(powers, &vertex)| powers[vertex] > 0) {
            parents.push(corner);
        }
    }
    let mut weights = vec![0.0; kind.node_count()];
    if let [corner] = parents[..] {
        weights[corner] = 1.0;
        return weights;
    }

    // Look for a node at that centre, among those that lie between these corners.
    let mut between = Vec::new();
    for (number, own_parents) in kind.mid_nodes().iter().enumerate() {
        if !own_parents.iter().all(|corner| parents.contains(corner)) {
            continue;
        }
        let node = corners.len() + number;
        if own_parents.len() == parents.len() {
            weights[node] = 1.0;
            return weights;
        }
        between.push(node);
    }

    // A serendipity element has no node at the centre of a face or of itself.
    for &corner in &parents {
        weights[corner] = -0.25;
    }
    for node in between {
        weights[node] = 2.0 / parents.len() as f64;
    }
    weights
}

/// Adds a multiple of some weights to others.
pub(super) fn add_scaled(sums: &mut [f64], weights: &[f64], factor: f64) {
    for (sum, weight) in sums.iter_mut().zip(weights) {
        *sum += factor * weight;
    }
}
