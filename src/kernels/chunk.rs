//! A few elements laid out for SIMD: their coordinates, and a row for each result.

use std::ops::Range;

use super::math::each;
use super::real::{Isa, MAX_LANES, Real, Vectorized};
use crate::mesh::{ElementType, FloatType, Points, with_points};
use crate::metric::Metric;
use crate::stats::MetricAccumulator;

/// Elements in a chunk's rows: enough to repay the fixed costs of their statistics.
pub(crate) const CHUNK: usize = MetricAccumulator::ROW;

/// A row of a chunk: a metric, or a quantity that passes between stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quantity(usize);

impl Quantity {
    pub(crate) const STATUS: Self = Self(Metric::COUNT);
    /// The longest squared edge, which shows an element whose powers would leave f64's range.
    pub(crate) const SPAN: Self = Self(Metric::COUNT + 1);
    /// The signed size of the corners, as TAU, TMOP and Knupp define it.
    pub(crate) const CORNER_SIZE: Self = Self(Metric::COUNT + 2);
    pub(crate) const CURVED_SIZE: Self = Self(Metric::COUNT + 3);
    pub(crate) const CURVED_LEAST: Self = Self(Metric::COUNT + 4);
    pub(crate) const CURVED_GREATEST: Self = Self(Metric::COUNT + 5);
    /// The size of the TMOP target; an input.
    pub(crate) const TARGET: Self = Self(Metric::COUNT + 6);
    /// The longest squared distance from a curved element's first node to one beyond its corners.
    pub(crate) const CURVED_SPAN: Self = Self(Metric::COUNT + 7);
    const FIRST_SAMPLE: usize = Metric::COUNT + 8;
    const COUNT: usize = Self::FIRST_SAMPLE + 3 * 8;

    pub(crate) const fn of(metric: Metric) -> Self {
        Self(metric as usize)
    }

    /// One of the three invariants at a TMOP sample point.
    pub(crate) const fn sample(sample: usize, invariant: usize) -> Self {
        Self(Self::FIRST_SAMPLE + 3 * sample + invariant)
    }
}

/// Aligned, and padded so that rows do not share cache sets.
#[derive(Clone, Copy, bytemuck::Zeroable)]
#[repr(align(64))]
struct Values([f64; CHUNK + MAX_LANES]);

pub(crate) struct Rows(Box<[Values; Quantity::COUNT]>);

impl Rows {
    #[inline(always)]
    pub(crate) fn get(&self, row: Quantity) -> &[f64] {
        &self.0[row.0].0
    }

    #[inline(always)]
    pub(crate) fn get_mut(&mut self, row: Quantity) -> &mut [f64] {
        &mut self.0[row.0].0
    }
}

/// One coordinate of one node, for a pack of elements.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Pack(pub(crate) [f64; MAX_LANES]);

/// The coordinates of some of a chunk's elements.
pub(crate) struct Coordinates {
    pub(crate) kind: ElementType,
    pub(crate) len: usize,
    /// The position of the first element in the rows; a multiple of [`MAX_LANES`].
    start: usize,
    node_count: usize,
    /// By pack of elements, then node.
    packs: Vec<[Pack; 3]>,
}

/// The nodes of the elements in some lanes of one pack.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    pub(crate) packs: &'a [[Pack; 3]],
    pub(crate) first_lane: usize,
}

impl Nodes<'_> {
    pub(crate) fn position(self, node: usize, lane: usize) -> [f64; 3] {
        let [x, y, z] = &self.packs[node];
        [x, y, z].map(|pack| pack.0[self.first_lane + lane])
    }
}

impl Coordinates {
    /// Loads elements for the start of the rows, without SIMD.
    pub(crate) fn gather(&mut self, kind: ElementType, points: &Points<'_>, connectivity: &[u32]) {
        self.gather_at(Isa::Scalar, 0, kind, points, connectivity);
    }

    /// Loads elements for the rows from `start`.
    pub(crate) fn gather_at(
        &mut self,
        isa: Isa,
        start: usize,
        kind: ElementType,
        points: &Points<'_>,
        connectivity: &[u32],
    ) {
        let count = kind.node_count();
        (self.kind, self.len, self.start, self.node_count) = (kind, connectivity.len() / count, start, count);
        let used = self.len.div_ceil(MAX_LANES) * count;
        if self.packs.len() < used {
            self.packs.resize(used, [Pack([0.0; MAX_LANES]); 3]);
        }
        isa.run(Gather { packs: &mut self.packs, count, points, connectivity });
    }

    /// The nodes of the elements from a position in the rows to the end of its pack.
    #[inline(always)]
    pub(crate) fn nodes(&self, position: usize) -> Nodes<'_> {
        let (count, element) = (self.node_count, position - self.start);
        Nodes { packs: &self.packs[element / MAX_LANES * count..][..count], first_lane: element % MAX_LANES }
    }

    /// The positions of the elements in the rows.
    #[inline(always)]
    pub(crate) fn positions(&self) -> Range<usize> {
        self.start..self.start + self.len
    }
}

struct Gather<'a> {
    packs: &'a mut [[Pack; 3]],
    /// Of nodes in an element.
    count: usize,
    points: &'a Points<'a>,
    connectivity: &'a [u32],
}

impl Gather<'_> {
    /// Fills the packs from each node's coordinates and one more number, or gives up where `load` does.
    #[inline(always)]
    fn fill<R: Real>(&mut self, zero: R, load: impl Fn(usize) -> Option<[f64; 4]>) -> Option<()> {
        let (count, mut elements, mut packs) = (self.count, self.connectivity, &mut *self.packs);
        while let Some(last) = elements.len().checked_sub(count) {
            // The last pack is filled up with the last element.
            let lanes = each!(lane in 8 => &elements[(lane * count).min(last)..][..count]);
            for (node, pack) in packs.split_off_mut(..count)?.iter_mut().enumerate() {
                let [x, y, z] = pack;
                zero.transpose(each!(lane in 8 => load(lanes[lane][node] as usize)?), [&mut x.0, &mut y.0, &mut z.0]);
            }
            elements = elements.get(count * MAX_LANES..).unwrap_or_default();
        }
        Some(())
    }
}

impl Vectorized for Gather<'_> {
    #[inline(always)]
    fn run<R: Real>(mut self, zero: R) {
        // One wide load takes a node and the start of the next, which only the last node lacks.
        if let (bytes, FloatType::F64, false) = self.points.raw() {
            let numbers = bytes.as_chunks::<8>().0;
            let wide = |node: usize| Some(bytemuck::cast(*numbers.get(3 * node..3 * node + 4)?.first_chunk::<4>()?));
            if self.fill(zero, wide).is_some() {
                return;
            }
        }
        with_points!(self.points, points => self.fill(zero, |node| {
            let [x, y, z] = points[node].position();
            Some([x, y, z, 0.0])
        }));
    }
}

pub(crate) struct Chunk {
    pub(crate) coordinates: Coordinates,
    pub(crate) rows: Rows,
}

impl Default for Chunk {
    fn default() -> Self {
        Self {
            coordinates: Coordinates { kind: ElementType::Tri3, len: 0, start: 0, node_count: 0, packs: Vec::new() },
            rows: Rows(bytemuck::zeroed_box()),
        }
    }
}
