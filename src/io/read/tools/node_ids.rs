//! Finds a node's position from the file's number for it.

use foldhash::HashMap;

/// Marks an entry of the table whose id no node has.
const ABSENT: u32 = u32::MAX;
/// The table may have this many entries for each node, which bounds its memory whatever the ids are.
const TABLE_ENTRIES_PER_NODE: usize = 4;
/// It may have this many entries besides.
const FREE_TABLE_ENTRIES: usize = 1 << 20;
/// New runs are started only while the runs average this many nodes, so that searching them stays quick.
const MIN_MEAN_RUN: usize = 8;

/// Nodes that follow each other, with ids that rise by one.
#[derive(Clone, Copy)]
struct Run {
    first_id: i64,
    first_position: u32,
    len: u32,
}

impl Run {
    /// The position of an id that is not below the first.
    fn position(&self, id: i64) -> Option<u32> {
        let within = id.abs_diff(self.first_id);
        (within < u64::from(self.len)).then(|| self.first_position.saturating_add(within as u32))
    }

    /// Whether a node, whose id is not below the first, comes straight after the last in id and in position.
    fn is_continued_by(&self, id: i64, position: u32) -> bool {
        id.abs_diff(self.first_id) == u64::from(self.len) && position - self.first_position == self.len
    }
}

/// Node ids in any order and with any gaps.
///
/// Each id goes to the cheapest place that can hold it: the consecutive ids at the start, which take no memory; a
/// table; a run; or a hash map.
#[derive(Default)]
pub(crate) struct NodeIds {
    len: u32,
    /// The number of nodes that the file has announced.
    expected: usize,
    first_id: i64,
    /// How many ids from the start are `first_id`, `first_id + 1`, ...
    consecutive: u32,
    /// The positions of small ids, by id.
    table: Vec<u32>,
    /// These suit decks that number each part from a large round number. Ids rise from run to run.
    runs: Vec<Run>,
    /// Ids of 32 bits are kept apart from the wide ones, since they take half the memory.
    narrow: HashMap<u32, u32>,
    wide: HashMap<i64, u32>,
}

impl NodeIds {
    /// Announces more nodes, so that shuffled ids go in the table. The file must be known to hold them.
    pub(crate) fn reserve(&mut self, nodes: usize) {
        self.expected = self.len as usize + nodes;
    }

    /// Gives a new id the next position, from 0. For an id that is already there, changes nothing
    /// and returns its position.
    #[inline]
    #[must_use]
    pub(crate) fn insert(&mut self, id: i64) -> Option<u32> {
        let position = self.len;
        if position == 0 {
            self.first_id = id;
        }
        if self.consecutive == position && id.wrapping_sub(self.first_id) == i64::from(position) {
            self.consecutive = self.consecutive.saturating_add(1);
        } else if let Some(earlier) = self.get(id) {
            return Some(earlier);
        } else if (0..self.table_limit() as i64).contains(&id) {
            self.table.resize(self.table.len().max(id as usize + 1), ABSENT);
            self.table[id as usize] = position;
        } else if !self.add_to_runs(id, position) {
            match u32::try_from(id) {
                Ok(id) => self.narrow.insert(id, position),
                Err(_) => self.wide.insert(id, position),
            };
        }
        // A mesh with more nodes than this is rejected when it is built.
        self.len = position.saturating_add(1);
        None
    }

    /// Continues the last run or starts one, and tells whether it could.
    fn add_to_runs(&mut self, id: i64, position: u32) -> bool {
        if let Some(last) = self.runs.last_mut() {
            if id < last.first_id {
                return false;
            }
            if last.is_continued_by(id, position) {
                last.len = last.len.saturating_add(1);
                return true;
            }
        }
        let has_room = self.runs.len() <= position as usize / MIN_MEAN_RUN;
        if has_room {
            self.runs.push(Run { first_id: id, first_position: position, len: 1 });
        }
        has_room
    }

    /// The lowest id that is too large for the table, which stops growing once most ids have lain beyond it.
    fn table_limit(&self) -> usize {
        let len = self.len as usize;
        let is_sparse = self.narrow.len() + self.wide.len() > len / 2;
        if is_sparse { self.table.len() } else { self.expected.max(len) * TABLE_ENTRIES_PER_NODE + FREE_TABLE_ENTRIES }
    }

    /// The position of the node with this id.
    #[inline(always)]
    pub(crate) fn get(&self, id: i64) -> Option<u32> {
        let from_first = id.wrapping_sub(self.first_id) as u64;
        if from_first < u64::from(self.consecutive) {
            return Some(from_first as u32);
        }
        if let Ok(entry) = usize::try_from(id)
            && let Some(&position) = self.table.get(entry)
            && position != ABSENT
        {
            return Some(position);
        }
        self.get_beyond_table(id)
    }

    fn get_beyond_table(&self, id: i64) -> Option<u32> {
        let started = self.runs.partition_point(|run| run.first_id <= id);
        if let Some(run) = self.runs[..started].last()
            && let Some(position) = run.position(id)
        {
            return Some(position);
        }
        match u32::try_from(id) {
            Ok(id) => self.narrow.get(&id).copied(),
            Err(_) => self.wide.get(&id).copied(),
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
        for id in ids {
            assert_eq!(map.insert(id), None);
        }
        for (position, id) in (0..).zip(ids) {
            assert_eq!(map.get(id), Some(position));
            assert_eq!(map.insert(id), Some(position));
        }
        assert!([0, 4, 9, -1, 899_999].iter().all(|&id| map.get(id).is_none()));
    }

    #[test]
    fn any_mixture_of_runs_gaps_and_jumps_agrees_with_a_plain_map() {
        for seed in 0..50 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut map = NodeIds::default();
            let mut plain = std::collections::HashMap::new();
            let mut id = 1;
            for _ in 0..500 {
                let jumps = rng.u64(..2 + seed) == 0;
                id = if jumps {
                    [0, 10_000_000, 20_000_000, 1 << 40][rng.usize(..4)] + rng.i64(-200..200)
                } else {
                    id + 1
                };
                assert_eq!(map.insert(id), plain.get(&id).copied());
                let next = plain.len() as u32;
                plain.entry(id).or_insert(next);
            }
            for id in plain.keys().flat_map(|id| id - 1..=id + 1) {
                assert_eq!(map.get(id), plain.get(&id).copied(), "seed {seed}, id {id}");
            }
        }
    }

    #[test]
    fn parts_numbered_from_round_numbers_take_no_memory_for_each_node() {
        let mut map = NodeIds::default();
        for part in 1..=20 {
            for node in 0..100 {
                assert_eq!(map.insert(part * 10_000_000 + node), None);
            }
        }
        assert_eq!(map.get(30_000_007), Some(207));
        assert_eq!(map.table.len() + map.narrow.len(), 0);
    }
}
