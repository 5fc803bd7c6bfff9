//! What runs the kernels over a mesh.
//!
//! Each backend takes a [`Job`](crate::plan::Job) and a range of its cells, and returns their
//! [statistics](crate::stats::PartialSummary), with each element's values if there is a place for them. [`cpu`] is
//! also the reference, and measures whatever the shaders of `gpu` cannot vouch for. The two know nothing of each other:
//! `evaluate` joins them, as the caller's [`Backend`] and [`Precision`] say.

mod accumulator;
mod choice;
pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
mod threads;

use std::ops::Range;

pub use choice::{Backend, Precision};
pub(crate) use threads::Threads;

/// Cuts a range into consecutive ones of a length, of which the last may be shorter.
pub(crate) fn split(range: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(len).map(move |start| start..range.end.min(start + len))
}
