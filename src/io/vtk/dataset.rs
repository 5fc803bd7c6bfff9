//! Makes a mesh from the arrays of an unstructured grid or of polygonal data.

use super::array::Array;
use super::attributes::Attributes;
use crate::error::{Error, Result};
use crate::io::input::Input;
use crate::mesh::{Column, Dialect, Indices, Mesh, Points, Section};

/// The cell types of the four lists of polygonal data, in the order in which VTK numbers their cells:
/// vertices, lines, polygons and strips.
pub(super) const POLY_TYPES: [u8; 4] = [2, 4, 7, 6];

pub(super) enum Types {
    All(u8),
    Each(Box<Array>),
}

pub(super) struct CellList {
    pub(super) len: usize,
    pub(super) types: Types,
    /// Where each cell ends, perhaps after a 0. Without them, each cell's nodes follow their number.
    pub(super) offsets: Option<Array>,
    pub(super) connectivity: Array,
}

/// A section of VTK cells with no attributes.
pub(super) fn section(
    len: usize,
    codes: Column<'static>,
    ends: Column<'static>,
    connectivity: Indices<'static>,
) -> Section<'static> {
    let (dialect, none) = (Dialect::Vtk { legacy_wedges: false }, Column::constant(0));
    Section { len, dialect, codes, ends, connectivity, ids: None, blocks: none.clone(), ghosts: none }
}

impl CellList {
    /// Checks that the arrays are as long as the header says, before anything is allocated on its word.
    fn check_lengths(&self) -> Result<()> {
        let purpose = format!("{} cells", self.len);
        if let Types::Each(types) = &self.types {
            types.expect_len(self.len, &purpose)?;
        }
        match &self.offsets {
            Some(offsets) if offsets.len().checked_sub(1) == Some(self.len) => Ok(()),
            Some(offsets) => offsets.expect_len(self.len, &purpose),
            None if self.connectivity.len() < self.len => self.connectivity.expect_len(self.len, &purpose),
            None => Ok(()),
        }
    }

    fn decode(&self) -> Result<Section<'static>> {
        let codes = match &self.types {
            Types::All(code) => Column::constant((*code).into()),
            Types::Each(types) => Column::of(types.indices::<u8>()?),
        };
        let (ends, connectivity) = match &self.offsets {
            Some(offsets) => (self.ends(offsets)?, self.connectivity.indices::<u32>()?),
            None => self.split_counts()?,
        };
        Ok(section(self.len, codes, ends, connectivity))
    }

    fn ends(&self, offsets: &Array) -> Result<Column<'static>> {
        let small = u32::try_from(self.connectivity.len()).is_ok();
        let all = if small { offsets.indices::<u32>()? } else { offsets.indices::<i64>()? };
        let leading = all.len() - self.len;
        let ends = all.slice(leading..all.len()).filter(|_| leading == 0 || all.get(0) == 0);
        let ends =
            ends.ok_or_else(|| offsets.error("has a value more than there are cells, and does not start at 0"))?;
        let last = self.len.checked_sub(1).map_or(0, |last| ends.get(last));
        self.connectivity.expect_len(last as usize, "the offsets")?;
        Ok(Column::of(ends))
    }

    /// Takes the counts out from among the nodes, in place.
    fn split_counts(&self) -> Result<(Column<'static>, Indices<'static>)> {
        let list = &self.connectivity;
        if u32::try_from(list.len()).is_err() {
            return Err(list.error("is longer than this version of the format allows"));
        }
        let mut values = list.decode::<u32>()?;
        let (mut ends, mut read) = (Vec::with_capacity(self.len), 0);
        for cell in 0..self.len {
            let count = values.get(read).map(|&count| count as usize).filter(|count| *count < values.len() - read);
            let overrun = || format!("cell {cell} runs past the {} values that the cell list has", list.len());
            let count = count.ok_or_else(|| list.error_at(read, overrun()))?;
            values.copy_within(read + 1..read + 1 + count, read - cell);
            read += 1 + count;
            ends.push((read - cell - 1) as u32);
        }
        list.expect_len(read, &format!("its {} cells", self.len))?;
        values.truncate(read - self.len);
        values.shrink_to_fit();
        Ok((Column::of(ends.into()), values.into()))
    }

    /// Points to the first bad cell of the section that was made from this list.
    fn locate(&self, section: &Section<'_>, node_count: usize, cause: &str) -> Option<Error> {
        let cell = section.first_bad_cell(node_count)?;
        let start = cell.checked_sub(1).map_or(0, |previous| section.ends.get(previous)) as usize;
        let counts = if self.offsets.is_none() { cell } else { 0 };
        Some(self.connectivity.error_at(start + counts, cause))
    }
}

/// Checks that an array holds so many points.
pub(super) fn check_points(points: &Array, count: usize) -> Result<()> {
    if !(2..=3).contains(&points.components) {
        return Err(points.error(format!("has {} components, but points have 3", points.components)));
    }
    points.expect_len(count.saturating_mul(points.components), &format!("{count} points"))
}

/// Points to the first coordinate that is not finite.
pub(super) fn locate_point(array: &Array, points: &Points<'_>, cause: &str) -> Option<Error> {
    let mut coordinates = (0..).map_while(|node| points.get(node)).flatten();
    let index = coordinates.position(|coordinate| !coordinate.is_finite())?;
    Some(array.error_at(index / 3 * array.components + index % 3, cause))
}

/// The mesh of cell lists; `point_array` has passed [`check_points`].
pub(super) fn build(
    input: &Input,
    point_array: Option<&Array>,
    lists: &[CellList],
    attributes: &Attributes,
) -> Result<Mesh<'static>> {
    lists.iter().try_for_each(CellList::check_lengths)?;
    let point_memory = point_array.map(|array| array.memory(array.scalar.width() as u64));
    let memory = lists.iter().map(|list| list.connectivity.memory(4)).chain(point_memory);
    input.check_memory(memory.fold(0, u64::saturating_add))?;

    // What shrinks after decoding goes first, so that it never lies beside the large arrays.
    let columns = attributes.decode(lists.iter().map(|list| list.len).fold(0, usize::saturating_add))?;
    let mut sections = lists.iter().map(CellList::decode).collect::<Result<Vec<_>>>()?;
    columns.apply(&mut sections);
    let points = point_array.map_or_else(|| Ok(Vec::<[f64; 3]>::new().into()), Array::points)?;
    Mesh::from_sections(points.clone(), sections.clone(), columns.block_names).map_err(|error| {
        let cause = error.to_string();
        let in_cells =
            || lists.iter().zip(&sections).find_map(|(list, cells)| list.locate(cells, points.len(), &cause));
        point_array
            .and_then(|array| locate_point(array, &points, &cause))
            .or_else(in_cells)
            .unwrap_or(input.blame(error))
    })
}
