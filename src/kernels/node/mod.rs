//! The formulas of nodes.

pub(crate) mod truncation;

/// The values of a node, in the order of [`Definition::nodal`]; NaN where they are undefined.
pub(crate) type NodeValues = [f64; 4];
