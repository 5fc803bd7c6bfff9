//! What every family's kernel shares: loading nodes, and writing status, sizes and validity.

use crate::kernels::chunk::{CHUNK, Chunk, Nodes, Quantity, Rows};
use crate::kernels::math::{Vector, each};
use crate::kernels::real::Real;
use crate::metric::{Metric, Status, UNBOUNDED};
use crate::plan::Plan;

/// Writes the value of a metric, or of several that are equal. It is computed only if wanted.
macro_rules! emit {
    ($kernel:ident, $($metric:ident)|+, $value:expr) => {
        if $kernel.wants(&[$($crate::metric::Metric::$metric),+]) {
            let value = $value;
            $($kernel.put_bounded($crate::metric::Metric::$metric, value);)+
        }
    };
}

/// Like [`emit`], for a length, area or volume.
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
    curved: bool,
    rows: &'a mut Rows,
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

    #[inline(always)]
    pub(super) fn wants_other_than(&self, metrics: &[Metric]) -> bool {
        self.plan.wants_other_than(metrics)
    }

    /// Makes the compiler form edges anew. Keeping the earlier ones for a stage that may not be wanted
    /// would push them out of the registers.
    #[inline(always)]
    pub(super) fn begin_stage(&mut self) {
        self.nodes.packs = std::hint::black_box(self.nodes.packs);
    }

    /// The vector from one node to another.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn edge(&self, from: usize, to: usize) -> Vector<R> {
        self.nodes.edge(from, to, self.zero)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&self, row: Quantity) -> R {
        self.zero.load(&self.rows.get(row)[self.first..])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put(&mut self, row: Quantity, value: R) {
        value.store(&mut self.rows.get_mut(row)[self.first..]);
    }

    /// Writes a value that may have overflowed. Adding 0 turns −0 into 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_bounded(&mut self, metric: Metric, value: R) {
        self.put(Quantity::of(metric), value.or_else(value.below(UNBOUNDED), UNBOUNDED).at_least(-UNBOUNDED) + 0.0);
    }

    /// The normal along which a surface element's determinants are taken: the mesh's, or `own`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn normal(&self, own: Vector<R>) -> Vector<R> {
        match self.plan.normal {
            Some(normal) => Vector(each!(k in 3 => self.zero.splat(normal[k]))),
            None => own,
        }
    }

    /// Writes the status that the least corner determinant gives, and the longest squared edge.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_status(&mut self, least_corner: R, span: R) {
        let invalid =
            self.zero.splat(code(Status::Inverted)).or_else(least_corner.below(0.0), code(Status::Degenerate));
        self.put(Quantity::STATUS, invalid.or_else(!least_corner.above(0.0), code(Status::Valid)));
        self.put(Quantity::SPAN, if self.curved { span.max(self.get(Quantity::CURVED_SPAN)) } else { span });
    }

    /// Whether [`put_validity`](Self::put_validity) needs the bounds of the straight element.
    #[inline(always)]
    pub(super) fn wants_straight_bounds(&self) -> bool {
        self.plan.wants_validity() && !self.curved
    }

    /// Writes what follows from the bounds of the determinant over the whole element. The bounds
    /// of a curved element replace those given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_validity(&mut self, straight: [R; 2]) {
        if !self.plan.wants_validity() {
            return;
        }
        let [least, greatest] = if self.curved {
            [self.get(Quantity::CURVED_LEAST), self.get(Quantity::CURVED_GREATEST)]
        } else {
            straight
        };
        let status = self.get(Quantity::STATUS);
        self.put(Quantity::STATUS, status.or_else(status.above(0.0) | least.above(0.0), code(Status::Folded)));
        emit_size!(self, JacobianMin, least);
        emit!(self, JacobianRatio, least.over(greatest.abs(), -UNBOUNDED).or_else(least.abs().above(0.0), 0.0));
    }

    /// Writes the area or volume, of the curved element where there is one, and the size metrics.
    /// `shape` and `shear` must have been written if their products are wanted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_size(&mut self, straight: R) {
        if !self.plan.wants_size() {
            return;
        }
        let size = if self.curved { self.get(Quantity::CURVED_SIZE) } else { straight };
        emit_size!(self, Area | Volume, size);
        if self.wants(&[Metric::RelativeSizeSquared, Metric::ShapeAndSize, Metric::ShearAndSize]) {
            let relative = closeness(size, self.plan.mean_size).squared();
            emit!(self, RelativeSizeSquared, relative);
            emit!(self, ShapeAndSize, relative * self.get(Quantity::of(Metric::Shape)));
            emit!(self, ShearAndSize, relative * self.get(Quantity::of(Metric::Shear)));
        }
    }

    /// Writes Knupp's metrics, from the mean of the corners' sizes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_knupp(&mut self, size: R, shape: R, skew: R) {
        let size = closeness(size, self.plan.mean_corner_size);
        let (shape, skew) = (shape.at_most(1.0), skew.at_most(1.0));
        emit!(self, KnuppSize, size);
        emit!(self, KnuppShape, shape);
        emit!(self, KnuppSkew, skew);
        emit!(self, KnuppSizeShape, size * shape);
        emit!(self, KnuppSizeSkew, size * skew);
    }
}

fn code(status: Status) -> f64 {
    status.code().into()
}

/// The size over the reference, or the inverse if that is less; 0 unless both are positive.
#[cfg_attr(not(debug_assertions), inline(always))]
fn closeness<R: Real>(size: R, reference: f64) -> R {
    size.at_most(reference).at_least(0.0).over(size.at_least(reference), 0.0)
}

impl Nodes<'_> {
    /// The vector from one node to another; `zero` names the lane type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn edge<R: Real>(self, from: usize, to: usize, zero: R) -> Vector<R> {
        let lane = self.first_lane / R::LANES * R::LANES % crate::kernels::real::MAX_LANES;
        Vector(each!(k in 3 => zero.load(&self.packs[to][k].0[lane..]) - zero.load(&self.packs[from][k].0[lane..])))
    }
}
