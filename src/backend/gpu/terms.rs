//! The Bernstein table of a curved element, as the one list of terms that its shader walks.

use super::layout::{Real, Term};
use crate::kernels::bernstein::Table;

/// What `Term::ends` says of the last term of a sum, and of one that is the determinant at a vertex.
const ENDS_A_SUM: u32 = 1;
const ENDS_A_VERTEX: u32 = 2;
/// What it says of the last term of a line, of all lines along one edge, and of the list.
const ENDS_A_LINE: u32 = 3;
const ENDS_A_DIRECTION: u32 = 4;
const ENDS_THE_LIST: u32 = 5;

/// The shader takes every line of coefficients as a polynomial of this degree, which none exceeds.
const LINE_DEGREE: usize = 5;

/// Where the list's first three stages end. The lines of coefficients follow, and mark their own end.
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

        for lines in &table.space.lines {
            for line in lines {
                list.push_line(line);
            }
            list.end_with(ENDS_A_DIRECTION);
        }
        list.end_with(ENDS_THE_LIST);
        list
    }

    /// Adds the sums that raise a line of coefficients to [`LINE_DEGREE`].
    fn push_line(&mut self, line: &[usize]) {
        let is_on_edge = self.table.space.vertices.contains(&line[0]);
        let degree = line.len() - 1;
        for raised in 0..=LINE_DEGREE {
            let mut products = Vec::new();
            for (own, &coefficient) in line.iter().enumerate().take(raised + 1) {
                let ways = binomial(degree, own) * binomial(LINE_DEGREE - degree, raised - own);
                if ways > 0.0 {
                    products.push(Product::of(coefficient, is_on_edge.into(), ways / binomial(LINE_DEGREE, raised)));
                }
            }
            self.push_sum(products.into_iter(), 0, ENDS_A_SUM);
        }
        self.end_with(ENDS_A_LINE);
    }

    fn push_sum(&mut self, products: impl Iterator<Item = Product>, axis: usize, ends: u32) {
        // The first sum carries the size of the reference element, and all others one coefficient's share of it.
        let parts = if self.terms.is_empty() { 1.0 } else { self.table.space.len() as f64 };
        let share = R::of(self.table.reference_size / parts);
        for Product { left, right, weight } in products {
            let weight = R::of(weight);
            self.terms.push(Term { left: left as u32, right: right as u32, ends: 0, axis: axis as u32, weight, share });
        }
        self.end_with(ends);
    }

    fn end_with(&mut self, ends: u32) {
        if let Some(last) = self.terms.last_mut() {
            last.ends = ends;
        }
    }
}

/// The number of ways to choose some of `count` things.
fn binomial(count: usize, chosen: usize) -> f64 {
    let mut ways = 1;
    for taken in 0..chosen {
        ways = ways * count.saturating_sub(taken) / (taken + 1);
    }
    ways as f64
}
