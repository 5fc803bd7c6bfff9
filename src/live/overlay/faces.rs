//! The faces and the corners of a mesh, as the overlay's shaders read them.

use bytemuck::{Pod, Zeroable};

use crate::error::Result;
use crate::mesh::Mesh;
use crate::mesh::topology::{Faces, Side};

/// Stands for no node, no cell or no row, as in `shaders/live/view.wgsl`.
pub(super) const NONE: u32 = u32::MAX;

/// The corner nodes of a cell, filled up with [`NONE`].
pub(super) type CellCorners = [u32; 8];

/// A face with the cells that it belongs to. It is `Face` in `shaders/live/view.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Face {
    /// A triangle repeats its last corner.
    corners: [u32; 4],
    /// The solid on one side of the face.
    front: u32,
    /// The solid on its other side.
    back: u32,
    /// The triangle or quad that lies in the face.
    surface: u32,
}

impl Face {
    /// A face that has no cells yet.
    fn new(nodes: impl Iterator<Item = u32>) -> Self {
        let mut corners = [NONE; 4];
        for (position, node) in nodes.take(corners.len()).enumerate() {
            corners[position..].fill(node);
        }
        Self { corners, front: NONE, back: NONE, surface: NONE }
    }

    /// Gives the face a cell, and returns whether it had room for one of that kind.
    fn try_add(&mut self, cell: u32, is_solid: bool) -> bool {
        let entry = if !is_solid {
            &mut self.surface
        } else if self.front == NONE {
            &mut self.front
        } else {
            &mut self.back
        };
        if *entry != NONE {
            return false;
        }
        *entry = cell;
        true
    }
}

/// All that the overlay needs to know of a mesh's connectivity.
pub(super) struct FaceLists {
    /// The corners of each cell, by index.
    pub(super) corners: Vec<CellCorners>,
    pub(super) faces: Vec<Face>,
}

impl FaceLists {
    pub(super) fn of(mesh: &Mesh<'_>) -> Result<Self> {
        let topology = Faces::of(mesh)?;
        let mut corners: Vec<CellCorners> = vec![[NONE; _]; mesh.element_count()];
        for (cell, padded) in corners.iter_mut().enumerate() {
            let nodes = topology.cell_corners(cell);
            padded[..nodes.len()].copy_from_slice(nodes);
        }
        let mut faces = Vec::with_capacity(topology.iter().len());
        for sides in topology.iter() {
            append_face(&topology, sides, &mut faces);
        }
        Ok(Self { corners, faces })
    }
}

/// Appends a face, and further copies of it if it has more cells than one [`Face`] can hold.
fn append_face(topology: &Faces, sides: &[Side], faces: &mut Vec<Face>) {
    let first_copy = faces.len();
    for &side in sides {
        let is_solid = topology.is_of_solid(side);
        let was_added = faces[first_copy..].last_mut().is_some_and(|face| face.try_add(side.cell, is_solid));
        if !was_added {
            let mut face = Face::new(topology.corners(side));
            face.try_add(side.cell, is_solid);
            faces.push(face);
        }
    }
}
