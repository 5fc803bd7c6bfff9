//! The shader backend.

mod adapter;
mod batch_buffers;
mod batches;
pub(crate) mod device;
pub(crate) mod kernel;
pub(crate) mod layout;
mod nodes;
mod reduction;
pub(crate) mod source;
pub(crate) mod units;
mod upload;

pub use adapter::{Adapter, adapters};
pub(crate) use batches::Batches;
pub(crate) use device::Gpu;
pub(crate) use nodes::NodeBatches;
pub use source::shader_sources;
