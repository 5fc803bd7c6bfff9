//! The basis of a quad or hex along one axis. The element's basis is a product of such, so that any operation on it
//! can be done one axis at a time.

use super::basis::{Quadrature, gauss, lagrange, lobatto};

/// The number of elements in a pack. They go through each step together, which lets the compiler vectorise it.
pub(super) const LANES: usize = 8;
/// A number for each element of a pack.
pub(super) type Lanes = [f64; LANES];

/// A square matrix that acts along one axis of an element's lattice.
pub(super) struct LineMatrix {
    size: usize,
    /// The entries, row by row.
    entries: Vec<f64>,
}

impl LineMatrix {
    fn transposed(&self) -> Self {
        let mut entries = Vec::with_capacity(self.entries.len());
        for column in 0..self.size {
            entries.extend(self.rows().map(|row| row[column]));
        }
        Self { size: self.size, entries }
    }

    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.entries.chunks_exact(self.size)
    }

    /// Multiplies each line of the lattice that runs along an axis, and overwrites the output.
    pub(super) fn apply(&self, axis: usize, input: &[Lanes], output: &mut [Lanes]) {
        self.sweep::<false>(axis, input, output);
    }

    /// Multiplies as [`apply`](Self::apply) does, but adds to the output.
    pub(super) fn apply_and_add(&self, axis: usize, input: &[Lanes], output: &mut [Lanes]) {
        self.sweep::<true>(axis, input, output);
    }

    fn sweep<const ADD: bool>(&self, axis: usize, input: &[Lanes], output: &mut [Lanes]) {
        // The points of a line lie `stride` apart, so each slab holds `stride` lines, interleaved.
        let stride = self.size.pow(axis as u32);
        let slab = self.size * stride;
        for (input, output) in input.chunks_exact(slab).zip(output.chunks_exact_mut(slab)) {
            for (row, results) in self.rows().zip(output.chunks_exact_mut(stride)) {
                for (line, result) in results.iter_mut().enumerate() {
                    let mut sum = if ADD { *result } else { [0.0; LANES] };
                    for (position, entry) in row.iter().enumerate() {
                        let value = &input[line + position * stride];
                        for lane in 0..LANES {
                            sum[lane] += entry * value[lane];
                        }
                    }
                    *result = sum;
                }
            }
        }
    }
}

/// Lagrange polynomials on the Gauss–Lobatto nodes of [0, 1], and a Gauss rule with as many points.
pub(super) struct LineBasis {
    pub(super) nodes: Vec<f64>,
    quadrature: Quadrature,
    /// Turns values at the nodes into values at the quadrature points.
    pub(super) interpolation: LineMatrix,
    pub(super) interpolation_transposed: LineMatrix,
    /// Turns values at the quadrature points into slopes there.
    pub(super) derivative: LineMatrix,
    pub(super) derivative_transposed: LineMatrix,
}

impl LineBasis {
    pub(super) fn new(order: usize) -> Self {
        let size = order + 1;
        let nodes = lobatto(order);
        let quadrature = gauss(size);
        let interpolation = LineMatrix { size, entries: lagrange(&nodes, &quadrature.points).values };
        let derivative = LineMatrix { size, entries: lagrange(&quadrature.points, &quadrature.points).slopes };
        Self {
            nodes,
            quadrature,
            interpolation_transposed: interpolation.transposed(),
            interpolation,
            derivative_transposed: derivative.transposed(),
            derivative,
        }
    }

    /// The position along each axis of an element's node or quadrature point. The first axis runs fastest.
    pub(super) fn lattice(&self, index: usize) -> [usize; 3] {
        let size = self.nodes.len();
        [index % size, index / size % size, index / size / size]
    }

    /// The coordinates of a quadrature point in the reference element.
    pub(super) fn point(&self, index: usize) -> [f64; 3] {
        self.lattice(index).map(|position| self.quadrature.points[position])
    }

    /// The weight of a quadrature point of a quad or hex.
    pub(super) fn weight(&self, index: usize, dimension: usize) -> f64 {
        self.lattice(index)[..dimension].iter().map(|&position| self.quadrature.weights[position]).product()
    }

    /// The integral of each polynomial, which is the share of the axis that its node stands for.
    pub(super) fn node_widths(&self) -> Vec<f64> {
        let weights = &self.quadrature.weights;
        let integral = |values: &[f64]| values.iter().zip(weights).map(|(value, weight)| value * weight).sum();
        self.interpolation_transposed.rows().map(integral).collect()
    }
}
