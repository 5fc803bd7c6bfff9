//! Generated meshes, measures of a whole mesh, and the examples' experiments.

#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "analysis")]
mod examples;
mod generate;
#[cfg(feature = "analysis")]
mod stiffness;
mod support;
mod truncation;
