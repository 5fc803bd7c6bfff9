//! What the readers have in common.
//!
//! A format describes itself in an [`entry`]. Its reader is given an [`input`], the unpacked bytes of one file, or a
//! [`folder`], which opens other files. Both work alike on the disk and in memory, and share one [`context`]. The
//! reader walks the bytes with a [`text`] scanner or a [`binary`] cursor, whose errors name the line or the byte, and
//! puts what it finds in a [`parsed_mesh`], which keeps to the memory limit. Large files are split into chunks and
//! parsed in [`parallel`].
//!
//! The rest are aids: [`words`] and [`lines`] take text apart, [`cells`] tells what a list of nodes is, [`node_ids`]
//! finds nodes by the file's numbers, and solver decks need [`includes`] and the local systems of [`placement`].

pub(in crate::io) mod binary;
pub(in crate::io) mod cells;
pub(in crate::io) mod context;
pub(in crate::io) mod entry;
pub(in crate::io) mod folder;
pub(in crate::io) mod includes;
pub(in crate::io) mod input;
pub(in crate::io) mod lines;
pub(in crate::io) mod node_ids;
mod pages;
pub(in crate::io) mod parallel;
pub(in crate::io) mod parsed_mesh;
pub(in crate::io) mod placement;
pub(in crate::io) mod text;
pub(in crate::io) mod unpack;
pub(in crate::io) mod words;
