//! VTK's XML formats, serial and parallel.
//!
//! A file is first parsed into a [`tree`] of its elements, with their text left where it lies. A [`Document`] finds
//! the data set and its pieces in that tree, and the [`arrays`] that its elements declare. Each [`piece`] becomes a
//! mesh only when it is asked for. In a parallel file, each piece names another file.

mod arrays;
mod document;
mod piece;
mod tree;

use std::sync::Arc;

use memchr::memmem;

use self::document::Document;
use crate::error::Result;
use crate::io::read::tools::entry::{FormatEntry, PieceLoader, Reader, Wedges};
use crate::io::read::tools::folder::Member;
use crate::io::read::tools::input::Input;
use crate::io::read::tools::words::first_bytes;
use crate::mesh::Mesh;

pub(in crate::io::read) const FORMAT: FormatEntry = FormatEntry {
    name: "vtk-xml",
    title: "VTK",
    extensions: &["vtu", "vtp", "vts", "vtr", "vti", "pvtu", "pvtp", "pvts", "pvtr", "pvti"],
    reader: Reader::Pieces { recognises, list },
    wedges: Wedges::AsInVtk,
};

/// The root element is looked for in so many bytes.
const HEAD: usize = 1 << 14;

fn recognises(input: &Input) -> bool {
    let start = first_bytes(input.bytes(), HEAD).trim_ascii_start();
    start.starts_with(b"<") && memmem::find(start, b"<VTKFile").is_some()
}

fn list(input: &Input) -> Result<Vec<PieceLoader>> {
    let document = Document::parse(input)?;
    if document.is_parallel { list_piece_files(&document) } else { Ok(list_own_pieces(document)) }
}

fn list_own_pieces(document: Document) -> Vec<PieceLoader> {
    let document = Arc::new(document);
    let mut loaders: Vec<PieceLoader> = Vec::new();
    for index in 0..document.pieces.len() {
        let document = document.clone();
        loaders.push(Box::new(move || piece::read(&document, &document.pieces[index])));
    }
    loaders
}

fn list_piece_files(document: &Document) -> Result<Vec<PieceLoader>> {
    let folder = document.input.folder();
    let mut loaders: Vec<PieceLoader> = Vec::new();
    for piece in &document.pieces {
        let name = piece.attribute("Source").unwrap_or_default();
        if name.is_empty() {
            continue;
        }
        let file = folder.find(name);
        file.announce().map_err(|error| document.error(piece, format!("the piece {error}")))?;
        loaders.push(Box::new(move || read_piece_file(&file)));
    }
    Ok(loaders)
}

/// The mesh in one of the files that a parallel file lists.
fn read_piece_file(file: &Member) -> Result<Mesh<'static>> {
    let document = Document::parse(&file.open()?)?;
    if document.is_parallel {
        return Err(document.input.error("a piece of a parallel file cannot be a parallel file"));
    }
    match document.pieces.as_slice() {
        [only] => piece::read(&document, only),
        several => Mesh::join(several.iter().map(|each| piece::read(&document, each))),
    }
}
