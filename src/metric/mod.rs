//! The catalogue of metrics, and the choice among them.

mod catalogue;
mod definition;
mod name;
mod requirement;
mod set;
mod status;
mod tmop;

pub(crate) use definition::F64_SLACK;
pub use definition::{Better, Definition, Source, Unit};
pub use name::Metric;
pub(crate) use requirement::Limit;
pub use requirement::Requirement;
pub use set::MetricSet;
pub use status::Status;
pub use tmop::{Aggregate, Samples, Target, Tmop};
pub(crate) use tmop::{Recipe, Shape};

/// The value of a metric that grows without bound on a degenerate or inverted element. The few
/// that fall without bound get its negative. Lengths, areas and volumes are never unbounded.
pub const UNBOUNDED: f64 = 1e30;
