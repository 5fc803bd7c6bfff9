//! Continuous spectral elements on a generated square of quads.

#[path = "../../src/analysis/basis.rs"]
mod basis;

use std::array::from_fn;

use faer::Mat;
use faer::sparse::{SparseColMat, Triplet};
use meshgauge::Mesh;

use self::basis::Quadrature;

pub type Point = [f64; 2];
/// A share of an entry of a sparse matrix. Those in the same place add up.
pub type Entry = Triplet<usize, usize, f64>;

/// What happens at the sides of the square.
#[derive(Clone, Copy)]
pub enum Boundary {
    /// They have unknowns of their own, whose values a problem sets.
    Fixed,
    /// Opposite sides share their unknowns.
    Periodic,
}

/// A basis function at a point.
pub struct Shape {
    pub value: f64,
    pub gradient: Point,
}

/// The L² and L∞ norms of some fields.
#[derive(Clone, Copy, Debug)]
pub struct Norms {
    pub l2: f64,
    pub max: f64,
}

/// The size of a solution's error, and that of the exact solution.
#[derive(Debug)]
pub struct Comparison {
    pub error: Norms,
    pub exact: Norms,
}

/// Gathers [`Norms`] one quadrature point at a time.
#[derive(Default)]
struct NormSums {
    squares: f64,
    max: f64,
}

impl NormSums {
    fn add(&mut self, weight: f64, value: f64) {
        self.squares += weight * value * value;
        self.max = value.abs().max(self.max);
    }

    fn finish(self) -> Norms {
        Norms { l2: self.squares.sqrt(), max: self.max }
    }
}

/// The map from the reference square (s, t) to a quad, at one point.
struct Mapping {
    position: Point,
    along_s: Point,
    along_t: Point,
}

impl Mapping {
    /// The quad's corners are given row by row.
    fn at([a, b, c, d]: [Point; 4], s: f64, t: f64) -> Self {
        let along_s: Point = from_fn(|i| (1.0 - t) * (b[i] - a[i]) + t * (d[i] - c[i]));
        let along_t: Point = from_fn(|i| (1.0 - s) * (c[i] - a[i]) + s * (d[i] - b[i]));
        let position = from_fn(|i| a[i] + s * (b[i] - a[i]) + t * along_t[i]);
        Self { position, along_s, along_t }
    }
}

/// A quadrature point of a cell.
struct Sample {
    position: Point,
    /// The share of the cell's area that it stands for.
    weight: f64,
    gradient_of_s: Point,
    gradient_of_t: Point,
}

impl Sample {
    fn new(corners: [Point; 4], rule: &Quadrature, i: usize, j: usize) -> Self {
        let Mapping { position, along_s, along_t } = Mapping::at(corners, rule.points[i], rule.points[j]);
        // The gradients are the rows of the Jacobian's inverse.
        let determinant = along_s[0] * along_t[1] - along_s[1] * along_t[0];
        Self {
            position,
            weight: rule.weights[i] * rule.weights[j] * determinant,
            gradient_of_s: [along_t[1] / determinant, -along_t[0] / determinant],
            gradient_of_t: [-along_s[1] / determinant, along_s[0] / determinant],
        }
    }

    /// Turns a gradient in s and t into one in x and y.
    fn map(&self, shape: &Shape) -> Shape {
        let [d_ds, d_dt] = shape.gradient;
        let gradient = from_fn(|i| d_ds * self.gradient_of_s[i] + d_dt * self.gradient_of_t[i]);
        Shape { value: shape.value, gradient }
    }
}

/// A quad, with the unknown of each of its basis functions.
struct Cell {
    unknowns: Vec<usize>,
    samples: Vec<Sample>,
}

/// The functions that are continuous on a mesh, and polynomials of one order along each axis of each cell.
pub struct Space {
    cells: Vec<Cell>,
    /// For each sample of a cell, the cell's basis functions there, in reference coordinates.
    shapes: Vec<Vec<Shape>>,
    /// For each unknown, its position if it lies on a fixed boundary.
    pub boundary_points: Vec<Option<Point>>,
    /// The mean of the mesh's nodes.
    pub centre: Point,
    /// The step from the left side of the square to the right one.
    pub period_across: Point,
    /// The step from the lower side to the upper one.
    pub period_up: Point,
}

/// The pairs (i, j) of a square array, with i running fastest.
fn pairs(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side * side).map(move |index| (index % side, index / side))
}

/// The products of Lagrange polynomials in s and in t, at each point of a rule.
fn reference_shapes(nodes: &[f64], rule: &Quadrature) -> Vec<Vec<Shape>> {
    let basis::LagrangeTable { values, slopes } = basis::lagrange(nodes, &rule.points);
    let mut by_sample = Vec::new();
    for (point_s, point_t) in pairs(rule.points.len()) {
        let mut shapes = Vec::new();
        for (node_s, node_t) in pairs(nodes.len()) {
            let s = point_s * nodes.len() + node_s;
            let t = point_t * nodes.len() + node_t;
            let gradient = [slopes[s] * values[t], values[s] * slopes[t]];
            shapes.push(Shape { value: values[s] * values[t], gradient });
        }
        by_sample.push(shapes);
    }
    by_sample
}

impl Space {
    /// The mesh's nodes must be numbered row by row, as those of a `Grid` are.
    pub fn new(mesh: &Mesh<'_>, order: usize, boundary: Boundary) -> Self {
        let points: Vec<Point> =
            (0..mesh.node_count()).filter_map(|node| mesh.point(node)).map(|[x, y, _]| [x, y]).collect();
        let side = mesh.element_count().isqrt();
        let point = |i: usize, j: usize| points[j * (side + 1) + i];
        let nodes = basis::lobatto(order);
        // The exact solutions are no polynomials, so the rule has two points more than the basis needs.
        let rule = basis::gauss(order + 3);

        // The unknowns form one lattice over the whole square. In a periodic one, the last line is the first again.
        let last_line = side * order;
        let lines = match boundary {
            Boundary::Fixed => last_line + 1,
            Boundary::Periodic => last_line,
        };
        let is_fixed = |line: usize| matches!(boundary, Boundary::Fixed) && (line == 0 || line == last_line);

        let mut cells = Vec::new();
        let mut boundary_points = vec![None; lines * lines];
        for (i, j) in pairs(side) {
            let corners = [point(i, j), point(i + 1, j), point(i, j + 1), point(i + 1, j + 1)];
            let mut unknowns = Vec::new();
            for (node_s, node_t) in pairs(nodes.len()) {
                let column = i * order + node_s;
                let row = j * order + node_t;
                let unknown = (row % lines) * lines + column % lines;
                if is_fixed(column) || is_fixed(row) {
                    boundary_points[unknown] = Some(Mapping::at(corners, nodes[node_s], nodes[node_t]).position);
                }
                unknowns.push(unknown);
            }
            let samples = pairs(rule.points.len()).map(|(s, t)| Sample::new(corners, &rule, s, t)).collect();
            cells.push(Cell { unknowns, samples });
        }

        Self {
            cells,
            shapes: reference_shapes(&nodes, &rule),
            boundary_points,
            centre: from_fn(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64),
            period_across: from_fn(|axis| point(side, 0)[axis] - point(0, 0)[axis]),
            period_up: from_fn(|axis| point(0, side)[axis] - point(0, 0)[axis]),
        }
    }

    fn unknowns(&self) -> usize {
        self.boundary_points.len()
    }

    /// The cells' shares of the matrix ∫ form(test function, trial function).
    pub fn entries(&self, form: impl Fn(&Shape, &Shape) -> f64) -> Vec<Entry> {
        let mut entries = Vec::new();
        for cell in &self.cells {
            // The cell's matrix has a row for each test function, and is stored column by column.
            let size = cell.unknowns.len();
            let mut matrix = vec![0.0; size * size];
            for (sample, shapes) in cell.samples.iter().zip(&self.shapes) {
                let shapes: Vec<_> = shapes.iter().map(|shape| sample.map(shape)).collect();
                for (column, trial) in matrix.chunks_mut(size).zip(&shapes) {
                    for (entry, test) in column.iter_mut().zip(&shapes) {
                        *entry += sample.weight * form(test, trial);
                    }
                }
            }
            for ((row, column), entry) in pairs(size).zip(matrix) {
                entries.push(Entry::new(cell.unknowns[row], cell.unknowns[column], entry));
            }
        }
        entries
    }

    pub fn matrix(&self, entries: &[Entry]) -> SparseColMat<usize, f64> {
        let size = self.unknowns();
        SparseColMat::try_new_from_triplets(size, size, entries).expect("every entry lies within the matrix")
    }

    /// The integrals of some fields against each basis function, a column for each field.
    pub fn load<const N: usize>(&self, fields: impl Fn(Point) -> [f64; N]) -> Mat<f64> {
        let mut load = Mat::zeros(self.unknowns(), N);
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

    /// Compares a solution, which has a column for each field, with the exact fields at the quadrature points.
    pub fn compare<const N: usize>(&self, solution: &Mat<f64>, fields: impl Fn(Point) -> [f64; N]) -> Comparison {
        let mut error = NormSums::default();
        let mut exact = NormSums::default();
        for cell in &self.cells {
            for (sample, shapes) in cell.samples.iter().zip(&self.shapes) {
                for (field, exact_value) in fields(sample.position).into_iter().enumerate() {
                    let mut value = 0.0;
                    for (&unknown, shape) in cell.unknowns.iter().zip(shapes) {
                        value += solution[(unknown, field)] * shape.value;
                    }
                    error.add(sample.weight, value - exact_value);
                    exact.add(sample.weight, exact_value);
                }
            }
        }
        Comparison { error: error.finish(), exact: exact.finish() }
    }
}
