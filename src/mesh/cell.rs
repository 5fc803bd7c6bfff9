//! What a stored cell code stands for.

use super::variants::every_variant;
use super::{ElementType, Family, Polytope};

/// A kind of cell that has no metrics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skipped {
    Vertex,
    Line,
    TriangleStrip,
    Other,
}

impl Skipped {
    pub(crate) const ALL: [Self; 4] = every_variant![Vertex, Line, TriangleStrip, Other];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Line => "line",
            Self::TriangleStrip => "triangle_strip",
            Self::Other => "other",
        }
    }
}

/// How a cell is treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    Measured(ElementType),
    /// A higher-order element of which only the corners are used.
    Corners(Family),
    Polytope(Polytope),
    Skipped(Skipped),
}

const CORNERS_CODE: u8 = 64;
const POLYTOPE_CODE: u8 = 96;
const SKIPPED_CODE: u8 = 128;

impl Cell {
    /// The type as which the cell is measured.
    pub(crate) fn element_type(self) -> Option<ElementType> {
        match self {
            Self::Measured(kind) => Some(kind),
            Self::Corners(family) => Some(family.linear()),
            Self::Polytope(_) | Self::Skipped(_) => None,
        }
    }

    /// The cell's code in [`Dialect::Native`].
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Measured(kind) => kind as u8,
            Self::Corners(family) => CORNERS_CODE + family as u8,
            Self::Polytope(kind) => POLYTOPE_CODE + kind as u8,
            Self::Skipped(kind) => SKIPPED_CODE + kind as u8,
        }
    }
}

/// The numbering of a section's cell codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// [`Cell::code`], with only the nodes that are measured.
    Native,
    /// VTK's cell types and node orders.
    Vtk {
        /// Wedges are in the mirror image of VTK 9.7's order.
        legacy_wedges: bool,
    },
}

/// A decoded cell code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decoded {
    pub(crate) cell: Cell,
    /// Measured node `k` is stored node `order[k]`; `None` if they are the same.
    pub(crate) order: Option<&'static [u8]>,
}

/// Turns a wedge of 6, 15 or 18 nodes into its mirror image.
const MIRRORED_WEDGE: [u8; 18] = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15];
/// Pixels and voxels number their nodes row by row.
const VOXEL: [u8; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

impl Dialect {
    /// What a cell with this code and number of nodes is, or `None` if the two do not fit.
    pub(crate) fn decode(self, code: i64, node_count: usize) -> Option<Decoded> {
        let cell = match self {
            Self::Native => native_cell(u8::try_from(code).ok()?)?,
            Self::Vtk { .. } => vtk_cell(code, node_count)?,
        };
        let Some(kind) = cell.element_type() else { return Some(Decoded { cell, order: None }) };
        let order = match self {
            Self::Vtk { legacy_wedges: true } if kind.family() == Family::Wedge => {
                Some(&MIRRORED_WEDGE[..kind.node_count()])
            }
            Self::Vtk { .. } if matches!(code, 8 | 11) => Some(&VOXEL[..kind.node_count()]),
            _ => None,
        };
        let fits = match cell {
            Cell::Corners(_) => node_count >= kind.node_count(),
            _ => node_count == kind.node_count(),
        };
        fits.then_some(Decoded { cell, order })
    }
}

fn native_cell(code: u8) -> Option<Cell> {
    match code {
        SKIPPED_CODE.. => Skipped::ALL.get(usize::from(code - SKIPPED_CODE)).copied().map(Cell::Skipped),
        POLYTOPE_CODE.. => Polytope::ALL.get(usize::from(code - POLYTOPE_CODE)).copied().map(Cell::Polytope),
        CORNERS_CODE.. => Family::ALL.get(usize::from(code - CORNERS_CODE)).copied().map(Cell::Corners),
        _ => ElementType::ALL.get(usize::from(code)).copied().map(Cell::Measured),
    }
}

fn vtk_cell(code: i64, node_count: usize) -> Option<Cell> {
    use Cell::{Corners, Measured};
    use ElementType::*;
    let corners_of = |family: Family| {
        if node_count == family.corner_count() { Measured(family.linear()) } else { Corners(family) }
    };
    let exactly = |count: usize, family| (node_count == count).then_some(Corners(family));
    Some(match (code, node_count) {
        (1, 2..) => return None,
        (1 | 2, _) => Cell::Skipped(Skipped::Vertex),
        (3 | 4 | 21 | 35 | 68 | 75, _) => Cell::Skipped(Skipped::Line),
        (5, _) | (7, 3) => Measured(Tri3),
        (6, _) => Cell::Skipped(Skipped::TriangleStrip),
        (8 | 9, _) | (7, 4) => Measured(Quad4),
        (7 | 36, _) => Cell::Polytope(Polytope::Polygon),
        (10, _) => Measured(Tet4),
        (11 | 12, _) => Measured(Hex8),
        (13, _) => Measured(Wedge6),
        (14, _) => Measured(Pyramid5),
        (15 | 16 | 41 | 42, _) => Cell::Polytope(Polytope::Polyhedron),
        (22, _) | (69, 6) => Measured(Tri6),
        (23, _) => Measured(Quad8),
        (24, _) | (71, 10) => Measured(Tet10),
        (25, _) => Measured(Hex20),
        (26, _) => Measured(Wedge15),
        (27, _) => exactly(13, Family::Pyramid)?,
        (28, _) | (70, 9) => Measured(Quad9),
        (29, _) => Measured(Hex27),
        (30, _) => exactly(6, Family::Quad)?,
        (31, _) => exactly(12, Family::Wedge)?,
        (32, _) => Measured(Wedge18),
        (33, _) => exactly(24, Family::Hex)?,
        (34, _) => exactly(7, Family::Tri)?,
        (37, _) => exactly(19, Family::Pyramid)?,
        // Lagrange and Bézier cells of any order.
        (69 | 76, _) => corners_of(Family::Tri),
        (70 | 77, _) => corners_of(Family::Quad),
        (71 | 78, _) => corners_of(Family::Tet),
        (72 | 79, _) => corners_of(Family::Hex),
        (73 | 80, _) => corners_of(Family::Wedge),
        (74 | 81, _) => corners_of(Family::Pyramid),
        (0..=255, _) => Cell::Skipped(Skipped::Other),
        _ => return None,
    })
}
