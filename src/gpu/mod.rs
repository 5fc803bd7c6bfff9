//! The shader backend.

mod adapter;
mod batches;
pub(crate) mod device;
pub(crate) mod frame;
pub(crate) mod kernel;
mod lane;
pub(crate) mod layout;
mod nodes;
mod reduction;
pub(crate) mod source;
mod upload;

#[cfg(test)]
mod tests;

pub use adapter::{Adapter, adapters};
pub(crate) use batches::Batches;
pub(crate) use device::Gpu;
pub(crate) use nodes::NodeBatches;
pub use source::shader_sources;
