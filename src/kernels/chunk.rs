//! A few elements laid out for SIMD: their coordinates, and a row for each result.

use std::ops::Range;

use super::each::each;
use super::real::{Isa, MAX_LANES, Real, Vectorized};
use super::vector::Vector;
use crate::mesh::{ElementType, FloatType, Points, StoredPoint, with_points};
use crate::metric::Metric;
use crate::stats::MetricAccumulator;

/// Elements in a chunk's rows: enough to repay the fixed costs of their statistics.
pub(crate) const CHUNK: usize = MetricAccumulator::ROW;

/// The most TMOP sample points of any family. Each has three rows.
const MAX_SAMPLES: usize = 8;

/// A row of a chunk: a metric, or a quantity that passes between stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quantity(usize);

impl Quantity {
    /// The code of the element's status.
    pub(crate) const STATUS: Self = Self(Metric::COUNT);
    /// The longest squared edge, which shows an element whose powers would leave f64's range.
    pub(crate) const SPAN: Self = Self(Metric::COUNT + 1);
    /// The signed size of the corners, as TAU, TMOP and Knupp define it.
    pub(crate) const CORNER_SIZE: Self = Self(Metric::COUNT + 2);
    /// The area or volume of a curved element.
    pub(crate) const CURVED_SIZE: Self = Self(Metric::COUNT + 3);
    /// A lower bound of a curved element's determinant.
    pub(crate) const CURVED_LEAST: Self = Self(Metric::COUNT + 4);
    /// An upper bound of the same.
    pub(crate) const CURVED_GREATEST: Self = Self(Metric::COUNT + 5);
    /// The size of the TMOP target; an input.
    pub(crate) const TARGET: Self = Self(Metric::COUNT + 6);
    /// The longest squared distance from a curved element's first node to one beyond its corners.
    pub(crate) const CURVED_SPAN: Self = Self(Metric::COUNT + 7);
    const FIRST_SAMPLE: usize = Metric::COUNT + 8;
    const COUNT: usize = Self::FIRST_SAMPLE + 3 * MAX_SAMPLES;

    pub(crate) const fn of(metric: Metric) -> Self {
        Self(metric as usize)
    }

    /// |T|² at a TMOP sample point.
    pub(super) const fn norm_square_at(sample: usize) -> Self {
        Self(Self::FIRST_SAMPLE + 3 * sample)
    }

    /// |adj T|² at a TMOP sample point.
    pub(super) const fn adjugate_square_at(sample: usize) -> Self {
        Self(Self::FIRST_SAMPLE + 3 * sample + 1)
    }

    /// det T at a TMOP sample point.
    pub(super) const fn determinant_at(sample: usize) -> Self {
        Self(Self::FIRST_SAMPLE + 3 * sample + 2)
    }
}

/// One row's numbers. They are aligned, and padded so that rows do not share cache sets.
#[derive(Clone, Copy, bytemuck::Zeroable)]
#[repr(align(64))]
struct Values([f64; CHUNK + MAX_LANES]);

/// A row of numbers for each [`Quantity`], with a position for each element.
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
    /// The x, y and z of each node of the first pack of elements, then of the second, and so on.
    packs: Vec<[Pack; 3]>,
}

/// The nodes of the elements in some lanes of one pack.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    pub(crate) packs: &'a [[Pack; 3]],
    pub(crate) first_lane: usize,
}

impl Nodes<'_> {
    /// The coordinates of a node of the element in one lane.
    pub(super) fn position(self, node: usize, lane: usize) -> [f64; 3] {
        self.packs[node].each_ref().map(|pack| pack.0[self.first_lane + lane])
    }

    /// The vector from one node to another; `zero` names the lane type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edge<R: Real>(self, from: usize, to: usize, zero: R) -> Vector<R> {
        // This equals `first_lane`, but shows the compiler that the loads stay within the pack.
        let lane = self.first_lane / R::LANES * R::LANES % MAX_LANES;
        let [x, y, z] = each!(axis in 3 => {
            let end = zero.load(&self.packs[to][axis].0[lane..]);
            let start = zero.load(&self.packs[from][axis].0[lane..]);
            end - start
        });
        Vector { x, y, z }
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
        let node_count = kind.node_count();
        self.kind = kind;
        self.len = connectivity.len() / node_count;
        self.start = start;
        self.node_count = node_count;
        let used = self.len.div_ceil(MAX_LANES) * node_count;
        if self.packs.len() < used {
            self.packs.resize(used, [Pack([0.0; MAX_LANES]); 3]);
        }
        isa.run(Gather { packs: &mut self.packs, node_count, points, connectivity });
    }

    /// The nodes of the elements from a position in the rows to the end of its pack.
    #[inline(always)]
    pub(crate) fn nodes(&self, position: usize) -> Nodes<'_> {
        let element = position - self.start;
        let first_node = element / MAX_LANES * self.node_count;
        Nodes { packs: &self.packs[first_node..][..self.node_count], first_lane: element % MAX_LANES }
    }

    /// The positions of the elements in the rows.
    #[inline(always)]
    pub(crate) fn positions(&self) -> Range<usize> {
        self.start..self.start + self.len
    }
}

/// The work of copying elements' coordinates from the mesh into packs.
struct Gather<'a> {
    packs: &'a mut [[Pack; 3]],
    /// The number of nodes in an element.
    node_count: usize,
    points: &'a Points<'a>,
    connectivity: &'a [u32],
}

impl Gather<'_> {
    /// Fills the packs from each node's coordinates and one more number, or gives up where `load` does. A constant
    /// `node_count` spares a register for each lane.
    #[inline(always)]
    fn fill<R: Real>(&mut self, node_count: usize, zero: R, load: impl Fn(usize) -> Option<[f64; 4]>) -> Option<()> {
        let mut padded;
        let mut unfilled = &mut *self.packs;
        for mut elements in self.connectivity.chunks(node_count * MAX_LANES) {
            if elements.len() < node_count * MAX_LANES {
                padded = [0; ElementType::MAX_NODES * MAX_LANES];
                pad(elements, node_count, &mut padded);
                elements = &padded;
            }
            let elements = each!(lane in 8 => &elements[lane * node_count..][..node_count]);
            let packs = unfilled.split_off_mut(..node_count)?;
            for (node, [x, y, z]) in packs.iter_mut().enumerate() {
                let rows = each!(lane in 8 => load(elements[lane][node] as usize)?);
                zero.transpose(rows, [&mut x.0, &mut y.0, &mut z.0]);
            }
        }
        Some(())
    }
}

/// Copies the nodes of fewer elements than a pack holds, and fills the pack up with the last element.
fn pad(elements: &[u32], node_count: usize, padded: &mut [u32]) {
    let last_start = elements.len() - node_count;
    for (lane, nodes) in padded.chunks_exact_mut(node_count).take(MAX_LANES).enumerate() {
        let start = (lane * node_count).min(last_start);
        nodes.copy_from_slice(&elements[start..][..node_count]);
    }
}

impl Vectorized for Gather<'_> {
    #[inline(always)]
    fn run<R: Real>(mut self, zero: R) {
        if let (bytes, FloatType::F64, false) = self.points.raw() {
            let (numbers, _) = bytes.as_chunks::<8>();
            let (triples, _) = numbers.as_chunks::<3>();
            let load = |node: usize| {
                if R::LANES == MAX_LANES {
                    // The widest vectors take a point in one load. It takes in the start of the next point, so it
                    // fails at the last one, and the general way below starts again.
                    let four = numbers.get(3 * node..3 * node + 4)?.first_chunk::<4>()?;
                    return Some(bytemuck::cast(*four));
                }
                let [x, y, z] = triples.get(node)?.position();
                Some([x, y, z, 0.0])
            };
            let filled = match self.node_count {
                4 => self.fill(4, zero, load),
                8 => self.fill(8, zero, load),
                other => self.fill(other, zero, load),
            };
            if filled.is_some() {
                return;
            }
        }
        with_points!(self.points, points => self.fill(self.node_count, zero, |node| {
            let [x, y, z] = points[node].position();
            Some([x, y, z, 0.0])
        }));
    }
}

/// What a kernel reads and writes for up to [`CHUNK`] elements of one type.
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
