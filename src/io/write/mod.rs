//! Writes meshes and per-element results.
//!
//! Elements are gathered a [`chunk`] at a time, with their ids and blocks, so that memory does not grow with the mesh.
//! A [`ValuesWriter`] keeps those that its [`criteria`] select and hands them to a [`csv`] table or a [`vtu`] file.
//! The arrays of a `.vtu` grow side by side but are stored one after another, so they wait in a [`spool`].
//! Every file is an [`OutputFile`], which appears whole or not at all.

pub(crate) mod chunk;
pub(crate) mod criteria;
mod csv;
mod mesh;
mod output_file;
mod spool;
mod values;
mod vtu;

pub use self::mesh::write_vtu;
pub use self::output_file::OutputFile;
pub use self::values::ValuesWriter;
