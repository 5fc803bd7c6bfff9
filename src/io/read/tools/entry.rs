//! What a format says of itself.

use super::folder::Folder;
use super::input::Input;
use crate::error::Result;
use crate::mesh::Mesh;

/// All that meshgauge knows of a format.
pub(crate) struct FormatEntry {
    /// The name that `--format` takes, in lower case.
    pub(crate) name: &'static str,
    /// What people call it, for help text.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) title: &'static str,
    /// The usual extensions, in lower case and without the dot.
    pub(crate) extensions: &'static [&'static str],
    pub(crate) reader: Reader,
    pub(crate) wedges: Wedges,
}

/// How a format is recognised and read. Every format may be asked about any input, so `recognises` should be quick.
#[derive(Clone, Copy)]
pub(crate) enum Reader {
    /// The mesh is a file that is read at once.
    Whole { recognises: fn(&Input) -> bool, read: fn(&Input) -> Result<Mesh<'static>> },
    /// The mesh is a file whose pieces are loaded one at a time.
    Pieces { recognises: fn(&Input) -> bool, list: fn(&Input) -> Result<Vec<PieceLoader>> },
    /// The mesh is a folder of one or more pieces. A file with the format's extension stands for the folder it is in.
    #[allow(dead_code, reason = "the list of formats need not have one of each kind")]
    Folder { recognises: fn(&Folder) -> bool, list: fn(&Folder) -> Result<Vec<PieceLoader>> },
}

/// Loads one piece of a mesh, as often as it is called.
pub(crate) type PieceLoader = Box<dyn Fn() -> Result<Mesh<'static>> + Send + Sync>;

/// Whether a format settles the order of a wedge's nodes. If it does not, its reader gives cells with VTK's codes.
#[derive(Clone, Copy)]
pub(crate) enum Wedges {
    /// The format has one order.
    Fixed,
    /// The order depends on the version of VTK. It is guessed over all pieces, with a warning for the legacy one.
    AsInVtk,
    /// Both of VTK's orders are right, so the guess needs no warning.
    EitherOrder,
}
