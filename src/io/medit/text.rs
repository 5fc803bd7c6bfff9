//! The text form: keywords and numbers, in any layout, with `#` comments.

use super::keywords::KINDS;
use super::{Field, Keyword, Layout, NO_END};
use crate::error::{Error, Result};
use crate::io::draft::ParsedMesh;
use crate::io::lines::{after, data_line};
use crate::io::text::{Scanner, is_blank, parse_float};
use crate::mesh::Cell;

#[derive(Clone, Copy)]
pub(super) struct Text<'a>(Scanner<'a>);

/// Each keyword that matters, with the text up to the next keyword.
pub(super) fn fields<'a>(text: Scanner<'a>, draft: &mut ParsedMesh<'_>) -> Result<Vec<(Keyword, Text<'a>)>> {
    let mut text = Text(text);
    text.ahead().expect("MeshVersionFormatted")?;
    let (mut text, mut fields, mut current) = (text.0, Vec::new(), None);
    loop {
        let start = text.offset();
        let name = next_keyword(&mut text);
        let end = text.offset() - name.map_or(0, <[u8]>::len);
        fields.extend(current.map(|keyword| (keyword, Text(text.part(start..end)))));
        match name {
            Some(name) if name.eq_ignore_ascii_case(b"End") => return Ok(fields),
            Some(name) => current = keyword(name),
            None => {
                draft.warn(NO_END);
                return Ok(fields);
            }
        }
    }
}

/// Takes the next word that starts with a letter and is neither in a comment nor a number such as NaN.
fn next_keyword<'a>(text: &mut Scanner<'a>) -> Option<&'a [u8]> {
    loop {
        let rest = text.rest();
        let skipped = rest.iter().position(|&byte| byte >= b'A' || byte == b'#').unwrap_or(rest.len());
        text.seek(text.offset() + skipped);
        if *rest.get(skipped)? == b'#' {
            text.line();
        } else if skipped > 0 && !is_blank(rest[skipped - 1]) {
            text.word();
        } else if let Some(word) = text.word().filter(|word| parse_float(word).is_none()) {
            return Some(word);
        }
    }
}

fn keyword(name: &[u8]) -> Option<Keyword> {
    let is = |word: &str| name.eq_ignore_ascii_case(word.as_bytes());
    let of_kind = |kind: &'static super::Kind| match &*after(name, kind.name)?.to_ascii_lowercase() {
        b"" => Some(Keyword::Elements(kind)),
        b"ordering" | b"p1ordering" | b"q1ordering" => Some(Keyword::Ordering(kind)),
        _ => None,
    };
    match () {
        () if is("Dimension") => Some(Keyword::Dimension),
        () if is("Vertices") => Some(Keyword::Vertices),
        () if is("BezierBasis") => Some(Keyword::BezierBasis),
        () if after(name, "Poly").or(after(name, "BoundaryPolygon")).is_some() => Some(Keyword::Polytopes),
        () => KINDS.iter().find_map(of_kind),
    }
}

impl<'a> Text<'a> {
    /// The scanner at the next word that is not in a comment.
    #[inline(always)]
    fn ahead(&mut self) -> &mut Scanner<'a> {
        while !self.0.is_done() && self.0.rest()[0] == b'#' {
            self.0.line();
        }
        &mut self.0
    }

    /// The number of words on the next line.
    fn line_width(mut self) -> usize {
        data_line(&mut self.0, b'#').map_or(0, |mut line| std::iter::from_fn(|| line.word()).count())
    }

    /// The number of words in each of `count` records, if that is more than `usual` and each has a line.
    fn wider_records(mut self, count: usize, usual: usize) -> Option<usize> {
        let width = self.line_width();
        (width > usual && std::iter::from_fn(|| data_line(&mut self.0, b'#')).count() == count).then_some(width)
    }

    /// Reads records of `width` words to the end of the field, which must hold `count` of them.
    fn read_records(
        self,
        count: usize,
        width: usize,
        draft: &mut ParsedMesh<'_>,
        read: impl Fn(&mut Self, &mut Vec<u32>, &mut ParsedMesh<'_>) -> Result<()> + Sync,
    ) -> Result<()> {
        let chunks = if self.line_width() == width { self.0.chunks() } else { vec![self.0] };
        let before = draft.points.len() + draft.cell_count();
        draft.fill(chunks, |chunk, part| {
            let (mut text, mut nodes) = (Self(chunk), Vec::new());
            while !text.ahead().is_done() {
                read(&mut text, &mut nodes, part)?;
            }
            Ok(())
        })?;
        match draft.points.len() + draft.cell_count() - before {
            found if found == count => Ok(()),
            found => {
                Err(self.error(format!("{count} entries are announced, but {found} follow: the file is cut or wrong")))
            }
        }
    }
}

impl Field for Text<'_> {
    #[inline(always)]
    fn int(&mut self, what: &str) -> Result<i64> {
        self.ahead().int(what)
    }

    fn indices(mut self, rows: usize, width: usize) -> Result<Vec<i64>> {
        self.int("the number of nodes")?;
        (0..rows * width).map(|_| self.int("an index")).collect()
    }

    fn read_vertices(mut self, axes: usize, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.ahead().count("the number of vertices", axes + 1)?;
        // Gmsh has written three coordinates under `Dimension 2`.
        let axes = if self.wider_records(count, axes + 1) == Some(4) { 3 } else { axes };
        draft.make_room(count)?;
        self.read_records(count, axes + 1, draft, |text, _, part| {
            let mut point = [0.0; 3];
            for coordinate in &mut point[..axes] {
                *coordinate = text.ahead().coordinate()?;
            }
            text.ahead().float("a reference")?;
            part.add_point(point)
        })
    }

    fn read_elements(mut self, mut layout: Layout, draft: &mut ParsedMesh<'_>) -> Result<()> {
        let count = self.ahead().count("the number of elements", layout.nodes + 1)?;
        // Gmsh lists most higher-order elements, corners first, under the keyword of the linear ones.
        if let Some(width) = self.wider_records(count, layout.nodes + 1) {
            layout.nodes = width - 1;
            if let Some(kind) = layout.cell.element_type() {
                layout.cell = Cell::Corners(kind.family());
                draft.count("elements with more nodes than their keyword has, measured by their corners", count as u64);
            }
        }
        self.read_records(count, layout.nodes + 1, draft, |text, nodes, part| layout.read(text, nodes, part))
    }

    fn error(&self, cause: String) -> Error {
        self.0.error(cause)
    }
}
