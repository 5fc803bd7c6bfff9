//! Continuous spectral elements on a generated square of quads.

#[path = "../../src/analysis/basis.rs"]
mod basis;

use std::array::from_fn;

use faer::Mat;
use faer::sparse::{SparseColMat, Triplet};
use meshgauge::Mesh;

pub type Point = [f64; 2];
pub type Entry = Triplet<usize, usize, f64>;

/// A basis function at a point.
pub struct Shape {
    pub value: f64,
    pub gradient: Point,
}

/// A quadrature point of a cell.
struct Sample {
    position: Point,
    weight: f64,
    /// The gradients of the two reference coordinates.
    inverse: [Point; 2],
}

struct Cell {
    unknowns: Vec<usize>,
    samples: Vec<Sample>,
}

pub struct Space {
    cells: Vec<Cell>,
    /// By sample and unknown, in reference coordinates.
    shapes: Vec<Vec<Shape>>,
    /// For each unknown, its position if it lies on the boundary.
    pub boundary: Vec<Option<Point>>,
    /// The mean of the mesh's nodes.
    pub centre: Point,
    /// From each side of the square to the opposite one.
    pub periods: [Point; 2],
}

/// The L² and L∞ norms.
pub type Norms = [f64; 2];

/// The position and the Jacobian's columns at a point of a quad, whose corners are given row by row.
fn bilinear([a, b, c, d]: [Point; 4], [s, t]: Point) -> [Point; 3] {
    let along_s: Point = from_fn(|i| (1.0 - t) * (b[i] - a[i]) + t * (d[i] - c[i]));
    let along_t: Point = from_fn(|i| (1.0 - s) * (c[i] - a[i]) + s * (d[i] - b[i]));
    [from_fn(|i| a[i] + s * (b[i] - a[i]) + t * along_t[i]), along_s, along_t]
}

/// The pairs (i, j) of a square array, with i running fastest.
fn pairs(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side * side).map(move |at| (at % side, at / side))
}

impl Space {
    pub fn new(mesh: &Mesh<'_>, order: usize, periodic: bool) -> Self {
        let points: Vec<Point> =
            (0..mesh.node_count()).filter_map(|node| mesh.point(node)).map(|[x, y, _]| [x, y]).collect();
        let side = mesh.element_count().isqrt();
        let point = |i: usize, j: usize| points[j * (side + 1) + i];
        let (nodes, (abscissae, weights)) = (basis::lobatto(order), basis::gauss(order + 3));
        let row = side * order + usize::from(!periodic);

        let mut boundary = vec![None; row * row];
        let cell = |(i, j)| {
            let corners = [point(i, j), point(i + 1, j), point(i, j + 1), point(i + 1, j + 1)];
            let unknown = |(a, b): (usize, usize)| {
                let lattice = [i * order + a, j * order + b];
                let unknown = lattice[1] % row * row + lattice[0] % row;
                if !periodic && lattice.iter().any(|&at| at == 0 || at == row - 1) {
                    boundary[unknown] = Some(bilinear(corners, [nodes[a], nodes[b]])[0]);
                }
                unknown
            };
            let sample = |(a, b): (usize, usize)| {
                let [position, s, t] = bilinear(corners, [abscissae[a], abscissae[b]]);
                let determinant = s[0] * t[1] - s[1] * t[0];
                let inverse = [[t[1], -t[0]], [-s[1], s[0]]].map(|row| row.map(|entry| entry / determinant));
                Sample { position, weight: weights[a] * weights[b] * determinant, inverse }
            };
            Cell { unknowns: pairs(order + 1).map(unknown).collect(), samples: pairs(order + 3).map(sample).collect() }
        };
        let cells = pairs(side).map(cell).collect();

        let (values, slopes) = basis::lagrange(&nodes, &abscissae);
        let shapes_at = |(a, b): (usize, usize)| {
            let shape = |(i, j)| {
                let (x, y): (usize, usize) = (a * nodes.len() + i, b * nodes.len() + j);
                Shape { value: values[x] * values[y], gradient: [slopes[x] * values[y], values[x] * slopes[y]] }
            };
            pairs(order + 1).map(shape).collect()
        };
        Self {
            cells,
            shapes: pairs(order + 3).map(shapes_at).collect(),
            boundary,
            centre: from_fn(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64),
            periods: [point(side, 0), point(0, side)].map(|end| from_fn(|axis| end[axis] - points[0][axis])),
        }
    }

    /// The cells' shares of the matrix ∫ form(test function, trial function).
    pub fn entries(&self, form: impl Fn(&Shape, &Shape) -> f64) -> Vec<Entry> {
        let mut entries = Vec::new();
        for Cell { unknowns, samples } in &self.cells {
            let mut matrix = vec![0.0; unknowns.len().pow(2)];
            for (Sample { weight, inverse: [s, t], .. }, shapes) in samples.iter().zip(&self.shapes) {
                let mapped =
                    |&Shape { value, gradient: [a, b] }| Shape { value, gradient: from_fn(|i| a * s[i] + b * t[i]) };
                let shapes: Vec<_> = shapes.iter().map(mapped).collect();
                for (column, trial) in matrix.chunks_mut(shapes.len()).zip(&shapes) {
                    column.iter_mut().zip(&shapes).for_each(|(entry, test)| *entry += weight * form(test, trial));
                }
            }
            entries.extend(
                pairs(unknowns.len()).zip(matrix).map(|((i, j), entry)| Entry::new(unknowns[i], unknowns[j], entry)),
            );
        }
        entries
    }

    pub fn matrix(&self, entries: &[Entry]) -> SparseColMat<usize, f64> {
        SparseColMat::try_new_from_triplets(self.boundary.len(), self.boundary.len(), entries)
            .expect("entries in range")
    }

    /// The integrals of some fields against each basis function, a column for each field.
    pub fn load<const N: usize>(&self, fields: impl Fn(Point) -> [f64; N]) -> Mat<f64> {
        let mut load = Mat::zeros(self.boundary.len(), N);
        for cell in &self.cells {
            for (sample, shapes) in cell.samples.iter().zip(&self.shapes) {
                for (field, value) in fields(sample.position).into_iter().enumerate() {
                    for (&unknown, shape) in cell.unknowns.iter().zip(shapes) {
                        load[(unknown, field)] += sample.weight * value * shape.value;
                    }
                }
            }
        }
        load
    }

    /// The norms of a solution's error and of the exact fields, over the quadrature points.
    pub fn compare<const N: usize>(&self, solution: &Mat<f64>, exact: impl Fn(Point) -> [f64; N]) -> [Norms; 2] {
        let mut norms = [[0.0; 2]; 2];
        for cell in &self.cells {
            for (sample, shapes) in cell.samples.iter().zip(&self.shapes) {
                for (field, exact) in exact(sample.position).into_iter().enumerate() {
                    let terms =
                        cell.unknowns.iter().zip(shapes).map(|(&at, shape)| solution[(at, field)] * shape.value);
                    for ([squares, largest], value) in norms.iter_mut().zip([terms.sum::<f64>() - exact, exact]) {
                        *squares += sample.weight * value * value;
                        *largest = value.abs().max(*largest);
                    }
                }
            }
        }
        norms.map(|[squares, largest]| [squares.sqrt(), largest])
    }
}
