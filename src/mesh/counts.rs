//! The one pass that checks a mesh and counts what it holds.

use std::ops::Range;

use rayon::prelude::*;

use super::collapsed::{WINDOW, with_repeats};
use super::section::BadCell;
use super::{Cell, ElementType, Points, Polytope, Section, Skipped, with_points};
use crate::error::{Error, Result};

/// Nodes or cells in one parallel task.
const TASK: usize = 1 << 16;

/// How many cells of each kind there are.
#[derive(Clone, Debug, Default)]
pub(crate) struct CellCounts {
    /// By [`ElementType`].
    pub(crate) measured: [u64; ElementType::ALL.len()],
    /// By [`Polytope`].
    polytopes: [u64; Polytope::ALL.len()],
    /// By [`Skipped`].
    pub(crate) skipped: [u64; Skipped::ALL.len()],
    pub(crate) ghosts: u64,
    /// Whether any element could be a collapsed one. Looking here saves a pass over the connectivity.
    pub(super) repeats_nodes: bool,
}

impl CellCounts {
    pub(super) fn take(
        sections: &[Section<'_>],
        starts: &[usize],
        node_count: usize,
        block_count: usize,
    ) -> Result<Self> {
        let mut tasks = Vec::new();
        for (section, &start) in sections.iter().zip(starts) {
            let columns = [&section.codes, &section.ends, &section.blocks, &section.ghosts];
            if !columns.into_iter().chain(&section.ids).all(|column| column.covers(section.len)) {
                let cause = format!(
                    "cell types, offsets, ids and flags must each have one entry for each of {} cells",
                    section.len
                );
                return Err(Error::InvalidMesh(cause));
            }
            tasks.extend(
                (0..section.len).step_by(TASK).map(|first| (section, start, first..section.len.min(first + TASK))),
            );
        }
        let parts: Vec<Result<Self>> = (tasks.into_par_iter())
            .map(|(section, start, cells)| {
                Self::of_cells(section, cells, node_count, block_count).map_err(|BadCell { cell, cause }| {
                    let id = section.ids.as_ref().map_or((start + cell) as i64, |ids| ids.get(cell));
                    Error::InvalidMesh(format!("element {id} {cause}"))
                })
            })
            .collect();
        parts.into_iter().try_fold(Self::default(), |total, part| Ok(total.plus(&part?)))
    }

    fn of_cells(
        section: &Section<'_>,
        mut cells: Range<usize>,
        node_count: usize,
        block_count: usize,
    ) -> Result<Self, BadCell> {
        let (mut counts, mut nodes) = (Self::default(), Vec::new());
        while !cells.is_empty() {
            let run = section.run(cells.start..cells.end.min(cells.start + WINDOW))?;
            section.check_nodes(&run, node_count)?;
            counts.repeats_nodes |= with_repeats(section, &run, &mut nodes).is_some();
            if run.block as usize >= block_count {
                return Err(BadCell {
                    cell: cells.start,
                    cause: format!("is in block {}, which has no name", run.block),
                });
            }
            let counter = match run.cell {
                _ if run.ghost => &mut counts.ghosts,
                Cell::Measured(kind) => &mut counts.measured[kind as usize],
                Cell::Corners(family) => &mut counts.measured[family.linear() as usize],
                Cell::Polytope(kind) => &mut counts.polytopes[kind as usize],
                Cell::Skipped(kind) => &mut counts.skipped[kind as usize],
            };
            *counter += run.cells.len() as u64;
            cells.start = run.cells.end;
        }
        Ok(counts)
    }

    /// The name and number of each kind of cell that is not measured, by rising dimension.
    pub(super) fn unmeasured(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let [vertex, line, strip, other] = Skipped::ALL.map(|kind| (kind.name(), self.skipped[kind as usize]));
        let [polygon, polyhedron] = Polytope::ALL.map(|kind| (kind.name(), self.polytopes[kind as usize]));
        [vertex, line, polygon, strip, polyhedron, other].into_iter()
    }

    fn plus(mut self, other: &Self) -> Self {
        let own = self.measured.iter_mut().chain(&mut self.polytopes).chain(&mut self.skipped);
        own.zip(other.measured.iter().chain(&other.polytopes).chain(&other.skipped))
            .for_each(|(own, other)| *own += other);
        self.ghosts += other.ghosts;
        self.repeats_nodes |= other.repeats_nodes;
        self
    }
}

/// The lowest and highest coordinates, after checking that all are finite.
pub(super) fn bounds(points: &Points<'_>) -> Result<[[f64; 3]; 2]> {
    let empty = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3], true);
    let join = |(mut low, mut high, finite): ([f64; 3], [f64; 3], bool), other: ([f64; 3], [f64; 3], bool)| {
        for axis in 0..3 {
            low[axis] = if other.0[axis] < low[axis] { other.0[axis] } else { low[axis] };
            high[axis] = if other.1[axis] > high[axis] { other.1[axis] } else { high[axis] };
        }
        (low, high, finite & other.2)
    };
    let is_finite = |[x, y, z]: [f64; 3]| x.is_finite() & y.is_finite() & z.is_finite();
    with_points!(points, nodes => {
        let (low, high, finite) = (nodes.par_chunks(TASK))
            .map(|nodes| nodes.iter().map(|node| node.position()).map(|at| (at, at, is_finite(at))).fold(empty, join))
            .reduce(|| empty, join);
        if finite {
            return Ok(if nodes.is_empty() { [[0.0; 3]; 2] } else { [low, high] });
        }
        let node = nodes.iter().position(|node| !is_finite(node.position())).unwrap_or_default();
        let [x, y, z] = nodes[node].position();
        Err(Error::InvalidMesh(format!("node {node} (counted from 0) has a coordinate that is not finite: ({x}, {y}, {z})")))
    })
}
