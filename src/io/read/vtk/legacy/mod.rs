//! VTK's legacy format, versions 1.0 to 5.1.
//!
//! After a header, a file is a list of keywords in text, each followed by values in text or binary. The [`Parser`]
//! reads the keywords, and passes over their [`values`] to find the arrays. What matters of them is gathered in a
//! [`dataset`], from which the mesh is made at the end.

mod dataset;
mod parser;
mod values;

use self::parser::Parser;
use self::values::Values;
use super::Kind;
use crate::error::Result;
use crate::io::read::tools::entry::{FormatEntry, Reader, Wedges};
use crate::io::read::tools::input::Input;
use crate::io::read::tools::text::Scanner;
use crate::io::read::tools::words::{first_bytes, is_blank};
use crate::mesh::Mesh;

pub(in crate::io::read) const FORMAT: FormatEntry = FormatEntry {
    name: "vtk",
    title: "VTK",
    extensions: &["vtk"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::AsInVtk,
};

/// The signature is looked for in so many bytes.
const HEAD: usize = 256;
/// The title should be one line, but writers also leave it out or break it. The likeliest number of lines is first.
const TITLE_LINES: [usize; 4] = [1, 0, 2, 3];

/// The word after `DATASET` for each kind.
const KINDS: [(&str, Kind); 5] = [
    ("UNSTRUCTURED_GRID", Kind::Unstructured),
    ("POLYDATA", Kind::Polygonal),
    ("STRUCTURED_GRID", Kind::Structured),
    ("RECTILINEAR_GRID", Kind::Rectilinear),
    ("STRUCTURED_POINTS", Kind::Image),
];

fn recognises(input: &Input) -> bool {
    let start = first_bytes(input.bytes(), HEAD).to_ascii_lowercase();
    let mut words = start.split(|&byte| is_blank(byte) || byte == b'#').filter(|word| !word.is_empty());
    words.next() == Some(b"vtk") && words.next() == Some(b"datafile")
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut values = read_header(input)?;
    let kind = read_kind(&mut values.text)?;
    let mut parser = Parser::new(values);
    parser.read_keywords()?;
    parser.dataset.build(kind, parser.values.text)
}

/// Reads up to the word `DATASET`.
fn read_header(input: &Input) -> Result<Values<'_>> {
    let mut at_title = input.text();
    if !recognises(input) {
        return Err(at_title.expected("\"# vtk DataFile Version\""));
    }
    at_title.filled_line();
    for title_lines in TITLE_LINES {
        let mut text = after_lines(at_title, title_lines);
        let is_binary = text.accept("BINARY");
        if (is_binary || text.accept("ASCII")) && text.accept("DATASET") {
            return Ok(Values { text, is_binary });
        }
    }
    Err(after_lines(at_title, 1).expected("ASCII or BINARY, and then DATASET"))
}

fn after_lines(mut text: Scanner<'_>, count: usize) -> Scanner<'_> {
    for _ in 0..count {
        text.line();
    }
    text
}

fn read_kind(text: &mut Scanner<'_>) -> Result<Kind> {
    for (name, kind) in KINDS {
        if text.accept(name) {
            return Ok(kind);
        }
    }
    Err(text.expected(&format!("one of {}", KINDS.map(|(name, _)| name).join(", "))))
}
