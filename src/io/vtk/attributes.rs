//! The data arrays that say more about cells than their shape: ids, blocks and ghosts.

use std::collections::HashMap;

use super::array::Array;
use crate::error::Result;
use crate::mesh::{BlockNames, Column, Section};

/// The cell array of element ids in the files that meshgauge writes.
pub(in crate::io) const ELEMENT_ID: &str = "element_id";
/// The cell array of positions in [`BLOCK_NAMES`], or of block numbers where a file has no names.
pub(in crate::io) const BLOCK: &str = "block";
/// A field array of strings.
pub(in crate::io) const BLOCK_NAMES: &str = "block_names";
pub(super) const GHOST_TYPE: &str = "vtkGhostType";
/// What VTK wrote before version 6.3: 0 for a piece's own cells.
const GHOST_LEVELS: &str = "vtkGhostLevels";

#[derive(Default)]
pub(super) struct Attributes {
    element_ids: Option<Array>,
    global_ids: Option<Array>,
    blocks: Option<Array>,
    ghost_types: Option<Array>,
    ghost_levels: Option<Array>,
    pub(super) point_ghosts: Option<Array>,
    pub(super) block_names: Vec<String>,
}

impl Attributes {
    /// Keeps a cell array if it is one of those that matter, and only then asks for it.
    pub(super) fn offer(&mut self, name: &str, global_ids: bool, array: impl FnOnce() -> Result<Array>) -> Result<()> {
        let slot = match name {
            ELEMENT_ID => &mut self.element_ids,
            BLOCK => &mut self.blocks,
            GHOST_TYPE => &mut self.ghost_types,
            GHOST_LEVELS => &mut self.ghost_levels,
            _ if global_ids => &mut self.global_ids,
            _ => return Ok(()),
        };
        // Somebody else's array of the same name may hold anything.
        *slot =
            Some(array()?).filter(|array| array.components == 1 && (!array.scalar.is_float() || name == GHOST_TYPE));
        Ok(())
    }

    /// Decodes the arrays for so many cells.
    pub(super) fn decode(&self, cells: usize) -> Result<CellColumns> {
        let column = |array: Option<&Array>| {
            let checked =
                |array: &Array| array.expect_len(cells, &format!("{cells} cells")).and_then(|()| array.column());
            array.map(checked).transpose()
        };
        let ghosts = match column(self.ghost_types.as_ref())? {
            None => column(self.ghost_levels.as_ref())?.map(|levels| levels.map(cells, |level| (level > 0).into())),
            types => types,
        };
        let (blocks, block_names) = match column(self.blocks.as_ref())? {
            Some(numbers) => self.name_blocks(numbers, cells),
            None => (Column::constant(0), Vec::new()),
        };
        Ok(CellColumns {
            ids: column(self.element_ids.as_ref().or(self.global_ids.as_ref()))?,
            blocks,
            ghosts: ghosts.unwrap_or(Column::constant(0)),
            block_names,
        })
    }

    fn name_blocks(&self, numbers: Column<'static>, cells: usize) -> (Column<'static>, Vec<String>) {
        let mut names = BlockNames::default();
        let distinct = self.block_names.iter().zip(0..).all(|(name, position)| names.position(name) == position);
        let named = |number: i64| self.block_names.get(usize::try_from(number).ok()?);
        if distinct && (0..cells).all(|cell| named(numbers.get(cell)).is_some()) {
            return (numbers, names.into_names());
        }
        let mut positions = HashMap::new();
        let blocks = numbers.map(cells, |number| {
            let name = || named(number).cloned().unwrap_or_else(|| number.to_string());
            *positions.entry(number).or_insert_with(|| names.position(&name()).into())
        });
        (blocks, names.into_names())
    }
}

/// Columns over all cells of a data set.
pub(super) struct CellColumns {
    ids: Option<Column<'static>>,
    blocks: Column<'static>,
    pub(super) ghosts: Column<'static>,
    pub(super) block_names: Vec<String>,
}

impl CellColumns {
    /// Gives each section its share.
    pub(super) fn apply(&self, sections: &mut [Section<'static>]) {
        let mut start = 0;
        for section in sections {
            let cells = start..start + section.len;
            start = cells.end;
            let share = |column: &Column<'static>| column.slice(cells.clone()).unwrap_or(Column::constant(0));
            section.ids = self.ids.as_ref().map(share);
            (section.blocks, section.ghosts) = (share(&self.blocks), share(&self.ghosts));
        }
    }
}
