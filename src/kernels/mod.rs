//! The formulas, for the CPU. `shaders/kernels/` has their twins for the GPU, under the same file and function names.
//!
//! A backend gathers some elements into a [`Chunk`](chunk::Chunk), and [`cell::measure`] fills the chunk's rows with
//! the values that a plan wants. The formulas are written once over a [`Real`](real::Real), which holds one number for
//! each of several elements, so the same code is the scalar reference and the SIMD path. [`bernstein`] bounds the
//! Jacobian determinant over whole elements, and [`node`] measures the cells round a node.
//!
//! Two rules hold for everything that is generic over a `Real`:
//!
//! - The order of the operations decides the last bit of a value, and released values keep their bits.
//! - SIMD instructions are enabled for one function, into which all the rest must be inlined. So functions are marked
//!   `inline(always)`, and [`each!`](each::each) stands where a closure or an iterator would. Small functions are
//!   inlined only in optimised builds, since their temporaries would otherwise overflow the stack.

pub(crate) mod bernstein;
pub(crate) mod cell;
pub(crate) mod chunk;
mod each;
mod math;
pub(crate) mod node;
pub(crate) mod real;
mod vector;
#[cfg(feature = "gpu")]
pub(crate) mod wgsl;
