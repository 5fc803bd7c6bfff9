//! The structures that the shaders in `shaders/live` read and write. Each has the name that it has there, where its
//! fields are explained.

use bytemuck::{Pod, Zeroable};

use crate::backend::gpu::layout::MAX_ROWS;

/// The values of [`EditsHeader::scope`].
pub(super) const SCOPE_LISTED: u32 = 0;
pub(super) const SCOPE_CHANGED: u32 = 1;
pub(super) const SCOPE_ALL: u32 = 2;

/// The values of [`Move::flags`] other than 0.
pub(super) const BEYOND_REACH: u32 = 1;
pub(super) const FROM_VERTICES: u32 = 2;

/// The bits of a position in the vertex buffer.
pub(super) type VertexBits = [u32; 3];

/// This stands for the vertex of a node that the CPU placed.
pub(super) const NOT_A_VERTEX: VertexBits = [u32::MAX; 3];

/// The fields of `Edits` that come before its lists.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct EditsHeader {
    pub(super) number: u32,
    pub(super) scope: u32,
    pub(super) move_count: u32,
    pub(super) node_report: u32,
}

impl EditsHeader {
    pub(super) fn words(&self) -> &[u32] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }
}

/// What edits leave behind at a node.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct NodeMark {
    pub(super) vertex: VertexBits,
    pub(super) last_move: u32,
}

/// A coordinate in fixed point. WGSL has no integers of 64 bits, so it is split into two words.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::live) struct Fixed {
    pub(in crate::live) low: u32,
    pub(in crate::live) high: u32,
}

impl From<u64> for Fixed {
    fn from(steps: u64) -> Self {
        Self { low: steps as u32, high: (steps >> 32) as u32 }
    }
}

/// A node and its new position.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Move {
    pub(super) node: u32,
    pub(super) flags: u32,
    pub(super) position: [Fixed; 3],
}

/// How to read the vertex buffer, and to turn its positions into fixed point.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Source {
    pub(super) low: [f32; 3],
    pub(super) offset: u32,
    pub(super) high: [f32; 3],
    pub(super) stride: u32,
    pub(super) origin_low: [u32; 3],
    pub(super) dimensions: u32,
    pub(super) origin_high: [u32; 3],
    pub(super) node_count: u32,
    pub(super) exponent: i32,
    pub(super) unused: [u32; 3],
}

/// Where a part's elements lie among all, and where their results go.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Part {
    pub(super) number: u32,
    pub(super) first_ordinal: u32,
    pub(super) row_len: u32,
    pub(super) rows: u32,
    pub(super) outputs: [SlotOutput; MAX_ROWS],
}

/// Where the values of one of a kernel's slots go.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SlotOutput {
    pub(super) row: u32,
    pub(super) power: i32,
    pub(super) unused: [u32; 2],
}
