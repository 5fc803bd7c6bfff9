//! The metrics, the status and the statistics, on every backend, against values from outside.

mod support;
mod tables;
