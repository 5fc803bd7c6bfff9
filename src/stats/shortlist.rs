//! The search for the worst elements in rows of values.

use super::{MetricAccumulator, Ranking, WorstList};

/// So many values are tested at once, without a branch.
const GROUP: usize = 32;
/// A row is dealt out into so many hands to guess how bad its worst values are.
const HANDS: usize = 16;

/// An element's badness and index as one number, which is lower for the worse of two and sorts without branches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(u128);

impl Rank {
    fn new(badness: f64, index: usize) -> Self {
        Self(u128::from(Self::falling(badness.to_bits())) << 64 | index as u128)
    }

    fn badness(self) -> f64 {
        f64::from_bits(Self::falling((self.0 >> 64) as u64))
    }

    fn index(self) -> usize {
        self.0 as usize
    }

    /// Turns a float's bits into a number that falls as the float rises, and back. A negative float's bits do already.
    fn falling(bits: u64) -> u64 {
        if bits >> 63 == 1 { bits } else { bits ^ (u64::MAX >> 1) }
    }
}

/// An element that may be among the worst.
struct Candidate {
    rank: Rank,
    value: f64,
}

/// The elements that may yet be among the worst. It hands them over in parts that will be merged, and leaves out of
/// each part what the earlier ones have beaten.
pub(crate) struct Shortlist {
    ranking: Ranking,
    keep: usize,
    /// No element of this badness or less is listed.
    harmless: f64,
    /// The candidates of the current part.
    candidates: Vec<Candidate>,
    /// The ranks of the candidates of all parts. There are fewer than twice `keep`.
    ranks: Vec<Rank>,
    /// The last of the worst `keep` when they were last selected.
    mildest: Option<Rank>,
}

impl Shortlist {
    /// A search for the `keep` worst of the elements whose badness is above `harmless`.
    pub(crate) fn new(ranking: Ranking, keep: usize, harmless: f64) -> Self {
        let harmless = if keep == 0 { f64::INFINITY } else { harmless };
        Self { ranking, keep, harmless, candidates: Vec::new(), ranks: Vec::new(), mildest: None }
    }

    /// Considers a row of values of the elements `base + offsets[i]`, which rise. None has a badness above `worst`.
    #[inline(always)]
    pub(crate) fn offer(&mut self, values: &[f64], worst: f64, base: usize, offsets: &[u32]) {
        let Some(&first) = offsets.first() else { return };
        if self.mildest.is_none() && self.ranks.len() >= self.keep.max(1) {
            self.select();
        }
        let mut bar = self.bar(base + first as usize);
        if worst <= bar {
            return;
        }

        let ranking = self.ranking;
        let mut padded = [f64::NEG_INFINITY; MetricAccumulator::ROW];
        for (badness, &value) in padded.iter_mut().zip(values) {
            *badness = ranking.badness(value);
        }
        let row = &padded[..values.len().next_multiple_of(GROUP)];
        if self.mildest.is_none() && self.keep <= HANDS {
            bar = bar.max(reached_by(self.keep, row).next_down());
        }

        for (number, group) in row.as_chunks::<GROUP>().0.iter().enumerate() {
            let mut passing = bits_above(bar, group);
            while passing != 0 {
                let position = number * GROUP + passing.trailing_zeros() as usize;
                passing &= passing - 1;
                let index = base + offsets[position] as usize;
                let rank = Rank::new(row[position], index);
                self.candidates.push(Candidate { rank, value: values[position] });
                self.ranks.push(rank);
                if self.ranks.len() / 2 >= self.keep {
                    self.select();
                    bar = bar.max(self.bar(index + 1));
                    passing &= bits_above(bar, group);
                }
            }
        }
    }

    /// The badness that an element from an index on must pass.
    #[inline]
    fn bar(&self, first_index: usize) -> f64 {
        match self.mildest {
            None => self.harmless,
            // Of equals, the one with the lower index is worse.
            Some(mildest) if mildest.index() < first_index => mildest.badness(),
            Some(mildest) => mildest.badness().next_down(),
        }
    }

    /// Drops all but the worst `keep`, of which there must be that many, and at least one.
    fn select(&mut self) {
        let (_, &mut mildest, _) = self.ranks.select_nth_unstable(self.keep - 1);
        self.ranks.truncate(self.keep);
        self.candidates.retain(|candidate| candidate.rank <= mildest);
        self.mildest = Some(mildest);
    }

    /// The worst of the elements offered since the last call, worst first.
    pub(crate) fn take_part(&mut self) -> WorstList {
        self.candidates.sort_unstable_by_key(|candidate| candidate.rank);
        self.candidates.truncate(self.keep);
        WorstList::of(self.candidates.drain(..).map(|candidate| (candidate.rank.index(), candidate.value)))
    }

    /// Forgets the parts taken so far.
    pub(crate) fn start_over(&mut self) {
        self.ranks.clear();
        self.mildest = None;
    }
}

/// A bit for each number that is above the bar.
#[inline(always)]
fn bits_above(bar: f64, group: &[f64; GROUP]) -> u64 {
    let mut bits = 0;
    for (position, &badness) in group.iter().enumerate() {
        bits |= u64::from(badness > bar) << position;
    }
    bits
}

/// A badness that at least `count` of a row's reach, and seldom many more: one that so many hands reach. In a small
/// block, that spares most of the sorting.
#[inline(always)]
fn reached_by(count: usize, row: &[f64]) -> f64 {
    let mut worst_of_hands = [f64::NEG_INFINITY; HANDS];
    for round in row.as_chunks::<HANDS>().0 {
        for (worst, &badness) in worst_of_hands.iter_mut().zip(round) {
            *worst = if *worst > badness { *worst } else { badness };
        }
    }
    let mut hands_reaching = [0; HANDS];
    for other in worst_of_hands {
        for (hands, worst) in hands_reaching.iter_mut().zip(worst_of_hands) {
            *hands += usize::from(other >= worst);
        }
    }
    let mut reached = f64::NEG_INFINITY;
    for (hands, worst) in hands_reaching.into_iter().zip(worst_of_hands) {
        let eligible = if hands >= count { worst } else { f64::NEG_INFINITY };
        reached = if reached > eligible { reached } else { eligible };
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_in_any_order_merge_into_the_start_of_the_sorted_values() {
        const PART: usize = 200;
        let mut rng = fastrand::Rng::with_seed(0);
        let ranking = Ranking { sign: -1.0, unbounded_from: f64::INFINITY };
        let offsets = Vec::from_iter(0..PART as u32);
        // With few distinct values, most are ties.
        for distinct in [1, 3, 10_000] {
            let values = Vec::from_iter((0..10 * PART).map(|_| f64::from(rng.i32(0..distinct) - distinct / 2)));
            let mut sorted = Vec::from_iter(0..values.len());
            sorted.sort_by(|&a, &b| values[a].total_cmp(&values[b]));

            for keep in [0, 1, 10, HANDS, HANDS + 1, 500, usize::MAX] {
                let mut starts = Vec::from_iter((0..values.len()).step_by(PART));
                rng.shuffle(&mut starts);
                let mut shortlist = Shortlist::new(ranking, keep, f64::NEG_INFINITY);
                let mut total = WorstList::default();
                for start in starts {
                    shortlist.offer(&values[start..][..PART], f64::MAX, start, &offsets);
                    total.merge(&shortlist.take_part(), 0, ranking, keep);
                }
                let listed = Vec::from_iter(total.as_slice().iter().map(|element| element.index() as usize));
                assert_eq!(listed, sorted[..keep.min(sorted.len())], "{distinct} values, {keep} kept");
            }
        }
    }
}
