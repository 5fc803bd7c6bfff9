//! Cuts a range of cells into windows, and each window into batches.

use std::ops::Range;

use crate::mesh::{Listing, Mesh};

/// A group of so many elements repays a submission and statistics of its own on the device.
const LARGE_GROUP: usize = 1 << 14;
/// A window may have so many smaller groups of one type before they share a batch.
const FEW_GROUPS: usize = 4;

/// Elements of one type that go through the device together: one group, or many small ones.
pub(super) struct CellBatch<'m> {
    pub(super) place: BatchPlace,
    pub(super) elements: Listing<'m>,
}

/// Where a batch comes from. The same place always has the same elements.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct BatchPlace {
    /// The cells among which the elements lie.
    pub(super) window: Range<usize>,
    /// The position among the window's batches.
    number: usize,
}

impl CellBatch<'_> {
    /// For the elements at some positions, how far into the window each lies.
    pub(super) fn offsets(&self, positions: Range<usize>) -> impl Iterator<Item = u32> {
        self.elements.indices(positions).map(|index| (index - self.place.window.start) as u32)
    }
}

/// The batches of a window. None has more elements than the window has cells.
pub(super) fn batches_of<'m>(mesh: &'m Mesh<'_>, window: Range<usize>) -> Vec<CellBatch<'m>> {
    let mut listings: Vec<Listing<'m>> = Vec::new();
    let mut groups = mesh.listings(window.clone()).into_iter().peekable();
    while let Some(kind) = groups.peek().map(|group| group.kind) {
        let of_kind = std::iter::from_fn(|| groups.next_if(|group| group.kind == kind));
        let (large, small): (Vec<_>, Vec<_>) = of_kind.partition(|group| group.len() >= LARGE_GROUP);
        listings.extend(large);
        if small.len() <= FEW_GROUPS {
            listings.extend(small);
        } else {
            listings.push(Listing::joined(kind, small));
        }
    }
    let batch = |(number, elements)| CellBatch { place: BatchPlace { window: window.clone(), number }, elements };
    listings.into_iter().enumerate().map(batch).collect()
}
