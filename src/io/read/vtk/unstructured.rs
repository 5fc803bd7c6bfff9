//! Makes a mesh from the arrays of an unstructured grid or of polygonal data, whose cells are listed.

use super::array::Array;
use super::attributes::Attributes;
use crate::error::{Error, Result};
use crate::io::read::tools::input::{BYTES_PER_NODE_REFERENCE, Input};
use crate::mesh::{Column, Dialect, Indices, Mesh, Points, Section, vtk_type};

/// One of the lists in which polygonal data keeps its cells.
pub(super) struct PolygonalList {
    pub(super) legacy_keyword: &'static str,
    pub(super) xml_element: &'static str,
    pub(super) cell_type: u8,
}

/// The lists in the order in which VTK numbers their cells.
pub(super) const POLYGONAL_LISTS: [PolygonalList; 4] = [
    PolygonalList { legacy_keyword: "VERTICES", xml_element: "Verts", cell_type: vtk_type::POLY_VERTEX },
    PolygonalList { legacy_keyword: "LINES", xml_element: "Lines", cell_type: vtk_type::POLY_LINE },
    PolygonalList { legacy_keyword: "POLYGONS", xml_element: "Polys", cell_type: vtk_type::POLYGON },
    PolygonalList { legacy_keyword: "TRIANGLE_STRIPS", xml_element: "Strips", cell_type: vtk_type::TRIANGLE_STRIP },
];

/// The VTK types of the cells in a list.
pub(super) enum Types {
    All(u8),
    Each(Box<Array>),
}

/// The arrays that give the nodes of some cells.
pub(super) struct CellNodes {
    /// The number of cells.
    pub(super) len: usize,
    /// Where each cell ends, perhaps after a 0. Without them, each cell's nodes follow their number.
    pub(super) offsets: Option<Array>,
    pub(super) connectivity: Array,
}

/// Cells as the file lists them, not yet decoded.
pub(super) struct CellList {
    pub(super) types: Types,
    pub(super) nodes: CellNodes,
}

/// The nodes of some cells as a [`Section`] keeps them.
pub(super) struct Connectivity {
    pub(super) ends: Column<'static>,
    pub(super) nodes: Indices<'static>,
}

/// A section of VTK cells with no attributes.
pub(super) fn vtk_section(len: usize, codes: Column<'static>, connectivity: Connectivity) -> Section<'static> {
    Section {
        len,
        dialect: Dialect::Vtk { legacy_wedges: false },
        codes,
        ends: connectivity.ends,
        connectivity: connectivity.nodes,
        ids: None,
        blocks: Column::constant(0),
        ghosts: Column::constant(0),
    }
}

/// The mesh of some cell lists. `point_array` has passed [`Array::expect_points`].
pub(super) fn build(
    input: &Input,
    point_array: Option<&Array>,
    lists: &[CellList],
    attributes: &Attributes,
) -> Result<Mesh<'static>> {
    let mut memory = point_array.map_or(0, Array::point_memory);
    let mut cell_count: usize = 0;
    for list in lists {
        list.check_lengths()?;
        memory = memory.saturating_add(list.nodes.connectivity.memory(BYTES_PER_NODE_REFERENCE));
        cell_count = cell_count.saturating_add(list.nodes.len);
    }
    input.check_memory(memory)?;

    // What shrinks after decoding goes first, so that it never lies beside the large arrays.
    let columns = attributes.decode(cell_count)?;
    let mut sections = lists.iter().map(CellList::decode).collect::<Result<Vec<_>>>()?;
    columns.apply(&mut sections);
    let points = match point_array {
        Some(array) => array.points()?,
        None => Points::from(Vec::<[f64; 3]>::new()),
    };

    // The mesh checks itself. Only if that fails is the place of the fault looked for.
    Mesh::from_sections(points.clone(), sections.clone(), columns.block_names).map_err(|error| {
        let cause = error.to_string();
        if let Some(located) = point_array.and_then(|array| array.error_at_bad_point(&points, &cause)) {
            return located;
        }
        for (list, section) in lists.iter().zip(&sections) {
            if let Some(cell) = section.first_bad_cell(points.len()) {
                return list.nodes.error_at_cell(section, cell, &cause);
            }
        }
        input.blame(error)
    })
}

impl CellList {
    /// Checks that the arrays are as long as the header says, before anything is allocated on its word.
    fn check_lengths(&self) -> Result<()> {
        let CellNodes { len, ref offsets, ref connectivity } = self.nodes;
        let purpose = format!("{len} cells");
        if let Types::Each(types) = &self.types {
            types.expect_len(len, &purpose)?;
        }
        match offsets {
            // The offsets may start with a 0.
            Some(offsets) if offsets.len().checked_sub(1) == Some(len) => Ok(()),
            Some(offsets) => offsets.expect_len(len, &purpose),
            // Each cell has at least its count.
            None if connectivity.len() < len => connectivity.expect_len(len, &purpose),
            None => Ok(()),
        }
    }

    fn decode(&self) -> Result<Section<'static>> {
        let codes = match &self.types {
            Types::All(code) => Column::constant(i64::from(*code)),
            Types::Each(types) => Column::of(types.indices::<u8>()?),
        };
        let connectivity = match &self.nodes.offsets {
            Some(offsets) => self.nodes.decode_with_offsets(offsets)?,
            None => self.nodes.decode_with_counts()?,
        };
        Ok(vtk_section(self.nodes.len, codes, connectivity))
    }
}

impl CellNodes {
    fn decode_with_offsets(&self, offsets: &Array) -> Result<Connectivity> {
        let fits_32_bits = u32::try_from(self.connectivity.len()).is_ok();
        let all = if fits_32_bits { offsets.indices::<u32>()? } else { offsets.indices::<i64>()? };
        let leading = all.len() - self.len;
        let ends = match all.slice(leading..all.len()) {
            Some(ends) if leading == 0 || all.get(0) == 0 => ends,
            _ => return Err(offsets.error("has a value more than there are cells, and does not start at 0")),
        };
        let last_end = if self.len == 0 { 0 } else { ends.get(self.len - 1) };
        self.connectivity.expect_len(last_end as usize, "the offsets")?;
        let ends = Column::of(ends);
        // Decoded offsets that turned out regular are freed before the nodes are decoded.
        drop(all);
        Ok(Connectivity { ends, nodes: self.connectivity.indices::<u32>()? })
    }

    /// Takes the counts out from among the nodes, in place.
    fn decode_with_counts(&self) -> Result<Connectivity> {
        let list = &self.connectivity;
        if u32::try_from(list.len()).is_err() {
            return Err(list.error("is longer than this version of the format allows"));
        }
        let mut values = list.decode::<u32>()?;
        let mut ends = Vec::with_capacity(self.len);
        let mut read = 0;
        let mut written = 0;
        for cell in 0..self.len {
            let count = match values.get(read) {
                Some(&count) if (count as usize) < values.len() - read => count as usize,
                _ => {
                    let cause = format!("cell {cell} runs past the {} values that the cell list has", list.len());
                    return Err(list.error_at(read, cause));
                }
            };
            let nodes = read + 1..read + 1 + count;
            read = nodes.end;
            values.copy_within(nodes, written);
            written += count;
            ends.push(written as u32);
        }
        list.expect_len(read, &format!("its {} cells", self.len))?;
        values.truncate(written);
        values.shrink_to_fit();
        Ok(Connectivity { ends: Column::of(ends.into()), nodes: values.into() })
    }

    /// A fault at the start of a cell of the section that was made from these arrays.
    fn error_at_cell(&self, section: &Section<'_>, cell: usize, cause: &str) -> Error {
        let nodes_before = if cell == 0 { 0 } else { section.ends.get(cell - 1) as usize };
        let counts_before = if self.offsets.is_none() { cell } else { 0 };
        self.connectivity.error_at(nodes_before + counts_before, cause)
    }
}
