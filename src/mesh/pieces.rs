//! Meshes that come in pieces.

use std::borrow::Cow;

use super::Mesh;
use crate::error::{Error, Result};

/// A mesh as pieces that are evaluated one at a time, so that only one need be in memory. Indices
/// go on from piece to piece. A [`Mesh`] is one piece.
pub trait Pieces {
    /// The number of pieces.
    fn piece_count(&self) -> usize;

    /// Lends or loads a piece. It is asked for twice where mean sizes or an orientation are needed.
    fn load_piece(&self, piece: usize) -> Result<Cow<'_, Mesh<'_>>>;
}

impl Pieces for Mesh<'_> {
    fn piece_count(&self) -> usize {
        1
    }

    fn load_piece(&self, piece: usize) -> Result<Cow<'_, Mesh<'_>>> {
        std::slice::from_ref(self).load_piece(piece)
    }
}

impl Pieces for [Mesh<'_>] {
    fn piece_count(&self) -> usize {
        self.len()
    }

    fn load_piece(&self, piece: usize) -> Result<Cow<'_, Mesh<'_>>> {
        self.get(piece).map(Cow::Borrowed).ok_or_else(|| Error::InvalidRequest(format!("there is no piece {piece}")))
    }
}
