//! What a stored cell code stands for.

use super::{Cell, ElementType, Family, Polytope, Skipped};

/// The numbering of a section's cell codes. With VTK's as one of them, VTK's arrays are used without a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// The codes are [`Cell::code`], and only the nodes that are measured are stored.
    Native,
    /// The codes and the node orders are VTK's.
    Vtk {
        /// Whether wedges are in the mirror image of VTK 9.7's order.
        legacy_wedges: bool,
    },
}

/// The meaning of a cell code.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decoded {
    pub(super) cell: Cell,
    /// Measured node `k` is stored node `order[k]`. It is `None` if the two orders are the same.
    pub(super) order: Option<&'static [u8]>,
}

/// The order that turns a wedge of 6, 15 or 18 nodes into its mirror image.
const MIRRORED_WEDGE: [u8; 18] = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15];
/// The order of VTK's pixels and voxels, which number their nodes row by row.
const ROW_BY_ROW: [u8; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

impl Dialect {
    /// What a cell with this code and number of nodes is, or `None` if the two do not fit.
    pub(super) fn decode(self, code: i64, node_count: usize) -> Option<Decoded> {
        let code = u8::try_from(code).ok()?;
        let cell = match self {
            Self::Native => Cell::from_code(code)?,
            Self::Vtk { .. } => vtk_cell(code, node_count)?,
        };
        let fits = match cell {
            Cell::Measured(kind) => node_count == kind.node_count(),
            Cell::Corners(family) => node_count >= family.corner_count(),
            Cell::Polytope(_) | Cell::Skipped(_) => true,
        };
        if !fits {
            return None;
        }
        let order = cell.element_type().and_then(|kind| self.node_order(code, kind));
        Some(Decoded { cell, order })
    }

    fn node_order(self, code: u8, kind: ElementType) -> Option<&'static [u8]> {
        let Self::Vtk { legacy_wedges } = self else { return None };
        if legacy_wedges && kind.family() == Family::Wedge {
            Some(&MIRRORED_WEDGE[..kind.node_count()])
        } else if matches!(code, vtk::PIXEL | vtk::VOXEL) {
            Some(&ROW_BY_ROW[..kind.node_count()])
        } else {
            None
        }
    }
}

fn vtk_cell(code: u8, node_count: usize) -> Option<Cell> {
    use Cell::{Corners, Measured};
    use ElementType::*;
    use vtk::*;

    // These types have a fixed number of nodes, which is that of no `ElementType`.
    let corners_of_fixed = |family: Family, count: usize| (node_count == count).then_some(Corners(family));
    // Lagrange and Bézier cells can have any order, the first included.
    let of_any_order = |family: Family| {
        if node_count == family.corner_count() { Measured(family.linear()) } else { Corners(family) }
    };
    let cell = match (code, node_count) {
        (VERTEX, 2..) => return None,
        (VERTEX | POLY_VERTEX, _) => Cell::Skipped(Skipped::Vertex),
        (LINE | POLY_LINE | QUADRATIC_EDGE | CUBIC_LINE, _) => Cell::Skipped(Skipped::Line),
        (LAGRANGE_CURVE | BEZIER_CURVE, _) => Cell::Skipped(Skipped::Line),
        (TRIANGLE_STRIP, _) => Cell::Skipped(Skipped::TriangleStrip),

        (TRIANGLE, _) | (POLYGON, 3) => Measured(Tri3),
        (PIXEL | QUAD, _) | (POLYGON, 4) => Measured(Quad4),
        (TETRA, _) => Measured(Tet4),
        (VOXEL | HEXAHEDRON, _) => Measured(Hex8),
        (WEDGE, _) => Measured(Wedge6),
        (PYRAMID, _) => Measured(Pyramid5),

        (POLYGON | QUADRATIC_POLYGON, _) => Cell::Polytope(Polytope::Polygon),
        (PENTAGONAL_PRISM | HEXAGONAL_PRISM | CONVEX_POINT_SET | POLYHEDRON, _) => Cell::Polytope(Polytope::Polyhedron),

        (QUADRATIC_TRIANGLE, _) | (LAGRANGE_TRIANGLE, 6) => Measured(Tri6),
        (QUADRATIC_QUAD, _) => Measured(Quad8),
        (BIQUADRATIC_QUAD, _) | (LAGRANGE_QUADRILATERAL, 9) => Measured(Quad9),
        (QUADRATIC_TETRA, _) | (LAGRANGE_TETRAHEDRON, 10) => Measured(Tet10),
        (QUADRATIC_WEDGE, _) => Measured(Wedge15),
        (BIQUADRATIC_QUADRATIC_WEDGE, _) => Measured(Wedge18),
        (QUADRATIC_HEXAHEDRON, _) => Measured(Hex20),
        (TRIQUADRATIC_HEXAHEDRON, _) => Measured(Hex27),

        (BIQUADRATIC_TRIANGLE, _) => corners_of_fixed(Family::Tri, 7)?,
        (QUADRATIC_LINEAR_QUAD, _) => corners_of_fixed(Family::Quad, 6)?,
        (QUADRATIC_PYRAMID, _) => corners_of_fixed(Family::Pyramid, 13)?,
        (TRIQUADRATIC_PYRAMID, _) => corners_of_fixed(Family::Pyramid, 19)?,
        (QUADRATIC_LINEAR_WEDGE, _) => corners_of_fixed(Family::Wedge, 12)?,
        (BIQUADRATIC_QUADRATIC_HEXAHEDRON, _) => corners_of_fixed(Family::Hex, 24)?,

        (LAGRANGE_TRIANGLE | BEZIER_TRIANGLE, _) => of_any_order(Family::Tri),
        (LAGRANGE_QUADRILATERAL | BEZIER_QUADRILATERAL, _) => of_any_order(Family::Quad),
        (LAGRANGE_TETRAHEDRON | BEZIER_TETRAHEDRON, _) => of_any_order(Family::Tet),
        (LAGRANGE_HEXAHEDRON | BEZIER_HEXAHEDRON, _) => of_any_order(Family::Hex),
        (LAGRANGE_WEDGE | BEZIER_WEDGE, _) => of_any_order(Family::Wedge),
        (LAGRANGE_PYRAMID | BEZIER_PYRAMID, _) => of_any_order(Family::Pyramid),

        _ => Cell::Skipped(Skipped::Other),
    };
    Some(cell)
}

/// VTK's cell types, under VTK's own names.
pub(crate) mod vtk {
    pub(crate) const VERTEX: u8 = 1;
    pub(crate) const POLY_VERTEX: u8 = 2;
    pub(crate) const LINE: u8 = 3;
    pub(crate) const POLY_LINE: u8 = 4;
    pub(crate) const TRIANGLE: u8 = 5;
    pub(crate) const TRIANGLE_STRIP: u8 = 6;
    pub(crate) const POLYGON: u8 = 7;
    pub(crate) const PIXEL: u8 = 8;
    pub(crate) const QUAD: u8 = 9;
    pub(crate) const TETRA: u8 = 10;
    pub(crate) const VOXEL: u8 = 11;
    pub(crate) const HEXAHEDRON: u8 = 12;
    pub(crate) const WEDGE: u8 = 13;
    pub(crate) const PYRAMID: u8 = 14;
    pub(crate) const PENTAGONAL_PRISM: u8 = 15;
    pub(crate) const HEXAGONAL_PRISM: u8 = 16;
    pub(crate) const QUADRATIC_EDGE: u8 = 21;
    pub(crate) const QUADRATIC_TRIANGLE: u8 = 22;
    pub(crate) const QUADRATIC_QUAD: u8 = 23;
    pub(crate) const QUADRATIC_TETRA: u8 = 24;
    pub(crate) const QUADRATIC_HEXAHEDRON: u8 = 25;
    pub(crate) const QUADRATIC_WEDGE: u8 = 26;
    pub(crate) const QUADRATIC_PYRAMID: u8 = 27;
    pub(crate) const BIQUADRATIC_QUAD: u8 = 28;
    pub(crate) const TRIQUADRATIC_HEXAHEDRON: u8 = 29;
    pub(crate) const QUADRATIC_LINEAR_QUAD: u8 = 30;
    pub(crate) const QUADRATIC_LINEAR_WEDGE: u8 = 31;
    pub(crate) const BIQUADRATIC_QUADRATIC_WEDGE: u8 = 32;
    pub(crate) const BIQUADRATIC_QUADRATIC_HEXAHEDRON: u8 = 33;
    pub(crate) const BIQUADRATIC_TRIANGLE: u8 = 34;
    pub(crate) const CUBIC_LINE: u8 = 35;
    pub(crate) const QUADRATIC_POLYGON: u8 = 36;
    pub(crate) const TRIQUADRATIC_PYRAMID: u8 = 37;
    pub(crate) const CONVEX_POINT_SET: u8 = 41;
    pub(crate) const POLYHEDRON: u8 = 42;
    pub(crate) const LAGRANGE_CURVE: u8 = 68;
    pub(crate) const LAGRANGE_TRIANGLE: u8 = 69;
    pub(crate) const LAGRANGE_QUADRILATERAL: u8 = 70;
    pub(crate) const LAGRANGE_TETRAHEDRON: u8 = 71;
    pub(crate) const LAGRANGE_HEXAHEDRON: u8 = 72;
    pub(crate) const LAGRANGE_WEDGE: u8 = 73;
    pub(crate) const LAGRANGE_PYRAMID: u8 = 74;
    pub(crate) const BEZIER_CURVE: u8 = 75;
    pub(crate) const BEZIER_TRIANGLE: u8 = 76;
    pub(crate) const BEZIER_QUADRILATERAL: u8 = 77;
    pub(crate) const BEZIER_TETRAHEDRON: u8 = 78;
    pub(crate) const BEZIER_HEXAHEDRON: u8 = 79;
    pub(crate) const BEZIER_WEDGE: u8 = 80;
    pub(crate) const BEZIER_PYRAMID: u8 = 81;
}
