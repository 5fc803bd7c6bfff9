//! Bounds of the Jacobian determinant over whole elements, and the sizes of curved ones.

use super::subdivision::{Basis, Triquadratic};
use super::{TIGHTNESS, Table};
use crate::kernels::chunk::{Chunk, Nodes, Quantity};
use crate::kernels::math::{Vector, each};
use crate::kernels::real::{Isa, Real, Vectorized};
use crate::mesh::Family;
use crate::metric::Metric;
use crate::plan::Plan;

/// A lower and an upper bound of the polynomial with these coefficients. The lower one is positive
/// if the polynomial is; the upper one is tight only if the plan wants the ratio.
#[cfg_attr(not(debug_assertions), inline(always))]
fn bounds<R: Real>(plan: &Plan, space: &impl Basis, coefficients: &[R]) -> [R; 2] {
    let (mut low, mut high) = (coefficients[0], coefficients[0]);
    let (mut low_vertex, mut high_vertex) = (low, high);
    for &coefficient in coefficients {
        (low, high) = (low.min(coefficient), high.max(coefficient));
    }
    for &vertex in space.vertices() {
        (low_vertex, high_vertex) = (low_vertex.min(coefficients[vertex]), high_vertex.max(coefficients[vertex]));
    }
    let tolerance = high_vertex.abs().max(high.max(-low) * 0.01) * TIGHTNESS;
    let low_is_loose = tolerance.less(low_vertex - low) | (low_vertex.above(0.0) & !low.above(0.0));
    if R::any(low_is_loose) {
        low = refine(space, coefficients, 1.0, tolerance, low_is_loose, low);
    }
    let high_is_loose = tolerance.less(high - high_vertex);
    if plan.wants(&[Metric::JacobianRatio]) && R::any(high_is_loose) {
        high = refine(space, coefficients, -1.0, tolerance, high_is_loose, high);
    }
    [low, high]
}

/// Tightens the lower (`sign` 1) or upper (−1) bound in the lanes where it is loose.
#[cfg_attr(not(debug_assertions), inline(always))]
fn refine<R: Real>(space: &impl Basis, coefficients: &[R], sign: f64, tolerance: R, loose: R::Mask, bound: R) -> R {
    let mut search = super::subdivision::Search::take();
    for coefficient in coefficients {
        search.lanes.push((*coefficient * sign).lanes());
    }
    let (mut bounds, tolerances) = (bound.lanes(), tolerance.or_else(loose, -1.0).lanes());
    for lane in (0..R::LANES).filter(|&lane| tolerances[lane] >= 0.0) {
        bounds[lane] = sign * search.least(space, lane, tolerances[lane], sign > 0.0);
    }
    search.put_back();
    bound.load(&bounds)
}

/// The bounds of a trilinear hex, from its edges along each axis and its exact corners.
#[inline(always)]
pub(crate) fn hex_bounds<R: Real>(plan: &Plan, [a, b, c]: &[[Vector<R>; 4]; 3], corners: [R; 8]) -> [R; 2] {
    let mut coefficients = [corners[0]; 27];
    for (layer, coefficients) in coefficients.chunks_exact_mut(9).enumerate() {
        let (near, far) = (layer / 2 * 2, layer.div_ceil(2) * 2);
        let n = each!(k in 4 => match layer {
            1 => (a[near + k / 2].cross(b[far + k % 2]) + a[far + k / 2].cross(b[near + k % 2])) * 0.5,
            _ => a[near + k / 2].cross(b[near + k % 2]),
        });
        for k in 0..4 {
            coefficients[k % 2 * 2 + k / 2 * 6] = if layer == 1 { n[k].dot(c[k]) } else { corners[2 * layer + k] };
        }
        for (position, p, q) in [(1, 0, 1), (3, 0, 2), (5, 1, 3), (7, 2, 3)] {
            coefficients[position] = (n[p].dot(c[q]) + n[q].dot(c[p])) * 0.5;
        }
        coefficients[4] = (n[0].dot(c[3]) + n[3].dot(c[0]) + n[1].dot(c[2]) + n[2].dot(c[1])) * 0.25;
    }
    bounds(plan, &Triquadratic, &coefficients)
}

/// Fills the rows of the curved size and bounds.
pub(crate) fn measure_curved(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    isa.run(Curved { plan, table: Table::of(chunk.coordinates.kind), chunk });
}

struct Curved<'a> {
    plan: &'a Plan,
    table: &'a Table,
    chunk: &'a mut Chunk,
}

impl Vectorized for Curved<'_> {
    #[inline(always)]
    fn run<R: Real>(self, zero: R) {
        let Self { plan, table, chunk } = self;
        let mut vectors = vec![Vector([zero; 3]); table.tangents.len() + table.crosses.len()];
        let mut coefficients = vec![zero; table.space.len()];
        for first in chunk.coordinates.positions().step_by(R::LANES) {
            let nodes = chunk.coordinates.nodes(first);
            let mut span = zero;
            for node in plan.family.corner_count()..nodes.packs.len() {
                span = span.max(nodes.edge(0, node, zero).square());
            }
            span.store(&mut chunk.rows.get_mut(Quantity::CURVED_SPAN)[first..]);
            control_vectors(table, nodes, zero, &mut vectors);
            let size = if table.dots.is_empty() {
                surface(plan, table, nodes, &vectors[table.tangents.len()..], &mut coefficients)
            } else {
                solid(table, &vectors, &mut coefficients)
            };
            size.store(&mut chunk.rows.get_mut(Quantity::CURVED_SIZE)[first..]);
            if plan.wants_validity() {
                let [least, greatest] = bounds(plan, &table.space, &coefficients);
                least.store(&mut chunk.rows.get_mut(Quantity::CURVED_LEAST)[first..]);
                greatest.store(&mut chunk.rows.get_mut(Quantity::CURVED_GREATEST)[first..]);
            }
        }
    }
}

#[inline(always)]
fn control_vectors<R: Real>(table: &Table, nodes: Nodes<'_>, zero: R, vectors: &mut [Vector<R>]) {
    for (tangent, weights) in vectors.iter_mut().zip(&table.tangents) {
        // The weights add up to 0, so any of their nodes can be the origin.
        let mut sum = Vector([zero; 3]);
        for &(node, weight) in &weights[1..] {
            sum = sum + nodes.edge(weights[0].0, node, zero) * weight;
        }
        *tangent = sum;
    }
    for (position, terms) in (table.tangents.len()..).zip(&table.crosses) {
        let mut sum = Vector([zero; 3]);
        for term in terms {
            sum = sum + vectors[term.left].cross(vectors[term.right]) * term.weight;
        }
        vectors[position] = sum;
    }
}

/// Fills the coefficients, and returns the volume.
#[inline(always)]
fn solid<R: Real>(table: &Table, vectors: &[Vector<R>], coefficients: &mut [R]) -> R {
    let zero = coefficients[0].splat(0.0);
    let mut total = zero;
    for (coefficient, terms) in coefficients.iter_mut().zip(&table.dots) {
        let mut sum = zero;
        for term in terms {
            sum = sum + vectors[term.left].dot(vectors[term.right]) * term.weight;
        }
        (*coefficient, total) = (sum, total + sum);
    }
    total * table.reference_size / table.dots.len() as f64
}

/// Fills the coefficients, and returns the area, in which what is folded over counts against the rest.
#[inline(always)]
fn surface<R: Real>(plan: &Plan, table: &Table, nodes: Nodes<'_>, crosses: &[Vector<R>], coefficients: &mut [R]) -> R {
    let zero = coefficients[0].splat(0.0);
    let own = match plan.family {
        Family::Tri => nodes.edge(0, 1, zero).cross(nodes.edge(0, 2, zero)),
        _ => (nodes.edge(0, 1, zero) + nodes.edge(3, 2, zero)).cross(nodes.edge(0, 3, zero) + nodes.edge(1, 2, zero)),
    };
    let normal = match plan.normal {
        Some(normal) => Vector(each!(k in 3 => zero.splat(normal[k]))),
        None => own.unit(),
    };
    for (coefficient, cross) in coefficients.iter_mut().zip(crosses) {
        *coefficient = cross.dot(normal);
    }
    let mut area = zero;
    for weights in &table.quadrature {
        let mut cross = Vector([zero; 3]);
        for (&coefficient, &weight) in crosses.iter().zip(weights) {
            cross = cross + coefficient * weight;
        }
        area = area + R::select(cross.dot(own).below(0.0), -cross.length(), cross.length());
    }
    area.abs()
}
