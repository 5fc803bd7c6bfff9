//! The buffers that all shaders of a resident mesh share, and their sizes.

use wgpu::BufferUsages;

use super::layout::{EditsHeader, Fixed, Move, NodeMark, VertexBits};
use crate::backend::gpu::device::{Gpu, Result};
use crate::backend::gpu::layout::WORKGROUP;
use crate::live::State;
use crate::live::buffers::{WORD, check_fit, filled};
use crate::metric::Status;

/// The most nodes, and the most elements, of an edit that lists them. A larger edit scans the mesh.
const MAX_LISTED_NODES: usize = 1 << 14;
const MAX_LISTED_CELLS: usize = 1 << 16;

/// The row of results that holds the statuses.
pub(super) const STATUS_ROW: usize = 0;

/// The row of results for the metric at a position among [`State::metrics`].
pub(in crate::live) fn value_row(column: usize) -> usize {
    STATUS_ROW + 1 + column
}

/// The counts from which the size and the layout of every buffer follow.
#[derive(Clone, Copy)]
pub(in crate::live) struct Sizes {
    pub(super) nodes: usize,
    pub(super) cells: usize,
    /// The number of rows of results: one for the statuses, and one for each metric.
    pub(super) rows: usize,
    /// The words in a row. There is one for each cell, and padding so that each row can be bound by itself.
    pub(super) row_len: usize,
    pub(super) max_listed_nodes: usize,
    pub(super) max_listed_cells: usize,
}

impl Sizes {
    /// Fails if the mesh is beyond the device's limits.
    pub(super) fn of(gpu: &Gpu, state: &State) -> Result<Self> {
        let nodes = state.points.len();
        let cells = state.cell_count();
        let alignment = gpu.device.limits().min_storage_buffer_offset_alignment as usize;
        let sizes = Self {
            nodes,
            cells,
            rows: 1 + state.metrics().len(),
            row_len: cells.max(1).next_multiple_of(alignment.div_ceil(WORD)),
            max_listed_nodes: nodes.min(MAX_LISTED_NODES),
            max_listed_cells: cells.min(MAX_LISTED_CELLS),
        };
        check_fit::<Move>(gpu, "nodes", nodes, Some(WORKGROUP))?;
        check_fit::<u32>(gpu, "results for these metrics", sizes.result_words(), None)?;
        Ok(sizes)
    }

    /// The word of the results at which a row starts.
    pub(in crate::live) fn row_start(&self, row: usize) -> usize {
        row * self.row_len
    }

    /// The words in all rows, after which the report on a listed edit starts.
    pub(super) fn row_words(&self) -> usize {
        self.rows * self.row_len
    }

    /// The words in the report on a listed edit: a record for each cell, and then the vertex of each node.
    pub(super) fn report_words(&self, cells: usize, nodes: usize) -> usize {
        cells * self.rows + nodes * size_of::<VertexBits>() / WORD
    }

    /// The words in the buffer of results, which has room for the largest report.
    fn result_words(&self) -> usize {
        self.row_words() + self.report_words(self.max_listed_cells, self.max_listed_nodes)
    }

    pub(super) fn mark_bytes(&self) -> usize {
        self.nodes * size_of::<NodeMark>()
    }

    /// Whether an edit moves too many nodes to be listed.
    pub(super) fn is_bulk(&self, move_count: usize) -> bool {
        move_count > self.max_listed_nodes
    }
}

/// The buffers through which the shader that moves nodes, the kernels and the overlay work together.
pub(in crate::live) struct SharedBuffers {
    /// Each node's position in fixed point.
    pub(in crate::live) points: wgpu::Buffer,
    /// A [`NodeMark`] for each node.
    pub(super) marks: wgpu::Buffer,
    /// The edit that is being applied: an [`EditsHeader`], and then its lists.
    pub(super) edits: wgpu::Buffer,
    /// The rows of results, and then the report on the latest listed edit.
    pub(in crate::live) results: wgpu::Buffer,
}

impl SharedBuffers {
    /// Makes the buffers for a mesh with a number of parts, with nothing measured yet.
    pub(super) fn new(gpu: &Gpu, sizes: &Sizes, part_count: usize) -> Self {
        let writable = BufferUsages::STORAGE | BufferUsages::COPY_DST;
        let readable = writable | BufferUsages::COPY_SRC;
        let mut blank_results = vec![f32::NAN.to_bits(); sizes.result_words()];
        blank_results[sizes.row_start(STATUS_ROW)..][..sizes.row_len].fill(Status::NOT_MEASURED.into());
        let list_words = part_count + 1 + sizes.max_listed_cells;
        Self {
            results: filled(gpu, "results", &blank_results, readable),
            points: gpu.buffer("points", sizes.nodes * size_of::<[Fixed; 3]>(), writable),
            marks: gpu.buffer("marks", sizes.mark_bytes(), readable),
            edits: gpu.buffer("edits", size_of::<EditsHeader>() + list_words * WORD, readable),
        }
    }
}
