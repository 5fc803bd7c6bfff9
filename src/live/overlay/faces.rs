//! The faces of a mesh, each once, with the cells that it belongs to.

use rayon::prelude::*;

use crate::live::cells::for_each_batch;
use crate::mesh::Mesh;

/// No node, or no cell.
pub(super) const NONE: u32 = u32::MAX;

/// Four corners, of which a triangle repeats its last; the solids on its two sides; and the surface
/// cell that lies in it. As `Face` in `shaders/live/view.wgsl`.
pub(super) type Face = [u32; 7];

/// One cell's claim to a face.
struct Side {
    sorted: [u32; 4],
    cell: u32,
    face: u8,
}

/// The corners of each cell, filled up with [`NONE`], and all faces.
pub(super) fn of(mesh: &Mesh<'_>) -> (Vec<[u32; 8]>, Vec<Face>) {
    let (mut corners, mut families) = (vec![[NONE; 8]; mesh.element_count()], vec![None; mesh.element_count()]);
    let nodes_of = |corners: &[u32; 8], face: &[usize]| [0, 1, 2, 3].map(|at| corners[face[at.min(face.len() - 1)]]);
    let mut sides = Vec::new();
    for_each_batch(mesh, |batch| {
        let family = batch.group.kind.family();
        for element in 0..batch.len() {
            let (cell, count) = (batch.index(element), family.corner_count());
            corners[cell][..count].copy_from_slice(&batch.nodes_of(element..element + 1)[..count]);
            families[cell] = Some(family);
            sides.extend(family.faces().iter().zip(0..).map(|(face, number)| {
                let mut sorted = nodes_of(&corners[cell], face);
                sorted[face.len()..].fill(NONE);
                sorted.sort_unstable();
                Side { sorted, cell: cell as u32, face: number }
            }));
        }
    });
    sides.par_sort_unstable_by_key(|side| (side.sorted, side.cell));

    let mut faces: Vec<Face> = Vec::new();
    for sharing in sides.chunk_by(|a, b| a.sorted == b.sorted) {
        let first = faces.len();
        for side in sharing {
            let Some(family) = families[side.cell as usize] else { continue };
            let seats = if family.dimension() == 3 { 4..6 } else { 6..7 };
            // More cells than a face can have get another copy of it.
            if faces[first..].last().is_none_or(|face| !face[seats.clone()].contains(&NONE)) {
                let [a, b, c, d] = nodes_of(&corners[side.cell as usize], family.faces()[usize::from(side.face)]);
                faces.push([a, b, c, d, NONE, NONE, NONE]);
            }
            let free = faces.last_mut().and_then(|face| face[seats].iter_mut().find(|seat| **seat == NONE));
            free.into_iter().for_each(|seat| *seat = side.cell);
        }
    }
    (corners, faces)
}
