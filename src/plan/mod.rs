//! From a request to the work of a backend.

mod cell_plan;
mod job;
mod request;

pub(crate) use cell_plan::{Plan, size_metric};
pub(crate) use job::{Job, ValuesMut};
pub use request::{Progress, Request};
