//! Settings for reading, and what they do to a mesh.

use std::fmt;
use std::str::FromStr;

use super::read::Format;
use crate::error::{Error, Result};
use crate::mesh::Mesh;

/// How [`open`](super::open) reads a file, or a [`Source`](super::Source) its mesh.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) wedge_order: WedgeOrder,
    pub(super) reduce_collapsed: bool,
    pub(super) memory_limit: Option<u64>,
    /// Whether the limit is only what the machine has. Such a limit does not permit a few bytes to become a huge grid.
    pub(crate) limit_is_default: bool,
}

impl ReadOptions {
    /// Detects the format and the wedge order, and sets no memory limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file in this format, whatever its content and name suggest.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// The order of the nodes of wedges in VTK formats.
    pub fn wedge_order(mut self, order: WedgeOrder) -> Self {
        self.wedge_order = order;
        self
    }

    /// Reads a hex, wedge or quad whose repeated nodes make it a simpler element as that element.
    pub fn reduce_collapsed(mut self, reduce: bool) -> Self {
        self.reduce_collapsed = reduce;
        self
    }

    /// Refuses a file, or a piece, whose arrays would need more bytes than this. Arrays that are
    /// used straight from the file, as in a raw appended `.vtu`, do not count. Gzipped or UTF-16 bytes
    /// from memory are unpacked in memory, and are held to the limit too.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// Treats a mesh of [VTK cells](crate::mesh::Elements::vtk) in memory as it would be in a file: settles
    /// the order of its wedges, and reduces its collapsed elements or warns of them.
    pub fn apply<'a>(&self, mut mesh: Mesh<'a>) -> Result<Mesh<'a>> {
        match self.wedge_order {
            WedgeOrder::Current => {}
            WedgeOrder::Legacy => mesh.use_legacy_wedges(),
            WedgeOrder::Auto => {
                if mesh.has_only_vtk_cells() && mesh.wedge_balance() < 0 {
                    assume_legacy_wedges(&mut mesh);
                }
            }
        }
        self.treat_collapsed(mesh)
    }

    /// Reduces the collapsed elements of a mesh, or else warns of them.
    pub(super) fn treat_collapsed<'a>(&self, mut mesh: Mesh<'a>) -> Result<Mesh<'a>> {
        if self.reduce_collapsed {
            return mesh.reduce_collapsed();
        }
        mesh.warn_of_collapsed();
        Ok(mesh)
    }
}

/// Takes the wedges of a mesh in the legacy order, and warns that this is a guess.
pub(super) fn assume_legacy_wedges(mesh: &mut Mesh<'_>) {
    mesh.use_legacy_wedges();
    mesh.warn(
        "most wedges are inverted in the node order of VTK 9.7, so all were read in the legacy (mirrored) order; \
         set the wedge order to `current` or `legacy` to choose",
    );
}

/// VTK 9.7 mirrored the node order of its wedges, and files do not say which order they use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum WedgeOrder {
    /// The order in which most wedges are positive, with a warning if that is the legacy one.
    #[default]
    Auto,
    /// The first triangle is counter-clockwise seen from the second, as in VTK 9.7 and Gmsh.
    Current,
    /// The mirror image, as in earlier VTK and in meshio.
    Legacy,
}

impl WedgeOrder {
    /// Every choice.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::Current, Self::Legacy];

    /// `auto`, `current` or `legacy`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Current => "current",
            Self::Legacy => "legacy",
        }
    }
}

impl fmt::Display for WedgeOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for WedgeOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().copied().find(|order| order.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            Error::InvalidRequest(format!("unknown wedge order {name:?}; the orders are auto, current, legacy"))
        })
    }
}
