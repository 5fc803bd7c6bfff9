//! Wavefront OBJ. Groups, or else objects, are the blocks.

use super::draft::{ParsedMesh, counted_node, polygon};
use super::input::Input;
use super::lines::{data_line, head_lines, starts_with_word, without_mark};
use super::text::{Scanner, decode_name, is_blank, parse_int, quoted};
use crate::error::Result;
use crate::mesh::{Cell, Mesh, Skipped};

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let is_preamble =
        |line: &[u8]| ["o", "g", "s", "vn", "vt", "mtllib", "usemtl"].iter().any(|word| starts_with_word(line, word));
    head_lines(bytes, b"#").find(|line| !is_preamble(line)).is_some_and(|line| starts_with_word(line, "v"))
}

/// A line, with those that a backslash joins to it.
struct Statement<'a, 'b> {
    line: Scanner<'a>,
    text: &'b mut Scanner<'a>,
}

impl<'a> Statement<'a, '_> {
    /// The line that holds the next word.
    fn ahead(&mut self) -> &mut Scanner<'a> {
        while !self.line.is_done()
            && self.line.rest().trim_ascii_end() == b"\\"
            && let Some(next) = data_line(self.text, b'#')
        {
            self.line = next;
        }
        &mut self.line
    }

    fn skip(mut self) {
        while self.line.rest().trim_ascii_end().ends_with(b"\\")
            && let Some(next) = data_line(self.text, b'#')
        {
            self.line = next;
        }
    }

    /// Passes the node number of each `v/vt/vn` on.
    fn for_each_node(&mut self, mut take: impl FnMut(i64, &Scanner<'a>) -> Result<()>) -> Result<()> {
        while let Some(word) = self.ahead().word() {
            let number = word.split(|&byte| matches!(byte, b'/' | b'\\')).next().and_then(parse_int);
            let number =
                number.ok_or_else(|| self.line.error(format!("expected a node number, found {}", quoted(word))))?;
            take(number, &self.line)?;
            if word.ends_with(b"\\") {
                self.line.seek(self.line.offset() - 1);
            }
        }
        Ok(())
    }
}

/// Whether a face ends the file with a node that lacks some of the `/vt/vn` of its first.
fn is_cut_short(face: Scanner<'_>) -> bool {
    let numbers = |word: &[u8]| word.split(|&byte| byte == b'/').filter(|number| !number.is_empty()).count();
    let last = face.rest().rsplit(|&byte| is_blank(byte)).next().unwrap_or_default();
    face.offset() + face.rest().len() == face.input().bytes().len()
        && !last.is_empty()
        && face.peek_word().is_some_and(|first| numbers(last) < numbers(first))
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let (mut draft, mut text, mut nodes) = (ParsedMesh::new(input), input.text(), Vec::new());
    let (mut object, mut group, mut block) = (&[][..], &[][..], None);
    // Faces may come before their nodes, so the highest number is checked at the end.
    let mut highest = (1, text);
    while let Some(mut line) = data_line(&mut text, b'#') {
        let keyword = without_mark(line.word().unwrap_or_default());
        let mut statement = Statement { line, text: &mut text };
        let skipped = match keyword {
            b"v" | b"V" => {
                let (x, y) = (statement.ahead().coordinate()?, statement.ahead().coordinate()?);
                let z = if statement.ahead().is_done() { 0.0 } else { statement.ahead().coordinate()? };
                draft.add_point([x, y, z])?;
                continue;
            }
            b"o" | b"O" => {
                (object, group, block) = (line.rest().trim_ascii(), &[], None);
                continue;
            }
            b"g" | b"G" => {
                (group, block) = (line.rest().trim_ascii(), None);
                continue;
            }
            b"" => continue,
            b"call" => return Err(line.error("`call`, which reads another file, is not supported")),
            b"f" | b"F" | b"fo" => None,
            b"l" | b"L" | b"curv" => Some(Skipped::Line),
            b"p" | b"P" => Some(Skipped::Vertex),
            b"surf" => Some(Skipped::Other),
            // Skipping a damaged `v` would shift the numbers of all later nodes.
            _ if !keyword.first().is_some_and(u8::is_ascii_alphabetic) || !keyword.is_ascii() => {
                return Err(line.error(format!("expected a statement such as v or f, found {}", quoted(keyword))));
            }
            _ => {
                statement.skip();
                continue;
            }
        };
        nodes.clear();
        if skipped.is_none() {
            let so_far = draft.points.len();
            statement.for_each_node(|number, line| {
                if number >= highest.0 {
                    highest = (number, *line);
                }
                let node = match number {
                    1.. => Ok((number - 1) as u32),
                    0 => counted_node(0, 1, so_far),
                    _ => counted_node(number, -(so_far as i64), so_far),
                };
                node.map(|node| nodes.push(node)).map_err(|cause| line.error(cause))
            })?;
            if text.rest().is_empty() && is_cut_short(line) {
                return Err(line.error("the file ends within a face: it is cut"));
            }
            if nodes.len() < 3 {
                return Err(line.error(format!("a face has only {} nodes: the file may be cut", nodes.len())));
            }
        }
        let block =
            *block.get_or_insert_with(|| draft.block(&decode_name(if group.is_empty() { object } else { group })));
        draft.add_cell(skipped.map_or(polygon(nodes.len()), Cell::Skipped), &nodes, None, block)?;
    }
    if draft.cell_count() > 0 {
        counted_node(highest.0, 1, draft.points.len()).map_err(|cause| highest.1.error(cause))?;
    }
    draft.finish()
}
