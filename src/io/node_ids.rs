//! Finds a node's position from the file's number for it.

use foldhash::HashMap;

const ABSENT: u32 = u32::MAX;
/// The table may have this many entries for each node, which bounds its memory whatever the ids are.
const TABLE_SLACK: usize = 4;
const SMALL_TABLE: usize = 1 << 20;

/// Node ids in any order and with any gaps. Ids that rise by one from the first take no memory.
#[derive(Default)]
pub(super) struct NodeIds {
    len: u32,
    expected: usize,
    first: i64,
    /// How many ids from the start are `first`, `first + 1`, ...
    consecutive: u32,
    /// Positions by id, for small ids.
    table: Vec<u32>,
    /// Kept apart from the wide ones, since they take half the memory.
    narrow: HashMap<u32, u32>,
    wide: HashMap<i64, u32>,
}

impl NodeIds {
    /// Announces more nodes, so that shuffled ids go in the table. The file must be known to hold them.
    pub(super) fn reserve(&mut self, nodes: usize) {
        self.expected = self.len as usize + nodes;
    }

    /// Gives a new id the next position, from 0. For an id that is already there, changes nothing
    /// and returns its position.
    #[inline]
    #[must_use]
    pub(super) fn insert(&mut self, id: i64) -> Option<u32> {
        if self.len == 0 {
            self.first = id;
        }
        if self.consecutive == self.len && id.wrapping_sub(self.first) == i64::from(self.len) {
            self.consecutive = self.consecutive.saturating_add(1);
        } else if let Some(earlier) = self.get(id) {
            return Some(earlier);
        } else if (0..self.table_limit() as i64).contains(&id) {
            self.table.resize(self.table.len().max(id as usize + 1), ABSENT);
            self.table[id as usize] = self.len;
        } else if let Ok(id) = u32::try_from(id) {
            self.narrow.insert(id, self.len);
        } else {
            self.wide.insert(id, self.len);
        }
        // A mesh with more nodes than this is rejected when it is built.
        self.len = self.len.saturating_add(1);
        None
    }

    /// The table stops growing once most ids have turned out to lie beyond it.
    fn table_limit(&self) -> usize {
        let len = self.len as usize;
        let is_sparse = self.narrow.len() + self.wide.len() > len / 2;
        if is_sparse { self.table.len() } else { self.expected.max(len) * TABLE_SLACK + SMALL_TABLE }
    }

    #[inline(always)]
    pub(super) fn get(&self, id: i64) -> Option<u32> {
        let position = id.wrapping_sub(self.first) as u64;
        if position < u64::from(self.consecutive) {
            return Some(position as u32);
        }
        let listed = usize::try_from(id).ok().and_then(|id| self.table.get(id)).filter(|&&at| at != ABSENT);
        listed.copied().or_else(|| self.hashed(id))
    }

    fn hashed(&self, id: i64) -> Option<u32> {
        u32::try_from(id).map_or_else(|_| self.wide.get(&id), |id| self.narrow.get(&id)).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_keep_their_positions_in_any_order() {
        let ids = [5, 6, 7, 2, 8, i64::MAX, -3, 900_000, 1 << 31, 1 << 40, i64::MIN];
        let mut map = NodeIds::default();
        assert!(ids.iter().all(|&id| map.insert(id).is_none()));
        for (position, &id) in ids.iter().enumerate() {
            assert_eq!((map.get(id), map.insert(id)), (Some(position as u32), Some(position as u32)));
        }
        assert!([0, 4, 9, -1, 899_999].iter().all(|&id| map.get(id).is_none()));
    }
}
