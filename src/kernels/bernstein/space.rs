//! Polynomials on a product of simplices: a hex is three lines, a wedge a triangle and a line.

use std::collections::HashMap;

/// For each simplex, the power of each of its barycentric coordinates.
pub(super) type Index = Vec<Vec<usize>>;

/// The Bernstein basis of given degrees. The first simplex varies fastest.
pub(crate) struct Space {
    pub(super) indices: Vec<Index>,
    positions: HashMap<Index, usize>,
    /// The coefficients that are values of the polynomial.
    pub(crate) vertices: Vec<usize>,
    /// For each edge of each simplex, the lines of coefficients that run along it.
    pub(crate) lines: Vec<Vec<Vec<usize>>>,
}

/// The ways to write `degree` as a sum of `parts`, the first part falling.
fn compositions(parts: usize, degree: usize) -> Vec<Vec<usize>> {
    if parts == 1 {
        return vec![vec![degree]];
    }
    let starting =
        |first| compositions(parts - 1, degree - first).into_iter().map(move |rest| [vec![first], rest].concat());
    (0..=degree).rev().flat_map(starting).collect()
}

/// The constant factor of a basis polynomial.
pub(super) fn multinomial(index: &Index) -> f64 {
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    index
        .iter()
        .map(|powers| factorial(powers.iter().sum()) / powers.iter().map(|&power| factorial(power)).product::<f64>())
        .product()
}

impl Space {
    /// From the number of vertices of each simplex, and the degree on each.
    pub(crate) fn new(simplices: &[usize], degrees: &[usize]) -> Self {
        let mut indices: Vec<Index> = vec![Vec::new()];
        for (&vertices, &degree) in simplices.iter().zip(degrees) {
            let extended =
                |powers: Vec<usize>| indices.iter().map(move |index| [index.clone(), vec![powers.clone()]].concat());
            indices = compositions(vertices, degree).into_iter().flat_map(extended).collect();
        }
        let positions: HashMap<Index, usize> = indices.iter().cloned().zip(0..).collect();
        let is_vertex = |index: &Index| index.iter().zip(degrees).all(|(powers, degree)| powers.contains(degree));
        let vertices = (0..indices.len()).filter(|&position| is_vertex(&indices[position])).collect();

        let mut lines = Vec::new();
        for (simplex, &count) in simplices.iter().enumerate() {
            for (from, to) in (0..count).flat_map(|from| (from + 1..count).map(move |to| (from, to))) {
                let line = |start: &Index| {
                    let step = |steps: usize| {
                        let mut index = start.clone();
                        (index[simplex][from], index[simplex][to]) = (start[simplex][from] - steps, steps);
                        positions[&index]
                    };
                    (0..=start[simplex][from]).map(step).collect()
                };
                lines.push(indices.iter().filter(|index| index[simplex][to] == 0).map(line).collect());
            }
        }
        Self { indices, positions, vertices, lines }
    }

    pub(crate) fn len(&self) -> usize {
        self.indices.len()
    }

    pub(super) fn position(&self, index: &Index) -> usize {
        self.positions[index]
    }

    /// The value of each basis polynomial at a point, given in barycentric coordinates.
    pub(super) fn basis_at(&self, point: &[Vec<f64>]) -> Vec<f64> {
        let value = |index: &Index| {
            let factors = index.iter().flatten().zip(point.iter().flatten());
            factors.map(|(&power, coordinate)| coordinate.powi(power as i32)).product::<f64>() * multinomial(index)
        };
        self.indices.iter().map(value).collect()
    }
}
