//! Consecutive cells of a mesh, stored as columns and read as runs.

use std::ops::Range;

use super::{Cell, Column, Dialect, ElementType, Indices, Polytope};

/// VTK's ghost flag for a cell that another piece owns.
const DUPLICATE_CELL: i64 = 1;
/// VTK's ghost flag for a blanked cell.
const HIDDEN_CELL: i64 = 32;

/// The order that takes an element's corners and leaves its other nodes.
const CORNERS: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

/// The factor by which the search for the end of a run lengthens its reach at each step.
const SEARCH_GROWTH: usize = 4;

/// Consecutive cells, of any mixture of kinds and blocks.
#[derive(Clone, Debug)]
pub(crate) struct Section<'a> {
    /// The number of cells.
    pub(crate) len: usize,
    pub(crate) dialect: Dialect,
    /// What each cell is, in the section's dialect.
    pub(crate) codes: Column<'a>,
    /// Where each cell's nodes end in `connectivity`. The first cell's nodes start at 0.
    pub(crate) ends: Column<'a>,
    pub(crate) connectivity: Indices<'a>,
    /// The file's own number for each cell, if its format has such numbers.
    pub(crate) ids: Option<Column<'a>>,
    /// The position of each cell's block among the mesh's block names.
    pub(crate) blocks: Column<'a>,
    /// Each cell's `vtkGhostType` flags.
    pub(crate) ghosts: Column<'a>,
}

/// Consecutive cells that differ only in their nodes and ids.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// The positions of the cells in the section.
    pub(crate) cells: Range<usize>,
    pub(crate) cell: Cell,
    pub(crate) block: u32,
    /// Whether the cells are hidden or belong to another piece.
    pub(crate) ghost: bool,
    /// Where the stored nodes lie in the section's connectivity.
    pub(crate) stored: Range<usize>,
    /// The number of nodes that are stored for each cell.
    stride: usize,
    /// The stored position of each measured node, unless the two orders are the same.
    order: Option<&'static [u8]>,
}

impl Run {
    /// The type as which the cells are measured, unless they are skipped or ghosts.
    #[inline]
    pub(super) fn measured_type(&self) -> Option<ElementType> {
        if self.ghost { None } else { self.cell.element_type() }
    }

    /// Some of the run's cells, counted from its first.
    #[cfg(feature = "gpu")]
    pub(super) fn part(&self, cells: Range<usize>) -> Self {
        let stored = self.stored.start + cells.start * self.stride..self.stored.start + cells.end * self.stride;
        Self { cells: self.cells.start + cells.start..self.cells.start + cells.end, stored, ..self.clone() }
    }
}

/// A cell whose code, offsets or nodes do not fit together.
#[derive(Debug)]
pub(crate) struct BadCell {
    /// Its position in the section.
    pub(crate) cell: usize,
    /// What is wrong, as the rest of a sentence that starts with the element.
    pub(crate) cause: String,
}

impl<'a> Section<'a> {
    /// Cells in the first block, without ids or ghosts.
    pub(super) fn new(
        len: usize,
        dialect: Dialect,
        codes: Column<'a>,
        ends: Column<'a>,
        connectivity: Indices<'a>,
    ) -> Self {
        let blocks = Column::constant(0);
        let ghosts = Column::constant(0);
        Self { len, dialect, codes, ends, connectivity, ids: None, blocks, ghosts }
    }

    /// A copy that borrows nothing.
    pub(super) fn copied(&self) -> Section<'static> {
        Section {
            len: self.len,
            dialect: self.dialect,
            codes: self.codes.copied(),
            ends: self.ends.copied(),
            connectivity: self.connectivity.copied(),
            ids: self.ids.as_ref().map(Column::copied),
            blocks: self.blocks.copied(),
            ghosts: self.ghosts.copied(),
        }
    }

    /// Whether every column has an entry for each cell.
    pub(super) fn columns_fit(&self) -> bool {
        let columns = [&self.codes, &self.ends, &self.blocks, &self.ghosts];
        columns.iter().all(|column| column.fits(self.len)) && self.ids.as_ref().is_none_or(|ids| ids.fits(self.len))
    }

    /// The file's own number for a cell, if it has one.
    pub(super) fn id(&self, cell: usize) -> Option<i64> {
        self.ids.as_ref().map(|ids| ids.get(cell))
    }

    /// Where a cell's nodes start in the connectivity. For the cell after the last, it is where all nodes end.
    #[inline]
    pub(super) fn node_offset(&self, cell: usize) -> i64 {
        if cell == 0 { 0 } else { self.ends.get(cell - 1) }
    }

    /// The longest run that starts a non-empty range of cells.
    pub(crate) fn run(&self, cells: Range<usize>) -> Result<Run, BadCell> {
        let first = cells.start;
        let available = self.connectivity.len();
        let start = self.node_offset(first);
        let end = self.ends.get(first);
        if start < 0 || end < start || end as u64 > available as u64 {
            let cause = format!("has the offsets {start} to {end}, but the connectivity has {available} entries");
            return Err(BadCell { cell: first, cause });
        }
        let stride = (end - start) as usize;
        let start = start as usize;

        let code = self.codes.get(first);
        let Some(decoded) = self.dialect.decode(code, stride) else {
            let cause = format!("has {stride} nodes, which does not fit its cell type {code}");
            return Err(BadCell { cell: first, cause });
        };

        // A run ends before any cell whose nodes would leave the connectivity.
        let room = (available - start).checked_div(stride).unwrap_or(usize::MAX);
        let len = self.run_len(first, stride, cells.len().min(room));
        Ok(Run {
            cells: first..first + len,
            cell: decoded.cell,
            block: self.blocks.get(first) as u32,
            ghost: self.ghosts.get(first) & (DUPLICATE_CELL | HIDDEN_CELL) != 0,
            stored: start..start + len * stride,
            stride,
            order: decoded.order,
        })
    }

    /// How many cells from `first` on are like it, up to `max_len`.
    ///
    /// One column may go on unchanged long after another has ended the run. Searching all of them in growing steps
    /// keeps the cost in proportion to the run.
    #[inline]
    fn run_len(&self, first: usize, stride: usize, max_len: usize) -> usize {
        let columns_and_steps = [(&self.codes, 0), (&self.ends, stride as i64), (&self.blocks, 0), (&self.ghosts, 0)];
        let mut len = 1;
        while len < max_len {
            // Each step starts at the last cell that is known to belong, to compare the others with it.
            let last_known = first + len - 1;
            let reach = first + max_len.min(len * SEARCH_GROWTH);
            let mut end = reach;
            for (column, step) in columns_and_steps {
                end = last_known + column.progression_len(last_known..end, step);
            }
            len = end - first;
            if end < reach {
                break;
            }
        }
        len
    }

    /// The runs that make up a range of cells. They end early at a bad cell, which a [`Mesh`](super::Mesh) never has.
    pub(crate) fn runs(&self, mut cells: Range<usize>) -> impl Iterator<Item = Run> {
        std::iter::from_fn(move || {
            if cells.is_empty() {
                return None;
            }
            let run = self.run(cells.clone()).ok()?;
            cells.start = run.cells.end;
            Some(run)
        })
    }

    /// Appends the measured nodes of a run, in meshgauge's order.
    pub(crate) fn append_nodes(&self, run: &Run, nodes: &mut Vec<u32>) {
        let Some(kind) = run.cell.element_type() else { return };
        let stored = run.stored.clone();
        if let Some(order) = run.order {
            self.connectivity.append_picked(stored, run.stride, order, nodes);
        } else if kind.node_count() == run.stride {
            self.connectivity.append_nodes(stored, nodes);
        } else {
            self.connectivity.append_picked(stored, run.stride, &CORNERS[..kind.family().corner_count()], nodes);
        }
    }

    /// The position of the first cell that a mesh would reject.
    pub(crate) fn first_bad_cell(&self, node_count: usize) -> Option<usize> {
        let mut checked = 0;
        for run in self.runs(0..self.len) {
            if let Err(bad) = self.check_nodes(&run, node_count) {
                return Some(bad.cell);
            }
            checked = run.cells.end;
        }
        (checked < self.len).then_some(checked)
    }

    /// Checks that a run names only nodes that exist.
    pub(super) fn check_nodes(&self, run: &Run, node_count: usize) -> Result<(), BadCell> {
        // In legacy VTK files, a polyhedron has counts of faces among its nodes.
        if run.cell == Cell::Polytope(Polytope::Polyhedron) {
            return Ok(());
        }
        let limit = node_count as i64;
        if self.connectivity.all_below(run.stored.clone(), limit) {
            return Ok(());
        }
        for entry in run.stored.clone() {
            let node = self.connectivity.get(entry);
            if !(0..limit).contains(&node) {
                return Err(BadCell {
                    cell: run.cells.start + (entry - run.stored.start) / run.stride,
                    cause: format!("uses node {node}, but there are {node_count} nodes, counted from 0"),
                });
            }
        }
        Ok(())
    }
}

/// Gives new sections, which hold the cells of `source` from `first_cell` on, the ghost flags of those cells.
pub(super) fn copy_ghosts(source: &Section<'_>, mut first_cell: usize, copies: &mut [Section<'static>]) {
    for copy in copies {
        copy.ghosts = Column::from_fn(copy.len, |cell| source.ghosts.get(first_cell + cell));
        first_cell += copy.len;
    }
}
