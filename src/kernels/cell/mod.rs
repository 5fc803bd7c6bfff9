//! The formulas of cells, a file or folder for each family.
//!
//! [`measure`] walks a chunk a few lanes at a time, and hands each family's `measure` a [`KernelContext`], through
//! which it reads edges and writes values. That function loads what the family's metrics share, writes the status, and
//! calls its stages: the functions named `…_metrics`, each of which skips what the plan does not want. `face` and
//! `angles` hold the geometry that families share, and `output` the metrics that they all derive in the same way.
//! Curved elements have a pass before their family's, and the TMOP metrics have one after it.

mod angles;
mod context;
mod exact;
mod face;
mod hex;
mod knife;
mod output;
mod pyramid;
mod quad;
mod tet;
mod tmop;
mod tri;
mod units;
mod wedge;

use super::bernstein;
use super::chunk::{Chunk, Quantity};
use super::real::{Isa, Real, Vectorized};
use crate::mesh::Family;
use crate::plan::Plan;
use context::KernelContext;

/// Squared edges between these leave room for their sixth powers.
const SAFE_SPAN: std::ops::Range<f64> = 1e-30..1e30;

/// Fills the rows that the plan wants, and the status. [`Quantity::TARGET`] is an input.
pub(crate) fn measure(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    measure_unscaled(isa, plan, chunk);

    // Elements of extreme size are rare, and a search without an early exit is vectorised.
    let mut any_extreme = false;
    for span in &chunk.rows.get(Quantity::SPAN)[chunk.coordinates.positions()] {
        any_extreme |= !SAFE_SPAN.contains(span);
    }
    if !any_extreme {
        return;
    }
    let mut scratch = Chunk::default();
    for position in chunk.coordinates.positions() {
        if !SAFE_SPAN.contains(&chunk.rows.get(Quantity::SPAN)[position]) {
            units::measure_rescaled(plan, chunk, position, &mut scratch);
        }
    }
}

/// Measures the elements at the size that they have.
fn measure_unscaled(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    let curved = chunk.coordinates.kind.is_curved() && plan.wants_curved();

    // A function that is generic over the lane type cannot be passed as a value, so each pass gets a type of its own.
    macro_rules! run_pass {
        ($formulas:path) => {{
            struct Pass<'a> {
                plan: &'a Plan,
                chunk: &'a mut Chunk,
                curved: bool,
            }
            impl Vectorized for Pass<'_> {
                #[inline(always)]
                fn run<R: Real>(self, zero: R) {
                    let Self { plan, chunk, curved } = self;
                    for first in chunk.coordinates.positions().step_by(R::LANES) {
                        $formulas(&mut KernelContext::new(plan, chunk, curved, first, zero));
                    }
                }
            }
            isa.run(Pass { plan, chunk, curved })
        }};
    }

    if curved {
        bernstein::measure_curved(isa, plan, chunk);
    }
    match plan.family {
        Family::Tri => run_pass!(tri::measure),
        Family::Quad => run_pass!(quad::measure),
        Family::Tet => run_pass!(tet::measure),
        Family::Pyramid => run_pass!(pyramid::measure),
        Family::Wedge => run_pass!(wedge::measure),
        Family::Knife => run_pass!(knife::measure),
        Family::Hex => run_pass!(hex::measure),
    }
    if plan.wants_tmop() {
        run_pass!(tmop::put_tmop);
    }
}
