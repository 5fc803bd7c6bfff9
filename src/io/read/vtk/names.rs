//! The names by which the VTK files that meshgauge writes carry what VTK has no place for.

/// The cell array of element ids.
pub(in crate::io) const ELEMENT_ID: &str = "element_id";
/// The cell array of positions in [`BLOCK_NAMES`], or of block numbers where a file has no names.
pub(in crate::io) const BLOCK: &str = "block";
/// A field array of strings.
pub(in crate::io) const BLOCK_NAMES: &str = "block_names";

/// The attribute of the root element that states the order of wedges. Without it, a file of only the inverted
/// elements would read back as valid ones in the legacy order.
pub(in crate::io) const WEDGE_ORDER: &str = "wedge_order";
/// Its value for the order of VTK 9.7.
pub(in crate::io) const CURRENT_WEDGE_ORDER: &str = "current";
