//! The formulas of cells, a file or folder for each family.
//!
//! [`measure`] walks a chunk a few lanes at a time, and hands each family's `measure` a `KernelContext`, through which
//! it reads edges and writes values. That function loads what the family's metrics share, writes the status, and calls
//! its stages: the functions named `…_metrics`, each of which skips what the plan does not want. `face` and `angles`
//! hold the geometry that families share, and `output` the metrics that they all derive in the same way. Curved
//! elements have a pass before their family's, and the TMOP metrics have one after it. For the `common` sets of
//! metrics, the same functions are compiled once more with what is wanted as a constant.

mod angles;
mod common;
mod context;
mod exact;
mod face;
mod hex;
mod knife;
mod output;
mod pass;
mod pyramid;
mod quad;
mod tet;
mod tmop;
mod tri;
mod units;
mod wedge;

use super::bernstein;
use super::chunk::{Chunk, Quantity};
use super::real::Isa;
use crate::mesh::{ElementType, Family};
use crate::plan::Plan;
use pass::run_pass;

/// Squared edges between these leave room for their sixth powers.
const SAFE_SPAN: std::ops::Range<f64> = 1e-30..1e30;

/// Fills the rows that the plan wants, and the status. [`Quantity::TARGET`] is an input.
pub(crate) fn measure(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    measure_unscaled(isa, plan, chunk);
    measure_extremes(plan, chunk);
}

/// Like [`measure`] with the plan of a survey, but it may leave out the status.
pub(crate) fn measure_sizes(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    match chunk.coordinates.kind {
        ElementType::Tet4 => run_pass!(tet::measure_sizes, isa, plan, chunk, false),
        ElementType::Hex8 => run_pass!(hex::measure_sizes, isa, plan, chunk, false),
        _ => measure_unscaled(isa, plan, chunk),
    }
    measure_extremes(plan, chunk);
}

/// Measures again the elements whose size is too far from 1.
fn measure_extremes(plan: &Plan, chunk: &mut Chunk) {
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
    if curved {
        bernstein::measure_curved(isa, plan, chunk);
    } else if common::try_measure(isa, plan, chunk) {
        return;
    }
    match plan.family {
        Family::Tri => run_pass!(tri::measure, isa, plan, chunk, curved),
        Family::Quad => run_pass!(quad::measure, isa, plan, chunk, curved),
        Family::Tet => run_pass!(tet::measure, isa, plan, chunk, curved),
        Family::Pyramid => run_pass!(pyramid::measure, isa, plan, chunk, curved),
        Family::Wedge => run_pass!(wedge::measure, isa, plan, chunk, curved),
        Family::Knife => run_pass!(knife::measure, isa, plan, chunk, curved),
        Family::Hex => run_pass!(hex::measure, isa, plan, chunk, curved),
    }
    if plan.wants_tmop() {
        run_pass!(tmop::put_tmop, isa, plan, chunk, curved);
    }
}
