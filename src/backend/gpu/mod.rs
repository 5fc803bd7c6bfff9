//! The shader backend.
//!
//! An [`Adapter`] is opened, or a host's device borrowed, as a [`Gpu`], which turns each `Shader` into `Pipelines` once.
//! A [`GpuRun`] holds the device for one evaluation, with the buffers that its batches reuse, and a [`Schedule`] says
//! how its commands are submitted and awaited. The host only hands over bytes: nodes go up once, page by page, into a
//! `NodeStore`, where a shader converts them, and each batch's `Inputs` add the node numbers of its elements. A
//! `CompiledKernel` writes a row of values for each metric, one pass counts the failures of requirements, and a
//! `Reduction` turns the rows into statistics. Only those come back, with a bit for each element that the CPU must
//! recheck. [`Batches`] keeps that going for a job, and its `Gathering` adds up what arrives. [`SurveyBatches`] and
//! [`NodeBatches`] do the like for mean sizes and for the metrics of nodes. The resident mesh builds on the same
//! kernels and pipelines.

mod adapter;
mod batch_buffers;
mod batches;
mod budget;
pub(crate) mod buffers;
#[cfg(feature = "cli")]
mod bus;
mod clock;
mod column;
pub(crate) mod device;
mod faults;
mod gathering;
mod inputs;
pub(crate) mod kernel;
pub(crate) mod layout;
mod node_store;
mod nodes;
mod pages;
pub(crate) mod pipelines;
mod reduction;
mod results;
mod run;
pub(crate) mod schedule;
pub(crate) mod shader;
mod survey;
mod tally;
mod terms;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod units;
mod window;

pub use adapter::{Adapter, adapters};
pub(crate) use adapter::{AdapterKind, find_adapters, may_have_hardware};
pub(crate) use batches::{Batches, JobKernels};
#[cfg(feature = "cli")]
pub(crate) use bus::BusSpeeds;
pub(crate) use device::Gpu;
pub(crate) use nodes::NodeBatches;
pub(crate) use run::{GpuRun, Traffic};
pub(crate) use schedule::Schedule;
pub use shader::shader_sources;
pub(crate) use survey::SurveyBatches;
