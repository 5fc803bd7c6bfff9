//! One property of the cells of a section.

use std::ops::Range;

use rayon::prelude::*;

use super::{Indices, ranges};

/// The number of entries that one parallel task compares.
const ENTRIES_PER_TASK: usize = 1 << 16;

/// An integer for each cell of a section.
#[derive(Clone, Debug)]
pub(crate) enum Column<'a> {
    /// The entries are `first`, `first + step` and so on without end, and take no memory.
    Regular {
        first: i64,
        step: i64,
    },
    Stored(Indices<'a>),
}

impl<'a> Column<'a> {
    /// The same value for every cell.
    pub(crate) const fn constant(value: i64) -> Self {
        Self::Regular { first: value, step: 0 }
    }

    /// A regular column if the values allow it, and otherwise the array itself.
    pub(crate) fn of(values: Indices<'a>) -> Self {
        let (first, step) = first_and_step(values.len(), |cell| values.get(cell));
        let regular = Self::Regular { first, step };
        let is_regular = ranges::par_split(0..values.len(), ENTRIES_PER_TASK)
            .all(|cells| values.progression_len(cells.clone(), regular.get(cells.start), step) == cells.len());
        if is_regular { regular } else { Self::Stored(values) }
    }

    /// The values in the least memory.
    pub(crate) fn compact(values: &[i64]) -> Self {
        Column::from_fn(values.len(), |cell| values[cell])
    }

    /// A value for each of `len` cells, in the least memory at all times. For that, `value` is called more than once
    /// for a cell.
    pub(crate) fn from_fn(len: usize, mut value: impl FnMut(usize) -> i64) -> Column<'static> {
        let (first, step) = first_and_step(len, &mut value);
        let regular = Column::Regular { first, step };
        if (0..len).all(|cell| value(cell) == regular.get(cell)) {
            regular
        } else if let Some(bytes) = narrowed::<u8>(len, &mut value) {
            Column::Stored(bytes.into())
        } else if let Some(words) = narrowed::<u32>(len, &mut value) {
            Column::Stored(words.into())
        } else {
            Column::Stored((0..len).map(value).collect::<Vec<i64>>().into())
        }
    }

    #[inline]
    pub(crate) fn get(&self, cell: usize) -> i64 {
        match self {
            Self::Regular { first, step } => first.wrapping_add(step.wrapping_mul(cell as i64)),
            Self::Stored(values) => values.get(cell),
        }
    }

    /// The entries of some cells, or `None` if there are not so many.
    pub(crate) fn slice(&self, cells: Range<usize>) -> Option<Self> {
        match self {
            Self::Regular { step, .. } => Some(Self::Regular { first: self.get(cells.start), step: *step }),
            Self::Stored(values) => values.slice(cells).map(Self::Stored),
        }
    }

    /// The first `len` entries, each replaced.
    pub(crate) fn map(&self, len: usize, mut replace: impl FnMut(i64) -> i64) -> Column<'static> {
        match self {
            Self::Regular { first, step: 0 } if len > 0 => Column::constant(replace(*first)),
            Self::Regular { .. } | Self::Stored(_) => Column::from_fn(len, |cell| replace(self.get(cell))),
        }
    }

    /// How many entries from the start of a non-empty range rise by `step` each.
    pub(super) fn progression_len(&self, cells: Range<usize>, step: i64) -> usize {
        match self {
            Self::Regular { step: own, .. } if *own == step => cells.len(),
            Self::Regular { .. } => 1,
            Self::Stored(values) => values.progression_len(cells.clone(), values.get(cells.start), step),
        }
    }

    /// Whether the column can belong to a section of `len` cells.
    pub(super) fn fits(&self, len: usize) -> bool {
        match self {
            Self::Regular { .. } => true,
            Self::Stored(values) => values.len() == len,
        }
    }

    /// A copy that borrows nothing.
    pub(super) fn copied(&self) -> Column<'static> {
        match self {
            &Self::Regular { first, step } => Column::Regular { first, step },
            Self::Stored(values) => Column::Stored(values.copied()),
        }
    }
}

/// The first value and the step of the only regular column that `len` values could be.
fn first_and_step(len: usize, mut value: impl FnMut(usize) -> i64) -> (i64, i64) {
    let first = if len > 0 { value(0) } else { 0 };
    let step = if len > 1 { value(1).wrapping_sub(first) } else { 0 };
    (first, step)
}

/// The values as a narrower type, or `None` if one of them does not fit it.
fn narrowed<T: TryFrom<i64>>(len: usize, mut value: impl FnMut(usize) -> i64) -> Option<Vec<T>> {
    let mut values = Vec::with_capacity(len);
    for cell in 0..len {
        values.push(T::try_from(value(cell)).ok()?);
    }
    Some(values)
}
