//! The header of a PLY file, which says what its numbers mean.

use super::body::{Body, Scalar};
use crate::error::Result;
use crate::io::read::tools::binary::ByteOrder;
use crate::io::read::tools::input::Input;
use crate::io::read::tools::text::Scanner;

/// The tables of a file, and where their rows start.
pub(super) struct Header<'a> {
    pub(super) tables: Vec<Table>,
    pub(super) body: Body<'a>,
}

impl<'a> Header<'a> {
    pub(super) fn read(input: &'a Input) -> Result<Self> {
        let mut text = input.text();
        text.expect("ply")?;
        let mut tables: Vec<Table> = Vec::new();
        let mut byte_order = None;
        loop {
            let mut line = text.filled_line().ok_or_else(|| text.expected("end_header"))?;
            if line.accept("format") {
                byte_order = read_byte_order(&mut line)?;
            } else if line.accept("element") {
                tables.push(Table::read(&mut line, text.rest().len())?);
            } else if line.accept("property") {
                let table = tables.last_mut().ok_or_else(|| line.error("a property comes before any element"))?;
                table.properties.push(Property::read(&mut line, table.kind)?);
            } else if line.accept("end_header") {
                // After a lone CR, an LF is the first byte of the data and no part of the line end.
                let start = if has_lone_returns(input.bytes()) { line.end() + 1 } else { text.offset() };
                let body = match byte_order {
                    Some(order) => Body::Binary(input.binary(order).at(start)),
                    None => Body::Text(text),
                };
                return Ok(Self { tables, body });
            }
        }
    }
}

/// The byte order of a binary file; `None` for text.
fn read_byte_order(line: &mut Scanner<'_>) -> Result<Option<ByteOrder>> {
    if line.accept("ascii") {
        Ok(None)
    } else if line.accept("binary_little_endian") {
        Ok(Some(ByteOrder::Little))
    } else if line.accept("binary_big_endian") {
        Ok(Some(ByteOrder::Big))
    } else {
        Err(line.expected("ascii, binary_little_endian or binary_big_endian"))
    }
}

/// Whether the first line, `ply`, ends with a CR alone, as in old files.
fn has_lone_returns(bytes: &[u8]) -> bool {
    matches!(bytes.get("ply".len()..), Some([b'\r', next, ..]) if *next != b'\n')
}

/// What PLY calls an element: a table of nodes, of faces, or of anything else.
pub(super) struct Table {
    pub(super) kind: TableKind,
    pub(super) rows: usize,
    pub(super) properties: Vec<Property>,
}

/// What the rows of a table are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableKind {
    Vertices,
    Faces,
    Edges,
    Strips,
    Other,
}

impl Table {
    /// Reads the rest of an `element` line, after which the file has `bytes_left`.
    fn read(line: &mut Scanner<'_>, bytes_left: usize) -> Result<Self> {
        let name = line.word().unwrap_or_default().to_ascii_lowercase();
        let kind = match name.as_slice() {
            b"vertex" => TableKind::Vertices,
            b"face" => TableKind::Faces,
            b"edge" => TableKind::Edges,
            b"tristrips" => TableKind::Strips,
            _ => TableKind::Other,
        };
        let rows = line.size("the number of rows")?;
        if rows > bytes_left {
            let cause =
                format!("{rows} rows are announced, but only {bytes_left} bytes follow: the file is cut or wrong");
            return Err(line.error(cause));
        }
        Ok(Self { kind, rows, properties: Vec::new() })
    }

    /// The cause of the error, if the table lacks a property without which its rows mean nothing.
    pub(super) fn missing_properties(&self) -> Option<&'static str> {
        let lacks = |role| self.rows > 0 && self.properties.iter().all(|property| property.role != role);
        if self.kind == TableKind::Vertices && (lacks(Role::Axis(0)) || lacks(Role::Axis(1))) {
            Some("the header gives the vertices no properties x and y")
        } else if self.kind == TableKind::Faces && lacks(Role::Nodes) {
            Some("the header gives the faces no list vertex_indices")
        } else {
            None
        }
    }
}

/// A column of a table, which holds a number or a list of numbers in each row.
pub(super) struct Property {
    /// For a list, the type of the length that comes before it.
    pub(super) list_length: Option<Scalar>,
    pub(super) value: Scalar,
    pub(super) role: Role,
}

/// What a property is to the mesh.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Axis(usize),
    Nodes,
    Unused,
}

impl Property {
    /// Reads the rest of a `property` line.
    fn read(line: &mut Scanner<'_>, table: TableKind) -> Result<Self> {
        let list_length = if line.accept("list") { Some(Scalar::read(line)?) } else { None };
        let value = Scalar::read(line)?;
        let name = line.word().unwrap_or_default().to_ascii_lowercase();
        let role = match (table, list_length, name.as_slice()) {
            (TableKind::Vertices, None, &[axis @ b'x'..=b'z']) => Role::Axis(usize::from(axis - b'x')),
            (TableKind::Faces, Some(_), b"vertex_indices" | b"vertex_index") => Role::Nodes,
            _ => Role::Unused,
        };
        Ok(Self { list_length, value, role })
    }
}
