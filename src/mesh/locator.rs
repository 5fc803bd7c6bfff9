//! The ids and the centres of elements that are picked out by their indices.

use std::ops::Range;

use super::{Mesh, Points, Section, StoredPoint, with_points};

/// Reading the nodes of so many consecutive elements costs about as much as looking up one element.
const ELEMENTS_PER_LOOKUP: usize = 32;

/// Where an element is found, in its file and in space.
pub(crate) struct Location {
    /// The file's own number for the element, if it has one.
    pub(crate) id: Option<i64>,
    /// The mean of the corner nodes.
    pub(crate) center: [f64; 3],
}

/// Looks up elements, and keeps the nodes of the latest run of them.
pub(crate) struct Locator<'a> {
    mesh: &'a Mesh<'a>,
    points: &'a Points<'a>,
    latest: Option<KnownRun<'a>>,
    /// The nodes of each element of the latest run in turn.
    nodes: Vec<u32>,
}

/// Consecutive elements of one type.
struct KnownRun<'a> {
    /// Their indices in the mesh.
    cells: Range<usize>,
    section: &'a Section<'a>,
    /// The index of the section's first cell.
    section_start: usize,
    node_count: usize,
    corner_count: usize,
}

impl<'a> Locator<'a> {
    /// A locator of a mesh's elements, with their nodes at these points.
    pub(crate) fn new(mesh: &'a Mesh<'a>, points: &'a Points<'a>) -> Self {
        Self { mesh, points, latest: None, nodes: Vec::new() }
    }

    /// Prepares for a number of lookups within a range of cells. If they lie close, it reads all their nodes at once.
    pub(crate) fn expect(&mut self, lookups: usize, cells: Range<usize>) {
        if !cells.is_empty() && cells.len() / ELEMENTS_PER_LOOKUP <= lookups {
            self.latest = self.read_first_run(cells);
        }
    }

    /// The location of the element at an index, if it is measurable.
    #[inline]
    pub(crate) fn locate(&mut self, index: usize) -> Option<Location> {
        if !self.latest.as_ref().is_some_and(|run| run.cells.contains(&index)) {
            self.latest = self.read_first_run(index..index.checked_add(1)?);
        }
        let run = self.latest.as_ref()?;
        let corners = &self.nodes[(index - run.cells.start) * run.node_count..][..run.corner_count];
        let center = with_points!(self.points, points => mean_position(corners, points));
        Some(Location { id: run.section.id(index - run.section_start), center })
    }

    fn read_first_run(&mut self, cells: Range<usize>) -> Option<KnownRun<'a>> {
        let (section, section_start, run) = self.mesh.runs(cells).next()?;
        let kind = run.measured_type()?;
        self.nodes.clear();
        section.append_nodes(&run, &mut self.nodes);
        Some(KnownRun {
            cells: section_start + run.cells.start..section_start + run.cells.end,
            section,
            section_start,
            node_count: kind.node_count(),
            corner_count: kind.family().corner_count(),
        })
    }
}

#[inline]
fn mean_position(nodes: &[u32], points: &[impl StoredPoint]) -> [f64; 3] {
    let count = nodes.len() as f64;
    let share = 1.0 / count;
    let mut mean = [0.0; 3];
    for point in nodes.iter().filter_map(|&node| points.get(node as usize)) {
        for (mean, coordinate) in mean.iter_mut().zip(point.position()) {
            // Dividing first keeps the sum finite. For a power of two, the faster product is the same number.
            *mean += if nodes.len().is_power_of_two() { coordinate * share } else { coordinate / count };
        }
    }
    mean
}
