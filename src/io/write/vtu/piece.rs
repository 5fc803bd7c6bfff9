//! The arrays of one piece of a `.vtu`, while they grow.

use std::io;

use super::used_nodes::UsedNodes;
use super::{KeptNodes, Labels};
use crate::io::write::chunk::{ChunkResults, OutputChunk};
use crate::io::write::spool::{Spool, Spooled};
use crate::mesh::{ElementType, Mesh, vtk_type, with_points};

/// VTK has no knife, so it is written as a hexahedron whose last node repeats this one.
const REPEATED_KNIFE_NODE: usize = 5;

/// The arrays of a piece. Those that the file does not have stay empty.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) points: Spooled,
    pub(super) connectivity: Spooled,
    pub(super) offsets: Spooled,
    pub(super) types: Spooled,
    pub(super) ids: Spooled,
    pub(super) blocks: Spooled,
    pub(super) statuses: Spooled,
    /// There is one array for each metric of cells.
    pub(super) metrics: Vec<Spooled>,
    pub(super) point_arrays: Vec<PointArray>,
}

/// An `f64` for each node.
pub(super) struct PointArray {
    pub(super) name: String,
    pub(super) values: Spooled,
}

impl Piece {
    pub(super) fn node_count(&self) -> u64 {
        self.points.count::<[f64; 3]>()
    }

    pub(super) fn cell_count(&self) -> u64 {
        self.types.count::<u8>()
    }

    /// `block_positions` has the file's number for each block of the piece.
    pub(super) fn add_elements(
        &mut self,
        spool: &mut Spool,
        chunk: &OutputChunk,
        labels: Labels,
        block_positions: &[i32],
    ) -> io::Result<()> {
        let mut end = self.connectivity.count::<u32>() as i64;
        for (element, nodes) in chunk.iter() {
            spool.append(&mut self.connectivity, nodes.iter().copied())?;
            end += nodes.len() as i64;
            if element.kind == ElementType::Knife7 {
                spool.append(&mut self.connectivity, [nodes[REPEATED_KNIFE_NODE]])?;
                end += 1;
            }
            spool.append(&mut self.offsets, [end])?;
        }
        let elements = &chunk.elements;
        spool.append(&mut self.types, elements.iter().map(|element| cell_type(element.kind)))?;
        if labels.ids {
            spool.append(&mut self.ids, elements.iter().map(|element| element.id))?;
        }
        if labels.blocks {
            spool.append(&mut self.blocks, elements.iter().map(|element| block_positions[element.block as usize]))?;
        }
        Ok(())
    }

    pub(super) fn add_results(
        &mut self,
        spool: &mut Spool,
        chunk: &OutputChunk,
        results: &ChunkResults<'_>,
    ) -> io::Result<()> {
        let elements = &chunk.elements;
        spool.append(&mut self.statuses, elements.iter().map(|element| results.statuses[element.position]))?;
        for (array, column) in self.metrics.iter_mut().zip(&results.columns) {
            spool.append(array, elements.iter().map(|element| column[element.position]))?;
        }
        Ok(())
    }

    pub(super) fn add_point_array(&mut self, spool: &mut Spool, name: &str, values: &[f64]) -> io::Result<()> {
        let mut array = PointArray { name: name.into(), values: Spooled::default() };
        spool.append(&mut array.values, values.iter().copied())?;
        self.point_arrays.push(array);
        Ok(())
    }

    /// Adds the positions of the nodes, once all elements and point arrays are there.
    pub(super) fn add_nodes(&mut self, spool: &mut Spool, mesh: &Mesh<'_>, kept: KeptNodes) -> io::Result<()> {
        let used = match kept {
            KeptNodes::All => None,
            KeptNodes::Used => Some(self.drop_unused_nodes(spool, mesh.node_count())?),
        };
        with_points!(mesh.points(), points => {
            for (node, point) in points.iter().enumerate() {
                if used.as_ref().is_none_or(|used| used.contains(node)) {
                    spool.append(&mut self.points, point.position())?;
                }
            }
            Ok(())
        })
    }

    /// Numbers the nodes that elements use from 0, and drops the others from the point arrays.
    fn drop_unused_nodes(&mut self, spool: &mut Spool, node_count: usize) -> io::Result<UsedNodes> {
        let used = UsedNodes::find(spool, &self.connectivity, node_count)?;
        spool.rewrite(&mut self.connectivity, |node: u32| Some(used.new_number(node as usize)))?;
        for array in &mut self.point_arrays {
            let mut nodes = 0..node_count;
            spool.rewrite(&mut array.values, |value: f64| used.contains(nodes.next()?).then_some(value))?;
        }
        Ok(used)
    }

    /// Moves what is left of every array to the spool's file.
    pub(super) fn free_memory(&mut self, spool: &mut Spool) -> io::Result<()> {
        let Self { points, connectivity, offsets, types, ids, blocks, statuses, metrics, point_arrays } = self;
        for array in [points, connectivity, offsets, types, ids, blocks, statuses] {
            spool.free_memory(array)?;
        }
        for array in metrics {
            spool.free_memory(array)?;
        }
        for array in point_arrays {
            spool.free_memory(&mut array.values)?;
        }
        Ok(())
    }
}

fn cell_type(kind: ElementType) -> u8 {
    match kind {
        ElementType::Tri3 => vtk_type::TRIANGLE,
        ElementType::Tri6 => vtk_type::QUADRATIC_TRIANGLE,
        ElementType::Quad4 => vtk_type::QUAD,
        ElementType::Quad8 => vtk_type::QUADRATIC_QUAD,
        ElementType::Quad9 => vtk_type::BIQUADRATIC_QUAD,
        ElementType::Tet4 => vtk_type::TETRA,
        ElementType::Tet10 => vtk_type::QUADRATIC_TETRA,
        ElementType::Pyramid5 => vtk_type::PYRAMID,
        ElementType::Wedge6 => vtk_type::WEDGE,
        ElementType::Wedge15 => vtk_type::QUADRATIC_WEDGE,
        ElementType::Wedge18 => vtk_type::BIQUADRATIC_QUADRATIC_WEDGE,
        ElementType::Knife7 | ElementType::Hex8 => vtk_type::HEXAHEDRON,
        ElementType::Hex20 => vtk_type::QUADRATIC_HEXAHEDRON,
        ElementType::Hex27 => vtk_type::TRIQUADRATIC_HEXAHEDRON,
    }
}
