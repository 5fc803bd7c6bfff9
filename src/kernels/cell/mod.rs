//! The formulas, a file for each family, named as in `shaders/`.

mod angles;
mod exact;
mod face;
mod hex;
mod hex_papers;
mod knife;
mod output;
mod pyramid;
mod quad;
mod tet;
mod tmop;
mod tri;
mod wedge;

use super::bernstein;
use super::chunk::{Chunk, Quantity};
use super::real::{Isa, Real, Vectorized};
use crate::mesh::{Family, Points};
use crate::plan::Plan;
use output::KernelContext;

/// Squared edges between these leave room for their sixth powers.
const SAFE_SPAN: std::ops::Range<f64> = 1e-30..1e30;

/// Fills the rows that the plan wants, and the status. [`Quantity::TARGET`] is an input.
pub(crate) fn measure(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    measure_unscaled(isa, plan, chunk);
    let spans = &chunk.rows.get(Quantity::SPAN)[chunk.coordinates.positions()];
    let extreme = |span: f64| !SAFE_SPAN.contains(&span);
    if spans.iter().fold(false, |any, &span| any | extreme(span)) {
        let mut single = Chunk::default();
        for position in chunk.coordinates.positions() {
            if extreme(chunk.rows.get(Quantity::SPAN)[position]) {
                measure_rescaled(plan, chunk, position, &mut single);
            }
        }
    }
}

fn measure_unscaled(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    let curved = chunk.coordinates.kind.is_curved() && plan.wants_curved();
    macro_rules! run {
        ($family:ident) => {{
            struct Work<'a>(&'a Plan, &'a mut Chunk, bool);
            impl Vectorized for Work<'_> {
                #[inline(always)]
                fn run<R: Real>(self, zero: R) {
                    let Self(plan, chunk, curved) = self;
                    for first in chunk.coordinates.positions().step_by(R::LANES) {
                        $family::measure(&mut KernelContext::new(plan, chunk, curved, first, zero));
                    }
                }
            }
            isa.run(Work(plan, chunk, curved))
        }};
    }
    if curved {
        bernstein::measure_curved(isa, plan, chunk);
    }
    match plan.family {
        Family::Tri => run!(tri),
        Family::Quad => run!(quad),
        Family::Tet => run!(tet),
        Family::Pyramid => run!(pyramid),
        Family::Wedge => run!(wedge),
        Family::Knife => run!(knife),
        Family::Hex => run!(hex),
    }
    if !plan.recipes.is_empty() {
        run!(tmop);
    }
}

/// Measures one element again at unit size. Scaling by a power of two changes no digit.
fn measure_rescaled(plan: &Plan, chunk: &mut Chunk, position: usize, single: &mut Chunk) {
    let kind = chunk.coordinates.kind;
    let nodes = chunk.coordinates.nodes(position);
    let mut points: Vec<[f64; 3]> = (0..kind.node_count()).map(|node| nodes.position(node, 0)).collect();
    let first = points[0];
    let reach =
        |axis: usize| points.iter().map(|point| (point[axis] / 2.0 - first[axis] / 2.0).abs()).fold(0.0, f64::max);
    let reach = [0, 1, 2].map(reach);
    let unit = reach.into_iter().fold(0.0, f64::max);
    if unit == 0.0 {
        return;
    }
    let unit = 2f64.powi((unit.log2() as i32).clamp(-1022, 1022));
    for point in &mut points {
        // A coordinate that all nodes share may be too large to scale, and does not matter.
        *point = [0, 1, 2].map(|axis| if reach[axis] > 0.0 { point[axis] / unit } else { 0.0 });
    }
    let dimension = plan.family.dimension() as i32;
    let shrink = |size: f64| (0..dimension).fold(size, |size, _| size / unit).min(f64::MAX);
    let scaled =
        Plan { mean_size: shrink(plan.mean_size), mean_corner_size: shrink(plan.mean_corner_size), ..plan.clone() };
    let connectivity: Vec<u32> = (0..points.len() as u32).collect();
    single.coordinates.gather(kind, &Points::from(&points), &connectivity);
    single.rows.get_mut(Quantity::TARGET)[0] = shrink(chunk.rows.get(Quantity::TARGET)[position]);
    measure_unscaled(Isa::Scalar, &scaled, single);

    let metrics =
        plan.definitions.iter().map(|definition| (Quantity::of(definition.metric()), definition.unit().length_power()));
    for (row, power) in metrics.chain([(Quantity::STATUS, 0), (Quantity::CORNER_SIZE, dimension)]) {
        let scaled = single.rows.get(row)[0];
        // A size beyond the range of f64 keeps its sign, which orients a planar mesh.
        let magnitude = (0..power).fold(scaled.abs(), |value, _| value * unit).clamp(0f64.next_up(), f64::MAX);
        chunk.rows.get_mut(row)[position] = magnitude.signed_like(scaled);
    }
}
