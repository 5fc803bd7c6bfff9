//! Branch and bound on Bernstein coefficients, by de Casteljau's halving.

use std::cell::Cell;

use crate::bernstein::Space;
use crate::cpu::real::MAX_LANES;

/// Past these the bound stays valid but is no longer refined. Only a determinant that comes within
/// rounding of 0 inside the element gets so far, and it then counts as folded.
const MOST_DEPTH: usize = 160;
const MOST_SPLITS: usize = 20_000;

/// The memory of a search, which each thread keeps.
#[derive(Default)]
pub(super) struct Search {
    /// The coefficients of the elements in all lanes.
    pub(super) lanes: Vec<[f64; MAX_LANES]>,
    /// The coefficients of the patches still to visit, and the least of each with its depth.
    patches: Vec<f64>,
    pending: Vec<(f64, usize)>,
}

thread_local!(static SEARCH: Cell<Search> = Cell::default());

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, |least, value| if value < least { value } else { least })
}

impl Search {
    pub(super) fn take() -> Self {
        SEARCH.take()
    }

    pub(super) fn put_back(mut self) {
        self.lanes.clear();
        SEARCH.set(self);
    }

    /// A lower bound within `tolerance` of the least value; with `decide_sign`, a positive one if
    /// that value is positive.
    pub(super) fn least(&mut self, space: &Space, lane: usize, tolerance: f64, decide_sign: bool) -> f64 {
        let Self { lanes, patches, pending } = self;
        let len = lanes.len();
        let at_vertices = |patch: &[f64]| least(space.vertices.iter().map(|&vertex| patch[vertex]));
        patches.clear();
        patches.extend(lanes.iter().map(|coefficient| coefficient[lane]));
        pending.push((least(patches.iter().copied()), 0));
        let (mut attained, mut bound, mut splits) = (at_vertices(patches), f64::INFINITY, 0);
        while let Some((low, depth)) = pending.pop() {
            let start = pending.len() * len;
            patches.truncate(start + len);
            let undecided = decide_sign && low <= 0.0 && attained > 0.0;
            if !(attained - low > tolerance || undecided) || depth == MOST_DEPTH || splits == MOST_SPLITS {
                bound = bound.min(low);
                continue;
            }
            splits += 1;
            patches.extend_from_within(start..);
            let (first, second) = patches[start..].split_at_mut(len);
            halve(most_curved(space, first), first, second);
            attained = attained.min(at_vertices(first));
            let lows = [least(first.iter().copied()), least(second.iter().copied())];
            // The lower half goes on top, since it lowers `attained` soonest.
            if lows[0] < lows[1] {
                first.swap_with_slice(second);
            }
            pending.extend([(lows[0].max(lows[1]), depth + 1), (lows[0].min(lows[1]), depth + 1)]);
        }
        bound
    }
}

/// The lines along the edge where the coefficients sag most. Where none sags, the least is a vertex.
fn most_curved<'a>(space: &'a Space, patch: &[f64]) -> &'a [Vec<usize>] {
    let mut best = (f64::NEG_INFINITY, &space.lines[0]);
    for lines in &space.lines {
        for three in lines.iter().flat_map(|line| line.windows(3)) {
            let sag = patch[three[0]] + patch[three[2]] - 2.0 * patch[three[1]];
            if sag > best.0 {
                best = (sag, lines);
            }
        }
    }
    best.1
}

/// Turns two copies of a patch into its halves.
fn halve(lines: &[Vec<usize>], first: &mut [f64], second: &mut [f64]) {
    for line in lines {
        for level in 1..line.len() {
            for pair in line[..=line.len() - level].windows(2) {
                second[pair[0]] = (second[pair[0]] + second[pair[1]]) * 0.5;
            }
            first[line[level]] = second[line[0]];
        }
    }
}
