//! Seeded elements that the shaders must measure without the CPU's help.

use super::shapes::{self, LooseElements, Placement, Point, Random};
use crate::error::Result;
use crate::mesh::{ElementType, Mesh};

/// How an easy element differs from the ideal one. Each is also turned at random.
#[derive(Clone, Copy)]
pub(super) enum Deformation {
    /// Not at all, so that many of its values lie exactly on the end of an acceptable range.
    None,
    /// By an affine map. Its Jacobian is constant, so the bounds of the determinant need no subdivision.
    Sheared,
    /// Its corners move by up to a tenth of an edge. The bounds of the determinant must then be refined.
    Jittered,
    /// It is sheared, and up to ten thousand times thinner than it is wide.
    Layer,
    /// Its nodes beyond the corners move by up to an eighth of an edge. An extreme of the determinant then often lies
    /// inside a face or the element, where only a search finds it.
    Bent,
}

fn element(kind: ElementType, deformation: Deformation, is_flat: bool, random: &mut Random) -> Vec<Point> {
    let family = kind.family();
    let is_surface = family.dimension() == 2;
    let mut nodes = shapes::ideal_corners(family);
    match deformation {
        Deformation::None | Deformation::Bent => {}
        Deformation::Sheared => {
            shapes::rotate(&mut nodes, is_surface, random);
            for axis in 0..family.dimension() {
                shapes::stretch(&mut nodes, axis, random.between(0.7, 1.4));
            }
        }
        Deformation::Jittered => shapes::jitter(&mut nodes, 0.1, random),
        Deformation::Layer => {
            shapes::rotate(&mut nodes, true, random);
            shapes::stretch(&mut nodes, 0, random.between(0.7, 1.4));
            shapes::stretch(&mut nodes, 2, random.power_of_ten(-4.0, -1.0));
        }
    }
    shapes::add_mid_nodes(&mut nodes, kind);
    if matches!(deformation, Deformation::Bent) {
        shapes::jitter(&mut nodes[family.corner_count()..], 0.125, random);
    }
    shapes::rotate(&mut nodes, is_flat, random);
    nodes
}

/// A mesh of `count` elements of each linear type given, and a tenth as many of each curved one.
pub(super) fn mesh(
    kinds: impl IntoIterator<Item = ElementType>,
    deformation: Deformation,
    placement: Placement,
    count: usize,
    seed: u64,
) -> Result<Mesh<'static>> {
    let mut elements = LooseElements::default();
    for kind in kinds {
        let mut random = Random::new(seed, placement.name, kind);
        let mut points = Vec::new();
        for _ in 0..shapes::count_of(kind, count) {
            let mut nodes = element(kind, deformation, placement.is_flat(), &mut random);
            placement.place(&mut nodes, &mut random);
            points.append(&mut nodes);
        }
        elements.add(kind, "", &points);
        elements.add_unmeasured();
    }
    elements.build()
}
