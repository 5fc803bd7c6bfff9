//! What the names of Abaqus' element types stand for.

use crate::mesh::{Family, Skipped};

/// The names of solids start with one of these, and go on with the number of nodes.
const SOLIDS: &[&str] = &["C3D", "DC3D", "DCC3D", "AC3D", "EC3D", "EMC3D", "FC3D", "Q3D", "QEC3D", "SC", "CSS"];
/// So do those of plane, axisymmetric, shell and membrane elements with one of these.
const SURFACES: &[&str] = &[
    "CPS", "CPE", "CPEG", "CAX", "CGAX", "DC2D", "DCC2D", "DCAX", "DCCAX", "AC2D", "ACAX", "EMC2D", "WARP2D", "S",
    "DS", "STRI", "M3D", "R3D", "SFM3D",
];
/// The names of elements with one node start with one of these.
const VERTICES: &[&str] = &["MASS", "ROTARYI", "HEATCAP", "SPRING1", "DASHPOT1", "DCOUP", "PC3D", "PD3D"];
/// The names of beams, trusses and connectors start with one of these.
const LINES: &[&str] = &[
    "B2", "B3", "T2D", "T3D", "PIPE", "ELBOW", "FRAME", "SAX", "DSAX", "MAX", "MGAX", "SFMAX", "R2D", "RAX", "RB",
    "DC1D", "DCC1D", "AC1D", "CONN", "SPRING", "DASHPOT", "GAP", "JOINT",
];

/// How the elements of a type are treated.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Measured(Shape),
    Skipped(Skipped),
}

/// The family of a type, and how many nodes its elements have. Those beyond `min_nodes` may be left out or 0.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) family: Family,
    pub(super) min_nodes: usize,
    pub(super) max_nodes: usize,
}

impl Kind {
    /// The kind of a type whose name is in capitals.
    pub(super) fn of(name: &str) -> Self {
        let starts_with_any = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        if let Some(shape) = Shape::of(name) {
            Self::Measured(shape)
        } else if starts_with_any(VERTICES) {
            Self::Skipped(Skipped::Vertex)
        } else if starts_with_any(LINES) || name == "D" {
            Self::Skipped(Skipped::Line)
        } else {
            Self::Skipped(Skipped::Other)
        }
    }
}

impl Shape {
    fn of(name: &str) -> Option<Self> {
        match name {
            // The 5 counts degrees of freedom.
            "STRI65" => Some(Self::fixed(Family::Tri, 6)),
            // These are CalculiX's fluid elements. F3D4 is a tet there but a quad in Abaqus, so it is left out.
            "F3D6" => Some(Self::fixed(Family::Wedge, 6)),
            "F3D8" | "F3D8R" => Some(Self::fixed(Family::Hex, 8)),
            _ => Self::of_solid(name).or_else(|| Self::of_surface(name)),
        }
    }

    fn of_solid(name: &str) -> Option<Self> {
        match node_count_after(name, SOLIDS)? {
            15 if name.contains("15V") => Some(Self { family: Family::Wedge, min_nodes: 15, max_nodes: 18 }),
            27 => Some(Self { family: Family::Hex, min_nodes: 21, max_nodes: 27 }),
            count @ (4 | 10) => Some(Self::fixed(Family::Tet, count)),
            count @ (5 | 13) => Some(Self::fixed(Family::Pyramid, count)),
            count @ (6 | 15) => Some(Self::fixed(Family::Wedge, count)),
            count @ (8 | 20) => Some(Self::fixed(Family::Hex, count)),
            _ => None,
        }
    }

    fn of_surface(name: &str) -> Option<Self> {
        match node_count_after(name, SURFACES)? {
            count @ (3 | 6) => Some(Self::fixed(Family::Tri, count)),
            count @ (4 | 8 | 9) => Some(Self::fixed(Family::Quad, count)),
            _ => None,
        }
    }

    fn fixed(family: Family, node_count: usize) -> Self {
        Self { family, min_nodes: node_count, max_nodes: node_count }
    }
}

/// The number that follows one of the prefixes in a name, such as the 8 of `C3D8R`.
fn node_count_after(name: &str, prefixes: &[&str]) -> Option<usize> {
    prefixes.iter().find_map(|prefix| {
        let rest = name.strip_prefix(prefix)?;
        let digits = rest.split(|letter: char| !letter.is_ascii_digit()).next()?;
        digits.parse().ok()
    })
}
