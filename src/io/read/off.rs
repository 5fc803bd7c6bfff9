//! The Object File Format of Geomview, as text.

use super::tools::cells::{node_position, polygon};
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::lines::{data_line, data_lines, head_lines};
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::text::Scanner;
use super::tools::words::{after_prefix, has_prefix, starts_with_letter};
use crate::error::Result;
use crate::mesh::{Mesh, UNNAMED_BLOCK};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "off",
    title: "OFF",
    extensions: &["off"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

const COMMENT: u8 = b'#';

fn recognises(input: &Input) -> bool {
    head_lines(input.bytes(), &[COMMENT]).next().and_then(Keyword::parse).is_some()
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    let header = Header::read(&mut text)?;
    let Header { node_count, face_count, .. } = header;
    let nodes = data_lines(&mut text, node_count, COMMENT, "nodes")?;
    let faces = data_lines(&mut text, face_count, COMMENT, "faces")?;
    if let Some(line) = data_line(&mut text, COMMENT)
        && line.rest().first().is_some_and(u8::is_ascii_digit)
    {
        return Err(line.error(format!("more follows the {node_count} nodes and {face_count} faces of the header")));
    }

    let mut mesh = ParsedMesh::new(input);
    mesh.reserve_points(node_count)?;
    mesh.fill(&nodes.chunks(), |text, part| read_nodes(text, &header, part))?;
    mesh.fill(&faces.chunks(), |text, part| read_faces(text, node_count, part))?;
    mesh.finish()
}

/// What the keyword `[ST][C][N][4][n]OFF` says.
#[derive(Default)]
struct Keyword {
    len: usize,
    is_homogeneous: bool,
    gives_dimension: bool,
}

impl Keyword {
    /// The keyword that a line starts with, if any.
    fn parse(line: &[u8]) -> Option<Self> {
        const LONGEST_PREFIX: usize = "STCN4n".len();
        let (prefix, rest) = (0..=LONGEST_PREFIX).find_map(|len| {
            let (prefix, rest) = line.split_at_checked(len)?;
            Some((prefix, after_prefix(rest, "OFF")?))
        })?;
        // Some writers put the first count straight after the keyword, so only a letter makes it another word.
        if starts_with_letter(rest) || !prefix.iter().all(|letter| b"STCN4stcn".contains(letter)) {
            return None;
        }
        Some(Self {
            len: line.len() - rest.len(),
            is_homogeneous: prefix.contains(&b'4'),
            gives_dimension: prefix.ends_with(b"n"),
        })
    }
}

/// All that comes before the nodes.
struct Header {
    axes: usize,
    /// Whether each node ends with a weight, by which its coordinates are divided.
    is_homogeneous: bool,
    node_count: usize,
    face_count: usize,
}

impl Header {
    fn read(text: &mut Scanner<'_>) -> Result<Self> {
        let mut line = data_line(text, COMMENT).unwrap_or(*text);
        // The keyword is optional.
        let keyword = Keyword::parse(line.rest()).unwrap_or_default();
        line.advance(keyword.len);
        if has_prefix(line.rest().trim_ascii(), "BINARY") {
            return Err(line.error("binary OFF is not supported; save the mesh as text"));
        }
        // The numbers may be on this line or on later ones.
        let mut next_size = |what| {
            if line.is_done() {
                line = data_line(text, COMMENT).unwrap_or(*text);
            }
            line.size(what)
        };
        let axes = if keyword.gives_dimension { next_size("the dimension")? } else { 3 };
        let node_count = next_size("the number of nodes")?;
        let face_count = next_size("the number of faces")?;
        if !(2..=3).contains(&axes) {
            return Err(line.error(format!("the dimension is {axes}, not 2 or 3")));
        }
        Ok(Self { axes, is_homogeneous: keyword.is_homogeneous, node_count, face_count })
    }
}

fn read_nodes(mut text: Scanner<'_>, header: &Header, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        let point = line.point_of(header.axes)?;
        let weight = if header.is_homogeneous { line.coordinate()? } else { 1.0 };
        mesh.add_point(point.map(|coordinate| coordinate / weight))?;
    }
    Ok(())
}

fn read_faces(mut text: Scanner<'_>, node_count: usize, mesh: &mut ParsedMesh<'_>) -> Result<()> {
    let block = mesh.block(UNNAMED_BLOCK);
    let mut nodes = Vec::new();
    while let Some(mut line) = data_line(&mut text, COMMENT) {
        nodes.clear();
        for _ in 0..line.size("the number of a face's nodes")? {
            let number = line.int("a node number")?;
            nodes.push(node_position(number, 0, node_count).map_err(|cause| line.error(cause))?);
        }
        mesh.add_cell(polygon(nodes.len()), &nodes, None, block)?;
    }
    Ok(())
}
