//! A few elements laid out for SIMD: their coordinates, and a row for each result.

use super::real::MAX_LANES;
use crate::mesh::with_points;
use crate::{ElementType, Metric, Points};

/// Elements in a chunk: few enough to stay in the first-level cache.
pub(crate) const CHUNK: usize = 128;

/// A row of a chunk: a metric, or a quantity that passes between stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Row(usize);

impl Row {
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
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Values([f64; CHUNK + MAX_LANES]);

pub(crate) struct Rows(Box<[Values]>);

impl Rows {
    #[inline(always)]
    pub(crate) fn get(&self, row: Row) -> &[f64] {
        &self.0[row.0].0
    }

    #[inline(always)]
    pub(crate) fn get_mut(&mut self, row: Row) -> &mut [f64] {
        &mut self.0[row.0].0
    }
}

/// One coordinate of one node, for a pack of elements.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Pack(pub(crate) [f64; MAX_LANES]);

/// The coordinates of a chunk's elements.
pub(crate) struct Coordinates {
    pub(crate) kind: ElementType,
    pub(crate) len: usize,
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
    /// Loads up to [`CHUNK`] elements. The last pack is filled up with the last element.
    pub(crate) fn gather(&mut self, kind: ElementType, points: &Points<'_>, connectivity: &[u32]) {
        let count = kind.node_count();
        (self.kind, self.len) = (kind, connectivity.len() / count);
        let used = self.len.div_ceil(MAX_LANES) * count;
        if self.packs.len() < used {
            self.packs.resize(used, [Pack([0.0; MAX_LANES]); 3]);
        }
        with_points!(points, points => {
            for (packs, elements) in self.packs.chunks_exact_mut(count).zip(connectivity.chunks(count * MAX_LANES)) {
                for lane in 0..MAX_LANES {
                    let nodes = &elements[(lane * count).min(elements.len() - count)..][..count];
                    for (pack, &node) in packs.iter_mut().zip(nodes) {
                        [pack[0].0[lane], pack[1].0[lane], pack[2].0[lane]] = points[node as usize].position();
                    }
                }
            }
        });
    }

    /// The nodes of the elements from `element` to the end of its pack.
    #[inline(always)]
    pub(crate) fn nodes(&self, element: usize) -> Nodes<'_> {
        let count = self.kind.node_count();
        Nodes { packs: &self.packs[element / MAX_LANES * count..][..count], first_lane: element % MAX_LANES }
    }
}

pub(crate) struct Chunk {
    pub(crate) coordinates: Coordinates,
    pub(crate) rows: Rows,
}

impl Default for Chunk {
    fn default() -> Self {
        Self {
            coordinates: Coordinates { kind: ElementType::Tri3, len: 0, packs: Vec::new() },
            rows: Rows(vec![Values([0.0; CHUNK + MAX_LANES]); Row::COUNT].into()),
        }
    }
}
