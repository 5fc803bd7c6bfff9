//! The kinds of cell that a mesh can hold, measured or not.

use super::{ElementType, Family, Polytope, every_variant};

/// What a cell is, and so how it is treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    /// An element of which all nodes are used.
    Measured(ElementType),
    /// A higher-order element of which only the corners are used.
    Corners(Family),
    /// A polygon or polyhedron, which is counted but not measured.
    Polytope(Polytope),
    /// Anything else, which is also counted but not measured.
    Skipped(Skipped),
}

/// A kind of cell that has no metrics, because it is not one piece of area or volume, or is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skipped {
    Vertex,
    Line,
    TriangleStrip,
    Other,
}

impl Skipped {
    pub(crate) const ALL: [Self; 4] = every_variant![Vertex, Line, TriangleStrip, Other];

    /// The name used in reports.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Line => "line",
            Self::TriangleStrip => "triangle_strip",
            Self::Other => "other",
        }
    }
}

// Each variant of `Cell` has a range of codes, and those of `Measured` start at 0. No code leaves the process.
const FIRST_CORNERS_CODE: u8 = 64;
const FIRST_POLYTOPE_CODE: u8 = 96;
const FIRST_SKIPPED_CODE: u8 = 128;

impl Cell {
    /// The type as which the cell is measured.
    pub(crate) fn element_type(self) -> Option<ElementType> {
        match self {
            Self::Measured(kind) => Some(kind),
            Self::Corners(family) => Some(family.linear()),
            Self::Polytope(_) | Self::Skipped(_) => None,
        }
    }

    /// The number of the cell's nodes that are measured.
    #[inline]
    pub(crate) fn measured_node_count(self) -> usize {
        self.element_type().map_or(0, ElementType::node_count)
    }

    /// The cell's code in [`Dialect::Native`](super::Dialect::Native).
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Measured(kind) => kind as u8,
            Self::Corners(family) => FIRST_CORNERS_CODE + family as u8,
            Self::Polytope(kind) => FIRST_POLYTOPE_CODE + kind as u8,
            Self::Skipped(kind) => FIRST_SKIPPED_CODE + kind as u8,
        }
    }

    /// The cell that has a [code](Self::code), if there is one.
    pub(super) fn from_code(code: u8) -> Option<Self> {
        let after = |first_code: u8| usize::from(code - first_code);
        match code {
            FIRST_SKIPPED_CODE.. => Skipped::ALL.get(after(FIRST_SKIPPED_CODE)).copied().map(Self::Skipped),
            FIRST_POLYTOPE_CODE.. => Polytope::ALL.get(after(FIRST_POLYTOPE_CODE)).copied().map(Self::Polytope),
            FIRST_CORNERS_CODE.. => Family::ALL.get(after(FIRST_CORNERS_CODE)).copied().map(Self::Corners),
            0.. => ElementType::ALL.get(usize::from(code)).copied().map(Self::Measured),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cell_has_a_code_of_its_own() {
        let mut cells = Vec::new();
        cells.extend(ElementType::ALL.iter().copied().map(Cell::Measured));
        cells.extend(Family::ALL.iter().copied().map(Cell::Corners));
        cells.extend(Polytope::ALL.map(Cell::Polytope));
        cells.extend(Skipped::ALL.map(Cell::Skipped));
        for &cell in &cells {
            assert_eq!(Cell::from_code(cell.code()), Some(cell));
        }
        assert_eq!((0..=u8::MAX).filter_map(Cell::from_code).count(), cells.len());
    }
}
