//! Generated meshes, measures of a whole mesh, and the examples' experiments.

mod generate;
mod support;
