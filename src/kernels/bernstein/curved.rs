//! The size of a quadratic element and the bounds of its determinant, for the family's kernel that runs next. A
//! [`Table`] drives every type.

use super::Table;
use super::bounds::bounds_of;
use crate::kernels::chunk::{Chunk, Nodes, Quantity};
use crate::kernels::real::{Isa, Real, Vectorized};
use crate::kernels::vector::Vector;
use crate::mesh::Family;
use crate::plan::Plan;

/// Fills the rows of the curved size and bounds.
pub(crate) fn measure_curved(isa: Isa, plan: &Plan, chunk: &mut Chunk) {
    isa.run(CurvedPass { plan, table: Table::of(chunk.coordinates.kind), chunk });
}

/// The work of [`measure_curved`], for any lane type.
struct CurvedPass<'a> {
    plan: &'a Plan,
    table: &'a Table,
    chunk: &'a mut Chunk,
}

impl Vectorized for CurvedPass<'_> {
    #[inline(always)]
    fn run<R: Real>(self, zero: R) {
        let Self { plan, table, chunk } = self;
        let mut vectors = vec![Vector::splat(zero, [0.0; 3]); table.tangents.len() + table.crosses.len()];
        let mut coefficients = vec![zero; table.space.len()];
        for first in chunk.coordinates.positions().step_by(R::LANES) {
            let nodes = chunk.coordinates.nodes(first);
            let mut span = zero;
            for node in plan.family.corner_count()..nodes.packs.len() {
                span = span.max(nodes.edge(0, node, zero).square());
            }
            span.store(&mut chunk.rows.get_mut(Quantity::CURVED_SPAN)[first..]);

            tangents(table, nodes, zero, &mut vectors);
            crosses(table, zero, &mut vectors);
            let is_surface = table.dots.is_empty();
            let size = if is_surface {
                let own = own_normal(plan.family, nodes, zero);
                area(plan, table, own, &vectors[table.tangents.len()..], &mut coefficients)
            } else {
                volume(table, zero, &vectors, &mut coefficients)
            };
            size.store(&mut chunk.rows.get_mut(Quantity::CURVED_SIZE)[first..]);

            if plan.wants_validity() {
                let bounds = bounds_of(plan, &table.space, &coefficients);
                bounds.least.store(&mut chunk.rows.get_mut(Quantity::CURVED_LEAST)[first..]);
                bounds.greatest.store(&mut chunk.rows.get_mut(Quantity::CURVED_GREATEST)[first..]);
            }
        }
    }
}

/// Fills the start of `vectors` with the control vectors of the tangents, which are weighted sums of nodes.
#[inline(always)]
fn tangents<R: Real>(table: &Table, nodes: Nodes<'_>, zero: R, vectors: &mut [Vector<R>]) {
    for (tangent, terms) in vectors.iter_mut().zip(&table.tangents) {
        // The weights add up to 0, so any of their nodes can be the origin.
        let origin = terms[0].node;
        let mut total = Vector::splat(zero, [0.0; 3]);
        for term in &terms[1..] {
            total = total + nodes.edge(origin, term.node, zero) * term.weight;
        }
        *tangent = total;
    }
}

/// Fills the rest of `vectors` with the coefficients of the cross product of the first two tangents.
#[inline(always)]
fn crosses<R: Real>(table: &Table, zero: R, vectors: &mut [Vector<R>]) {
    for (number, terms) in table.crosses.iter().enumerate() {
        let mut total = Vector::splat(zero, [0.0; 3]);
        for term in terms {
            total = total + vectors[term.left].cross(vectors[term.right]) * term.weight;
        }
        vectors[table.tangents.len() + number] = total;
    }
}

/// Fills a solid's coefficients, and returns its volume.
#[inline(always)]
fn volume<R: Real>(table: &Table, zero: R, vectors: &[Vector<R>], coefficients: &mut [R]) -> R {
    let mut coefficient_sum = zero;
    for (coefficient, terms) in coefficients.iter_mut().zip(&table.dots) {
        let mut total = zero;
        for term in terms {
            total = total + vectors[term.left].dot(vectors[term.right]) * term.weight;
        }
        *coefficient = total;
        coefficient_sum = coefficient_sum + total;
    }
    coefficient_sum * table.reference_size / table.dots.len() as f64
}

/// The normal of the straight triangle or quad with the same corners.
#[inline(always)]
fn own_normal<R: Real>(family: Family, nodes: Nodes<'_>, zero: R) -> Vector<R> {
    if family == Family::Tri {
        return nodes.edge(0, 1, zero).cross(nodes.edge(0, 2, zero));
    }
    let along = nodes.edge(0, 1, zero) + nodes.edge(3, 2, zero);
    let across = nodes.edge(0, 3, zero) + nodes.edge(1, 2, zero);
    along.cross(across)
}

/// Fills a surface's coefficients, and returns its area by quadrature. What is folded over against its `own` normal
/// counts against the rest.
#[inline(always)]
fn area<R: Real>(plan: &Plan, table: &Table, own: Vector<R>, crosses: &[Vector<R>], coefficients: &mut [R]) -> R {
    let zero = own.x.splat(0.0);
    let normal = match plan.normal {
        Some(of_mesh) => Vector::splat(zero, of_mesh),
        None => own.unit(),
    };
    for (coefficient, cross) in coefficients.iter_mut().zip(crosses) {
        *coefficient = cross.dot(normal);
    }

    let mut total = zero;
    for weights in &table.quadrature {
        let mut at_point = Vector::splat(zero, [0.0; 3]);
        for (&cross, &weight) in crosses.iter().zip(weights) {
            at_point = at_point + cross * weight;
        }
        let is_folded = at_point.dot(own).below(0.0);
        let length = at_point.norm();
        total = total + R::select(is_folded, -length, length);
    }
    total.abs()
}
