//! The one pass that checks the cells of a mesh and counts them.

use std::ops::Range;

use rayon::prelude::*;

use super::collapsed::{CELLS_PER_COPY, is_of_whole_hexes, type_with_repeats};
use super::section::BadCell;
use super::{Cell, ElementType, Polytope, Run, Section, Skipped, ranges};
use crate::error::{Error, Result};

/// The number of cells in one parallel task.
const CELLS_PER_TASK: usize = 1 << 16;

/// How many cells of each kind there are. Each array is in the order of its kind's `ALL`.
#[derive(Clone, Debug, Default)]
pub(super) struct CellCounts {
    measured: [u64; ElementType::ALL.len()],
    polytopes: [u64; Polytope::ALL.len()],
    skipped: [u64; Skipped::ALL.len()],
    /// The ghosts of all kinds, which are in none of the other counts.
    pub(super) ghosts: u64,
    /// Whether any element could be a collapsed one. Finding that here saves a pass over the connectivity.
    pub(super) repeats_nodes: bool,
}

/// Some cells of one section, to be checked on one thread.
struct Task<'a> {
    section: &'a Section<'a>,
    /// The index in the mesh of the section's first cell.
    section_start: usize,
    cells: Range<usize>,
}

impl CellCounts {
    /// Counts the cells of sections that begin at the indices `starts`, or names the first cell that is wrong.
    pub(super) fn checked(
        sections: &[Section<'_>],
        starts: &[usize],
        node_count: usize,
        block_count: usize,
    ) -> Result<Self> {
        let mut tasks = Vec::new();
        for (section, &section_start) in sections.iter().zip(starts) {
            let len = section.len;
            if !section.columns_fit() {
                let cause =
                    format!("cell types, offsets, ids and flags must each have one entry for each of {len} cells");
                return Err(Error::InvalidMesh(cause));
            }
            for cells in ranges::split(0..len, CELLS_PER_TASK) {
                tasks.push(Task { section, section_start, cells });
            }
        }

        // All tasks run to their end, so that the error is the same on any number of threads.
        let run_task = |task: Task<'_>| task.count(node_count, block_count).map_err(|bad| task.error(&bad));
        let parts: Vec<Result<Self>> = tasks.into_par_iter().map(run_task).collect();
        let mut total = Self::default();
        for part in parts {
            total.merge(&part?);
        }
        Ok(total)
    }

    /// The number of elements that are measured as a type.
    pub(super) fn measured(&self, kind: ElementType) -> u64 {
        self.measured[kind as usize]
    }

    /// The name and the number of each kind of cell that is not measured, by rising dimension.
    pub(super) fn unmeasured(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let [vertex, line, strip, other] = Skipped::ALL.map(|kind| (kind.name(), self.skipped[kind as usize]));
        let [polygon, polyhedron] = Polytope::ALL.map(|kind| (kind.name(), self.polytopes[kind as usize]));
        [vertex, line, polygon, strip, polyhedron, other].into_iter()
    }

    fn add(&mut self, run: &Run) {
        let count = match run.cell {
            _ if run.ghost => &mut self.ghosts,
            Cell::Measured(kind) => &mut self.measured[kind as usize],
            Cell::Corners(family) => &mut self.measured[family.linear() as usize],
            Cell::Polytope(kind) => &mut self.polytopes[kind as usize],
            Cell::Skipped(kind) => &mut self.skipped[kind as usize],
        };
        *count += run.cells.len() as u64;
    }

    fn merge(&mut self, other: &Self) {
        add_each(&mut self.measured, &other.measured);
        add_each(&mut self.polytopes, &other.polytopes);
        add_each(&mut self.skipped, &other.skipped);
        self.ghosts += other.ghosts;
        self.repeats_nodes |= other.repeats_nodes;
    }
}

fn add_each(totals: &mut [u64], counts: &[u64]) {
    for (total, count) in totals.iter_mut().zip(counts) {
        *total += count;
    }
}

impl Task<'_> {
    fn count(&self, node_count: usize, block_count: usize) -> Result<CellCounts, BadCell> {
        let mut counts = CellCounts::default();
        let mut nodes = Vec::new();
        let mut next = self.cells.start;
        while next < self.cells.end {
            let run = self.section.run(next..self.cells.end.min(next + CELLS_PER_COPY))?;
            if counts.repeats_nodes {
                self.section.check_nodes(&run, node_count)?;
            } else if !is_of_whole_hexes(self.section, &run, node_count) {
                self.section.check_nodes(&run, node_count)?;
                counts.repeats_nodes = type_with_repeats(self.section, &run, &mut nodes).is_some();
            }
            if run.block as usize >= block_count {
                return Err(BadCell { cell: next, cause: format!("is in block {}, which has no name", run.block) });
            }
            counts.add(&run);
            next = run.cells.end;
        }
        Ok(counts)
    }

    /// The error for a bad cell, which names it by its id or else by its index.
    fn error(&self, bad: &BadCell) -> Error {
        let id = self.section.id(bad.cell).unwrap_or((self.section_start + bad.cell) as i64);
        Error::InvalidMesh(format!("element {id} {}", bad.cause))
    }
}

#[cfg(test)]
mod tests {
    use crate::mesh::{ElementType, Elements, Mesh};

    #[test]
    fn every_corner_of_a_hex_is_checked_in_either_width() {
        let points = [[0.0; 3]; 8];
        let repeats = |hexes: [[i32; 8]; 3]| {
            let narrow = Mesh::new(&points, ElementType::Hex8, &hexes);
            let wide = Mesh::new(&points, ElementType::Hex8, hexes.map(|hex| hex.map(i64::from)).to_vec());
            let outcomes = [narrow, wide].map(|mesh| mesh.map(|mesh| mesh.counts.repeats_nodes).ok());
            assert_eq!(outcomes[0], outcomes[1]);
            outcomes[0]
        };
        for corner in 0..8 {
            for node in [i32::MIN, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, i32::MAX] {
                let mut hexes = [[0, 1, 2, 3, 4, 5, 6, 7]; 3];
                hexes[1][corner] = node;
                let expected = if (0..8).contains(&node) { Some(node != corner as i32) } else { None };
                assert_eq!(repeats(hexes), expected, "{node} at corner {corner}");
            }
        }
    }

    #[test]
    fn cells_without_metrics_are_reported_by_rising_dimension() {
        // VTK's empty cell, polyhedron, hexagonal prism, triangle strip, polygon, line and vertex.
        let types = [0, 42, 16, 6, 7, 3, 1];
        let offsets = [0, 0, 4, 16, 20, 25, 27, 28];
        let mesh = Mesh::builder(&[[0.0; 3]]).elements(Elements::vtk(&types, &offsets, &[0; 28])).build().unwrap();
        let expected =
            [("vertex", 1), ("line", 1), ("polygon", 1), ("triangle_strip", 1), ("polyhedron", 2), ("other", 1)];
        assert_eq!(mesh.skipped().collect::<Vec<_>>(), expected);
    }
}
