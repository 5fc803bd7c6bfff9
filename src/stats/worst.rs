//! The worst elements, in an order that no partition of the work can change.

use serde::{Deserialize, Serialize};

use crate::mesh::{Mesh, Points};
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
}

/// Candidates for the worst elements; worst first after [`trim`](Self::trim), and ties by index.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WorstList(Vec<RankedElement>);

impl WorstList {
    pub(crate) fn as_slice(&self) -> &[RankedElement] {
        &self.0
    }

    pub(crate) fn push(&mut self, index: usize, value: f64) {
        self.0.push(RankedElement { index: index as u64, id: None, value, center: [0.0; 3] });
    }

    /// Keeps the worst `keep`, and returns the badness that a later element must pass to join them.
    pub(crate) fn trim(&mut self, ranking: Ranking, keep: usize) -> f64 {
        let worst_first = |a: &RankedElement, b: &RankedElement| {
            let by_badness = ranking.badness(b.value).total_cmp(&ranking.badness(a.value));
            by_badness.then(a.index.cmp(&b.index))
        };
        self.0.sort_by(worst_first);
        self.0.truncate(keep);
        if self.0.len() < keep {
            return f64::NEG_INFINITY;
        }
        self.0.last().map_or(f64::INFINITY, |mildest| ranking.badness(mildest.value))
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
        let mildest = self.0.iter().map(|element| ranking.badness(element.value)).fold(f64::INFINITY, f64::min);
        let bar = if self.0.len() < keep { f64::NEG_INFINITY } else { mildest };
        for element in &other.0 {
            if ranking.badness(element.value) >= bar {
                self.0.push(RankedElement { index: element.index.saturating_add(offset), ..*element });
            }
        }
        self.trim(ranking, keep);
    }

    /// Looks up the positions of faces or nodes.
    pub(super) fn locate_by(&mut self, center: impl Fn(usize) -> [f64; 3]) {
        for ranked in &mut self.0 {
            ranked.center = center(ranked.index as usize);
        }
    }

    /// Looks up the ids and positions of cells, which is worth doing only for those that stay.
    pub(crate) fn locate(&mut self, mesh: &Mesh<'_>, points: &Points<'_>) {
        for ranked in &mut self.0 {
            let index = ranked.index as usize;
            let Some(element) = mesh.element(index) else { continue };
            let corners = &element.nodes()[..element.element_type().family().corner_count()];
            ranked.center = mean_position(corners, points);
            ranked.id = mesh.has_id(index).then(|| element.id());
        }
    }
}

fn mean_position(nodes: &[u32], points: &Points<'_>) -> [f64; 3] {
    let mut mean = [0.0; 3];
    for point in nodes.iter().filter_map(|&node| points.get(node as usize)) {
        for axis in 0..3 {
            // Dividing first keeps the sum finite.
            mean[axis] += point[axis] / nodes.len() as f64;
        }
    }
    mean
}
