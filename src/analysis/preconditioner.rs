//! Inverses of the stiffness matrix, exact or rough. They decide how fast the result comes, never what it is.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::LltError;
use faer::sparse::linalg::solvers::Llt;
use faer::sparse::{SparseColMat, Triplet};
use faer::{ColMut, Side};

use super::elimination::{Factor, Graph};
use super::geometry::{SYMMETRIC, tensor_len};
use super::group::{Basis, ElementGroup, Pack};
use super::ill_conditioned;
use super::line::LineBasis;
use super::operator::Operator;
use crate::error::{Error, Result};

/// A factor of the matrix, or of one that is close to it.
pub(super) enum Preconditioner {
    /// The Cholesky factor of a surface's matrix, which stays sparse.
    Exact(Llt<u32, f64>),
    /// A solid's factor would not stay sparse, so that of a graph on its unknowns stands in for it.
    Rough(Factor),
}

impl Preconditioner {
    pub(super) fn new(operator: &Operator) -> Result<Self> {
        if operator.dimension == 2 {
            return cholesky(operator).map(Self::Exact);
        }
        let mut graph = Graph::new(operator.unknowns);
        for group in &operator.groups {
            match &group.basis {
                Basis::Simplex => join_tets(&mut graph, group),
                Basis::Product(line) => join_hexes(&mut graph, group, line),
            }
        }
        Ok(Self::Rough(graph.factor()))
    }

    /// Multiplies by the inverse. The vector must have no part in the null space, but the result may.
    pub(super) fn solve(&self, mut vector: Vec<f64>) -> Vec<f64> {
        match self {
            Self::Exact(factor) => factor.solve_in_place(ColMut::from_slice_mut(&mut vector).as_mat_mut()),
            Self::Rough(factor) => factor.solve(&mut vector),
        }
        vector
    }
}

/// Assembles the lower triangle of the matrix, and factorises it.
fn cholesky(operator: &Operator) -> Result<Llt<u32, f64>> {
    // Tying one unknown of each component to the ground changes solutions by a constant only.
    let mut entries: Vec<_> = operator.components.roots.iter().map(|&root| Triplet::new(root, root, 1.0)).collect();
    for group in &operator.groups {
        group.visit_entries(|row, column, entry| {
            if row >= column {
                entries.push(Triplet::new(row, column, entry));
            }
        });
    }
    let size = operator.unknowns;
    let too_large = || Error::InvalidRequest(format!("{size} unknowns are too many to factorise"));
    let matrix = SparseColMat::try_new_from_triplets(size, size, &entries).map_err(|_| too_large())?;
    // The factor needs the memory that the entries hold.
    drop(entries);
    matrix.sp_cholesky(Side::Lower).map_err(|error| match error {
        LltError::Numeric(_) => ill_conditioned(),
        LltError::Generic(_) => too_large(),
    })
}

/// Makes an edge of each entry above the diagonal. An obtuse tet has entries of either sign, but weights are positive.
fn join_tets(graph: &mut Graph, tets: &ElementGroup) {
    tets.visit_entries(|row, column, entry| {
        if row < column {
            graph.join(row, column, entry.abs());
        }
    });
}

/// Joins the neighbouring nodes of hexes as finite differences would, which is close to the matrix at any order.
fn join_hexes(graph: &mut Graph, hexes: &ElementGroup, line: &LineBasis) {
    let widths = line.node_widths();
    for pack in hexes.packs() {
        for node in 0..hexes.unknowns_per_element {
            let position = line.lattice(node);
            for axis in 0..3 {
                // The last node along an axis has no next one.
                let Some(end) = line.nodes.get(position[axis] + 1) else { continue };
                let next = node + line.nodes.len().pow(axis as u32);

                // The link conducts like a bar, whose material is the mean of that at its two ends.
                let length = end - line.nodes[position[axis]];
                let cross_section = widths[position[(axis + 1) % 3]] * widths[position[(axis + 2) % 3]];
                let half_bar = cross_section / length / 2.0;
                for lane in 0..pack.elements {
                    let at_node = axial_conductance(&pack, line, node, axis, lane);
                    let at_next = axial_conductance(&pack, line, next, axis, lane);
                    graph.join(pack.unknowns[node][lane], pack.unknowns[next][lane], half_bar * (at_node + at_next));
                }
            }
        }
    }
}

/// A hex's conductance along an axis near a node, taken from the quadrature point that has the same index.
fn axial_conductance(pack: &Pack<'_>, line: &LineBasis, node: usize, axis: usize, lane: usize) -> f64 {
    let weighted = pack.conductances[node * tensor_len(3) + SYMMETRIC[axis][axis]][lane];
    weighted / line.weight(node, 3)
}
