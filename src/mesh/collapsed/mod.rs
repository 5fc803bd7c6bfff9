//! Elements whose repeated nodes make them a simpler element, such as a tet stored as a hex.

mod shape;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u32x8};
use rayon::prelude::*;

use super::counts::CellCounts;
use super::{Assembler, Cell, Column, ElementType, Family, Mesh, Run, Section};
use shape::{Pattern, Shape};

/// Cells in one parallel task.
const TASK: usize = 1 << 15;
/// Cells whose nodes are copied at a time; they stay in the first-level cache.
pub(super) const WINDOW: usize = 512;
/// How the warning ends that reducing makes untrue.
const ADVICE: &str = "they count as degenerate unless --reduce-collapsed measures them as what they are";

/// How many elements of one family are really of another.
type CollapseCounts = BTreeMap<(Family, Family), u64>;

impl Mesh<'_> {
    /// The mesh with each hex, wedge, pyramid or quad whose repeated nodes make it a tet, pyramid,
    /// wedge, knife or triangle replaced by that element, of the same orientation, index, id and block.
    ///
    /// ```
    /// use meshgauge::{ElementType, Family, Mesh};
    ///
    /// let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let mesh = Mesh::new(&points, ElementType::Hex8, &[0, 1, 2, 2, 3, 3, 3, 3])?;
    /// assert_eq!(mesh.reduce_collapsed()?.count(Family::Tet), 1);
    /// # Ok::<(), meshgauge::Error>(())
    /// ```
    pub fn reduce_collapsed(mut self) -> crate::error::Result<Self> {
        let mut total = CollapseCounts::new();
        let tallies: Vec<CollapseCounts> = self.sections.par_iter().map(tally).collect();
        for (section, found) in std::mem::take(&mut self.sections).into_iter().zip(tallies) {
            if found.is_empty() {
                self.sections.push(section);
            } else {
                self.sections.par_extend(tasks(&section).flat_map_iter(|cells| reduced(&section, cells)));
                total = merged(total, found);
            }
        }
        if total.is_empty() {
            return Ok(self);
        }
        self.starts.truncate(1);
        self.starts.extend(self.sections.iter().scan(0, |end, section| {
            *end += section.len;
            Some(*end)
        }));
        self.counts = CellCounts::take(&self.sections, &self.starts, self.points.len(), self.block_names.len())?;
        self.warnings.retain(|warning| !warning.ends_with(ADVICE));
        self.warn(format!("{}; they are measured as what they are", describe(&total)));
        Ok(self)
    }

    /// Warns, with their numbers, if there are elements that [`Self::reduce_collapsed`] would replace.
    pub(crate) fn warn_of_collapsed(&mut self) {
        if !self.counts.repeats_nodes {
            return;
        }
        let found = self.sections.par_iter().map(tally).reduce(CollapseCounts::new, merged);
        if !found.is_empty() {
            self.warn(format!("{}; {ADVICE}", describe(&found)));
        }
    }
}

fn describe(tally: &CollapseCounts) -> String {
    let parts: Vec<_> = tally.iter().map(|((from, to), count)| format!("{count} {to} stored as {from}")).collect();
    format!("repeated nodes make some elements simpler ones ({})", parts.join(", "))
}

fn merged(mut total: CollapseCounts, part: CollapseCounts) -> CollapseCounts {
    part.into_iter().for_each(|(kind, count)| *total.entry(kind).or_default() += count);
    total
}

fn tasks(section: &Section<'_>) -> impl ParallelIterator<Item = Range<usize>> {
    let len = section.len;
    (0..len.div_ceil(TASK)).into_par_iter().map(move |task| task * TASK..len.min((task + 1) * TASK))
}

/// The type of a run's elements, if they could collapse into something.
fn collapsible(run: &Run) -> Option<ElementType> {
    let has_simpler =
        |kind: &ElementType| matches!(kind.family(), Family::Quad | Family::Pyramid | Family::Wedge | Family::Hex);
    run.cell.element_type().filter(has_simpler).filter(|_| !run.ghost)
}

/// The type of a run's elements, if they could collapse and one has a node at two corners. Their `nodes` are then set.
pub(super) fn with_repeats(section: &Section<'_>, run: &Run, nodes: &mut Vec<u32>) -> Option<ElementType> {
    let kind = collapsible(run)?;
    nodes.clear();
    section.append_nodes(run, nodes);
    any_repeats(kind, nodes).then_some(kind)
}

fn tally(section: &Section<'_>) -> CollapseCounts {
    let of_cells = |cells: Range<usize>| {
        let (mut found, mut shapes, mut nodes) = (CollapseCounts::new(), Shapes::default(), Vec::new());
        let windows = cells.clone().step_by(WINDOW).map(|first| first..cells.end.min(first + WINDOW));
        for run in windows.flat_map(|window| section.runs(window)) {
            let Some(kind) = with_repeats(section, &run, &mut nodes) else { continue };
            for element in nodes.chunks_exact(kind.node_count()) {
                if let Some(shape) = shapes.of(kind, element) {
                    *found.entry((kind.family(), shape.family)).or_default() += 1;
                }
            }
        }
        found
    };
    tasks(section).map(of_cells).reduce(CollapseCounts::new, merged)
}

/// Whether any of the elements has a node at two corners.
fn any_repeats(kind: ElementType, nodes: &[u32]) -> bool {
    // With a fixed count and no early exit, the comparisons unroll and vectorise.
    fn among<const CORNERS: usize>(nodes: &[u32], stride: usize) -> bool {
        let mut equal = [0_u32; CORNERS];
        for corners in nodes.chunks_exact(stride).filter_map(<[u32]>::first_chunk::<CORNERS>) {
            for turn in 1..=CORNERS / 2 {
                for corner in 0..CORNERS {
                    equal[corner] |= u32::from(corners[corner] == corners[(corner + turn) % CORNERS]);
                }
            }
        }
        equal != [0; CORNERS]
    }
    // The compiler does not see that a hex's corners are one vector.
    #[inline(always)]
    fn among_eight<S: Simd>(simd: S, nodes: &[u32], stride: usize) -> bool {
        let mut equal = false;
        for element in nodes.chunks_exact(stride) {
            let corners = u32x8::from_slice(simd, &element[..8]);
            let turned = corners.simd_eq(corners.rotate_elements_left::<1>())
                | corners.simd_eq(corners.rotate_elements_left::<2>())
                | corners.simd_eq(corners.rotate_elements_left::<3>())
                | corners.simd_eq(corners.rotate_elements_left::<4>());
            equal |= turned.any_true();
        }
        equal
    }
    match kind.family() {
        Family::Hex => dispatch!(Level::new(), simd => among_eight(simd, nodes, kind.node_count())),
        Family::Wedge => among::<6>(nodes, kind.node_count()),
        Family::Pyramid => among::<5>(nodes, kind.node_count()),
        _ => among::<4>(nodes, kind.node_count()),
    }
}

/// Remembers what each pattern of repeats makes, since a file uses only a few.
#[derive(Default)]
struct Shapes(HashMap<(Family, Pattern), Option<Shape>>);

impl Shapes {
    fn of(&mut self, kind: ElementType, nodes: &[u32]) -> Option<&Shape> {
        if !any_repeats(kind, nodes) {
            return None;
        }
        let family = kind.family();
        let pattern = shape::pattern(&nodes[..family.corner_count()]);
        self.0.entry((family, pattern)).or_insert_with(|| shape::simpler(family, &pattern)).as_ref()
    }
}

/// A copy of some cells with the collapsed ones replaced.
fn reduced(section: &Section<'_>, cells: Range<usize>) -> Vec<Section<'static>> {
    let (mut assembler, mut shapes, mut nodes) = (Assembler::default(), Shapes::default(), Vec::new());
    for run in section.runs(cells.clone()) {
        nodes.clear();
        section.append_nodes(&run, &mut nodes);
        let count = nodes.len() / run.cells.len();
        for (position, cell) in run.cells.clone().enumerate() {
            let element = &nodes[position * count..][..count];
            let id = section.ids.as_ref().map(|ids| ids.get(cell));
            match collapsible(&run).and_then(|kind| Some(simplified(run.cell, element, shapes.of(kind, element)?))) {
                Some((simpler, nodes)) => assembler.push(simpler, &nodes, id, run.block),
                None => assembler.push(run.cell, element, id, run.block),
            }
        }
    }
    let mut ghosts = cells.map(|cell| section.ghosts.get(cell));
    let mut sections = assembler.finish();
    for part in &mut sections {
        part.ghosts = Column::compact(&ghosts.by_ref().take(part.len).collect::<Vec<_>>());
    }
    sections
}

/// The simpler element's cell and nodes. A quadratic one stays quadratic where each of its edges has one mid node.
fn simplified(from: Cell, nodes: &[u32], shape: &Shape) -> (Cell, Vec<u32>) {
    let corners: Vec<u32> = shape.corners.iter().map(|&corner| nodes[usize::from(corner)]).collect();
    let from = match from {
        Cell::Measured(kind) if kind.is_curved() => kind,
        Cell::Measured(_) => return (Cell::Measured(shape.family.linear()), corners),
        _ => return (Cell::Corners(shape.family), corners),
    };
    let mid_node = |between: &&[usize]| {
        let same_place = |own: &[usize]| {
            own.len() == between.len()
                && between.iter().all(|&corner| own.iter().any(|&other| nodes[other] == corners[corner]))
        };
        let mids = from.mid_nodes().iter().zip(&nodes[from.family().corner_count()..]);
        let mut found = mids.filter(|(own, _)| same_place(own)).map(|(_, &node)| node);
        found.next().filter(|&first| found.all(|other| other == first))
    };
    let fullest_first = ElementType::ALL.iter().rev().filter(|kind| kind.family() == shape.family && kind.is_curved());
    for &kind in fullest_first {
        if let Some(mids) = kind.mid_nodes().iter().map(mid_node).collect::<Option<Vec<u32>>>() {
            return (Cell::Measured(kind), [corners, mids].concat());
        }
    }
    (Cell::Corners(shape.family), corners)
}

#[cfg(test)]
mod tests;
