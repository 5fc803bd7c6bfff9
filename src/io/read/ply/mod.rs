//! Stanford PLY, as text or binary of either byte order.
//!
//! The [`Header`] describes tables and their properties. The rows of all tables follow in the [`Body`], which gives
//! their numbers alike from text and from binary data. Only the coordinates of vertices and the node lists of faces
//! are kept. Every other property must still be read, since nothing else tells where the next row starts.

mod body;
mod header;

use self::body::Body;
use self::header::{Header, Property, Role, Table, TableKind};
use super::tools::cells::{node_position, polygon};
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::lines::head_lines;
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::words::not_finite;
use crate::error::Result;
use crate::mesh::{Cell, Mesh, Skipped, UNNAMED_BLOCK};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "ply",
    title: "PLY",
    extensions: &["ply"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

fn recognises(input: &Input) -> bool {
    head_lines(input.bytes(), b"#").next().is_some_and(|line| line.eq_ignore_ascii_case(b"ply"))
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let Header { tables, mut body } = Header::read(input)?;
    let vertices = tables.iter().find(|table| table.kind == TableKind::Vertices);
    let node_count = vertices.map_or(0, |table| table.rows);
    let mut mesh = ParsedMesh::new(input);
    for table in &tables {
        if let Some(cause) = table.missing_properties() {
            return Err(body.error(cause));
        }
        read_table(table, node_count, &mut body, &mut mesh)?;
    }
    if body.has_more() {
        return Err(body.error("more data follows than the header announces"));
    }
    mesh.finish()
}

fn read_table(table: &Table, node_count: usize, body: &mut Body<'_>, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    let block = mesh.block(UNNAMED_BLOCK);
    if table.properties.is_empty() {
        return Ok(());
    }
    let mut row = Row::default();
    for _ in 0..table.rows {
        row.read(&table.properties, node_count, body)?;
        match table.kind {
            TableKind::Vertices => mesh.add_point(row.point)?,
            TableKind::Faces => mesh.add_cell(polygon(row.nodes.len()), &row.nodes, None, block)?,
            TableKind::Edges => mesh.add_cell(Cell::Skipped(Skipped::Line), &[], None, block)?,
            TableKind::Strips => mesh.add_cell(Cell::Skipped(Skipped::TriangleStrip), &[], None, block)?,
            TableKind::Other => {}
        }
    }
    Ok(())
}

/// The parts of a table's row that the mesh needs.
#[derive(Default)]
struct Row {
    point: [f64; 3],
    nodes: Vec<u32>,
}

impl Row {
    #[inline]
    fn read(&mut self, properties: &[Property], node_count: usize, body: &mut Body<'_>) -> Result<()> {
        self.nodes.clear();
        for property in properties {
            let len = match property.list_length {
                Some(stored) => body.whole_number(stored, "the length of a list")?,
                None => 1,
            };
            for _ in 0..len {
                match property.role {
                    Role::Axis(axis) => self.point[axis] = body.number(property.value, "a coordinate")?,
                    Role::Nodes => {
                        let number = body.whole_number(property.value, "a node number")?;
                        self.nodes.push(node_position(number, 0, node_count).map_err(|cause| body.error(cause))?);
                    }
                    Role::Unused => {
                        body.number(property.value, "a number")?;
                    }
                }
            }
        }
        match self.point.iter().find(|value| !value.is_finite()) {
            Some(&value) => Err(body.error(not_finite(value))),
            None => Ok(()),
        }
    }
}
