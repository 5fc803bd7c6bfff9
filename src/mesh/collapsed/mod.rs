//! Elements whose repeated nodes make them a simpler element, such as a tet stored as a hex.
//!
//! The work has three steps, each rarer and dearer than the last. [`repeats`] tells quickly whether any element of a
//! run has a node at two corners. [`shape`] finds the [`Shape`](shape::Shape) that such an element really has, if it has
//! one. [`reduce`] copies a section with those elements replaced. [`CollapseCounts`] has the numbers for the warning.

mod reduce;
mod repeats;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use rayon::prelude::*;

pub(super) use repeats::{CELLS_PER_COPY, is_of_whole_hexes, type_with_repeats};
use shape::ShapeCache;

use super::counts::CellCounts;
use super::{Family, Mesh, Section, ranges, section_starts};
use crate::error::Result;

/// The number of cells in one parallel task.
const CELLS_PER_TASK: usize = 1 << 15;
/// The end of the warning about collapsed elements. Reducing them makes it untrue, and finds the warning by it.
const ADVICE: &str = "they count as degenerate unless --reduce-collapsed measures them as what they are";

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
    pub fn reduce_collapsed(mut self) -> Result<Self> {
        let by_section: Vec<_> = self.sections.par_iter().map(CollapseCounts::of_section).collect();
        let mut total = CollapseCounts::default();
        for (section, found) in std::mem::take(&mut self.sections).into_iter().zip(by_section) {
            if found.is_empty() {
                self.sections.push(section);
                continue;
            }
            let tasks = ranges::par_split(0..section.len, CELLS_PER_TASK);
            self.sections.par_extend(tasks.flat_map_iter(|cells| reduce::reduced_copy(&section, cells)));
            total = total.merged(found);
        }
        if total.is_empty() {
            return Ok(self);
        }
        self.starts = section_starts(&self.sections);
        self.counts = CellCounts::checked(&self.sections, &self.starts, self.points.len(), self.block_names.len())?;
        self.warnings.retain(|warning| !warning.ends_with(ADVICE));
        self.warn(format!("{total}; they are measured as what they are"));
        Ok(self)
    }

    /// Warns, with their numbers, if there are elements that [`Self::reduce_collapsed`] would replace.
    pub(crate) fn warn_of_collapsed(&mut self) {
        if !self.counts.repeats_nodes {
            return;
        }
        let by_section = self.sections.par_iter().map(CollapseCounts::of_section);
        let total = by_section.reduce(CollapseCounts::default, CollapseCounts::merged);
        if !total.is_empty() {
            self.warn(format!("{total}; {ADVICE}"));
        }
    }
}

/// An element that is stored as one family and is really of another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Collapse {
    stored: Family,
    real: Family,
}

/// How many elements there are of each kind of [`Collapse`].
#[derive(Default)]
struct CollapseCounts(BTreeMap<Collapse, u64>);

impl CollapseCounts {
    fn of_section(section: &Section<'_>) -> Self {
        let tasks = ranges::par_split(0..section.len, CELLS_PER_TASK);
        tasks.map(|cells| Self::of_cells(section, cells)).reduce(Self::default, Self::merged)
    }

    fn of_cells(section: &Section<'_>, cells: Range<usize>) -> Self {
        let mut counts = Self::default();
        let mut shapes = ShapeCache::default();
        let mut nodes = Vec::new();
        for run in ranges::split(cells, CELLS_PER_COPY).flat_map(|cells| section.runs(cells)) {
            let Some(kind) = type_with_repeats(section, &run, &mut nodes) else { continue };
            for element in nodes.chunks_exact(kind.node_count()) {
                if let Some(shape) = shapes.simpler_shape(kind, element) {
                    counts.add(Collapse { stored: kind.family(), real: shape.family }, 1);
                }
            }
        }
        counts
    }

    fn add(&mut self, collapse: Collapse, count: u64) {
        *self.0.entry(collapse).or_default() += count;
    }

    fn merged(mut self, other: Self) -> Self {
        for (collapse, count) in other.0 {
            self.add(collapse, count);
        }
        self
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for CollapseCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::new();
        for (Collapse { stored, real }, count) in &self.0 {
            parts.push(format!("{count} {real} stored as {stored}"));
        }
        write!(f, "repeated nodes make some elements simpler ones ({})", parts.join(", "))
    }
}
