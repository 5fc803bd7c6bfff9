//! VTK's legacy and XML formats. Each parser only finds a file's arrays; `dataset` decodes the few
//! that make the mesh.

mod array;
mod attributes;
mod dataset;
mod grid;
pub(super) mod legacy;
mod payload;
mod scalar;
pub(super) mod xml;
mod xml_tree;

/// The kinds of data set.
#[derive(Clone, Copy)]
enum Kind {
    Unstructured,
    Polygonal,
    Structured,
    Rectilinear,
    Image,
}
