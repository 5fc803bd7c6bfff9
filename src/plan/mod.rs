//! From what a caller asks for to what a backend does.
//!
//! A [`Request`] names metrics, requirements and parameters. With a survey of the mesh it becomes a [`Plan`] for each
//! family, and a [`NodePlan`] if metrics of nodes are wanted: plain data, limits included, from which every backend
//! works. A [`Job`] or a [`NodeJob`] joins plans to a piece of the mesh, and [`ValuesMut`] is where a backend puts each
//! element's results.

mod cell_plan;
mod job;
mod node_plan;
mod request;
mod values_mut;

pub(crate) use cell_plan::{Means, Plan, size_metric};
pub(crate) use job::{Job, NodeJob};
pub(crate) use node_plan::NodePlan;
pub use request::{Progress, Request};
pub(crate) use values_mut::ValuesMut;
