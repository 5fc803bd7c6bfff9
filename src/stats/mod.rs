//! Summaries that merge, so that batches, threads, files and machines all combine the same way.
//!
//! A [`MetricSummary`] holds the statistics of one metric, whatever its domain: [`Moments`], the bins of a fixed
//! [`Scale`], and a [`WorstList`]. A [`MetricAccumulator`] makes one from rows of values, with a [`Shortlist`] to find
//! the worst. Those of cells are grouped in a [`FamilySummary`], and those of faces or nodes in a [`DomainSummary`].
//! Backends return a [`PartialSummary`] for the part of a mesh that they were given; the merged parts become the
//! [`Summary`] of a piece, and the pieces' summaries merge in turn. A [`Survey`] is what must be known of the whole
//! mesh beforehand. Both can be stored, and whatever is read back is checked first, so that all other code can trust
//! their figures.

mod accumulator;
mod caveats;
mod domain;
mod family;
mod histogram;
mod metric;
mod moments;
mod outcome;
mod parameters;
mod partial;
mod scale;
mod shortlist;
mod stored;
mod summary;
mod survey;
mod worst;

pub(crate) use accumulator::MetricAccumulator;
pub(crate) use domain::{DomainAccumulator, DomainSummary};
pub(crate) use family::StatusCounts;
pub use family::{BlockSummary, FamilySummary};
pub use histogram::Histogram;
pub use metric::MetricSummary;
pub(crate) use moments::Moments;
pub use outcome::Outcome;
pub(crate) use parameters::{Parameters, TmopParameters};
pub(crate) use partial::PartialSummary;
pub(crate) use scale::Scale;
pub(crate) use shortlist::Shortlist;
pub use summary::Summary;
pub use survey::Survey;
pub use worst::RankedElement;
pub(crate) use worst::{Ranking, WorstList};
