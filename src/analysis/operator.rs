//! Multiplies by the stiffness matrix without forming it, eight elements at a time and one axis at a time.

use std::array::from_fn;

use rayon::prelude::*;

use super::basis::{gauss, lagrange, lobatto};
use super::cells::Cells;
use super::geometry::{SYMMETRIC, conductance, multilinear_jacobian, simplex_jacobian};
use super::numbering::{Components, Numbering};
use crate::error::{Error, Result};
use crate::mesh::{Element, Mesh};

const LANES: usize = 8;
/// A number for each element of a pack.
type Lanes = [f64; LANES];
/// For corner `x + 2y + 4z` of a quad or hex, its place in VTK's order.
const LATTICE_CORNERS: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

pub(super) struct Operator {
    pub(super) dimension: usize,
    pub(super) unknowns: usize,
    pub(super) components: Components,
    /// The conductances are divided by this, so that no unit of length can overflow a sum of squares.
    pub(super) scale: f64,
    pub(super) blocks: Vec<Block>,
}

/// Elements of one family, in packs. Those that fill up the last pack have no conductance.
pub(super) struct Block {
    dimension: usize,
    /// `None` for simplices.
    pub(super) line: Option<Line>,
    elements: usize,
    /// The number of unknowns of an element.
    pub(super) size: usize,
    /// The number of conductances of an element.
    stride: usize,
    unknowns: Vec<[u32; LANES]>,
    /// For each quadrature point, the [`conductance`] times the weight.
    conductances: Vec<Lanes>,
}

/// The basis along one axis.
pub(super) struct Line {
    pub(super) nodes: Vec<f64>,
    points: Vec<f64>,
    pub(super) weights: Vec<f64>,
    /// From values at the nodes to values at the points; then its transpose.
    pub(super) values: [Vec<f64>; 2],
    /// From values at the points to slopes there; then its transpose.
    slopes: [Vec<f64>; 2],
}

impl Line {
    fn new(order: usize) -> Self {
        let (nodes, (points, weights), n) = (lobatto(order), gauss(order + 1), order + 1);
        let both = |matrix: Vec<f64>| [matrix.clone(), (0..n * n).map(|at| matrix[at % n * n + at / n]).collect()];
        let (values, slopes) = (both(lagrange(&nodes, &points).0), both(lagrange(&points, &points).1));
        Self { nodes, points, weights, values, slopes }
    }

    /// The position along each axis of an element's node or quadrature point.
    pub(super) fn lattice(&self, at: usize) -> [usize; 3] {
        let n = self.nodes.len();
        [at % n, at / n % n, at / n / n]
    }

    /// Applies a matrix along an axis. The result replaces the output, or is added to it.
    fn sweep<const ADD: bool>(&self, matrix: &[f64], axis: usize, input: &[Lanes], output: &mut [Lanes]) {
        let n = self.nodes.len();
        let stride = n.pow(axis as u32);
        for (input, output) in input.chunks_exact(n * stride).zip(output.chunks_exact_mut(n * stride)) {
            for (row, output) in matrix.chunks_exact(n).zip(output.chunks_exact_mut(stride)) {
                for (offset, output) in output.iter_mut().enumerate() {
                    let mut sum = if ADD { *output } else { [0.0; LANES] };
                    for (along, entry) in row.iter().enumerate() {
                        let value = &input[offset + along * stride];
                        (0..LANES).for_each(|lane| sum[lane] += entry * value[lane]);
                    }
                    *output = sum;
                }
            }
        }
    }
}

impl Block {
    fn new(dimension: usize, line: Option<Line>) -> Self {
        let size = line.as_ref().map_or(dimension + 1, |line| line.nodes.len().pow(dimension as u32));
        let stride = if line.is_some() { size } else { 1 } * dimension * (dimension + 1) / 2;
        Self { dimension, line, elements: 0, size, stride, unknowns: Vec::new(), conductances: Vec::new() }
    }

    fn push(&mut self, mesh: &Mesh<'_>, element: &Element, numbering: &mut Numbering) -> Result<()> {
        let (dimension, pack, lane) = (self.dimension, self.elements / LANES, self.elements % LANES);
        self.elements += 1;
        self.unknowns.resize((pack + 1) * self.size, [0; LANES]);
        self.conductances.resize((pack + 1) * self.stride, [0.0; LANES]);

        let corner = |at: usize| element.nodes()[if self.line.is_some() { LATTICE_CORNERS[at] } else { at }];
        let nodes: Vec<u32> = (0..element.element_type().family().corner_count()).map(corner).collect();
        for (at, unknown) in self.unknowns[pack * self.size..].iter_mut().enumerate() {
            unknown[lane] = match &self.line {
                Some(line) => numbering.lattice_point(&nodes, &line.lattice(at)[..dimension]),
                None => numbering.node(nodes[at]),
            };
        }

        let corners: Vec<_> = nodes.iter().filter_map(|&node| mesh.point(node as usize)).collect();
        let tensors = self.conductances[pack * self.stride..].chunks_exact_mut(dimension * (dimension + 1) / 2);
        for (at, tensor) in tensors.enumerate() {
            let (jacobian, weight) = match &self.line {
                Some(line) => {
                    let point = line.lattice(at).map(|along| line.points[along]);
                    let weight = line.lattice(at)[..dimension].iter().map(|&along| line.weights[along]).product();
                    (multilinear_jacobian(&corners, &point[..dimension]), weight)
                }
                None => (simplex_jacobian(&corners), if dimension == 2 { 1.0 / 2.0 } else { 1.0 / 6.0 }),
            };
            let entries = conductance(jacobian, dimension).ok_or_else(|| {
                Error::InvalidMesh(format!(
                    "element {} has no stiffness matrix: it is flat or folded at a quadrature point",
                    element.id()
                ))
            })?;
            tensor.iter_mut().zip(entries).for_each(|(stored, entry)| stored[lane] = weight * entry);
        }
        Ok(())
    }

    /// The unknowns and the conductances of each pack, and its number of elements.
    pub(super) fn packs(&self) -> impl Iterator<Item = (&[[u32; LANES]], &[Lanes], usize)> {
        let packs = self.unknowns.chunks_exact(self.size).zip(self.conductances.chunks_exact(self.stride));
        packs.enumerate().map(|(pack, (unknowns, own))| (unknowns, own, LANES.min(self.elements - pack * LANES)))
    }

    fn scratch(&self) -> [Vec<Lanes>; 3] {
        from_fn(|_| vec![[0.0; LANES]; self.size])
    }

    /// Multiplies the values of a pack by its elements' matrices.
    fn multiply(&self, conductances: &[Lanes], values: &mut [Lanes], scratch: &mut [Vec<Lanes>; 3]) {
        // Constants have no energy, and without them the smoothest modes lose fewer digits.
        let first = values[0];
        values.iter_mut().for_each(|value| *value = from_fn(|lane| value[lane] - first[lane]));
        match self.dimension {
            2 => self.multiply_in::<2>(conductances, values, scratch),
            _ => self.multiply_in::<3>(conductances, values, scratch),
        }
    }

    fn multiply_in<const D: usize>(&self, conductances: &[Lanes], values: &mut [Lanes], work: &mut [Vec<Lanes>; 3]) {
        let Some(line) = &self.line else {
            let fluxes = flux::<D>(conductances, from_fn(|axis| values[axis + 1]));
            values[0] = from_fn(|lane| -fluxes.iter().map(|flux| flux[lane]).sum::<f64>());
            return values[1..].copy_from_slice(&fluxes);
        };
        let interpolate = |matrix: &[f64], values: &mut [Lanes], [one, other, _]: &mut [Vec<Lanes>; 3]| {
            line.sweep::<false>(matrix, 0, values, one);
            (1..D - 1).for_each(|axis| line.sweep::<false>(matrix, axis, one, other));
            line.sweep::<false>(matrix, D - 1, if D == 2 { one } else { other }, values);
        };
        interpolate(&line.values[0], values, work);
        (0..D).for_each(|axis| line.sweep::<false>(&line.slopes[0], axis, values, &mut work[axis]));
        for (at, tensor) in conductances.chunks_exact(D * (D + 1) / 2).enumerate() {
            let fluxes = flux::<D>(tensor, from_fn(|axis| work[axis][at]));
            (0..D).for_each(|axis| work[axis][at] = fluxes[axis]);
        }
        line.sweep::<false>(&line.slopes[1], 0, &work[0], values);
        (1..D).for_each(|axis| line.sweep::<true>(&line.slopes[1], axis, &work[axis], values));
        interpolate(&line.values[1], values, work);
    }

    /// Hands over every entry of every element's matrix, with the unknowns of its row and column.
    pub(super) fn entries(&self, mut take: impl FnMut(u32, u32, f64)) {
        let (mut column, mut scratch) = (vec![[0.0; LANES]; self.size], self.scratch());
        for (unknowns, conductances, elements) in self.packs() {
            for (at, own) in unknowns.iter().enumerate() {
                column.fill([0.0; LANES]);
                column[at] = [1.0; LANES];
                self.multiply(conductances, &mut column, &mut scratch);
                for (row, entry) in unknowns.iter().zip(&column) {
                    (0..elements).for_each(|lane| take(row[lane], own[lane], entry[lane]));
                }
            }
        }
    }

    fn add_product(&self, vector: &[f64], product: &mut [f64], local: &mut Vec<Lanes>) {
        const POINTS_IN_A_TASK: usize = 1 << 12;
        local.resize(local.len().max(self.unknowns.len()), [0.0; LANES]);
        let inputs = self.unknowns.par_chunks_exact(self.size).zip(self.conductances.par_chunks_exact(self.stride));
        let packs = inputs.zip(local.par_chunks_exact_mut(self.size)).with_min_len(POINTS_IN_A_TASK / self.size);
        packs.for_each_init(
            || self.scratch(),
            |scratch, ((unknowns, conductances), values)| {
                values.iter_mut().zip(unknowns).for_each(|(value, at)| *value = at.map(|at| vector[at as usize]));
                self.multiply(conductances, values, scratch);
            },
        );
        // One thread adds up, so the result does not depend on their number.
        let shares = self.unknowns.as_flattened().iter().zip(local.as_flattened());
        shares.for_each(|(&unknown, share)| product[unknown as usize] += share);
    }
}

#[inline(always)]
fn flux<const D: usize>(tensor: &[Lanes], gradient: [Lanes; D]) -> [Lanes; D] {
    let mut flux = [[0.0; LANES]; D];
    for (flux, places) in flux.iter_mut().zip(SYMMETRIC) {
        for (slope, place) in gradient.iter().zip(places) {
            (0..LANES).for_each(|lane| flux[lane] += tensor[place][lane] * slope[lane]);
        }
    }
    flux
}

impl Operator {
    pub(super) fn new(mesh: &Mesh<'_>, cells: &Cells, order: usize) -> Result<Self> {
        let dimension = cells.dimension;
        let mut blocks = vec![Block::new(dimension, None), Block::new(dimension, Some(Line::new(order)))];
        let mut numbering = Numbering::new(mesh.node_count(), order);
        for element in cells.indices.iter().filter_map(|&index| mesh.element(index)) {
            let is_simplex = element.element_type().family().corner_count() == dimension + 1;
            blocks[usize::from(!is_simplex)].push(mesh, &element, &mut numbering)?;
        }
        blocks.retain(|block| block.elements > 0);

        let scale = blocks.iter().flat_map(|block| block.conductances.as_flattened()).copied().fold(0.0, f64::max);
        blocks.iter_mut().flat_map(|block| block.conductances.as_flattened_mut()).for_each(|entry| *entry /= scale);
        let links = blocks
            .iter()
            .flat_map(Block::packs)
            .flat_map(|(unknowns, ..)| unknowns.iter().flat_map(|others| unknowns[0].into_iter().zip(*others)));
        let components = Components::new(numbering.count, links);
        Ok(Self { dimension, unknowns: numbering.count as usize, components, scale, blocks })
    }

    /// A function that multiplies a vector by the matrix over [`scale`](Self::scale).
    pub(super) fn multiplier(&self) -> impl FnMut(&[f64]) -> Vec<f64> {
        let mut local = Vec::new();
        move |vector| {
            let mut product = vec![0.0; self.unknowns];
            self.blocks.iter().for_each(|block| block.add_product(vector, &mut product, &mut local));
            product
        }
    }
}
