//! The shader backend.

mod adapter;
mod batches;
mod device;
mod frame;
mod kernel;
mod lane;
mod layout;
mod nodes;
mod reduction;
mod source;
mod upload;

#[cfg(test)]
mod tests;

pub use adapter::{Adapter, adapters};
pub(crate) use batches::Batches;
pub(crate) use device::Gpu;
pub(crate) use nodes::NodeBatches;
pub use source::shader_sources;
