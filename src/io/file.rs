//! An open mesh file, and what is done to every mesh after its reader.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use super::options::{ReadOptions, WedgeOrder, assume_legacy_wedges};
use super::read::Format;
use super::read::tools::context::ReadContext;
use super::read::tools::entry::{PieceLoader, Reader, Wedges};
use super::read::tools::folder::Folder;
use super::read::tools::input::Input;
use super::storage::{PathKind, Storage};
use crate::error::{Error, Result};
use crate::mesh::{Family, Mesh, Pieces};

/// A mesh file whose pieces can be loaded one at a time. Most files have one piece.
pub struct MeshFile {
    format: Format,
    files: Vec<PathBuf>,
    contents: Contents,
}

/// A single piece is kept, and several are loaded when they are asked for.
enum Contents {
    Whole(Box<Mesh<'static>>),
    Pieces(LazyPieces),
}

impl MeshFile {
    pub(super) fn open(storage: &Storage, path: &Path, options: &ReadOptions) -> Result<Self> {
        let context = ReadContext::new(storage, path, options);
        let Listing { format, loaders } = Listing::of(&context, storage, path)?;
        let first = first_measurable(&context, &loaders)?;
        let files = context.files();
        let pieces = LazyPieces {
            context,
            loaders,
            preloaded: Mutex::new(Some(first)),
            wedges: format.entry().wedges,
            most_wedges_are_legacy: OnceLock::new(),
        };
        let contents = if pieces.loaders.len() == 1 {
            Contents::Whole(Box::new(pieces.load(0)?))
        } else {
            Contents::Pieces(pieces)
        };
        Ok(Self { format, files, contents })
    }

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
            Contents::Pieces(pieces) => pieces.loaders.len(),
        }
    }

    /// Loads a piece, which may be empty if there are several.
    pub fn piece(&self, index: usize) -> Result<Mesh<'static>> {
        if index >= self.piece_count() {
            return Err(Error::InvalidRequest(format!("there is no piece {index} among {}", self.piece_count())));
        }
        match &self.contents {
            Contents::Whole(mesh) => Ok(Mesh::clone(mesh)),
            Contents::Pieces(pieces) => pieces.load(index),
        }
    }

    /// All pieces as one mesh. Nodes that pieces share are not merged.
    pub fn into_mesh(self) -> Result<Mesh<'static>> {
        match self.contents {
            Contents::Whole(mesh) => Ok(*mesh),
            Contents::Pieces(pieces) => {
                let meshes = (0..pieces.loaders.len()).map(|index| pieces.load(index));
                Mesh::join(meshes).map_err(|error| pieces.context.blame(error))
            }
        }
    }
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

/// The format of a file or folder, and its pieces.
struct Listing {
    format: Format,
    loaders: Vec<PieceLoader>,
}

impl Listing {
    fn of(context: &Arc<ReadContext>, storage: &Storage, path: &Path) -> Result<Self> {
        if storage.kind(path).is_ok_and(|kind| kind == PathKind::Folder) {
            let folder = Folder::new(context, path);
            if let Some(format) = Format::of_folder(&folder)
                && let Reader::Folder { list, .. } = format.entry().reader
            {
                return Ok(Self { format, loaders: list(&folder)? });
            }
        }
        // Any other folder, and a path that leads nowhere, get their error from the attempt to load them.
        let input = Input::load(context, path)?;
        let format = Format::of_file(&input)?;
        let loaders: Vec<PieceLoader> = match format.entry().reader {
            Reader::Whole { read, .. } => vec![Box::new(move || read(&input))],
            Reader::Pieces { list, .. } => list(&input)?,
            Reader::Folder { list, .. } => list(&input.folder())?,
        };
        Ok(Self { format, loaders })
    }
}

/// A piece as its reader gave it.
struct LoadedPiece {
    index: usize,
    mesh: Box<Mesh<'static>>,
}

/// The first piece that has something to measure, or else an error that says what the file does hold.
fn first_measurable(context: &ReadContext, loaders: &[PieceLoader]) -> Result<LoadedPiece> {
    let mut nodes = 0;
    let mut cells_by_kind = BTreeMap::new();
    for (index, load) in loaders.iter().enumerate() {
        let mesh = load().map_err(|error| context.blame(error))?;
        if mesh.element_types().next().is_some() {
            return Ok(LoadedPiece { index, mesh: Box::new(mesh) });
        }
        nodes += mesh.node_count();
        for (kind, count) in mesh.skipped().chain([("ghost", mesh.ghost_count())]) {
            if count > 0 {
                *cells_by_kind.entry(kind).or_insert(0) += count;
            }
        }
    }
    let counts: Vec<_> = cells_by_kind.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    let cells = if counts.is_empty() {
        "no cells: it may be cut".into()
    } else {
        format!("only these cells: {}", counts.join(", "))
    };
    Err(context.error(format!("no element can be measured; the file holds {nodes} nodes and {cells}")))
}

/// Loads pieces on demand, and applies the [`ReadOptions`] to each.
struct LazyPieces {
    context: Arc<ReadContext>,
    loaders: Vec<PieceLoader>,
    /// The piece that opening had to load, until it is asked for.
    preloaded: Mutex<Option<LoadedPiece>>,
    wedges: Wedges,
    most_wedges_are_legacy: OnceLock<bool>,
}

impl LazyPieces {
    fn load(&self, index: usize) -> Result<Mesh<'static>> {
        self.load_and_treat(index).map_err(|error| self.context.blame(error))
    }

    fn load_and_treat(&self, index: usize) -> Result<Mesh<'static>> {
        let mut mesh = match self.take_preloaded(index) {
            Some(piece) => *piece.mesh,
            None => self.loaders[index]()?,
        };
        self.settle_wedges(&mut mesh, index)?;
        self.context.options().treat_collapsed(mesh)
    }

    fn take_preloaded(&self, index: usize) -> Option<LoadedPiece> {
        self.preloaded.lock().ok()?.take_if(|piece| piece.index == index)
    }

    /// Decides in which of VTK's two orders the wedges of a piece are, if the format leaves that open.
    fn settle_wedges(&self, mesh: &mut Mesh<'static>, index: usize) -> Result<()> {
        if mesh.count(Family::Wedge) == 0 {
            return Ok(());
        }
        match (self.wedges, self.context.wedge_order()) {
            (Wedges::Fixed, _) | (_, WedgeOrder::Current) => {}
            (_, WedgeOrder::Legacy) => mesh.use_legacy_wedges(),
            (Wedges::EitherOrder, WedgeOrder::Auto) => {
                if mesh.wedge_balance() < 0 {
                    mesh.use_legacy_wedges();
                }
            }
            (Wedges::AsInVtk, WedgeOrder::Auto) => {
                if self.most_wedges_are_legacy(mesh, index)? {
                    assume_legacy_wedges(mesh);
                }
            }
        }
        Ok(())
    }

    /// Counts over all pieces, once, and only when a wedge turns up. `mesh` is the piece at `index`.
    fn most_wedges_are_legacy(&self, mesh: &Mesh<'_>, index: usize) -> Result<bool> {
        if let Some(&is_legacy) = self.most_wedges_are_legacy.get() {
            return Ok(is_legacy);
        }
        // The count is made outside the lock, since a thread that waits for parallel work may pick up another piece.
        let mut balance = mesh.wedge_balance();
        for (other, load) in self.loaders.iter().enumerate() {
            if other != index {
                balance += load()?.wedge_balance();
            }
        }
        Ok(*self.most_wedges_are_legacy.get_or_init(|| balance < 0))
    }
}
