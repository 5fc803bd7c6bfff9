//! Stanford PLY, as text or binary of either byte order.

use super::binary::{ByteOrder, Cursor};
use super::draft::{ParsedMesh, counted_node, polygon};
use super::input::Input;
use super::lines::head_lines;
use super::text::{Scanner, decode_name, not_finite};
use crate::error::{Error, Result};
use crate::mesh::{Cell, Mesh, Skipped, UNNAMED_BLOCK};

pub(super) fn recognises(bytes: &[u8]) -> bool {
    head_lines(bytes, b"#").next().is_some_and(|line| line.eq_ignore_ascii_case(b"ply"))
}

#[derive(Clone, Copy)]
enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    F32,
    F64,
}

impl Scalar {
    fn parse(line: &mut Scanner<'_>) -> Result<Self> {
        let before = *line;
        Ok(match &*line.word().unwrap_or_default().to_ascii_lowercase() {
            b"char" | b"int8" => Self::I8,
            b"uchar" | b"uint8" => Self::U8,
            b"short" | b"int16" => Self::I16,
            b"ushort" | b"uint16" => Self::U16,
            b"int" | b"int32" => Self::I32,
            b"uint" | b"uint32" => Self::U32,
            b"int64" | b"uint64" => Self::I64,
            b"float" | b"float32" => Self::F32,
            b"double" | b"float64" => Self::F64,
            _ => return Err(before.expected("a type such as float")),
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Axis(usize),
    Nodes,
    Unused,
}

struct Property {
    /// The type of the length, for a list.
    length: Option<Scalar>,
    value: Scalar,
    role: Role,
}

/// What PLY calls an element: a table of nodes, of faces, or of anything else.
struct Table {
    name: String,
    rows: usize,
    properties: Vec<Property>,
}

#[derive(Clone, Copy)]
enum Body<'a> {
    Text(Scanner<'a>),
    Binary(Cursor<'a>),
}

impl Body<'_> {
    #[inline]
    fn value(&mut self, stored: Scalar, what: &str) -> Result<f64> {
        Ok(match (self, stored) {
            // As in the binary form, whatever digits the text has.
            (Self::Text(text), Scalar::F32) => (text.float(what)? as f32).into(),
            (Self::Text(text), _) => text.float(what)?,
            (Self::Binary(data), Scalar::I8) => data.read::<i8>(what)?.into(),
            (Self::Binary(data), Scalar::U8) => data.read::<u8>(what)?.into(),
            (Self::Binary(data), Scalar::I16) => data.read::<i16>(what)?.into(),
            (Self::Binary(data), Scalar::U16) => data.read::<u16>(what)?.into(),
            (Self::Binary(data), Scalar::I32) => data.read::<i32>(what)?.into(),
            (Self::Binary(data), Scalar::U32) => data.read::<u32>(what)?.into(),
            (Self::Binary(data), Scalar::I64) => data.read::<i64>(what)? as f64,
            (Self::Binary(data), Scalar::F32) => data.read::<f32>(what)?.into(),
            (Self::Binary(data), Scalar::F64) => data.read::<f64>(what)?,
        })
    }

    #[inline]
    fn whole(&mut self, stored: Scalar, what: &str) -> Result<i64> {
        let value = self.value(stored, what)?;
        let whole = value as i64;
        if whole >= 0 && whole as f64 == value {
            Ok(whole)
        } else {
            Err(self.error(format!("expected {what}, found {value}")))
        }
    }

    fn error(&self, cause: String) -> Error {
        match self {
            Self::Text(text) => text.error(cause),
            Self::Binary(data) => data.error(cause),
        }
    }
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let (tables, mut body) = read_header(input)?;
    let node_count = tables.iter().find(|table| table.name == "vertex").map_or(0, |table| table.rows);
    let mut draft = ParsedMesh::new(input);
    for table in &tables {
        read_table(table, node_count, &mut body, &mut draft)?;
    }
    let has_more = match &mut body {
        Body::Text(text) => !text.is_done(),
        Body::Binary(data) => data.rest().iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace()),
    };
    if has_more {
        return Err(body.error("more data follows than the header announces".into()));
    }
    draft.finish()
}

fn read_header(input: &Input) -> Result<(Vec<Table>, Body<'_>)> {
    let mut text = input.text();
    text.expect("ply")?;
    let (mut tables, mut order) = (Vec::<Table>::new(), None);
    loop {
        let mut line = text.filled_line().ok_or_else(|| text.expected("end_header"))?;
        if line.accept("end_header") {
            // A lone CR ends the header of old files, whose data may well start with an LF.
            let end = line.offset() + line.rest().len();
            let lone_return = input.bytes().get(3..5).is_some_and(|end| end[0] == b'\r' && end[1] != b'\n');
            let start = if lone_return { end + 1 } else { text.offset() };
            return Ok((tables, order.map_or(Body::Text(text), |order| Body::Binary(input.binary(order).at(start)))));
        } else if line.accept("format") {
            order = match () {
                () if line.accept("ascii") => None,
                () if line.accept("binary_little_endian") => Some(ByteOrder::Little),
                () if line.accept("binary_big_endian") => Some(ByteOrder::Big),
                () => return Err(line.expected("ascii, binary_little_endian or binary_big_endian")),
            };
        } else if line.accept("element") {
            let name = decode_name(line.word().unwrap_or_default()).to_ascii_lowercase();
            let rows = line.size("the number of rows")?;
            if rows > text.rest().len() {
                let left = text.rest().len();
                return Err(line.error(format!(
                    "{rows} rows are announced, but only {left} bytes follow: the file is cut or wrong"
                )));
            }
            tables.push(Table { name, rows, properties: Vec::new() });
        } else if line.accept("property") {
            let table = tables.last_mut().ok_or_else(|| line.error("a property comes before any element"))?;
            let length = if line.accept("list") { Some(Scalar::parse(&mut line)?) } else { None };
            let value = Scalar::parse(&mut line)?;
            let role = match (table.name.as_str(), length, &*line.word().unwrap_or_default().to_ascii_lowercase()) {
                ("vertex", None, &[axis @ b'x'..=b'z']) => Role::Axis(usize::from(axis - b'x')),
                ("face", Some(_), b"vertex_indices" | b"vertex_index") => Role::Nodes,
                _ => Role::Unused,
            };
            table.properties.push(Property { length, value, role });
        }
    }
}

fn read_table(table: &Table, node_count: usize, body: &mut Body<'_>, draft: &mut ParsedMesh<'_>) -> Result<()> {
    let has = |role| table.rows == 0 || table.properties.iter().any(|property| property.role == role);
    let (is_vertex, is_face) = (table.name == "vertex", table.name == "face");
    if is_vertex && !(has(Role::Axis(0)) && has(Role::Axis(1))) {
        return Err(body.error("the header gives the vertices no properties x and y".into()));
    }
    if is_face && !has(Role::Nodes) {
        return Err(body.error("the header gives the faces no list vertex_indices".into()));
    }
    let skipped = match table.name.as_str() {
        "edge" => Some(Cell::Skipped(Skipped::Line)),
        "tristrips" => Some(Cell::Skipped(Skipped::TriangleStrip)),
        _ => None,
    };
    let (block, mut nodes) = (draft.block(UNNAMED_BLOCK), Vec::new());
    for _ in 0..if table.properties.is_empty() { 0 } else { table.rows } {
        let mut point = [0.0; 3];
        nodes.clear();
        for property in &table.properties {
            for _ in 0..property.length.map_or(Ok(1), |length| body.whole(length, "the length of a list"))? {
                match property.role {
                    Role::Axis(axis) => point[axis] = body.value(property.value, "a coordinate")?,
                    Role::Nodes => {
                        let number = body.whole(property.value, "a node number")?;
                        nodes.push(counted_node(number, 0, node_count).map_err(|cause| body.error(cause))?);
                    }
                    Role::Unused => _ = body.value(property.value, "a number")?,
                }
            }
        }
        if let Some(&value) = point.iter().find(|value| !value.is_finite()) {
            return Err(body.error(not_finite(value)));
        } else if is_vertex {
            draft.add_point(point)?;
        } else if let Some(cell) = skipped.or(is_face.then(|| polygon(nodes.len()))) {
            draft.add_cell(cell, &nodes, None, block)?;
        }
    }
    Ok(())
}
