//! The text form: keywords and numbers, in any layout, with `#` comments.

use std::iter::from_fn;

use super::field::{ElementLayout, Entry, Field, NO_END};
use super::keywords::Keyword;
use crate::error::{Error, Result};
use crate::io::read::tools::lines::data_line;
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{is_blank, parse_float};
use crate::mesh::Cell;

const COMMENT: u8 = b'#';

/// A position in the text between two keywords.
#[derive(Clone, Copy)]
pub(super) struct TextField<'a> {
    text: Scanner<'a>,
}

/// Each keyword that matters, with the text up to the next keyword.
pub(super) fn entries<'a>(mut text: Scanner<'a>, mesh: &mut ParsedMesh<'_>) -> Result<Vec<Entry<TextField<'a>>>> {
    skip_comments(&mut text);
    text.expect("MeshVersionFormatted")?;
    let mut entries = Vec::new();
    let mut current = None;
    loop {
        let start = text.offset();
        let next_name = next_keyword(&mut text);
        if let Some(keyword) = current {
            let end = text.offset() - next_name.map_or(0, <[u8]>::len);
            entries.push(Entry { keyword, field: TextField { text: text.part(start..end) } });
        }
        match next_name {
            Some(name) if name.eq_ignore_ascii_case(b"End") => return Ok(entries),
            Some(name) => current = Keyword::named(name),
            None => {
                mesh.warn(NO_END);
                return Ok(entries);
            }
        }
    }
}

/// Takes the next word that starts with a letter and is neither in a comment nor a number such as NaN.
fn next_keyword<'a>(text: &mut Scanner<'a>) -> Option<&'a [u8]> {
    loop {
        // Digits, signs and blanks all come before `A`, so nearly all the text is passed over here.
        let rest = text.rest();
        let skipped = rest.iter().position(|&byte| byte >= b'A' || byte == COMMENT).unwrap_or(rest.len());
        text.advance(skipped);
        if *rest.get(skipped)? == COMMENT {
            text.line();
            continue;
        }
        let starts_a_word = skipped == 0 || is_blank(rest[skipped - 1]);
        let word = text.word()?;
        if starts_a_word && parse_float(word).is_none() {
            return Some(word);
        }
    }
}

#[inline(always)]
fn skip_comments(text: &mut Scanner<'_>) {
    while !text.is_done() && text.rest()[0] == COMMENT {
        text.line();
    }
}

impl<'a> TextField<'a> {
    /// The scanner at the next word that is not in a comment.
    #[inline(always)]
    fn at_word(&mut self) -> &mut Scanner<'a> {
        skip_comments(&mut self.text);
        &mut self.text
    }

    fn words_on_next_line(mut self) -> usize {
        let Some(mut line) = data_line(&mut self.text, COMMENT) else { return 0 };
        from_fn(|| line.word()).count()
    }

    fn line_count(mut self) -> usize {
        from_fn(|| data_line(&mut self.text, COMMENT)).count()
    }

    /// The number of words in each of `count` records, if that is more than `usual` and each has a line.
    fn longer_records(self, count: usize, usual: usize) -> Option<usize> {
        let words = self.words_on_next_line();
        (words > usual && self.line_count() == count).then_some(words)
    }

    /// Reads records of `record_len` words to the end of the field, which must hold `count` of them.
    /// `read` adds one node or cell to a part of the mesh, and is given scratch space for a cell's nodes.
    fn read_records(
        self,
        count: usize,
        record_len: usize,
        mesh: &mut ParsedMesh<'_>,
        read: impl Fn(&mut Self, &mut Vec<u32>, &mut ParsedMesh<'_>) -> Result<()> + Sync,
    ) -> Result<()> {
        // The text can be split at line ends only if each record is a line.
        let chunks = if self.words_on_next_line() == record_len { self.text.chunks() } else { vec![self.text] };
        let before = mesh.points.len() + mesh.cell_count();
        mesh.fill(&chunks, |text, part| {
            let mut field = Self { text };
            let mut nodes = Vec::new();
            while !field.at_word().is_done() {
                read(&mut field, &mut nodes, part)?;
            }
            Ok(())
        })?;
        let found = mesh.points.len() + mesh.cell_count() - before;
        if found != count {
            let cause = format!("{count} entries are announced, but {found} follow: the file is cut or wrong");
            return Err(self.error(cause));
        }
        Ok(())
    }
}

impl Field for TextField<'_> {
    #[inline(always)]
    fn int(&mut self, what: &str) -> Result<i64> {
        self.at_word().int(what)
    }

    fn read_table(mut self, rows: usize, row_len: usize) -> Result<Vec<i64>> {
        self.int("the number of nodes")?;
        (0..rows * row_len).map(|_| self.int("an index")).collect()
    }

    fn read_vertices(mut self, axes: usize, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.at_word().count("the number of vertices", axes + 1)?;
        // Gmsh has written three coordinates under `Dimension 2`.
        let axes = if self.longer_records(count, axes + 1) == Some(4) { 3 } else { axes };
        mesh.reserve_points(count)?;
        self.read_records(count, axes + 1, mesh, |field, _, part| {
            let mut point = [0.0; 3];
            for coordinate in &mut point[..axes] {
                *coordinate = field.at_word().coordinate()?;
            }
            field.at_word().float("a reference")?;
            part.add_point(point)
        })
    }

    fn read_elements(mut self, mut layout: ElementLayout, mesh: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.at_word().count("the number of elements", layout.record_len())?;
        // Gmsh lists most higher-order elements, corners first, under the keyword of the linear ones.
        if let Some(record_len) = self.longer_records(count, layout.record_len()) {
            layout.node_count = record_len - 1;
            if let Some(kind) = layout.cell.element_type() {
                layout.cell = Cell::Corners(kind.family());
                let warning = "elements with more nodes than their keyword has, measured by their corners";
                mesh.warn_with_count(warning, count as u64);
            }
        }
        self.read_records(count, layout.record_len(), mesh, |field, nodes, part| layout.read(field, nodes, part))
    }

    fn error(&self, cause: String) -> Error {
        self.text.error(cause)
    }
}
