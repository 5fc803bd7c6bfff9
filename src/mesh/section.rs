//! Consecutive cells of a mesh, stored as columns.

use std::ops::Range;

use rayon::prelude::*;

use super::{Cell, Dialect, Indices, Polytope};

/// An integer for each cell of a section. Regular columns take no memory.
#[derive(Clone, Debug)]
pub(crate) enum Column<'a> {
    Regular { first: i64, step: i64 },
    Stored(Indices<'a>),
}

impl<'a> Column<'a> {
    /// The array itself, unless it is regular.
    pub(crate) fn of(values: Indices<'a>) -> Self {
        const TASK: usize = 1 << 16;
        let len = values.len();
        let first = if len > 0 { values.get(0) } else { 0 };
        let step = if len > 1 { values.get(1).wrapping_sub(first) } else { 0 };
        let regular = Self::Regular { first, step };
        let agrees = |task: usize| {
            let cells = task * TASK..len.min((task + 1) * TASK);
            values.progression_len(cells.clone(), regular.get(cells.start), step) == cells.len()
        };
        if (0..len.div_ceil(TASK)).into_par_iter().all(agrees) { regular } else { Self::Stored(values) }
    }

    /// The entries of some cells, or `None` if there are not so many.
    pub(crate) fn slice(&self, cells: Range<usize>) -> Option<Self> {
        match self {
            Self::Regular { step, .. } => Some(Self::Regular { first: self.get(cells.start), step: *step }),
            Self::Stored(values) => values.slice(cells).map(Self::Stored),
        }
    }

    /// The first `len` entries, each replaced.
    pub(crate) fn map(&self, len: usize, mut replace: impl FnMut(i64) -> i64) -> Column<'static> {
        match self {
            Self::Regular { first, step: 0 } if len > 0 => Column::constant(replace(*first)),
            _ => Column::from_fn(len, |cell| replace(self.get(cell))),
        }
    }

    pub(crate) const fn constant(value: i64) -> Self {
        Self::Regular { first: value, step: 0 }
    }

    /// The values in the least memory.
    pub(crate) fn compact(values: &[i64]) -> Self {
        Column::from_fn(values.len(), |cell| values[cell])
    }

    /// A value for each of `len` cells, in the least memory at all times. `value` is asked more than once.
    pub(crate) fn from_fn(len: usize, mut value: impl FnMut(usize) -> i64) -> Column<'static> {
        let first = if len > 0 { value(0) } else { 0 };
        let regular = Column::Regular { first, step: if len > 1 { value(1).wrapping_sub(first) } else { 0 } };
        if (0..len).all(|cell| value(cell) == regular.get(cell)) {
            return regular;
        }
        fn narrowed<T: TryFrom<i64>>(len: usize, value: &mut impl FnMut(usize) -> i64) -> Option<Vec<T>> {
            let mut narrow = Vec::with_capacity(len);
            for cell in 0..len {
                narrow.push(T::try_from(value(cell)).ok()?);
            }
            Some(narrow)
        }
        let narrow = narrowed::<u8>(len, &mut value).map(Indices::from);
        let narrow = narrow.or_else(|| narrowed::<u32>(len, &mut value).map(Indices::from));
        Column::Stored(narrow.unwrap_or_else(|| (0..len).map(value).collect::<Vec<_>>().into()))
    }

    #[inline]
    pub(crate) fn get(&self, cell: usize) -> i64 {
        match self {
            Self::Regular { first, step } => first.wrapping_add(step.wrapping_mul(cell as i64)),
            Self::Stored(values) => values.get(cell),
        }
    }

    /// How many cells from the start of the range rise by `step` each.
    fn progression_len(&self, cells: Range<usize>, step: i64) -> usize {
        match self {
            Self::Regular { step: own, .. } if *own == step => cells.len(),
            Self::Regular { .. } => 1,
            Self::Stored(values) => values.progression_len(cells.clone(), values.get(cells.start), step),
        }
    }

    fn copied(&self) -> Column<'static> {
        match self {
            &Self::Regular { first, step } => Column::Regular { first, step },
            Self::Stored(values) => Column::Stored(values.copied()),
        }
    }

    pub(super) fn covers(&self, len: usize) -> bool {
        !matches!(self, Self::Stored(values) if values.len() != len)
    }
}

/// Consecutive cells, of any mixture of kinds and blocks.
#[derive(Clone, Debug)]
pub(crate) struct Section<'a> {
    pub(crate) len: usize,
    pub(crate) dialect: Dialect,
    pub(crate) codes: Column<'a>,
    /// Where each cell's nodes end in `connectivity`; the first cell's start at 0.
    pub(crate) ends: Column<'a>,
    pub(crate) connectivity: Indices<'a>,
    /// `None` where the format numbers no elements.
    pub(crate) ids: Option<Column<'a>>,
    /// Positions in the mesh's block names.
    pub(crate) blocks: Column<'a>,
    /// VTK's `vtkGhostType` flags.
    pub(crate) ghosts: Column<'a>,
}

/// VTK's flags for a cell that another piece owns, and for a blanked one.
const DUPLICATE_OR_HIDDEN: i64 = 1 | 32;

/// The order of an element of which only the corners are measured.
const CORNERS: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

/// Consecutive cells that differ only in their nodes and ids.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Positions in the section.
    pub(crate) cells: Range<usize>,
    pub(crate) cell: Cell,
    pub(crate) block: u32,
    pub(crate) ghost: bool,
    /// Where the stored nodes lie in the section's connectivity.
    pub(crate) stored: Range<usize>,
    stride: usize,
    order: Option<&'static [u8]>,
}

/// A cell whose code, offsets or nodes do not fit together.
#[derive(Debug)]
pub(crate) struct BadCell {
    /// Its position in the section.
    pub(crate) cell: usize,
    pub(crate) cause: String,
}

impl Section<'_> {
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

    /// The longest run that starts a non-empty range of cells.
    pub(crate) fn run(&self, cells: Range<usize>) -> Result<Run, BadCell> {
        let first = cells.start;
        let bad = |cause| BadCell { cell: first, cause };
        let available = self.connectivity.len();
        let (start, end) = (first.checked_sub(1).map_or(0, |previous| self.ends.get(previous)), self.ends.get(first));
        if start < 0 || end < start || end as u64 > available as u64 {
            return Err(bad(format!("has the offsets {start} to {end}, but the connectivity has {available} entries")));
        }
        let (start, stride) = (start as usize, (end - start) as usize);
        let code = self.codes.get(first);
        let decoded = (self.dialect.decode(code, stride))
            .ok_or_else(|| bad(format!("has {stride} nodes, which does not fit its cell type {code}")))?;

        // Growing the probe keeps the cost in proportion to the run, whichever column ends it.
        let most = cells.len().min((available - start).checked_div(stride).unwrap_or(usize::MAX));
        let mut len = 1;
        while len < most {
            let probe = (len * 4).min(most) - len + 1;
            let columns = [(&self.codes, 0), (&self.ends, stride as i64), (&self.blocks, 0), (&self.ghosts, 0)];
            let from = first + len - 1;
            let alike =
                columns.iter().fold(probe, |alike, (column, step)| column.progression_len(from..from + alike, *step));
            len += alike - 1;
            if alike < probe {
                break;
            }
        }
        Ok(Run {
            cells: first..first + len,
            cell: decoded.cell,
            block: self.blocks.get(first) as u32,
            ghost: self.ghosts.get(first) & DUPLICATE_OR_HIDDEN != 0,
            stored: start..start + len * stride,
            stride,
            order: decoded.order,
        })
    }

    /// The runs that make up a range of cells. They end early at a bad cell, which a [`Mesh`](super::Mesh) never has.
    pub(crate) fn runs(&self, mut cells: Range<usize>) -> impl Iterator<Item = Run> {
        std::iter::from_fn(move || {
            let run = (!cells.is_empty()).then(|| self.run(cells.clone()).ok())??;
            cells.start = run.cells.end;
            Some(run)
        })
    }

    /// Appends the measured nodes of a run, in meshgauge's order.
    pub(crate) fn append_nodes(&self, run: &Run, nodes: &mut Vec<u32>) {
        let Some(count) = run.cell.element_type().map(|kind| kind.node_count()) else { return };
        if run.order.is_none() && count == run.stride {
            return self.connectivity.append_nodes(run.stored.clone(), nodes);
        }
        let order = run.order.unwrap_or(&CORNERS[..count.min(CORNERS.len())]);
        self.connectivity.append_picked(run.stored.clone(), run.stride, order, nodes);
    }

    /// The position of the first cell that a mesh would reject.
    pub(crate) fn first_bad_cell(&self, node_count: usize) -> Option<usize> {
        let mut next = 0;
        for run in self.runs(0..self.len) {
            if let Err(bad) = self.check_nodes(&run, node_count) {
                return Some(bad.cell);
            }
            next = run.cells.end;
        }
        (next < self.len).then_some(next)
    }

    /// Checks that a run names only nodes that exist.
    pub(super) fn check_nodes(&self, run: &Run, node_count: usize) -> Result<(), BadCell> {
        let limit = node_count as i64;
        // In legacy VTK files, a polyhedron has counts of faces among its nodes.
        if run.cell == Cell::Polytope(Polytope::Polyhedron) || self.connectivity.all_below(run.stored.clone(), limit) {
            return Ok(());
        }
        let at =
            run.stored.clone().find(|&at| !(0..limit).contains(&self.connectivity.get(at))).unwrap_or(run.stored.start);
        Err(BadCell {
            cell: run.cells.start + (at - run.stored.start) / run.stride,
            cause: format!("uses node {}, but there are {node_count} nodes, counted from 0", self.connectivity.get(at)),
        })
    }
}
