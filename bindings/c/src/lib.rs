//! The functions that `include/meshgauge.h` and `include/verdict.h` declare.
//!
//! Each is `unsafe` for one reason: its pointers must be null, or what the header says they are.
//! A handle is a `Box`, so it arrives as an optional reference or box and needs no `unsafe` block.

mod boundary;
mod evaluate;
mod mesh;
mod summary;
mod verdict;
