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

pub(super) use attributes::{BLOCK, BLOCK_NAMES, ELEMENT_ID};

/// The attribute by which meshgauge's own files state their wedge order. Without it, a file of only the
/// inverted elements would read back as valid ones in the legacy order.
pub(super) const CURRENT_WEDGES: (&str, &str) = ("wedge_order", "current");

/// The kinds of data set.
#[derive(Clone, Copy)]
enum Kind {
    Unstructured,
    Polygonal,
    Structured,
    Rectilinear,
    Image,
}
