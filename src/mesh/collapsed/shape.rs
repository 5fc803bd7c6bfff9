//! The simpler element that a pattern of repeated nodes makes, found by comparing faces.
//!
//! The number of distinct nodes says which family the element could be. Each face that keeps an area is then tried as
//! that family's base, until a numbering is found that gives the same faces, turning the same way.

use std::collections::HashMap;

use super::repeats::any_repeats;
use crate::mesh::{ElementType, Family};

/// The *label* of each corner: the first corner that has the same node. Unused entries are 0.
type Pattern = [u8; 8];

/// The labels round a face, starting from the lowest.
type Ring = Vec<u8>;

/// A simpler element that a collapsed one stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) family: Family,
    /// Its corners, as positions among those of the collapsed element.
    pub(super) corners: Vec<u8>,
}

/// Remembers what each pattern of repeats makes, since a file uses only a few.
#[derive(Default)]
pub(super) struct ShapeCache(HashMap<(Family, Pattern), Option<Shape>>);

impl ShapeCache {
    /// What an element really is, with the same orientation, or `None` if it is whole or merely degenerate.
    pub(super) fn simpler_shape(&mut self, kind: ElementType, nodes: &[u32]) -> Option<&Shape> {
        if !any_repeats(kind, nodes) {
            return None;
        }
        let family = kind.family();
        let pattern = pattern_of(&nodes[..family.corner_count()]);
        let labels = &pattern[..family.corner_count()];
        self.0.entry((family, pattern)).or_insert_with(|| find_shape(family, labels)).as_ref()
    }
}

fn pattern_of(corners: &[u32]) -> Pattern {
    let mut pattern = Pattern::default();
    for (label, node) in pattern.iter_mut().zip(corners) {
        *label = corners.iter().take_while(|&other| other != node).count() as u8;
    }
    pattern
}

fn find_shape(stored: Family, labels: &[u8]) -> Option<Shape> {
    let distinct: Vec<u8> = (0..labels.len() as u8).filter(|&corner| labels[usize::from(corner)] == corner).collect();
    let could_be = |family: &Family| {
        *family != stored && family.dimension() == stored.dimension() && family.corner_count() == distinct.len()
    };
    let family = Family::ALL.iter().copied().find(could_be)?;

    let faces = faces_with_area(stored, labels);
    let base_len = family.faces()[0].len();
    for face in faces.iter().filter(|face| face.len() == base_len) {
        // A knife's ridge lies over one of the two diagonals of its base, so the base is tried from two corners.
        for rotation in 0..2 {
            let mut base = face.clone();
            base.rotate_left(rotation);
            let corners = corners_on_base(family, &base, &faces, &distinct);
            if corners.len() == distinct.len() && has_faces(family, &corners, &faces) {
                return Some(Shape { family, corners });
            }
        }
    }
    None
}

/// The faces of a family that keep an area when corner `k` becomes `labels[k]`.
fn faces_with_area(family: Family, labels: &[u8]) -> Vec<Ring> {
    let mut faces = Vec::new();
    for corners in family.faces() {
        let mut ring: Ring = corners.iter().map(|&corner| labels[corner]).collect();
        let lowest = (0..ring.len()).min_by_key(|&position| ring[position]).unwrap_or(0);
        ring.rotate_left(lowest);
        ring.dedup();
        if ring.last() == ring.first() {
            ring.pop();
        }
        let is_pinched = matches!(ring[..], [a, b, c, d] if a == c || b == d);
        if ring.len() >= 3 && !is_pinched {
            faces.push(ring);
        }
    }
    faces
}

/// The labels in the order of a family's corners, if it stands on `base`. Some may be missing.
fn corners_on_base(family: Family, base: &[u8], faces: &[Ring], distinct: &[u8]) -> Vec<u8> {
    let mut corners = base.to_vec();
    match family {
        // These have a corner over each of the first three of the base.
        Family::Wedge | Family::Knife => {
            corners.extend(base[..3].iter().filter_map(|&corner| corner_above(corner, base, faces)));
        }
        Family::Hex => corners.extend(base.iter().filter_map(|&corner| corner_above(corner, base, faces))),
        // These have an apex, or are nothing but their base.
        Family::Tri | Family::Quad | Family::Tet | Family::Pyramid => {
            corners.extend(distinct.iter().filter(|corner| !base.contains(corner)));
        }
    }
    corners
}

/// The far end of the first edge that leads from a corner of the base out of it.
fn corner_above(corner: u8, base: &[u8], faces: &[Ring]) -> Option<u8> {
    for ring in faces {
        for (position, &start) in ring.iter().enumerate() {
            let end = ring[(position + 1) % ring.len()];
            if start == corner && !base.contains(&end) {
                return Some(end);
            }
        }
    }
    None
}

/// Whether an element of a family with these corners has exactly the given faces.
fn has_faces(family: Family, corners: &[u8], faces: &[Ring]) -> bool {
    let expected = faces_with_area(family, corners);
    let mut matched = 0;
    for face in faces {
        if family == Family::Tet && face.len() == 4 {
            // LS-DYNA's tet, 1 2 3 4 4 4 4 4, keeps one quad in place of two of its triangles.
            matched += 2;
        } else if expected.contains(face) {
            matched += 1;
        } else {
            return false;
        }
    }
    matched == expected.len()
}
