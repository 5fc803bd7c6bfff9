//! Multiplies by the stiffness matrices of elements of one family, a pack of them at a time.
//!
//! An element's matrix is Gᵀ·C·G: G takes values at its nodes to gradients at its quadrature points, and C is the
//! weighted [`conductance`] at each point. Only C differs between elements, and only C is stored.

use std::array::from_fn;

use rayon::prelude::*;

use super::geometry::{SYMMETRIC, conductance, multilinear_jacobian, simplex_jacobian, tensor_len};
use super::line::{LANES, Lanes, LineBasis, LineMatrix};
use super::numbering::Numbering;
use crate::error::{Error, Result};
use crate::mesh::{Element, Mesh};

/// For corner `x + 2y + 4z` of a quad or hex, its place in VTK's order.
const LATTICE_CORNERS: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];
/// A thread takes at least this many nodes of packs at a time, so that the work outweighs handing it over.
const MIN_NODES_PER_TASK: usize = 1 << 12;

/// Room for a value at each point of a pack, once for each axis.
type Scratch = [Vec<Lanes>; 3];

/// The basis functions of a group's elements.
pub(super) enum Basis {
    /// Triangles and tets have linear functions, whose gradients need only one quadrature point.
    Simplex,
    /// Quads and hexes have products of a polynomial along each axis.
    Product(Box<LineBasis>),
}

/// Elements of one family, in packs of [`LANES`]. The lanes that fill up the last pack have no conductance.
pub(super) struct ElementGroup {
    dimension: usize,
    pub(super) basis: Basis,
    pub(super) elements: usize,
    pub(super) unknowns_per_element: usize,
    conductances_per_element: usize,
    /// For each pack in turn, the unknown at each node.
    unknowns: Vec<[u32; LANES]>,
    /// For each pack in turn, the tensor at each quadrature point times the point's weight.
    pub(super) conductances: Vec<Lanes>,
}

/// One pack of an [`ElementGroup`].
pub(super) struct Pack<'a> {
    pub(super) unknowns: &'a [[u32; LANES]],
    pub(super) conductances: &'a [Lanes],
    /// The number of lanes that hold an element.
    pub(super) elements: usize,
}

impl ElementGroup {
    pub(super) fn new(dimension: usize, basis: Basis) -> Self {
        let unknowns_per_element = match &basis {
            Basis::Simplex => dimension + 1,
            Basis::Product(line) => line.nodes.len().pow(dimension as u32),
        };
        let quadrature_points = match &basis {
            Basis::Simplex => 1,
            Basis::Product(_) => unknowns_per_element,
        };
        Self {
            dimension,
            basis,
            elements: 0,
            unknowns_per_element,
            conductances_per_element: quadrature_points * tensor_len(dimension),
            unknowns: Vec::new(),
            conductances: Vec::new(),
        }
    }

    /// Adds an element in the next free lane.
    pub(super) fn push(&mut self, mesh: &Mesh<'_>, element: &Element, numbering: &mut Numbering) -> Result<()> {
        let dimension = self.dimension;
        let pack = self.elements / LANES;
        let lane = self.elements % LANES;
        self.elements += 1;
        self.unknowns.resize((pack + 1) * self.unknowns_per_element, [0; LANES]);
        self.conductances.resize((pack + 1) * self.conductances_per_element, [0.0; LANES]);

        let nodes = self.corner_nodes(element);
        let unknowns = &mut self.unknowns[pack * self.unknowns_per_element..];
        for (index, unknown) in unknowns.iter_mut().enumerate() {
            unknown[lane] = match &self.basis {
                Basis::Simplex => numbering.node(nodes[index]),
                Basis::Product(line) => numbering.lattice_point(&nodes, &line.lattice(index)[..dimension]),
            };
        }

        let corners: Vec<_> = nodes.iter().filter_map(|&node| mesh.point(node as usize)).collect();
        let tensors = &mut self.conductances[pack * self.conductances_per_element..];
        for (index, stored) in tensors.chunks_exact_mut(tensor_len(dimension)).enumerate() {
            let (jacobian, weight) = match &self.basis {
                Basis::Simplex => (simplex_jacobian(&corners), reference_simplex_size(dimension)),
                Basis::Product(line) => {
                    (multilinear_jacobian(&corners, &line.point(index)[..dimension]), line.weight(index, dimension))
                }
            };
            let Some(tensor) = conductance(jacobian, dimension) else {
                return Err(Error::InvalidMesh(format!(
                    "element {} has no stiffness matrix: it is flat or folded at a quadrature point",
                    element.id()
                )));
            };
            for (stored, entry) in stored.iter_mut().zip(tensor) {
                stored[lane] = weight * entry;
            }
        }
        Ok(())
    }

    /// The nodes at an element's corners, in the order that the basis expects.
    fn corner_nodes(&self, element: &Element) -> Vec<u32> {
        let nodes = element.nodes();
        let count = element.element_type().family().corner_count();
        match self.basis {
            Basis::Simplex => nodes[..count].to_vec(),
            Basis::Product(_) => LATTICE_CORNERS[..count].iter().map(|&place| nodes[place]).collect(),
        }
    }

    pub(super) fn packs(&self) -> impl Iterator<Item = Pack<'_>> {
        let unknowns = self.unknowns.chunks_exact(self.unknowns_per_element);
        let conductances = self.conductances.chunks_exact(self.conductances_per_element);
        unknowns.zip(conductances).enumerate().map(|(index, (unknowns, conductances))| Pack {
            unknowns,
            conductances,
            elements: LANES.min(self.elements - index * LANES),
        })
    }

    /// Hands over every entry of every element's matrix, after the unknowns of its row and its column.
    pub(super) fn visit_entries(&self, mut visit: impl FnMut(u32, u32, f64)) {
        let mut column = vec![[0.0; LANES]; self.unknowns_per_element];
        let mut scratch = self.scratch();
        for pack in self.packs() {
            for (index, column_unknown) in pack.unknowns.iter().enumerate() {
                // A column of a matrix is its product with a unit vector.
                column.fill([0.0; LANES]);
                column[index] = [1.0; LANES];
                self.multiply_pack(pack.conductances, &mut column, &mut scratch);
                for (row_unknown, entry) in pack.unknowns.iter().zip(&column) {
                    for lane in 0..pack.elements {
                        visit(row_unknown[lane], column_unknown[lane], entry[lane]);
                    }
                }
            }
        }
    }

    /// Adds the group's share of the matrix times `vector` to `product`. `local` is room that the caller keeps.
    pub(super) fn add_product(&self, vector: &[f64], product: &mut [f64], local: &mut Vec<Lanes>) {
        if local.len() < self.unknowns.len() {
            local.resize(self.unknowns.len(), [0.0; LANES]);
        }

        // In parallel, each pack gathers its values from the vector and multiplies them.
        let size = self.unknowns_per_element;
        let unknowns = self.unknowns.par_chunks_exact(size);
        let conductances = self.conductances.par_chunks_exact(self.conductances_per_element);
        let packs = unknowns.zip(conductances).zip(local.par_chunks_exact_mut(size));
        packs.with_min_len(MIN_NODES_PER_TASK / size).for_each_init(
            || self.scratch(),
            |scratch, ((unknowns, conductances), values)| {
                for (value, lanes) in values.iter_mut().zip(unknowns) {
                    *value = lanes.map(|unknown| vector[unknown as usize]);
                }
                self.multiply_pack(conductances, values, scratch);
            },
        );

        // One thread adds up, so the result does not depend on the number of threads.
        for (&unknown, share) in self.unknowns.as_flattened().iter().zip(local.as_flattened()) {
            product[unknown as usize] += share;
        }
    }

    fn scratch(&self) -> Scratch {
        from_fn(|_| vec![[0.0; LANES]; self.unknowns_per_element])
    }

    /// Multiplies the values of a pack by its elements' matrices, in place.
    fn multiply_pack(&self, conductances: &[Lanes], values: &mut [Lanes], scratch: &mut Scratch) {
        // Constants have no energy, and without them the smoothest modes lose fewer digits.
        let first = values[0];
        for value in values.iter_mut() {
            *value = from_fn(|lane| value[lane] - first[lane]);
        }
        match &self.basis {
            Basis::Simplex if self.dimension == 2 => multiply_simplices::<2>(conductances, values),
            Basis::Simplex => multiply_simplices::<3>(conductances, values),
            Basis::Product(line) if self.dimension == 2 => multiply_products::<2>(line, conductances, values, scratch),
            Basis::Product(line) => multiply_products::<3>(line, conductances, values, scratch),
        }
    }
}

/// The area or volume of the simplex with a corner at the origin and one at 1 on each axis.
fn reference_simplex_size(dimension: usize) -> f64 {
    if dimension == 2 { 1.0 / 2.0 } else { 1.0 / 6.0 }
}

/// Multiplies a pack of simplices of dimension `D`, whose first values must be 0.
fn multiply_simplices<const D: usize>(tensor: &[Lanes], values: &mut [Lanes]) {
    // With 0 at the first corner, the values at the others are the gradient.
    let gradient = from_fn(|axis| values[axis + 1]);
    let fluxes = flux::<D>(tensor, gradient);
    // What flows into the other corners flows out of the first.
    values[0] = from_fn(|lane| -fluxes.iter().map(|flux| flux[lane]).sum::<f64>());
    values[1..].copy_from_slice(&fluxes);
}

/// Multiplies a pack of quads or hexes, of dimension `D`.
fn multiply_products<const D: usize>(line: &LineBasis, tensors: &[Lanes], values: &mut [Lanes], scratch: &mut Scratch) {
    // G interpolates to the quadrature points, and takes the slope along each axis there.
    apply_along_all_axes::<D>(&line.interpolation, values, scratch);
    for (axis, slopes) in scratch[..D].iter_mut().enumerate() {
        line.derivative.apply(axis, values, slopes);
    }

    // C turns the gradient at each point into a flux.
    for (point, tensor) in tensors.chunks_exact(tensor_len(D)).enumerate() {
        let gradient = from_fn(|axis| scratch[axis][point]);
        let fluxes = flux::<D>(tensor, gradient);
        for axis in 0..D {
            scratch[axis][point] = fluxes[axis];
        }
    }

    // Gᵀ takes the steps of G backwards.
    line.derivative_transposed.apply(0, &scratch[0], values);
    for (axis, fluxes) in scratch[..D].iter().enumerate().skip(1) {
        line.derivative_transposed.apply_and_add(axis, fluxes, values);
    }
    apply_along_all_axes::<D>(&line.interpolation_transposed, values, scratch);
}

/// Applies a matrix along each of `D` axes in turn, and leaves the result in `values`.
fn apply_along_all_axes<const D: usize>(matrix: &LineMatrix, values: &mut [Lanes], scratch: &mut Scratch) {
    let [after_x, after_y, _] = scratch;
    matrix.apply(0, values, after_x);
    if D == 2 {
        matrix.apply(1, after_x, values);
    } else {
        matrix.apply(1, after_x, after_y);
        matrix.apply(2, after_y, values);
    }
}

/// The product of a symmetric tensor and a gradient, in each lane.
#[inline(always)]
fn flux<const D: usize>(tensor: &[Lanes], gradient: [Lanes; D]) -> [Lanes; D] {
    let mut flux = [[0.0; LANES]; D];
    for (component, row) in flux.iter_mut().zip(SYMMETRIC) {
        for (slope, place) in gradient.iter().zip(row) {
            for lane in 0..LANES {
                component[lane] += tensor[place][lane] * slope[lane];
            }
        }
    }
    flux
}
