//! Polynomials on a product of simplices: a hex is three lines, a wedge a triangle and a line.

use std::collections::HashMap;

/// Names a basis polynomial: for each simplex, the power of each of its barycentric coordinates.
pub(super) type Index = Vec<Vec<usize>>;

/// The positions of some coefficients that lie in a row.
pub(crate) type Line = Vec<usize>;

/// The Bernstein basis of given degrees. The first simplex varies fastest.
pub(crate) struct Space {
    pub(super) indices: Vec<Index>,
    positions: HashMap<Index, usize>,
    /// The coefficients that are values of the polynomial.
    pub(crate) vertices: Vec<usize>,
    /// For each edge of each simplex, the lines of coefficients that run along it.
    pub(crate) lines: Vec<Vec<Line>>,
}

impl Space {
    /// The space with this number of vertices in each simplex, and this degree on each.
    pub(super) fn new(simplices: &[usize], degrees: &[usize]) -> Self {
        let indices = all_indices(simplices, degrees);
        let mut positions = HashMap::new();
        let mut vertices = Vec::new();
        for (position, index) in indices.iter().enumerate() {
            positions.insert(index.clone(), position);
            // At a vertex, one coordinate of each simplex has the whole degree.
            if index.iter().zip(degrees).all(|(powers, degree)| powers.contains(degree)) {
                vertices.push(position);
            }
        }

        let mut space = Self { indices, positions, vertices, lines: Vec::new() };
        for (simplex, &vertex_count) in simplices.iter().enumerate() {
            for from in 0..vertex_count {
                for to in from + 1..vertex_count {
                    space.lines.push(space.lines_along(simplex, from, to));
                }
            }
        }
        space
    }

    /// The lines that run along the edge from one vertex of a simplex to another.
    fn lines_along(&self, simplex: usize, from: usize, to: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        for start in self.indices.iter().filter(|index| index[simplex][to] == 0) {
            // Each step moves one power from the first vertex to the second.
            let mut index = start.clone();
            let mut line = vec![self.position(&index)];
            while index[simplex][from] > 0 {
                index[simplex][from] -= 1;
                index[simplex][to] += 1;
                line.push(self.position(&index));
            }
            lines.push(line);
        }
        lines
    }

    /// The number of basis polynomials.
    pub(crate) fn len(&self) -> usize {
        self.indices.len()
    }

    pub(super) fn position(&self, index: &Index) -> usize {
        self.positions[index]
    }

    /// The value of each basis polynomial at a point, given in barycentric coordinates.
    pub(super) fn basis_at(&self, point: &[Vec<f64>]) -> Vec<f64> {
        let mut values = Vec::new();
        for index in &self.indices {
            let mut monomial = 1.0;
            for (&power, coordinate) in index.iter().flatten().zip(point.iter().flatten()) {
                monomial *= coordinate.powi(power as i32);
            }
            values.push(monomial * multinomial(index));
        }
        values
    }
}

/// Every choice of powers for each simplex, with the first simplex varying fastest.
fn all_indices(simplices: &[usize], degrees: &[usize]) -> Vec<Index> {
    let mut indices: Vec<Index> = vec![Vec::new()];
    for (&vertex_count, &degree) in simplices.iter().zip(degrees) {
        let mut longer = Vec::new();
        for powers in compositions(vertex_count, degree) {
            for index in &indices {
                let mut extended = index.clone();
                extended.push(powers.clone());
                longer.push(extended);
            }
        }
        indices = longer;
    }
    indices
}

/// The ways to write `degree` as a sum of `parts` numbers, with the first one falling.
fn compositions(parts: usize, degree: usize) -> Vec<Vec<usize>> {
    if parts == 1 {
        return vec![vec![degree]];
    }
    let mut all = Vec::new();
    for first in (0..=degree).rev() {
        for mut composition in compositions(parts - 1, degree - first) {
            composition.insert(0, first);
            all.push(composition);
        }
    }
    all
}

/// The constant factor of a basis polynomial: the product of n! / (i! j! …) over the simplices.
pub(super) fn multinomial(index: &Index) -> f64 {
    let mut multinomial = 1;
    for powers in index {
        let degree = powers.iter().sum();
        let denominator: usize = powers.iter().copied().map(factorial).product();
        multinomial *= factorial(degree) / denominator;
    }
    multinomial as f64
}

pub(super) fn factorial(n: usize) -> usize {
    (1..=n).product()
}
