//! VTK's legacy and XML formats.
//!
//! The [`legacy`] and [`xml`] parsers only find a file's arrays. An [`array`](mod@array) knows its type of [`scalar`]
//! and where its text or binary [`payload`] lies, and is decoded only if the mesh needs it; raw data is used in place.
//! From the arrays, [`unstructured`] makes a mesh whose cells are listed and [`grid`] one whose cells are implied.
//! Both take ids, blocks and ghosts from the [`attributes`].

mod array;
mod attributes;
mod compression;
mod grid;
pub(super) mod legacy;
pub(in crate::io) mod names;
mod payload;
mod scalar;
mod stream;
mod unstructured;
pub(super) mod xml;

/// The kinds of data set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Unstructured,
    Polygonal,
    Structured,
    Rectilinear,
    Image,
}
