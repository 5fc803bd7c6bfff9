//! The catalogue of metrics, and the choice among them.
//!
//! A [`Metric`] is a name, declared by one entry of `catalogue.rs`. Its [`Domain`] says whether it has a value for
//! each cell, face or node. A metric of cells differs from family to family, so its ranges and ideal value belong to a
//! [`Definition`]: the metric for one [`Subject`], which is a family, the faces or the nodes. A [`MetricSet`] chooses
//! definitions, with a [`MetricMask`] for each subject. A [`Requirement`] is a user's condition on a metric or on the
//! elements' [`Status`]; backends see it as a [`Limit`]. [`Tmop`] holds the parameters of the TMOP metrics.

mod catalogue;
mod definition;
mod domain;
mod entry;
mod limit;
mod mask;
mod name;
mod ranges;
mod requirement;
mod set;
mod status;
mod tmop;

pub use catalogue::Metric;
pub use definition::{Better, Definition, Source, Unit};
pub use domain::Domain;
pub(crate) use domain::Subject;
pub(crate) use limit::{Interval, Limit};
pub(crate) use mask::MetricMask;
pub use requirement::Requirement;
pub use set::MetricSet;
pub use status::Status;
pub use tmop::{Aggregate, Samples, Target, Tmop};
pub(crate) use tmop::{Recipe, Shape, Weights};

/// The value of a metric that grows without bound on a degenerate or inverted element. The few
/// that fall without bound get its negative. Lengths, areas and volumes are never unbounded.
pub const UNBOUNDED: f64 = 1e30;
