//! The shader backend.
//!
//! An [`Adapter`] is opened, or a host's device borrowed, as a [`Gpu`], which turns each `Shader` into `Pipelines` once.
//! [`Batches`] runs a job on it. It sorts the cells into batches of one element type, and each batch takes a set of
//! `BatchBuffers`: its nodes go up in `MeshUnits`, a `CompiledKernel` writes a row of values for each metric, one pass
//! counts the failures of requirements, and a `Reduction` turns the rows into statistics. Only those come back, with a
//! bit for each element that the CPU must recheck, unless the caller wants the values. [`NodeBatches`] does the like
//! for the metrics of nodes. The resident mesh builds on the same kernels and pipelines.

mod adapter;
mod batch_buffers;
mod batches;
pub(crate) mod buffers;
mod column;
pub(crate) mod device;
mod faults;
mod gathering;
pub(crate) mod kernel;
pub(crate) mod layout;
mod nodes;
pub(crate) mod pipelines;
mod reduction;
pub(crate) mod shader;
mod terms;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod units;
mod upload;

pub use adapter::{Adapter, adapters};
pub(crate) use batches::Batches;
pub(crate) use device::Gpu;
pub(crate) use nodes::NodeBatches;
pub use shader::shader_sources;
