//! From a quadratic element's nodes to the coefficients of its determinant, in three sparse steps: the tangents along
//! each axis, the cross product of the first two, and its dot product with the third.

use std::sync::OnceLock;

use super::control::{add_scaled, control_point, simplices_of};
use super::quadrature::quadrature;
use super::space::{Index, Space, factorial, multinomial};
use crate::mesh::ElementType;

/// `weight` times the position of a node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeTerm {
    pub(crate) node: usize,
    pub(crate) weight: f64,
}

/// `weight` times the product of two earlier vectors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) left: usize,
    pub(crate) right: usize,
    pub(crate) weight: f64,
}

/// The sums of one curved element type. Tangents, then crosses, are numbered together as vectors.
pub(crate) struct Table {
    /// The control vectors of the tangents along each axis in turn. The weights are sixteenths and add up to 0.
    pub(crate) tangents: Vec<Vec<NodeTerm>>,
    /// Where each axis's tangents end.
    #[cfg_attr(not(feature = "gpu"), expect(dead_code, reason = "only the shaders need it"))]
    pub(crate) axis_ends: Vec<usize>,
    /// The coefficients of the cross product of the first two tangents.
    pub(crate) crosses: Vec<Vec<Term>>,
    /// A solid's coefficients, as dot products of a cross and a third tangent. A surface has none: its coefficients are
    /// the crosses along the normal.
    pub(crate) dots: Vec<Vec<Term>>,
    /// The space of the determinant.
    pub(crate) space: Space,
    /// The size of the reference element. All basis polynomials have the same integral, so a solid's volume is this
    /// times the mean coefficient.
    pub(crate) reference_size: f64,
    /// For each point of a surface's quadrature, the weights of the crosses, with its own folded in.
    pub(crate) quadrature: Vec<Vec<f64>>,
}

/// A polynomial whose coefficients are some of the table's vectors.
struct Factor {
    space: Space,
    degrees: Vec<usize>,
    /// The number of its first vector.
    first: usize,
}

/// The product of two [`Factor`]s.
struct Product {
    space: Space,
    degrees: Vec<usize>,
    /// The terms of each coefficient.
    sums: Vec<Vec<Term>>,
}

impl Table {
    /// The table of a curved element type, which is made when it is first needed.
    pub(crate) fn of(kind: ElementType) -> &'static Self {
        // There is a place for every type, whatever its number.
        static TABLES: [OnceLock<Table>; ElementType::ALL.len()] = [const { OnceLock::new() }; ElementType::ALL.len()];
        TABLES[kind as usize].get_or_init(|| Self::new(kind))
    }

    fn new(kind: ElementType) -> Self {
        let simplices = simplices_of(kind.family()).vertex_counts;

        // An axis leads from the first vertex of a simplex to another. A derivative lowers that simplex's degree.
        let mut tangents = Vec::new();
        let mut axes = Vec::new();
        let mut axis_ends = Vec::new();
        for (simplex, &vertex_count) in simplices.iter().enumerate() {
            for vertex in 1..vertex_count {
                let mut degrees = vec![2; simplices.len()];
                degrees[simplex] = 1;
                let axis = Factor { space: Space::new(simplices, &degrees), degrees, first: tangents.len() };
                for index in &axis.space.indices {
                    tangents.push(control_vector(kind, index, simplex, vertex));
                }
                axes.push(axis);
                axis_ends.push(tangents.len());
            }
        }

        let mut reference_size = 1.0;
        for &vertex_count in simplices {
            reference_size *= 1.0 / factorial(vertex_count - 1) as f64;
        }

        let Product { space, degrees, sums: crosses } = multiply(simplices, &axes[0], &axes[1]);
        let Some(third_axis) = axes.get(2) else {
            let quadrature = quadrature(kind.family(), &space);
            return Self { tangents, axis_ends, crosses, dots: Vec::new(), space, reference_size, quadrature };
        };
        let cross = Factor { space, degrees, first: tangents.len() };
        let Product { space, sums: dots, .. } = multiply(simplices, &cross, third_axis);
        Self { tangents, axis_ends, crosses, dots, space, reference_size, quadrature: Vec::new() }
    }
}

/// A coefficient of the tangent from the first vertex of a simplex to another: the degree 2 times the difference of two
/// neighbouring control points.
fn control_vector(kind: ElementType, index: &Index, simplex: usize, vertex: usize) -> Vec<NodeTerm> {
    let towards = |vertex: usize| {
        let mut raised = index.clone();
        raised[simplex][vertex] += 1;
        control_point(kind, &raised)
    };
    let mut weights = vec![0.0; kind.node_count()];
    add_scaled(&mut weights, &towards(vertex), 2.0);
    add_scaled(&mut weights, &towards(0), -2.0);

    let mut terms = Vec::new();
    for (node, &weight) in weights.iter().enumerate() {
        if weight != 0.0 {
            terms.push(NodeTerm { node, weight });
        }
    }
    terms
}

/// The product of two basis polynomials is a multiple of the one that has the sum of their powers.
fn multiply(simplices: &[usize], left: &Factor, right: &Factor) -> Product {
    let degrees = add_powers(&left.degrees, &right.degrees);
    let space = Space::new(simplices, &degrees);
    let mut sums = vec![Vec::new(); space.len()];
    for (i, left_index) in left.space.indices.iter().enumerate() {
        for (j, right_index) in right.space.indices.iter().enumerate() {
            let index: Index = left_index.iter().zip(right_index).map(|(a, b)| add_powers(a, b)).collect();
            let weight = multinomial(left_index) * multinomial(right_index) / multinomial(&index);
            sums[space.position(&index)].push(Term { left: left.first + i, right: right.first + j, weight });
        }
    }
    Product { space, degrees, sums }
}

fn add_powers(left: &[usize], right: &[usize]) -> Vec<usize> {
    left.iter().zip(right).map(|(a, b)| a + b).collect()
}
