//! Branch and bound on Bernstein coefficients, by de Casteljau's halving.

use std::cell::Cell;
use std::hint::select_unpredictable;

use super::bounds::Enclosure;
use super::space::Space;
use crate::kernels::each::each;
use crate::kernels::real::{MAX_LANES, Real};

/// Past these the bound stays valid but is no longer refined. Only a determinant that comes within
/// rounding of 0 inside the element gets so far, and it then counts as folded.
const MAX_DEPTH: usize = 160;
const MAX_SPLITS: usize = 22_000;

/// After so many splits a search settles for a coarser bound. It takes a whole surface of least values to need them.
const FINE_SPLITS: usize = 2_000;

/// The parts of a [`Space`] that a search needs.
pub(crate) trait Basis {
    type Line: AsRef<[usize]>;
    type Lines: AsRef<[Self::Line]>;

    /// The number of coefficients.
    fn len(&self) -> usize;
    /// The coefficients that are values of the polynomial.
    fn vertices(&self) -> &[usize];
    /// For each edge of the element, the lines of coefficients that run along it.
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
pub(crate) struct Triquadratic;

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
            each!(axis in 3 => each!(line in 9 => {
                // A position has one digit in base 3 for each axis. The line's number gives the other two digits.
                let stride = 3usize.pow(axis as u32);
                let start = line % stride + line / stride * 3 * stride;
                [start, start + stride, start + 2 * stride]
            }))
        }
    }
}

/// When a search may stop.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The magnitude of the largest coefficient.
    pub(super) largest: f64,
    /// The gap that will do after [`FINE_SPLITS`].
    pub(super) coarse_gap: f64,
    /// Whether the bound must be positive if the least value is.
    pub(super) decides_sign: bool,
}

/// A part of the element that is still to be visited.
struct Pending {
    /// Its least coefficient.
    low: f64,
    /// The number of halvings that made it.
    depth: usize,
}

/// The memory of a search, which each thread keeps.
#[derive(Default)]
pub(super) struct Search {
    /// The coefficients of the elements in all lanes.
    pub(super) lanes: Vec<[f64; MAX_LANES]>,
    /// A stack of the patches still to visit.
    pending: Vec<Pending>,
    /// Their coefficients, one patch after another.
    patches: Vec<f64>,
}

thread_local!(static SEARCH: Cell<Search> = Cell::default());

/// The least coefficient at a vertex of a patch, which is a value of the polynomial.
#[inline(always)]
fn least_vertex(space: &impl Basis, patch: &[f64]) -> f64 {
    let mut least = f64::INFINITY;
    for &vertex in space.vertices() {
        least = Real::min(patch[vertex], least);
    }
    least
}

/// The least coefficient of a patch, in four chains that do not wait for each other.
#[inline(always)]
fn least_coefficient(patch: &[f64]) -> f64 {
    let (rows, rest) = patch.as_chunks::<4>();
    let mut chains = [f64::INFINITY; 4];
    for row in rows {
        chains = each!(k in 4 => Real::min(row[k], chains[k]));
    }
    Real::min(least_of(&chains), least_of(rest))
}

#[inline(always)]
fn least_of(values: &[f64]) -> f64 {
    let mut least = f64::INFINITY;
    for &value in values {
        least = Real::min(value, least);
    }
    least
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
    /// Borrows this thread's memory, until [`put_back`](Self::put_back).
    pub(super) fn take() -> Self {
        SEARCH.take()
    }

    pub(super) fn put_back(mut self) {
        self.lanes.clear();
        SEARCH.set(self);
    }

    /// A tight lower bound of one lane's polynomial, given a value that it attains.
    pub(super) fn least(&mut self, space: &impl Basis, lane: usize, mut attained: f64, goal: Goal) -> f64 {
        let Self { lanes, patches, pending } = self;
        let len = space.len();
        patches.clear();
        patches.extend(lanes.iter().map(|coefficient| coefficient[lane]));
        pending.push(Pending { low: least_coefficient(&patches[..len]), depth: 0 });

        // The least value lies between the bound of the finished patches and the least value seen.
        let mut bound = f64::INFINITY;
        let mut splits = 0;
        while let Some(Pending { low, depth }) = pending.pop() {
            let start = pending.len() * len;
            patches.truncate(start + len);
            let enclosure = Enclosure { low, attained };
            let is_loose =
                enclosure.is_loose(goal.largest) && (splits < FINE_SPLITS || enclosure.gap() > goal.coarse_gap);
            let sign_is_open = goal.decides_sign && enclosure.sign_is_open();
            if !(is_loose || sign_is_open) || depth == MAX_DEPTH || splits == MAX_SPLITS {
                bound = bound.min(low);
                continue;
            }

            // Copy the patch, and turn the two copies into its halves.
            splits += 1;
            patches.extend_from_within(start..);
            let (first, second) = patches[start..][..2 * len].split_at_mut(len);
            for line in most_curved(space, first) {
                with_line!(halve(line, first, second));
            }
            attained = attained.min(least_vertex(space, first));

            // The lower half goes on top, since it lowers `attained` soonest.
            let first_low = least_coefficient(first);
            let second_low = least_coefficient(second);
            if first_low < second_low {
                first.swap_with_slice(second);
            }
            let higher = Pending { low: first_low.max(second_low), depth: depth + 1 };
            let lower = Pending { low: first_low.min(second_low), depth: depth + 1 };
            pending.extend([higher, lower]);
        }
        bound.min(attained)
    }
}

/// The lines along the edge where the coefficients sag most. Where none sags, the least is a vertex.
#[inline(always)]
fn most_curved<'a, B: Basis>(space: &'a B, patch: &[f64]) -> &'a [B::Line] {
    let mut deepest_sag = f64::NEG_INFINITY;
    let mut deepest = &space.lines()[0];
    for lines in space.lines() {
        let mut sag = f64::NEG_INFINITY;
        for line in lines.as_ref() {
            with_line!(raise_to_sag(line, patch, &mut sag));
        }
        let is_deeper = sag > deepest_sag;
        deepest_sag = select_unpredictable(is_deeper, sag, deepest_sag);
        deepest = select_unpredictable(is_deeper, lines, deepest);
    }
    deepest.as_ref()
}

/// Raises `sag` to the greatest second difference along a line.
#[inline(always)]
fn raise_to_sag<const N: usize>(line: [usize; N], patch: &[f64], sag: &mut f64) {
    let mut own = f64::NEG_INFINITY;
    for at in 2..N {
        let second_difference = patch[line[at - 2]] + patch[line[at]] - 2.0 * patch[line[at - 1]];
        own = Real::max(second_difference, own);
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
    // Each level takes the means of neighbours, and its two ends are coefficients of the halves.
    for level in 1..N {
        for at in 0..N - level {
            values[at] = (values[at] + values[at + 1]) * 0.5;
        }
        let last = N - level - 1;
        first[line[level]] = values[0];
        second[line[last]] = values[last];
    }
}
