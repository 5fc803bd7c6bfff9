//! From a quadratic element's nodes to the coefficients of its determinant, in three sparse steps.

use std::sync::OnceLock;

use super::Space;
use super::space::{Index, multinomial};
use crate::mesh::{ElementType, Family};

/// `weight` times the product of two earlier vectors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) left: usize,
    pub(crate) right: usize,
    pub(crate) weight: f64,
}

/// Tangents, then crosses, are numbered together as vectors.
pub(crate) struct Table {
    /// The control vectors of the tangents along each axis in turn, as weights of the nodes. The
    /// weights are sixteenths and add up to 0.
    pub(crate) tangents: Vec<Vec<(usize, f64)>>,
    /// Where each axis's tangents end.
    #[cfg_attr(not(feature = "gpu"), expect(dead_code, reason = "only the shaders need it"))]
    pub(crate) axis_ends: Vec<usize>,
    /// The coefficients of the cross product of the first two tangents.
    pub(crate) crosses: Vec<Vec<Term>>,
    /// A solid's coefficients, as dot products of a cross and a third tangent. A surface has none:
    /// its coefficients are the crosses along the normal.
    pub(crate) dots: Vec<Vec<Term>>,
    /// The space of the determinant.
    pub(crate) space: Space,
    /// The size of the reference element. All basis polynomials have the same integral, so a
    /// solid's volume is this times the mean coefficient.
    pub(crate) reference_size: f64,
    /// For each point of a surface's quadrature, the weights of the crosses, with its own folded in.
    pub(crate) quadrature: Vec<Vec<f64>>,
}

/// The vertices of each simplex of a family, and the vertex of each at which each corner lies.
fn simplices(family: Family) -> (&'static [usize], &'static [[usize; 3]]) {
    const BOX: [[usize; 3]; 8] =
        [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    const SIMPLEX: [[usize; 3]; 4] = [[0, 0, 0], [1, 0, 0], [2, 0, 0], [3, 0, 0]];
    match family {
        Family::Tri => (&[3], &SIMPLEX[..3]),
        Family::Quad => (&[2, 2], &BOX[..4]),
        Family::Tet => (&[4], &SIMPLEX),
        Family::Wedge => (&[3, 2], &[[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [1, 1, 0], [2, 1, 0]]),
        _ => (&[2, 2, 2], &BOX),
    }
}

fn add(sum: &mut [f64], weights: &[f64], factor: f64) {
    sum.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += factor * weight);
}

/// The position at a point of the quadratic lattice, as weights of the nodes.
fn lattice_point(kind: ElementType, index: &Index) -> Vec<f64> {
    let corners = simplices(kind.family()).1;
    let touches = |&corner: &usize| index.iter().zip(corners[corner]).all(|(powers, vertex)| powers[vertex] > 0);
    let parents: Vec<usize> = (0..corners.len()).filter(touches).collect();
    let within =
        || (corners.len()..).zip(kind.mid_nodes()).filter(|(_, own)| own.iter().all(|corner| parents.contains(corner)));
    let mut weights = vec![0.0; kind.node_count()];
    if let [corner] = parents[..] {
        weights[corner] = 1.0;
    } else if let Some((node, _)) = within().find(|(_, own)| own.len() == parents.len()) {
        weights[node] = 1.0;
    } else {
        // A serendipity element has no node at the centre of a face or of itself.
        parents.iter().for_each(|&corner| weights[corner] = -0.25);
        within().for_each(|(node, _)| weights[node] = 2.0 / parents.len() as f64);
    }
    weights
}

/// A control point as weights of the nodes; the simplices before `simplex` are already converted.
fn control_point(kind: ElementType, index: &Index, simplex: usize) -> Vec<f64> {
    let Some(powers) = index.get(simplex) else { return lattice_point(kind, index) };
    let mut weights = control_point(kind, index, simplex + 1);
    if !powers.contains(&2) {
        weights.iter_mut().for_each(|weight| *weight *= 2.0);
        for end in (0..powers.len()).filter(|&vertex| powers[vertex] == 1) {
            let mut at_end = index.clone();
            at_end[simplex] = (0..powers.len()).map(|vertex| if vertex == end { 2 } else { 0 }).collect();
            add(&mut weights, &control_point(kind, &at_end, simplex + 1), -0.5);
        }
    }
    weights
}

/// A polynomial's space, its degrees, and the number of its first vector.
struct Factor {
    space: Space,
    degrees: Vec<usize>,
    first: usize,
}

/// The product's terms, by coefficient.
fn multiply(simplices: &[usize], left: &Factor, right: &Factor, first: usize) -> (Factor, Vec<Vec<Term>>) {
    let sum = |a: &Vec<usize>, b: &Vec<usize>| a.iter().zip(b).map(|(a, b)| a + b).collect::<Vec<_>>();
    let degrees = sum(&left.degrees, &right.degrees);
    let space = Space::new(simplices, &degrees);
    let mut terms = vec![Vec::new(); space.len()];
    for (a, left) in left.space.indices.iter().zip(left.first..) {
        for (b, right) in right.space.indices.iter().zip(right.first..) {
            let index: Index = a.iter().zip(b).map(|(a, b)| sum(a, b)).collect();
            terms[space.position(&index)].push(Term {
                left,
                right,
                weight: multinomial(a) * multinomial(b) / multinomial(&index),
            });
        }
    }
    (Factor { space, degrees, first }, terms)
}

/// The points and weights of Gauss's rule on [0, 1], by Newton's method on Legendre's polynomial.
fn gauss_rule<const N: usize>() -> [(f64, f64); N] {
    let order = N as f64;
    std::array::from_fn(|root| {
        let (mut x, mut slope) = ((std::f64::consts::PI * (root as f64 + 0.75) / (order + 0.5)).cos(), 0.0);
        for _ in 0..8 {
            let next =
                |(value, before): (f64, f64), k: f64| (((2.0 * k - 1.0) * x * value - (k - 1.0) * before) / k, value);
            let (value, before) = (2..=N).map(|k| k as f64).fold((x, 1.0), next);
            slope = order * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    })
}

/// Eight points in each direction; a triangle is a collapsed square.
fn quadrature(family: Family, space: &Space) -> Vec<Vec<f64>> {
    let rule = gauss_rule::<8>();
    let at = |(s, first): (f64, f64), (t, second): (f64, f64)| {
        let (point, weight) = match family {
            Family::Tri => (vec![vec![(1.0 - s) * (1.0 - t), s, (1.0 - s) * t]], first * second * (1.0 - s)),
            _ => (vec![vec![1.0 - s, s], vec![1.0 - t, t]], first * second),
        };
        space.basis_at(&point).into_iter().map(|value| value * weight).collect()
    };
    rule.into_iter().flat_map(|s| rule.map(|t| at(s, t))).collect()
}

impl Table {
    /// The table of a curved element type.
    pub(crate) fn of(kind: ElementType) -> &'static Self {
        static TABLES: [OnceLock<Table>; ElementType::ALL.len()] = [const { OnceLock::new() }; ElementType::ALL.len()];
        TABLES[kind as usize].get_or_init(|| Self::new(kind))
    }

    fn new(kind: ElementType) -> Self {
        let simplices = simplices(kind.family()).0;
        let (mut tangents, mut axes) = (Vec::new(), Vec::new());
        for (simplex, vertex) in
            simplices.iter().enumerate().flat_map(|(simplex, &count)| (1..count).map(move |vertex| (simplex, vertex)))
        {
            let degrees: Vec<usize> = (0..simplices.len()).map(|other| if other == simplex { 1 } else { 2 }).collect();
            let axis = Factor { space: Space::new(simplices, &degrees), degrees, first: tangents.len() };
            for index in &axis.space.indices {
                let mut weights = vec![0.0; kind.node_count()];
                for (end, factor) in [(vertex, 2.0), (0, -2.0)] {
                    let mut raised = index.clone();
                    raised[simplex][end] += 1;
                    add(&mut weights, &control_point(kind, &raised, 0), factor);
                }
                tangents.push(weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0).collect());
            }
            axes.push(axis);
        }
        let (cross, crosses) = multiply(simplices, &axes[0], &axes[1], tangents.len());
        let (space, dots, quadrature) = match axes.get(2) {
            Some(third) => {
                let (determinant, dots) = multiply(simplices, &cross, third, 0);
                (determinant.space, dots, Vec::new())
            }
            None => {
                let quadrature = quadrature(kind.family(), &cross.space);
                (cross.space, Vec::new(), quadrature)
            }
        };
        let reference_size = simplices.iter().map(|&count| 1.0 / (1..count).product::<usize>() as f64).product();
        let axis_ends = axes.iter().map(|axis| axis.first + axis.space.len()).collect();
        Self { tangents, axis_ends, crosses, dots, space, reference_size, quadrature }
    }
}
