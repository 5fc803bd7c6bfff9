//! How a family's kernel reads its nodes and writes its values.

use crate::kernels::chunk::{CHUNK, Chunk, Nodes, Quantity, Rows};
use crate::kernels::real::Real;
use crate::kernels::vector::Vector;
use crate::metric::{Metric, UNBOUNDED};
use crate::plan::Plan;

/// Writes the value of a metric without a dimension, or of several that are equal: `emit!(kernel, A | B, value)`. The
/// expression is evaluated only if one of them is wanted.
macro_rules! emit {
    ($kernel:ident, $($metric:ident)|+, $value:expr) => {
        if $kernel.wants(&[$($crate::metric::Metric::$metric),+]) {
            let value = $value;
            $($kernel.put_bounded($crate::metric::Metric::$metric, value);)+
        }
    };
}

/// Like [`emit`], for a length, area or volume, which may be larger than [`UNBOUNDED`].
macro_rules! emit_size {
    ($kernel:ident, $($metric:ident)|+, $value:expr) => {
        if $kernel.wants(&[$($crate::metric::Metric::$metric),+]) {
            let value = $value;
            $($kernel.put($crate::kernels::chunk::Quantity::of($crate::metric::Metric::$metric), value);)+
        }
    };
}

pub(super) use emit;
pub(super) use emit_size;

/// The inputs and outputs of the elements in one vector's lanes.
pub(super) struct KernelContext<'a, R> {
    pub(super) plan: &'a Plan,
    pub(super) nodes: Nodes<'a>,
    pub(super) zero: R,
    /// Whether the rows of curved elements have been filled.
    pub(super) curved: bool,
    rows: &'a mut Rows,
    /// The position of the first lane's element in the rows.
    first: usize,
}

impl<'a, R: Real> KernelContext<'a, R> {
    #[inline(always)]
    pub(super) fn new(plan: &'a Plan, chunk: &'a mut Chunk, curved: bool, first: usize, zero: R) -> Self {
        // The remainder changes nothing, but spares a check of bounds for each row.
        Self { plan, nodes: chunk.coordinates.nodes(first), zero, curved, rows: &mut chunk.rows, first: first % CHUNK }
    }

    /// Whether any of the metrics is wanted.
    #[inline(always)]
    pub(super) fn wants(&self, metrics: &[Metric]) -> bool {
        self.plan.wants(metrics)
    }

    /// Makes the compiler form edges anew. Keeping the earlier ones for a stage that may not be wanted would push them
    /// out of the registers.
    #[inline(always)]
    pub(super) fn forget_edges(&mut self) {
        self.nodes.packs = std::hint::black_box(self.nodes.packs);
    }

    /// The vector from one node to another.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edge(&self, from: usize, to: usize) -> Vector<R> {
        self.nodes.edge(from, to, self.zero)
    }

    /// The same number in every lane.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn constant(&self, value: f64) -> R {
        self.zero.splat(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&self, row: Quantity) -> R {
        self.zero.load(&self.rows.get(row)[self.first..])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put(&mut self, row: Quantity, value: R) {
        value.store(&mut self.rows.get_mut(row)[self.first..]);
    }

    /// Writes a value that may have overflowed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_bounded(&mut self, metric: Metric, value: R) {
        // A NaN is not below anything, so it becomes unbounded too.
        let bounded = value.or_else(value.below(UNBOUNDED), UNBOUNDED).at_least(-UNBOUNDED);
        // Adding 0 turns −0 into 0.
        self.put(Quantity::of(metric), bounded + 0.0);
    }
}
