//! Summaries that merge, so that batches, threads, files and machines all combine the same way.

mod accumulator;
mod family;
mod histogram;
mod metric;
mod moments;
mod stored;
mod summary;
mod survey;
mod worst;

pub(crate) use accumulator::MetricAccumulator;
pub use family::{BlockSummary, FamilySummary};
pub use histogram::Histogram;
pub(crate) use histogram::Scale;
pub use metric::MetricSummary;
pub(crate) use moments::Moments;
pub(crate) use summary::PartialSummary;
pub use summary::{Outcome, Summary};
pub use survey::Survey;
pub use worst::RankedElement;
pub(crate) use worst::{Ranking, WorstList};
