//! The meshes that are timed.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::error::Result;
use crate::mesh::Mesh;
use crate::mesh::generate::{Grid, Kind};

/// The hexes along a side of a mesh so small that its time is all overhead.
pub(super) const TINY_SIDE: usize = 4;
/// Those of the other meshes, each about four times as large as the one before.
const SIDES: [usize; 5] = [25, 40, 63, 100, 160];
/// The memory of a hex with its node.
const HEX_BYTES: u64 = 56;

/// Jittered boxes of hexes, each made when it is first needed.
pub(super) struct Samples {
    /// The sides of those that fit in memory, rising.
    pub(super) sides: Vec<usize>,
    made: BTreeMap<usize, Mesh<'static>>,
}

impl Samples {
    pub(super) fn within(memory_limit: u64) -> Self {
        let fitting = SIDES.iter().take_while(|side| side.pow(3) as u64 * HEX_BYTES <= memory_limit / 2).count();
        Self { sides: SIDES[..fitting.max(1)].to_vec(), made: BTreeMap::new() }
    }

    pub(super) fn with_side(&mut self, side: usize) -> Result<&Mesh<'static>> {
        Ok(match self.made.entry(side) {
            Entry::Occupied(made) => made.into_mut(),
            Entry::Vacant(place) => place.insert(Grid::new(Kind::Hex, side).build()?),
        })
    }
}
