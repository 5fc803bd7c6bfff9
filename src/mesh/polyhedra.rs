//! Polygons and polyhedra: the cells that have no fixed shape.

use super::every_variant;

/// A cell that fills an area or a volume, with any number of corners and faces.
///
/// It belongs to no [`Family`](super::Family), because a family fixes its corners, its faces and its linear element.
/// A mesh counts these cells and keeps their indices, but does not measure them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polytope {
    Polygon,
    Polyhedron,
}

impl Polytope {
    pub(super) const ALL: [Self; 2] = every_variant![Polygon, Polyhedron];

    /// The name used in reports.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Polygon => "polygon",
            Self::Polyhedron => "polyhedron",
        }
    }
}
