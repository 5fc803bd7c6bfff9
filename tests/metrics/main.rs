//! The metrics, the status and the statistics, on every backend, against values from outside.

mod catalogue;
mod degenerate;
mod differences;
mod elements;
mod invariance;
mod papers;
mod pieces;
mod statistics;
mod status;
mod stored;
mod support;
mod tables;
mod validity;
