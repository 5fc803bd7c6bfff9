//! The element blocks of an Exodus file, each of which has one type of element.

use std::ops::Range;
use std::slice::from_ref;

use super::netcdf::{Container, slabs};
use crate::error::Result;
use crate::io::read::tools::cells::{HEX_UPRIGHTS_FIRST, SAME_ORDER, WEDGE_UPRIGHTS_FIRST, cell_of, node_position};
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::words::{before_byte, decode_name};
use crate::mesh::{Cell, ElementType, Family, Polytope, Skipped};

const ELEMENT_IDS: &str = "elem_num_map";
const BLOCK_IDS: &str = "eb_prop1";
const BLOCK_NAMES: &str = "eb_names";

/// After the edges come the centre, then the faces at -z, +z, -x, +x, -y and +y.
const HEX27_ORDER: &[u8] =
    &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 23, 24, 25, 26, 21, 22, 20];

/// Adds the elements of all blocks to a mesh whose nodes have so many `axes`.
pub(super) fn read(file: &Container<'_>, axes: usize, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    for (number, name) in (1..).zip(block_names(file)?) {
        Block::find(file, number, name, axes, mesh)?.read(file, mesh)?;
    }
    Ok(())
}

/// Each block's name, or else `block` and its id.
fn block_names(file: &Container<'_>) -> Result<Vec<String>> {
    let ids = block_ids(file)?;
    let mut stored = stored_names(file, ids.len())?.into_iter();
    let name_of = |id| stored.next().filter(|name| !name.is_empty()).unwrap_or_else(|| format!("block {id}"));
    Ok(ids.into_iter().map(name_of).collect())
}

/// The ids that the file gives its blocks, or else their numbers from 1.
fn block_ids(file: &Container<'_>) -> Result<Vec<i64>> {
    let stored_count = match file.shape(BLOCK_IDS)?.as_deref() {
        Some(&[count]) if count > 0 => Some(count),
        _ => None,
    };
    let count = match stored_count {
        Some(count) => count,
        None => file.dimension("num_el_blk")?.unwrap_or(0),
    };
    // Even a block with no elements takes a few bytes that do not compress.
    if count > file.input().bytes().len() {
        return Err(file.input().error(format!("{count} blocks are more than the file can hold")));
    }
    if stored_count.is_some() {
        file.integers(BLOCK_IDS, from_ref(&(0..count)))
    } else {
        Ok((1..=count as i64).collect())
    }
}

/// Up to `count` names, which are the rows of a table of characters and end with a 0.
fn stored_names(file: &Container<'_>, count: usize) -> Result<Vec<String>> {
    let Some(&[_, width @ (1..)]) = file.shape(BLOCK_NAMES)?.as_deref() else { return Ok(Vec::new()) };
    let characters = file.characters(BLOCK_NAMES)?;
    let rows = characters.chunks(width).take(count);
    Ok(rows.map(|row| decode_name(before_byte(row, 0).trim_ascii()).into()).collect())
}

/// An element block that has been found and not yet read.
struct Block {
    name: String,
    /// The variable that has a row of nodes for each element.
    connectivity: String,
    cell: Cell,
    element_count: usize,
    /// The length of those rows, or 0 if the block has none.
    width: usize,
}

impl Block {
    /// Finds the block with this number, from 1. The mesh is warned of a type that is not known.
    fn find(file: &Container<'_>, number: usize, name: String, axes: usize, mesh: &mut ParsedMesh<'_>) -> Result<Self> {
        let connectivity = format!("connect{number}");
        let shape = file.shape(&connectivity)?;
        if let Some(&[element_count, width]) = shape.as_deref() {
            let cell = cell_of_block(file, &connectivity, width, axes, mesh)?;
            return Ok(Self { name, connectivity, cell, element_count, width });
        }

        // Polygons have one long list of nodes, polyhedra a list of faces, and empty blocks nothing.
        let (kind, list) = match shape {
            Some(_) => (Polytope::Polygon, connectivity.clone()),
            None => (Polytope::Polyhedron, format!("facconn{number}")),
        };
        let element_count = file.dimension(&format!("num_el_in_blk{number}"))?.unwrap_or(0);
        let list_len = file.shape(&list)?.map_or(0, |shape| shape.iter().product());
        if element_count > list_len {
            let cause = format!("{name} has {element_count} elements, but no {connectivity} for them");
            return Err(file.input().error(cause));
        }
        Ok(Self { name, connectivity, cell: Cell::Polytope(kind), element_count, width: 0 })
    }

    fn read(&self, file: &Container<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let Self { name, connectivity, cell, element_count, width } = self;
        let order = node_order(*cell);
        let has_ids = file.shape(ELEMENT_IDS)?.is_some();
        let mut nodes = Vec::new();
        for rows in slabs(*element_count, *width) {
            let block = mesh.block(name);
            let indices = mesh.cell_count()..mesh.cell_count() + rows.len();
            let ids = if has_ids {
                file.integers(ELEMENT_IDS, from_ref(&indices))?
            } else {
                indices.map(|index| index as i64 + 1).collect()
            };
            let numbers = self.node_numbers(file, &rows)?;
            for (row, id) in ids.into_iter().enumerate() {
                nodes.clear();
                for (column, &number) in numbers[row * width..][..*width].iter().enumerate() {
                    let node = node_position(number, 1, mesh.points.len()).map_err(|cause| {
                        let index = (rows.start + row) * width + column;
                        file.error_at(connectivity, index, format!("{name}, element {id}: {cause}"))
                    })?;
                    nodes.push(node);
                }
                mesh.add_reordered(*cell, &nodes, order, Some(id), block)?;
            }
        }
        Ok(())
    }

    /// The node numbers of some elements, row by row.
    fn node_numbers(&self, file: &Container<'_>, rows: &Range<usize>) -> Result<Vec<i64>> {
        if self.width == 0 { Ok(Vec::new()) } else { file.integers(&self.connectivity, &[rows.clone(), 0..self.width]) }
    }
}

/// How the elements of a block are measured. Only the first three letters of their type count; the number of nodes
/// tells the rest.
fn cell_of_block(
    file: &Container<'_>,
    connectivity: &str,
    node_count: usize,
    axes: usize,
    mesh: &mut ParsedMesh<'_>,
) -> Result<Cell> {
    let name = file.text_attribute(connectivity, "elem_type").unwrap_or_default().trim().to_ascii_uppercase();
    let family = match name.get(..3).unwrap_or_default() {
        "BAR" | "BEA" | "TRU" | "EDG" | "ROD" | "LIN" | "SPR" => return Ok(Cell::Skipped(Skipped::Line)),
        "SPH" | "CIR" | "POI" | "NOD" => return Ok(Cell::Skipped(Skipped::Vertex)),
        // A shell in a plane is a line.
        "SHE" if node_count == 2 || (node_count == 3 && axes < 3) => return Ok(Cell::Skipped(Skipped::Line)),
        "SHE" if matches!(node_count, 3 | 6 | 7) => Family::Tri,
        "TRI" => Family::Tri,
        "QUA" | "SHE" => Family::Quad,
        "TET" => Family::Tet,
        "PYR" => Family::Pyramid,
        "WED" | "PRI" => Family::Wedge,
        "KNI" => Family::Knife,
        "HEX" => Family::Hex,
        _ => {
            mesh.warn(&format!("elements of type {name:?} are not measured"));
            return Ok(Cell::Skipped(Skipped::Other));
        }
    };
    cell_of(family, node_count).ok_or_else(|| {
        file.input().error(format!("{connectivity} has {node_count} nodes an element, too few for {name}"))
    })
}

/// Only these curved elements have their nodes in another order than meshgauge's.
fn node_order(cell: Cell) -> &'static [u8] {
    match cell {
        Cell::Measured(ElementType::Hex20) => HEX_UPRIGHTS_FIRST,
        Cell::Measured(ElementType::Hex27) => HEX27_ORDER,
        Cell::Measured(ElementType::Wedge15 | ElementType::Wedge18) => WEDGE_UPRIGHTS_FIRST,
        _ => SAME_ORDER,
    }
}
