//! The command, run as a user runs it.

#![cfg(feature = "cli")]

#[cfg(feature = "gpu")]
mod bench;
mod catalogue;
mod docs;
mod json;
mod outputs;
mod page;
mod support;
mod terminal;
mod usage;
