//! The reports for people, and what they have in common.
//!
//! [`terminal`] and [`html`] show the same things, so neither decides what to say. A `Verdict` says whether the mesh is
//! fit, and each `Finding` lists elements that a reader should look at. An `Axis` places a metric's values on a chart,
//! and `bars` sums its histogram into a few bars along it. [`words`] spells numbers and ranges, and [`table`] sets
//! columns for a terminal; the other commands and the viewer use those two as well.

mod axis;
mod bars;
mod findings;
pub(crate) mod html;
pub(crate) mod table;
pub(crate) mod terminal;
mod verdict;
pub(crate) mod words;
