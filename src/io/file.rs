//! An open mesh file, and what is done to every mesh after its reader.

use crate::mesh::Pieces;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use super::format::Reader;
use super::input::Input;
use super::{Format, ReadOptions, WedgeOrder, format};
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh};

/// Loads one piece of a file.
pub(super) type Piece = Box<dyn Fn() -> Result<Mesh<'static>> + Send + Sync>;

/// A mesh file whose pieces can be loaded one at a time. Most files have one piece.
pub struct MeshFile {
    input: Input,
    format: Format,
    files: Vec<PathBuf>,
    contents: Contents,
    legacy_wedges: OnceLock<bool>,
}

enum Contents {
    Whole(Box<Mesh<'static>>),
    /// With the piece that `open` had to load, until it is asked for.
    Pieces(Vec<Piece>, Mutex<Option<(usize, Box<Mesh<'static>>)>>),
}

/// Opens a mesh file. A file of one piece is read and checked here; so is the first of several.
///
/// Files are mapped into memory, and must not be changed while the file or a mesh from it is in use.
pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<MeshFile> {
    let input = Input::open(path.as_ref(), options)?;
    if input.bytes().trim_ascii_start().is_empty() {
        return Err(input.error("the file is empty"));
    }
    let row = format::detect(&input)?;
    let pieces: Vec<Piece> = match row.reader {
        Reader::Whole(read) => {
            let input = input.clone();
            vec![Box::new(move || read(&input))]
        }
        Reader::Pieces(list) => list(&input)?,
    };
    let (index, first) = first_measurable(&input, &pieces)?;
    let mut file = MeshFile {
        format: row.format,
        files: input.files(),
        input,
        contents: Contents::Pieces(pieces, Mutex::new(Some((index, Box::new(first))))),
        legacy_wedges: OnceLock::new(),
    };
    if file.piece_count() == 1 {
        file.contents = Contents::Whole(Box::new(file.piece(0)?));
    }
    Ok(file)
}

/// The first piece that has something to measure.
fn first_measurable(input: &Input, pieces: &[Piece]) -> Result<(usize, Mesh<'static>)> {
    let (mut nodes, mut cells) = (0, BTreeMap::new());
    for (index, load) in pieces.iter().enumerate() {
        let mesh = load().map_err(|error| input.blame(error))?;
        if mesh.element_types().next().is_some() {
            return Ok((index, mesh));
        }
        nodes += mesh.node_count();
        for (kind, count) in mesh.skipped().chain([("ghost", mesh.ghost_count())]).filter(|&(_, count)| count > 0) {
            *cells.entry(kind).or_insert(0) += count;
        }
    }
    let cells: Vec<_> = cells.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    let cells = if cells.is_empty() {
        "no cells: it may be cut".into()
    } else {
        format!("only these cells: {}", cells.join(", "))
    };
    Err(input.error(format!("no element can be measured; the file holds {nodes} nodes and {cells}")))
}

impl MeshFile {
    /// The format in which the file was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The file itself, then all that it includes or has as pieces: those that no output may replace.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The number of pieces, at least 1.
    pub fn piece_count(&self) -> usize {
        match &self.contents {
            Contents::Whole(_) => 1,
            Contents::Pieces(pieces, _) => pieces.len(),
        }
    }

    /// Loads a piece, which may be empty if there are several.
    pub fn piece(&self, index: usize) -> Result<Mesh<'static>> {
        match &self.contents {
            _ if index >= self.piece_count() => {
                Err(Error::InvalidRequest(format!("there is no piece {index} among {}", self.piece_count())))
            }
            Contents::Whole(mesh) => Ok((**mesh).clone()),
            Contents::Pieces(pieces, loaded) => {
                let loaded = loaded.lock().ok().and_then(|mut loaded| loaded.take_if(|(at, _)| *at == index));
                let mesh = loaded.map_or_else(&pieces[index], |(_, mesh)| Ok(*mesh));
                mesh.and_then(|mesh| self.after_reading(mesh, index, pieces)).map_err(|error| self.input.blame(error))
            }
        }
    }

    /// All pieces as one mesh. Nodes that pieces share are not merged.
    pub fn into_mesh(self) -> Result<Mesh<'static>> {
        match self.contents {
            Contents::Whole(mesh) => Ok(*mesh),
            Contents::Pieces(..) => Mesh::join((0..self.piece_count()).map(|index| self.piece(index)))
                .map_err(|error| self.input.blame(error)),
        }
    }

    fn after_reading(&self, mut mesh: Mesh<'static>, index: usize, pieces: &[Piece]) -> Result<Mesh<'static>> {
        if matches!(self.format, Format::Vtk | Format::VtkXml | Format::Su2) && mesh.count(Family::Wedge) > 0 {
            match self.input.wedge_order() {
                WedgeOrder::Legacy => mesh.use_legacy_wedges(),
                // SU2 takes either order.
                WedgeOrder::Auto if self.format == Format::Su2 && mesh.wedge_balance() < 0 => mesh.use_legacy_wedges(),
                WedgeOrder::Auto if self.most_wedges_are_legacy(&mesh, index, pieces)? => {
                    guess_legacy_wedges(&mut mesh);
                }
                WedgeOrder::Auto | WedgeOrder::Current => {}
            }
        }
        self.input.options().treat_collapsed(mesh)
    }

    /// Counts over all pieces, once, and only when a wedge turns up.
    fn most_wedges_are_legacy(&self, mesh: &Mesh<'_>, index: usize, pieces: &[Piece]) -> Result<bool> {
        if let Some(&legacy) = self.legacy_wedges.get() {
            return Ok(legacy);
        }
        // Counted outside the lock: a thread that waits for parallel work may pick up another piece.
        let mut balance = mesh.wedge_balance();
        for (_, load) in pieces.iter().enumerate().filter(|&(other, _)| other != index) {
            balance += load()?.wedge_balance();
        }
        Ok(*self.legacy_wedges.get_or_init(|| balance < 0))
    }
}

impl ReadOptions {
    /// Treats a mesh of [VTK cells](crate::mesh::Elements::vtk) in memory as it would be in a file: settles
    /// the order of its wedges, and reduces its collapsed elements or warns of them.
    pub fn apply<'a>(&self, mut mesh: Mesh<'a>) -> Result<Mesh<'a>> {
        match self.wedge_order {
            WedgeOrder::Legacy => mesh.use_legacy_wedges(),
            WedgeOrder::Auto if mesh.has_only_vtk_cells() && mesh.wedge_balance() < 0 => guess_legacy_wedges(&mut mesh),
            WedgeOrder::Auto | WedgeOrder::Current => {}
        }
        self.treat_collapsed(mesh)
    }

    fn treat_collapsed<'a>(&self, mut mesh: Mesh<'a>) -> Result<Mesh<'a>> {
        if self.reduce_collapsed {
            return mesh.reduce_collapsed();
        }
        mesh.warn_of_collapsed();
        Ok(mesh)
    }
}

fn guess_legacy_wedges(mesh: &mut Mesh<'_>) {
    mesh.use_legacy_wedges();
    mesh.warn(
        "most wedges are inverted in the node order of VTK 9.7, so all were read in the legacy (mirrored) order; \
         set the wedge order to `current` or `legacy` to choose",
    );
}

impl fmt::Debug for MeshFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MeshFile").field("format", &self.format).field("files", &self.files).finish_non_exhaustive()
    }
}

impl Pieces for MeshFile {
    fn piece_count(&self) -> usize {
        self.piece_count()
    }

    fn load_piece(&self, piece: usize) -> Result<Cow<'_, Mesh<'_>>> {
        self.piece(piece).map(Cow::Owned)
    }
}
