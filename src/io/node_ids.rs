//! Finds a node's position from the file's number for it.

use foldhash::HashMap;

const ABSENT: u32 = u32::MAX;
/// The table may have this many entries for each node, which bounds its memory whatever the ids are.
const TABLE_SLACK: usize = 4;
const SMALL_TABLE: usize = 1 << 20;

/// Runs are searched only while they average this many nodes.
const MEAN_RUN: usize = 8;

/// Nodes that follow each other, with ids that rise by one.
#[derive(Clone, Copy)]
struct Run {
    first_id: i64,
    first_position: u32,
    len: u32,
}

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
    /// For decks that number each part from a large round number. Ids rise from run to run.
    runs: Vec<Run>,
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
        } else if !self.add_to_runs(id) {
            match u32::try_from(id) {
                Ok(id) => self.narrow.insert(id, self.len),
                Err(_) => self.wide.insert(id, self.len),
            };
        }
        // A mesh with more nodes than this is rejected when it is built.
        self.len = self.len.saturating_add(1);
        None
    }

    fn add_to_runs(&mut self, id: i64) -> bool {
        let has_room = self.runs.len() <= self.len as usize / MEAN_RUN;
        match self.runs.last_mut() {
            Some(last) if id < last.first_id => return false,
            Some(last)
                if id.abs_diff(last.first_id) == u64::from(last.len) && self.len - last.first_position == last.len =>
            {
                last.len = last.len.saturating_add(1);
            }
            _ if has_room => self.runs.push(Run { first_id: id, first_position: self.len, len: 1 }),
            _ => return false,
        }
        true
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
        listed.copied().or_else(|| self.beyond_table(id))
    }

    fn beyond_table(&self, id: i64) -> Option<u32> {
        match self.runs[..self.runs.partition_point(|run| run.first_id <= id)].last() {
            Some(run) if id.abs_diff(run.first_id) < u64::from(run.len) => {
                Some(run.first_position.saturating_add(id.abs_diff(run.first_id) as u32))
            }
            _ => u32::try_from(id).map_or_else(|_| self.wide.get(&id), |id| self.narrow.get(&id)).copied(),
        }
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

    #[test]
    fn any_mixture_of_runs_gaps_and_jumps_agrees_with_a_plain_map() {
        for seed in 0..50 {
            let (mut rng, mut id) = (fastrand::Rng::with_seed(seed), 1);
            let (mut map, mut plain) = (NodeIds::default(), std::collections::HashMap::new());
            for _ in 0..500 {
                id = match rng.u64(..2 + seed) {
                    0 => [0, 10_000_000, 20_000_000, 1 << 40][rng.usize(..4)] + rng.i64(-200..200),
                    _ => id + 1,
                };
                let (earlier, next) = (plain.get(&id).copied(), plain.len() as u32);
                assert_eq!(map.insert(id), earlier);
                plain.entry(id).or_insert(next);
            }
            let around = plain.keys().flat_map(|id| id - 1..=id + 1);
            around.for_each(|id| assert_eq!(map.get(id), plain.get(&id).copied(), "seed {seed}, id {id}"));
        }
    }

    #[test]
    fn parts_numbered_from_round_numbers_take_no_memory_for_each_node() {
        let mut map = NodeIds::default();
        assert!(
            (1..=20)
                .flat_map(|part| (0..100).map(move |node| part * 10_000_000 + node))
                .all(|id| map.insert(id).is_none())
        );
        assert_eq!((map.get(30_000_007), map.table.len() + map.narrow.len()), (Some(207), 0));
    }
}
