//! Makes a mesh from the caller's arrays.

use super::{BlockNames, Cell, Column, Dialect, ElementType, Indices, Mesh, Points, Section, UNNAMED_BLOCK};
use crate::error::{Error, Result};

/// Consecutive elements for [`MeshBuilder::elements`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Elements<'a> {
    layout: Layout<'a>,
    connectivity: Indices<'a>,
    ids: Option<Indices<'a>>,
    ghosts: Option<Indices<'a>>,
    block: String,
    legacy_wedges: bool,
}

/// How the connectivity of [`Elements`] is cut into cells.
#[derive(Clone, Debug)]
enum Layout<'a> {
    Uniform(ElementType),
    Vtk { types: Indices<'a>, offsets: Indices<'a> },
}

impl<'a> Elements<'a> {
    /// Elements of one type: the nodes of each in turn, counted from 0.
    pub fn new(element_type: ElementType, connectivity: impl Into<Indices<'a>>) -> Self {
        Self::with_layout(Layout::Uniform(element_type), connectivity.into())
    }

    /// Any mixture of cells as VTK keeps them: a VTK cell type for each, and one offset more than
    /// there are cells, from 0. Cells that have no metrics are counted as skipped.
    pub fn vtk(
        types: impl Into<Indices<'a>>,
        offsets: impl Into<Indices<'a>>,
        connectivity: impl Into<Indices<'a>>,
    ) -> Self {
        Self::with_layout(Layout::Vtk { types: types.into(), offsets: offsets.into() }, connectivity.into())
    }

    fn with_layout(layout: Layout<'a>, connectivity: Indices<'a>) -> Self {
        Self { layout, connectivity, ids: None, ghosts: None, block: UNNAMED_BLOCK.into(), legacy_wedges: false }
    }

    /// The caller's own number for each element, for reports.
    pub fn ids(mut self, ids: impl Into<Indices<'a>>) -> Self {
        self.ids = Some(ids.into());
        self
    }

    /// Puts the elements in the block of this name, which gets statistics of its own.
    pub fn block(mut self, name: impl Into<String>) -> Self {
        self.block = name.into();
        self
    }

    /// A `vtkGhostType` flag for each element. Duplicate (1) and hidden (32) cells keep their index
    /// but are not measured.
    pub fn ghosts(mut self, flags: impl Into<Indices<'a>>) -> Self {
        self.ghosts = Some(flags.into());
        self
    }

    /// Says that the wedges among [`vtk`](Self::vtk) cells are in the mirrored order of VTK before 9.7.
    pub fn legacy_wedges(mut self, legacy: bool) -> Self {
        self.legacy_wedges = legacy;
        self
    }

    fn into_section(self, block: u32) -> Result<Section<'a>> {
        let cells = match self.layout {
            Layout::Uniform(kind) => uniform_section(kind, self.connectivity)?,
            Layout::Vtk { types, offsets } => {
                let dialect = Dialect::Vtk { legacy_wedges: self.legacy_wedges };
                let len = types.len();
                let ends = ends_of_cells(&offsets, len)?;
                Section::new(len, dialect, Column::Stored(types), Column::Stored(ends), self.connectivity)
            }
        };
        Ok(Section {
            ids: self.ids.map(Column::Stored),
            blocks: Column::constant(block.into()),
            ghosts: self.ghosts.map_or(Column::constant(0), Column::Stored),
            ..cells
        })
    }
}

/// A section in which all cells have the same type.
fn uniform_section(kind: ElementType, connectivity: Indices<'_>) -> Result<Section<'_>> {
    let entries = connectivity.len();
    let stride = kind.node_count();
    if !entries.is_multiple_of(stride) {
        return Err(Error::InvalidMesh(format!("{entries} node numbers do not make whole {kind} elements")));
    }
    let codes = Column::constant(Cell::Measured(kind).code().into());
    let ends = Column::Regular { first: stride as i64, step: stride as i64 };
    Ok(Section::new(entries / stride, Dialect::Native, codes, ends, connectivity))
}

/// VTK's offsets of `len` cells without their leading 0.
fn ends_of_cells<'a>(offsets: &Indices<'a>, len: usize) -> Result<Indices<'a>> {
    match offsets.slice(1..len + 1) {
        Some(ends) if offsets.len() == len + 1 && offsets.get(0) == 0 => Ok(ends),
        _ => Err(Error::InvalidMesh(format!("{len} cells need {} offsets, the first of them 0", len + 1))),
    }
}

/// Collects the parts of a [`Mesh`]; made by [`Mesh::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct MeshBuilder<'a> {
    pub(super) points: Points<'a>,
    pub(super) elements: Vec<Elements<'a>>,
}

impl<'a> MeshBuilder<'a> {
    /// Appends elements. Their indices go on from those added before.
    pub fn elements(mut self, elements: Elements<'a>) -> Self {
        self.elements.push(elements);
        self
    }

    /// Checks that every coordinate is finite and every node exists.
    pub fn build(self) -> Result<Mesh<'a>> {
        let mut blocks = BlockNames::default();
        let mut sections = Vec::with_capacity(self.elements.len());
        for elements in self.elements {
            let block = blocks.position(&elements.block);
            sections.push(elements.into_section(block)?);
        }
        Mesh::from_sections(self.points, sections, blocks.into_names())
    }
}
