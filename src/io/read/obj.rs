//! Wavefront OBJ. Groups, or else objects, are the blocks.

use super::tools::cells::{node_position, polygon};
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::lines::{data_line, head_lines, without_mark};
use super::tools::parsed_mesh::ParsedMesh;
use super::tools::text::Scanner;
use super::tools::words::{decode_name, is_blank, parse_int, quoted, starts_with_letter, starts_with_word};
use crate::error::Result;
use crate::mesh::{Cell, Mesh, Skipped};

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "obj",
    title: "OBJ",
    extensions: &["obj"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

const COMMENT: u8 = b'#';
/// The statements that may come before the first vertex.
const PREAMBLE: [&str; 7] = ["o", "g", "s", "vn", "vt", "mtllib", "usemtl"];

fn recognises(input: &Input) -> bool {
    let is_preamble = |line: &[u8]| PREAMBLE.iter().any(|keyword| starts_with_word(line, keyword));
    let first = head_lines(input.bytes(), &[COMMENT]).find(|line| !is_preamble(line));
    first.is_some_and(|line| starts_with_word(line, "v"))
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    let mut parser = Parser {
        mesh: ParsedMesh::new(input),
        object: &[],
        group: &[],
        block: None,
        nodes: Vec::new(),
        highest_number: 1,
        highest_line: text,
    };
    while let Some(line) = data_line(&mut text, COMMENT) {
        parser.read_statement(Statement { line, following: &mut text })?;
    }
    parser.finish()
}

/// A line, with those that a backslash joins to it.
struct Statement<'a, 'b> {
    line: Scanner<'a>,
    /// The text after that line.
    following: &'b mut Scanner<'a>,
}

impl<'a> Statement<'a, '_> {
    /// The line that holds the next word.
    fn ahead(&mut self) -> &mut Scanner<'a> {
        while !self.line.is_done()
            && self.line.rest().trim_ascii_end() == b"\\"
            && let Some(next) = data_line(self.following, COMMENT)
        {
            self.line = next;
        }
        &mut self.line
    }

    /// Passes over the remaining lines of the statement.
    fn skip(mut self) {
        while self.line.rest().trim_ascii_end().ends_with(b"\\")
            && let Some(next) = data_line(self.following, COMMENT)
        {
            self.line = next;
        }
    }

    /// The coordinates of a vertex, which may lack z.
    fn point(&mut self) -> Result<[f64; 3]> {
        let x = self.ahead().coordinate()?;
        let y = self.ahead().coordinate()?;
        let z = if self.ahead().is_done() { 0.0 } else { self.ahead().coordinate()? };
        Ok([x, y, z])
    }

    /// The node number of the next `v/vt/vn`, if there is one.
    #[inline]
    fn node_number(&mut self) -> Result<Option<i64>> {
        let Some(word) = self.ahead().word() else { return Ok(None) };
        let digits = word.split(|&byte| matches!(byte, b'/' | b'\\')).next();
        let Some(number) = digits.and_then(parse_int) else {
            return Err(self.line.error(format!("expected a node number, found {}", quoted(word))));
        };
        if word.ends_with(b"\\") {
            // The backslash is put back, to join the next line.
            self.line.seek(self.line.offset() - 1);
        }
        Ok(Some(number))
    }
}

/// The mesh so far, and the state that one statement leaves for the next.
struct Parser<'a> {
    mesh: ParsedMesh<'a>,
    object: &'a [u8],
    group: &'a [u8],
    /// The block of that group or object, once it has a cell.
    block: Option<u32>,
    /// The nodes of the current face.
    nodes: Vec<u32>,
    /// Faces may come before their nodes, so the highest node number is checked only at the end.
    highest_number: i64,
    highest_line: Scanner<'a>,
}

impl<'a> Parser<'a> {
    #[inline]
    fn read_statement(&mut self, mut statement: Statement<'a, '_>) -> Result<()> {
        let keyword = without_mark(statement.line.word().unwrap_or_default());
        let line = statement.line;
        match keyword {
            b"v" | b"V" => self.mesh.add_point(statement.point()?)?,
            b"f" | b"F" | b"fo" => self.read_face(statement)?,
            b"l" | b"L" | b"curv" => self.add_cell(Cell::Skipped(Skipped::Line))?,
            b"p" | b"P" => self.add_cell(Cell::Skipped(Skipped::Vertex))?,
            b"surf" => self.add_cell(Cell::Skipped(Skipped::Other))?,
            b"o" | b"O" => {
                self.object = line.rest().trim_ascii();
                self.group = &[];
                self.block = None;
            }
            b"g" | b"G" => {
                self.group = line.rest().trim_ascii();
                self.block = None;
            }
            b"" => {}
            b"call" => return Err(line.error("`call`, which reads another file, is not supported")),
            _ if starts_with_letter(keyword) && keyword.is_ascii() => statement.skip(),
            // Skipping a damaged `v` would shift the numbers of all later nodes.
            _ => return Err(line.error(format!("expected a statement such as v or f, found {}", quoted(keyword)))),
        }
        Ok(())
    }

    fn read_face(&mut self, mut statement: Statement<'a, '_>) -> Result<()> {
        let first_line = statement.line;
        let so_far = self.mesh.points.len();
        self.nodes.clear();
        while let Some(number) = statement.node_number()? {
            if number >= self.highest_number {
                self.highest_number = number;
                self.highest_line = statement.line;
            }
            // Positive numbers count from the first node, and negative ones back from the latest.
            let node = match number {
                1.. => Ok((number - 1) as u32),
                0 => node_position(0, 1, so_far),
                ..0 => node_position(number, -(so_far as i64), so_far),
            };
            self.nodes.push(node.map_err(|cause| statement.line.error(cause))?);
        }
        if statement.following.rest().is_empty() && is_cut_short(first_line) {
            return Err(first_line.error("the file ends within a face: it is cut"));
        }
        let node_count = self.nodes.len();
        if node_count < 3 {
            return Err(first_line.error(format!("a face has only {node_count} nodes: the file may be cut")));
        }
        self.add_cell(polygon(node_count))
    }

    /// Adds a cell to the current block. One that is measured has the nodes of the current face.
    fn add_cell(&mut self, cell: Cell) -> Result<()> {
        let name = if self.group.is_empty() { self.object } else { self.group };
        let block = *self.block.get_or_insert_with(|| self.mesh.block(&decode_name(name)));
        self.mesh.add_cell(cell, &self.nodes, None, block)
    }

    fn finish(self) -> Result<Mesh<'static>> {
        if self.mesh.cell_count() > 0 {
            let node_count = self.mesh.points.len();
            node_position(self.highest_number, 1, node_count).map_err(|cause| self.highest_line.error(cause))?;
        }
        self.mesh.finish()
    }
}

/// Whether a face ends the file with a node that lacks some of the `/vt/vn` of its first.
fn is_cut_short(face: Scanner<'_>) -> bool {
    let numbers_in = |word: &[u8]| word.split(|&byte| byte == b'/').filter(|number| !number.is_empty()).count();
    let ends_file = face.end() == face.input().bytes().len();
    let last = face.rest().rsplit(|&byte| is_blank(byte)).next().unwrap_or_default();
    ends_file && !last.is_empty() && face.peek_word().is_some_and(|first| numbers_in(last) < numbers_in(first))
}
