//! Nodes and elements, borrowed from the caller or a mapped file wherever possible.
//!
//! A [`Mesh`] is [`Points`] and a list of [`Section`]s. A section keeps consecutive cells as the arrays in which they
//! came, one [`Column`] for each property, and its [`Dialect`] says which [`Cell`] each code stands for: an
//! [`ElementType`] of some [`Family`], a [`Polytope`], or something [`Skipped`]. Callers make a mesh with a
//! [`MeshBuilder`], and readers with an [`Assembler`] or from whole columns. Either way it is checked once, so that
//! nothing after it need check again. Cells are read back as [`Run`]s of like cells, which a [`Batcher`] sorts into
//! the [`Batch`]es that kernels measure. What meets what is found on demand, in [`topology`].

// Readers use parts of this module that the evaluator alone does not.
#![cfg_attr(not(feature = "io"), allow(dead_code, unused_imports))]

mod array;
mod assembler;
mod batch;
mod bounds;
mod builder;
mod cell;
mod collapsed;
mod column;
mod counts;
mod dialect;
mod element;
mod family;
pub mod generate;
mod join;
#[cfg(feature = "gpu")]
mod listing;
mod locator;
mod pieces;
mod polyhedra;
mod ranges;
mod section;
pub(crate) mod topology;
mod variants;
mod wedges;

use std::ops::Range;

#[cfg(feature = "gpu")]
pub(crate) use array::extremes;
pub(crate) use array::{Bytes, FloatType, IntType, StoredPoint, with_points, with_widest_simd};
pub use array::{Indices, Points};
pub(crate) use assembler::{Assembler, BlockNames};
pub(crate) use batch::{Batch, Batcher, Group};
pub use builder::{Elements, MeshBuilder};
pub(crate) use cell::{Cell, Skipped};
pub(crate) use column::Column;
use counts::CellCounts;
pub(crate) use dialect::{Dialect, vtk as vtk_type};
pub use element::{Element, ElementType};
pub use family::Family;
#[cfg(feature = "gpu")]
pub(crate) use listing::{ListedGroup, Listing};
pub(crate) use locator::Locator;
pub use pieces::Pieces;
pub(crate) use polyhedra::Polytope;
pub(crate) use section::{Run, Section};
pub(crate) use variants::every_variant;

use crate::error::{Error, Result};

/// The name of the block of elements that were given none.
pub(crate) const UNNAMED_BLOCK: &str = "";

/// A checked mesh: every coordinate is finite and every node exists. Cloning copies no array.
///
/// An element's *index* is its position among all cells, those that cannot be measured included.
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    points: Points<'a>,
    sections: Vec<Section<'a>>,
    /// The index of each section's first cell, and then the number of cells.
    starts: Vec<usize>,
    block_names: Vec<String>,
    bounds: [[f64; 3]; 2],
    counts: CellCounts,
    warnings: Vec<String>,
}

impl<'a> Mesh<'a> {
    /// A mesh of one element type, whose `connectivity` lists the nodes of each element in turn.
    pub fn new(
        points: impl Into<Points<'a>>,
        element_type: ElementType,
        connectivity: impl Into<Indices<'a>>,
    ) -> Result<Self> {
        Self::builder(points).elements(Elements::new(element_type, connectivity)).build()
    }

    /// Starts a mesh with several element types, ids or blocks.
    pub fn builder(points: impl Into<Points<'a>>) -> MeshBuilder<'a> {
        MeshBuilder { points: points.into(), elements: Vec::new() }
    }

    /// Checks the parts of a mesh and counts its cells. Without `block_names`, there is one unnamed block.
    pub(crate) fn from_sections(
        points: Points<'a>,
        sections: Vec<Section<'a>>,
        mut block_names: Vec<String>,
    ) -> Result<Self> {
        if points.len() > u32::MAX as usize {
            let cause =
                format!("{} nodes are more than the {} that one piece of a mesh can have", points.len(), u32::MAX);
            return Err(Error::InvalidMesh(cause));
        }
        if block_names.is_empty() {
            block_names.push(UNNAMED_BLOCK.into());
        }
        let starts = section_starts(&sections);
        let bounds = bounds::checked_bounds(&points)?;
        let counts = CellCounts::checked(&sections, &starts, points.len(), block_names.len())?;
        Ok(Self { points, sections, starts, block_names, bounds, counts, warnings: Vec::new() })
    }

    /// The same cells, ids and blocks on nodes at other positions.
    pub fn with_points(&self, points: impl Into<Points<'a>>) -> Result<Self> {
        let points = points.into();
        if points.len() != self.node_count() {
            let cause = format!("{} positions were given for {} nodes", points.len(), self.node_count());
            return Err(Error::InvalidMesh(cause));
        }
        Ok(Self { bounds: bounds::checked_bounds(&points)?, points, ..self.clone() })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.points.len()
    }

    /// The number of cells, those that cannot be measured included.
    pub fn element_count(&self) -> usize {
        self.starts[self.sections.len()]
    }

    /// The number of measurable elements of a family.
    pub fn count(&self, family: Family) -> u64 {
        let kinds = self.element_types().filter(|kind| kind.family() == family);
        kinds.map(|kind| self.counts.measured(kind)).sum()
    }

    /// The kinds of cell that cannot be measured, such as `line`, with their numbers.
    pub fn skipped(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.counts.unmeasured().filter(|&(_, count)| count > 0)
    }

    /// The position of a node, if it exists.
    pub fn point(&self, node: usize) -> Option<[f64; 3]> {
        self.points.get(node)
    }

    /// The element at an index, unless it is skipped, a ghost, or past the end.
    pub fn element(&self, index: usize) -> Option<Element> {
        let (section, _, run) = self.runs(index..index.checked_add(1)?).next()?;
        let kind = run.measured_type()?;
        let mut stored = Vec::with_capacity(kind.node_count());
        section.append_nodes(&run, &mut stored);
        let mut nodes = [0; ElementType::MAX_NODES];
        nodes[..stored.len()].copy_from_slice(&stored);
        let id = section.id(run.cells.start).unwrap_or(index as i64);
        Some(Element { kind, nodes, id, block: run.block })
    }

    /// The names of the blocks. Elements that were given no block are in one with an empty name.
    pub fn block_names(&self) -> &[String] {
        &self.block_names
    }

    /// The lowest and the highest coordinates of the nodes.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        self.bounds
    }

    /// What the reader of the mesh's file noticed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A copy that depends neither on the caller's arrays nor on a mapped file.
    pub(crate) fn copied(&self) -> Mesh<'static> {
        Mesh {
            points: self.points.copied(),
            sections: self.sections.iter().map(Section::copied).collect(),
            starts: self.starts.clone(),
            block_names: self.block_names.clone(),
            bounds: self.bounds,
            counts: self.counts.clone(),
            warnings: self.warnings.clone(),
        }
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    pub(crate) fn points(&self) -> &Points<'a> {
        &self.points
    }

    /// The number of cells that another piece owns, or that are hidden.
    pub(crate) fn ghost_count(&self) -> u64 {
        self.counts.ghosts
    }

    /// The types as which elements are measured.
    pub(crate) fn element_types(&self) -> impl Iterator<Item = ElementType> {
        ElementType::ALL.iter().copied().filter(|&kind| self.counts.measured(kind) > 0)
    }

    /// The number of elements that are measured as a type.
    #[cfg(feature = "gpu")]
    pub(crate) fn count_of_type(&self, kind: ElementType) -> u64 {
        self.counts.measured(kind)
    }

    /// The bytes that hold the nodes of a range of cells, as far as they lie in its first section.
    pub(crate) fn stored_connectivity(&self, cells: Range<usize>) -> &[u8] {
        let position = self.section_at(cells.start);
        let Some(section) = self.sections.get(position) else { return &[] };
        let offset_of = |index: usize| {
            let cell = section.len.min(index - self.starts[position]);
            section.node_offset(cell) as usize
        };
        section.connectivity.bytes_of(offset_of(cells.start)..offset_of(cells.end))
    }

    /// The runs in a range of cells, each with its section and the index of that section's first cell.
    pub(crate) fn runs(&self, cells: Range<usize>) -> impl Iterator<Item = (&Section<'a>, usize, Run)> {
        let first = self.section_at(cells.start);
        let from_first = self.sections[first..].iter().zip(&self.starts[first..]);
        let overlapping = from_first.take_while(move |&(_, &start)| start < cells.end);
        overlapping.flat_map(move |(section, &start)| {
            let within = cells.start.saturating_sub(start)..section.len.min(cells.end - start);
            section.runs(within).map(move |run| (section, start, run))
        })
    }

    /// The position of the section that holds the cell at an index, or the number of sections past the last cell.
    fn section_at(&self, index: usize) -> usize {
        self.starts.partition_point(|&start| start <= index) - 1
    }
}

/// The index of each section's first cell, and then the number of cells.
fn section_starts(sections: &[Section<'_>]) -> Vec<usize> {
    let mut starts = Vec::with_capacity(sections.len() + 1);
    let mut start = 0;
    for section in sections {
        starts.push(start);
        start += section.len;
    }
    starts.push(start);
    starts
}
