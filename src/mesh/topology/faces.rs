//! The faces of a mesh, each once, with the cells that share it.
//!
//! Two cells share a face if it has the same corner nodes in both, in any order. So the sides of all cells are first
//! gathered by their lowest node, and then only the few sides at each node need to be compared.

use std::ops::Range;

use super::check_cell_count;
use super::rows::{Relation, Rows};
use crate::error::Result;
use crate::mesh::batch::BatchElement;
use crate::mesh::{Family, Mesh};

/// A face as one of its cells has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Side {
    /// The index of the cell.
    pub(crate) cell: u32,
    /// The position of the face among those of the cell.
    face: u32,
}

/// The faces of the measured elements, each with its [`Side`]s.
///
/// A face has one side on the boundary of a solid and two inside it, but any number is kept. A triangle or quad is
/// its own only face, so one that lies on a solid adds a side to that solid's face.
pub(crate) struct Faces {
    shapes: CellShapes,
    /// The sides of each face, in the order of their cells.
    sides: Rows<Side>,
}

impl Relation for Faces {
    type Item = Side;

    #[inline]
    fn entries(element: BatchElement<'_>, mut add: impl FnMut(usize, Side)) {
        for (face, corners) in (0..).zip(element.family().faces()) {
            let lowest_node = corners.iter().map(|&corner| element.nodes[corner]).fold(u32::MAX, u32::min);
            add(lowest_node as usize, Side { cell: element.index as u32, face });
        }
    }
}

impl Faces {
    pub(crate) fn of(mesh: &Mesh<'_>) -> Result<Self> {
        check_cell_count(mesh)?;
        let shapes = CellShapes::of(mesh);
        let mut by_node = Rows::gather::<Self>(mesh, mesh.node_count());
        let matchers = by_node.update_rows(|matcher: &mut SideMatcher, sides| matcher.group(sides, &shapes));

        // The sides of each face now lie together, and the same array can be cut into a row for each face.
        let face_count: usize = matchers.iter().map(|matcher| matcher.side_counts.len()).sum();
        let mut starts = Vec::with_capacity(face_count + 1);
        let mut start = 0;
        for side_count in matchers.into_iter().flat_map(|matcher| matcher.side_counts) {
            starts.push(start);
            start += side_count as usize;
        }
        starts.push(start);
        Ok(Self { shapes, sides: Rows { starts, items: by_node.items } })
    }

    /// The sides of each face in turn.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[Side]> {
        (0..self.sides.len()).map(|face| self.sides.row(face))
    }

    /// The corner nodes of a face, in the direction in which the side's cell has them.
    pub(crate) fn corners(&self, side: Side) -> impl Iterator<Item = u32> {
        self.shapes.face_corners(side)
    }

    /// Whether a side belongs to a solid, and not to a surface cell that lies in the face.
    pub(crate) fn is_of_solid(&self, side: Side) -> bool {
        self.shapes.families[side.cell as usize].is_some_and(|family| family.dimension() == 3)
    }

    /// The corner nodes of the cell at an index, or none if it is not measured.
    pub(crate) fn cell_corners(&self, cell: usize) -> &[u32] {
        self.shapes.corners.row(cell)
    }
}

/// The family and the corner nodes of each cell by index, which a mesh is slow to give one cell at a time.
struct CellShapes {
    /// A cell that is not measured has no family.
    families: Vec<Option<Family>>,
    corners: Rows<u32>,
}

impl Relation for CellShapes {
    type Item = u32;

    #[inline]
    fn entries(element: BatchElement<'_>, mut add: impl FnMut(usize, u32)) {
        for &node in element.corners() {
            add(element.index, node);
        }
    }
}

impl CellShapes {
    fn of(mesh: &Mesh<'_>) -> Self {
        let mut families = vec![None; mesh.element_count()];
        mesh.for_each_batch(|batch| {
            for element in batch.elements() {
                families[element.index] = Some(element.family());
            }
        });
        Self { families, corners: Rows::gather::<Self>(mesh, mesh.element_count()) }
    }

    #[inline]
    fn face_corners(&self, side: Side) -> impl Iterator<Item = u32> {
        let cell = side.cell as usize;
        let nodes = self.corners.row(cell);
        let corners = self.families[cell].map_or(&[][..], |family| family.faces()[side.face as usize]);
        corners.iter().map(|&corner| nodes[corner])
    }
}

/// Brings together the sides that are the same face, for one node after another.
#[derive(Default)]
struct SideMatcher {
    /// The number of sides of each face found so far.
    side_counts: Vec<u32>,
    /// The keys of the sides at the current node, one after another. A key is a side's corner nodes, sorted.
    keys: Vec<u32>,
    keyed_sides: Vec<KeyedSide>,
}

/// A side, and where its key lies in [`SideMatcher::keys`].
struct KeyedSide {
    side: Side,
    key: Range<usize>,
}

impl SideMatcher {
    /// Sorts the sides at one node by face, and counts those of each face.
    fn group(&mut self, sides: &mut [Side], shapes: &CellShapes) {
        self.keys.clear();
        self.keyed_sides.clear();
        for &side in sides.iter() {
            let start = self.keys.len();
            self.keys.extend(shapes.face_corners(side));
            self.keys[start..].sort_unstable();
            self.keyed_sides.push(KeyedSide { side, key: start..self.keys.len() });
        }

        let key_of = |keyed: &KeyedSide| &self.keys[keyed.key.clone()];
        self.keyed_sides.sort_unstable_by_key(|keyed| (key_of(keyed), keyed.side));
        for (side, keyed) in sides.iter_mut().zip(&self.keyed_sides) {
            *side = keyed.side;
        }
        for face in self.keyed_sides.chunk_by(|a, b| key_of(a).iter().eq(key_of(b))) {
            self.side_counts.push(face.len() as u32);
        }
    }
}
