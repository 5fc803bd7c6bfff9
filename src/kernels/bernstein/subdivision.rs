//! Branch and bound on Bernstein coefficients, by de Casteljau's halving.

use std::cell::Cell;

use super::Space;
use crate::kernels::math::each;
use crate::kernels::real::{MAX_LANES, Real};

/// Past these the bound stays valid but is no longer refined. Only a determinant that comes within
/// rounding of 0 inside the element gets so far, and it then counts as folded.
const MAX_DEPTH: usize = 160;
const MAX_SPLITS: usize = 20_000;

/// The parts of a [`Space`] that a search needs.
pub(super) trait Basis {
    type Line: AsRef<[usize]>;
    type Lines: AsRef<[Self::Line]>;

    fn len(&self) -> usize;
    fn vertices(&self) -> &[usize];
    fn lines(&self) -> &[Self::Lines];
}

impl Basis for Space {
    type Line = Vec<usize>;
    type Lines = Vec<Vec<usize>>;

    fn len(&self) -> usize {
        self.len()
    }
    fn vertices(&self) -> &[usize] {
        &self.vertices
    }
    fn lines(&self) -> &[Self::Lines] {
        &self.lines
    }
}

/// The space of a trilinear hex's determinant, as constants over which loops unroll.
pub(super) struct Triquadratic;

impl Basis for Triquadratic {
    type Line = [usize; 3];
    type Lines = [[usize; 3]; 9];

    fn len(&self) -> usize {
        27
    }
    fn vertices(&self) -> &[usize] {
        &[0, 2, 6, 8, 18, 20, 24, 26]
    }
    fn lines(&self) -> &[Self::Lines] {
        &const {
            each!(axis in 3 => each!(k in [0, 1, 2, 3, 4, 5, 6, 7, 8] => {
                let step = 3usize.pow(axis as u32);
                each!(steps in 3 => k % step + (k / step * 3 + steps) * step)
            }))
        }
    }
}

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

/// Like [`least`], in four chains that do not wait for each other.
#[inline(always)]
fn least_of(values: &[f64]) -> f64 {
    let (rows, rest) = values.as_chunks::<4>();
    let lanes = rows.iter().fold([f64::INFINITY; 4], |lanes, row| each!(k in 4 => Real::min(row[k], lanes[k])));
    Real::min(least(lanes.into_iter()), least(rest.iter().copied()))
}

/// Calls a function with a line as an array, so that its coefficients stay in registers. No
/// determinant here has a degree above 5, and a line of one coefficient is left as it is.
macro_rules! with_line {
    ($function:ident($line:expr, $($more:expr),*)) => {
        match *$line.as_ref() {
            [a, b] => $function([a, b], $($more),*),
            [a, b, c] => $function([a, b, c], $($more),*),
            [a, b, c, d] => $function([a, b, c, d], $($more),*),
            [a, b, c, d, e] => $function([a, b, c, d, e], $($more),*),
            [a, b, c, d, e, f] => $function([a, b, c, d, e, f], $($more),*),
            ref line => debug_assert_eq!(line.len(), 1),
        }
    };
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
    pub(super) fn least(&mut self, space: &impl Basis, lane: usize, tolerance: f64, decide_sign: bool) -> f64 {
        let Self { lanes, patches, pending } = self;
        let len = space.len();
        let at_vertices = |patch: &[f64]| least(space.vertices().iter().map(|&vertex| patch[vertex]));
        patches.clear();
        patches.extend(lanes.iter().map(|coefficient| coefficient[lane]));
        pending.push((least_of(&patches[..len]), 0));
        let (mut attained, mut bound, mut splits) = (at_vertices(patches), f64::INFINITY, 0);
        while let Some((low, depth)) = pending.pop() {
            let start = pending.len() * len;
            patches.truncate(start + len);
            let undecided = decide_sign && low <= 0.0 && attained > 0.0;
            if !(attained - low > tolerance || undecided) || depth == MAX_DEPTH || splits == MAX_SPLITS {
                bound = bound.min(low);
                continue;
            }
            splits += 1;
            patches.extend_from_within(start..);
            let (first, second) = patches[start..][..2 * len].split_at_mut(len);
            for line in most_curved(space, first) {
                with_line!(halve(line, first, second));
            }
            attained = attained.min(at_vertices(first));
            let lows = [least_of(first), least_of(second)];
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
#[inline(always)]
fn most_curved<'a, B: Basis>(space: &'a B, patch: &[f64]) -> &'a [B::Line] {
    let mut best = (f64::NEG_INFINITY, &space.lines()[0]);
    for lines in space.lines() {
        let mut sag = f64::NEG_INFINITY;
        for line in lines.as_ref() {
            with_line!(raise_to_sag(line, patch, &mut sag));
        }
        best = std::hint::select_unpredictable(sag > best.0, (sag, lines), best);
    }
    best.1.as_ref()
}

#[inline(always)]
fn raise_to_sag<const N: usize>(line: [usize; N], patch: &[f64], sag: &mut f64) {
    let mut own = f64::NEG_INFINITY;
    for at in 2..N {
        own = Real::max(patch[line[at - 2]] + patch[line[at]] - 2.0 * patch[line[at - 1]], own);
    }
    *sag = Real::max(own, *sag);
}

/// Turns two copies of a line of a patch into its halves.
#[inline(always)]
fn halve<const N: usize>(line: [usize; N], first: &mut [f64], second: &mut [f64]) {
    let mut values = [0.0; N];
    for at in 0..N {
        values[at] = second[line[at]];
    }
    for level in 1..N {
        for at in 0..N - level {
            values[at] = (values[at] + values[at + 1]) * 0.5;
        }
        (first[line[level]], second[line[N - level - 1]]) = (values[0], values[N - level - 1]);
    }
}
