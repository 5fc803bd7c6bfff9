//! The table of formats, and how a file's format is found.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::file::Piece;
use super::input::Input;
use super::{abaqus, exodus, gmsh, medit, nastran, obj, off, ply, stl, su2, vtk};
use crate::error::{Error, Result};
use crate::mesh::Mesh;

/// A format that can be read. Each may also be gzipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// VTK's legacy `.vtk`.
    Vtk,
    /// VTK's XML formats: `.vtu`, `.vtp`, `.vts`, `.vtr`, `.vti`, and their parallel forms such as `.pvtu`.
    VtkXml,
    /// Gmsh's `.msh`.
    Gmsh,
    /// Exodus II.
    Exodus,
    /// Abaqus and CalculiX `.inp`.
    Abaqus,
    /// Nastran bulk data.
    Nastran,
    /// Medit's `.mesh` and `.meshb`.
    Medit,
    /// SU2's `.su2`.
    Su2,
    /// STL.
    Stl,
    /// Wavefront OBJ.
    Obj,
    /// Stanford PLY.
    Ply,
    /// The Object File Format.
    Off,
}

pub(super) enum Reader {
    Whole(fn(&Input) -> Result<Mesh<'static>>),
    /// For formats whose pieces are loaded one at a time.
    Pieces(fn(&Input) -> Result<Vec<Piece>>),
}

pub(super) struct Row {
    pub(super) format: Format,
    name: &'static str,
    /// In lower case, without the dot.
    extensions: &'static [&'static str],
    /// Whether a file, given whole and unpacked, is in this format. It should look only at the start.
    recognises: fn(&[u8]) -> bool,
    pub(super) reader: Reader,
}

/// Formats with a sure signature come first, since the first row to recognise a file takes it.
#[rustfmt::skip]
static ROWS: &[Row] = &[
    Row { format: Format::Vtk, name: "vtk", extensions: &["vtk"],
          recognises: vtk::legacy::recognises, reader: Reader::Whole(vtk::legacy::read) },
    Row { format: Format::VtkXml, name: "vtk-xml", extensions: vtk::xml::EXTENSIONS,
          recognises: vtk::xml::recognises, reader: Reader::Pieces(vtk::xml::pieces) },
    Row { format: Format::Gmsh, name: "gmsh", extensions: &["msh"],
          recognises: gmsh::recognises, reader: Reader::Whole(gmsh::read) },
    Row { format: Format::Exodus, name: "exodus", extensions: &["exo", "e", "g", "gen", "ex2", "exii", "exoii"],
          recognises: exodus::recognises, reader: Reader::Whole(exodus::read) },
    Row { format: Format::Medit, name: "medit", extensions: &["mesh", "meshb"],
          recognises: medit::recognises, reader: Reader::Whole(medit::read) },
    Row { format: Format::Ply, name: "ply", extensions: &["ply"],
          recognises: ply::recognises, reader: Reader::Whole(ply::read) },
    Row { format: Format::Stl, name: "stl", extensions: &["stl"],
          recognises: stl::recognises, reader: Reader::Whole(stl::read) },
    Row { format: Format::Off, name: "off", extensions: &["off"],
          recognises: off::recognises, reader: Reader::Whole(off::read) },
    Row { format: Format::Su2, name: "su2", extensions: &["su2"],
          recognises: su2::recognises, reader: Reader::Whole(su2::read) },
    Row { format: Format::Abaqus, name: "abaqus", extensions: &["inp"],
          recognises: abaqus::recognises, reader: Reader::Whole(abaqus::read) },
    Row { format: Format::Obj, name: "obj", extensions: &["obj"],
          recognises: obj::recognises, reader: Reader::Whole(obj::read) },
    Row { format: Format::Nastran, name: "nastran", extensions: &["bdf", "nas", "dat", "blk", "bulk", "fem"],
          recognises: nastran::recognises, reader: Reader::Whole(nastran::read) },
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        ROWS.iter().map(|row| row.format)
    }

    /// The name that `parse` takes, such as `gmsh`. It takes the extensions too.
    pub fn name(self) -> &'static str {
        self.row().map_or("", |row| row.name)
    }

    /// The usual extensions, in lower case and without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        self.row().map_or(&[], |row| row.extensions)
    }

    fn row(self) -> Option<&'static Row> {
        ROWS.iter().find(|row| row.format == self)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.trim_start_matches('.').to_ascii_lowercase();
        let row = ROWS.iter().find(|row| row.name == lower || row.extensions.contains(&lower.as_str()));
        row.map(|row| row.format)
            .ok_or_else(|| Error::InvalidRequest(format!("unknown format {name:?}; the formats are {}", names())))
    }
}

fn names() -> String {
    Format::all().map(Format::name).collect::<Vec<_>>().join(", ")
}

/// The format that was asked for, else that of the content, else that of the extension.
pub(super) fn detect(input: &Input) -> Result<&'static Row> {
    let asked = input.options().format.and_then(Format::row);
    let named = extension(input.path()).and_then(|end| ROWS.iter().find(|row| row.extensions.contains(&end.as_str())));
    // Where the content could be either of two formats, the extension decides.
    let recognised = || named.into_iter().chain(ROWS).find(|row| (row.recognises)(input.bytes()));
    asked.or_else(recognised).or(named).ok_or_else(|| {
        input.error(format!("neither the content nor the extension is that of a known mesh format ({})", names()))
    })
}

/// The extension in lower case, looking through `.gz`.
fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    Some(name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.into())
}
