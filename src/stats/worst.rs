//! The worst elements, in an order that no partition of the work can change.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::mesh::Locator;
use crate::metric::{Better, Definition, Status};

/// An element in a list of the worst. For a metric of faces or nodes it is one of those, with its index as its id.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RankedElement {
    index: u64,
    id: Option<i64>,
    value: f64,
    center: [f64; 3],
}

impl RankedElement {
    /// An element that is still to be located.
    fn new(index: usize, value: f64) -> Self {
        Self { index: index as u64, id: None, value, center: [0.0; 3] }
    }

    /// The position among all the mesh's cells, from 0: ParaView's cell id.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// The file's own number for the element, or its index where the format has none.
    pub fn id(&self) -> i64 {
        self.id.unwrap_or(self.index as i64)
    }

    /// The metric's value.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The mean of the corner nodes.
    pub fn center(&self) -> [f64; 3] {
        self.center
    }
}

/// What makes one value worse than another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranking {
    /// It is 1 where higher is worse, and otherwise −1.
    pub(crate) sign: f64,
    pub(crate) unbounded_from: f64,
}

impl Ranking {
    /// Status codes: folded, which no corner shows, then inverted, then degenerate.
    pub(crate) const STATUS: Self = Self { sign: 1.0, unbounded_from: Status::NOT_MEASURED as f64 };

    pub(crate) fn of(definition: &Definition) -> Self {
        let sign = match definition.better() {
            Better::Lower => 1.0,
            Better::Higher => -1.0,
        };
        Self { sign, unbounded_from: definition.unbounded_from() }
    }

    /// Higher for worse values. Adding 0 makes −0 and +0 tie.
    #[inline(always)]
    pub(crate) fn badness(self, value: f64) -> f64 {
        if value.abs() >= self.unbounded_from { f64::INFINITY } else { self.sign * value + 0.0 }
    }

    /// The order of a list: worst first, and ties by index.
    fn worst_first(self, a: &RankedElement, b: &RankedElement) -> Ordering {
        self.badness(b.value).total_cmp(&self.badness(a.value)).then(a.index.cmp(&b.index))
    }
}

/// The worst elements, worst first, and ties by index. After a [`push`](Self::push), [`trim`](Self::trim) must restore
/// that order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorstList(Vec<RankedElement>);

impl WorstList {
    /// The list of these indices and values, which are in its order.
    pub(super) fn of(elements: impl Iterator<Item = (usize, f64)>) -> Self {
        Self(elements.map(|(index, value)| RankedElement::new(index, value)).collect())
    }

    pub(crate) fn as_slice(&self) -> &[RankedElement] {
        &self.0
    }

    pub(crate) fn push(&mut self, index: usize, value: f64) {
        self.0.push(RankedElement::new(index, value));
    }

    /// Sorts the list, and keeps the worst `keep`.
    pub(crate) fn trim(&mut self, ranking: Ranking, keep: usize) {
        self.0.sort_by(|a, b| ranking.worst_first(a, b));
        self.0.truncate(keep);
    }

    /// For a trimmed list that is full, the badness that an element from an index on must pass to join it.
    #[cfg(feature = "gpu")]
    pub(crate) fn bar(&self, ranking: Ranking, keep: usize, first_index: usize) -> Option<f64> {
        let mildest = self.0.get(keep.checked_sub(1)?)?;
        let badness = ranking.badness(mildest.value);
        // Of equals, the one with the lower index is worse.
        Some(if mildest.index < first_index as u64 { badness } else { badness.next_down() })
    }

    /// Adds the elements of another list, whose indices count from `offset`.
    pub(crate) fn merge(&mut self, other: &Self, offset: u64, ranking: Ranking, keep: usize) {
        let shifted =
            |element: &RankedElement| RankedElement { index: element.index.saturating_add(offset), ..*element };
        let is_worse = |a: &RankedElement, b: &RankedElement| ranking.worst_first(a, b).is_lt();
        self.0.truncate(keep);

        // Count how many of each list stay, by dropping the mildest. Often none of the other's does.
        let mut own = self.0.len();
        let mut joining = other.0.len().min(keep);
        if own == keep {
            let Some(mildest) = self.0.last() else { return };
            joining = other.0.iter().take(keep).take_while(|element| is_worse(&shifted(element), mildest)).count();
        }
        while own + joining > keep {
            if is_worse(&shifted(&other.0[joining - 1]), &self.0[own - 1]) {
                own -= 1;
            } else {
                joining -= 1;
            }
        }

        // Filling the list from its end moves each element once.
        self.0.resize(own + joining, RankedElement::new(0, 0.0));
        while joining > 0 {
            let newcomer = shifted(&other.0[joining - 1]);
            while own > 0 && is_worse(&newcomer, &self.0[own - 1]) {
                self.0[own + joining - 1] = self.0[own - 1];
                own -= 1;
            }
            self.0[own + joining - 1] = newcomer;
            joining -= 1;
        }
    }

    /// Looks up the positions of faces or nodes.
    pub(super) fn locate_by(&mut self, center: impl Fn(usize) -> [f64; 3]) {
        for ranked in &mut self.0 {
            ranked.center = center(ranked.index as usize);
        }
    }

    /// Looks up the ids and positions of cells, which is worth doing only for those that stay.
    pub(super) fn locate(&mut self, locator: &mut Locator<'_>) {
        for ranked in &mut self.0 {
            if let Some(location) = locator.locate(ranked.index as usize) {
                ranked.center = location.center;
                ranked.id = location.id;
            }
        }
    }
}
