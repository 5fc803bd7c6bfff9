//! The reports for people, and what they have in common.

mod bars;
mod findings;
pub(crate) mod html;
pub(crate) mod table;
pub(crate) mod terminal;
mod verdict;
pub(crate) mod words;
