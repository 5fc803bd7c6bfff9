//! The Bernstein table of a curved element, as the one list of terms that its shader walks.

use super::layout::{Real, Term};
use crate::kernels::bernstein::Table;

/// What `Term::ends` says of the last term of a sum, and of one that is the determinant at a vertex.
const ENDS_A_SUM: u32 = 1;
const ENDS_A_VERTEX: u32 = 2;

/// Where the list's three stages end.
#[derive(Clone, Copy, Default)]
pub(super) struct StageEnds {
    /// The tangents' coefficients, which are sums of nodes.
    pub(super) tangents: u32,
    /// The cross products of two tangents.
    pub(super) crosses: u32,
    /// The determinant's coefficients, and then the quadrature of a surface's area.
    pub(super) all: u32,
}

/// One product of a sum: of a node and a weight, or of two earlier results.
struct Product {
    left: usize,
    right: usize,
    weight: f64,
}

impl Product {
    fn of(left: usize, right: usize, weight: f64) -> Self {
        Self { left, right, weight }
    }
}

/// The terms of all sums, one after another.
pub(super) struct TermList<'a, R> {
    table: &'a Table,
    pub(super) terms: Vec<Term<R>>,
    pub(super) ends: StageEnds,
}

impl<'a, R: Real> TermList<'a, R> {
    pub(super) fn of(table: &'a Table) -> Self {
        let mut list = Self { table, terms: Vec::new(), ends: StageEnds::default() };
        for (number, weights) in table.tangents.iter().enumerate() {
            let axis = table.axis_ends.partition_point(|&end| end <= number);
            // The weights add up to 0, so the sum's first node can be its origin.
            let products = weights.iter().map(|term| Product::of(term.node, weights[0].node, term.weight));
            list.push_sum(products, axis, ENDS_A_SUM);
        }
        list.ends.tangents = list.terms.len() as u32;

        let ends = |number: usize| if table.space.vertices.contains(&number) { ENDS_A_VERTEX } else { ENDS_A_SUM };
        for (number, terms) in table.crosses.iter().enumerate() {
            list.push_sum(terms.iter().map(|term| Product::of(term.left, term.right, term.weight)), 0, ends(number));
        }
        list.ends.crosses = list.terms.len() as u32;

        for (number, terms) in table.dots.iter().enumerate() {
            list.push_sum(terms.iter().map(|term| Product::of(term.left, term.right, term.weight)), 0, ends(number));
        }
        for weights in &table.quadrature {
            // The cross products are kept after the tangents.
            let crosses = (table.tangents.len()..).zip(weights);
            list.push_sum(crosses.map(|(cross, &weight)| Product::of(cross, 0, weight)), 0, ENDS_A_SUM);
        }
        list.ends.all = list.terms.len() as u32;
        list
    }

    fn push_sum(&mut self, products: impl Iterator<Item = Product>, axis: usize, ends: u32) {
        // The first sum carries the size of the reference element, and all others one coefficient's share of it.
        let parts = if self.terms.is_empty() { 1.0 } else { self.table.space.len() as f64 };
        let share = R::of(self.table.reference_size / parts);
        for Product { left, right, weight } in products {
            let weight = R::of(weight);
            self.terms.push(Term { left: left as u32, right: right as u32, ends: 0, axis: axis as u32, weight, share });
        }
        if let Some(last) = self.terms.last_mut() {
            last.ends = ends;
        }
    }
}
