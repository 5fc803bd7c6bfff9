//! The data arrays that say more about cells than their shape: ids, blocks and ghosts.

use std::collections::HashMap;

use super::array::Array;
use super::names::{BLOCK, ELEMENT_ID};
use crate::error::Result;
use crate::mesh::{BlockNames, Column, Section};

/// VTK's array of flags for cells or points that are hidden or belong to another piece.
pub(super) const GHOST_TYPE: &str = "vtkGhostType";
/// What VTK wrote before version 6.3. It is 0 for a piece's own cells.
const GHOST_LEVELS: &str = "vtkGhostLevels";

/// The data arrays of a data set that matter, not yet decoded.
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

/// The attributes of all cells of a data set, decoded.
pub(super) struct CellColumns {
    ids: Option<Column<'static>>,
    blocks: Column<'static>,
    pub(super) ghosts: Column<'static>,
    pub(super) block_names: Vec<String>,
}

impl Attributes {
    /// Keeps a cell array if it is one of those that matter, and only then asks for it.
    pub(super) fn offer(
        &mut self,
        name: &str,
        is_global_ids: bool,
        array: impl FnOnce() -> Result<Array>,
    ) -> Result<()> {
        let slot = match name {
            ELEMENT_ID => &mut self.element_ids,
            BLOCK => &mut self.blocks,
            GHOST_TYPE => &mut self.ghost_types,
            GHOST_LEVELS => &mut self.ghost_levels,
            _ if is_global_ids => &mut self.global_ids,
            _ => return Ok(()),
        };
        // Somebody else's array of the same name may hold anything.
        let array = array()?;
        let is_usable = array.components == 1 && (!array.scalar.is_float() || name == GHOST_TYPE);
        *slot = is_usable.then_some(array);
        Ok(())
    }

    /// Decodes the arrays for so many cells.
    pub(super) fn decode(&self, cells: usize) -> Result<CellColumns> {
        let mut columns = CellColumns {
            ids: None,
            blocks: Column::constant(0),
            ghosts: Column::constant(0),
            block_names: Vec::new(),
        };
        if let Some(types) = &self.ghost_types {
            columns.ghosts = cell_column(types, cells)?;
        } else if let Some(levels) = &self.ghost_levels {
            columns.ghosts = cell_column(levels, cells)?.map(cells, |level| i64::from(level > 0));
        }
        if let Some(numbers) = &self.blocks {
            let mut names = BlockNames::default();
            columns.blocks = self.block_positions(cell_column(numbers, cells)?, cells, &mut names);
            columns.block_names = names.into_names();
        }
        if let Some(ids) = self.element_ids.as_ref().or(self.global_ids.as_ref()) {
            columns.ids = Some(cell_column(ids, cells)?);
        }
        Ok(columns)
    }

    /// Turns the file's block numbers into positions in `names`. A block without a name is called by its number.
    fn block_positions(&self, numbers: Column<'static>, cells: usize, names: &mut BlockNames) -> Column<'static> {
        let name_of = |number: i64| self.block_names.get(usize::try_from(number).ok()?);

        // In the files that meshgauge writes, the numbers are the positions already and need no copy.
        let mut names_are_distinct = true;
        for (position, name) in (0..).zip(&self.block_names) {
            if names.position(name) != position {
                names_are_distinct = false;
                break;
            }
        }
        if names_are_distinct && (0..cells).all(|cell| name_of(numbers.get(cell)).is_some()) {
            return numbers;
        }

        let mut positions = HashMap::new();
        numbers.map(cells, |number| {
            *positions.entry(number).or_insert_with(|| {
                let name = name_of(number).cloned().unwrap_or_else(|| number.to_string());
                i64::from(names.position(&name))
            })
        })
    }
}

fn cell_column(array: &Array, cells: usize) -> Result<Column<'static>> {
    array.expect_len(cells, &format!("{cells} cells"))?;
    array.column()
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
            section.blocks = share(&self.blocks);
            section.ghosts = share(&self.ghosts);
        }
    }
}
