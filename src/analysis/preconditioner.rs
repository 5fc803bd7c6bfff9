//! Inverses of the stiffness matrix, exact or rough. They decide how fast the result comes, never what it is.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::LltError;
use faer::sparse::linalg::solvers::Llt;
use faer::sparse::{SparseColMat, Triplet};
use faer::{ColMut, Side};

use super::elimination::{Factor, Graph};
use super::geometry::SYMMETRIC;
use super::ill_conditioned;
use super::operator::{Block, Line, Operator};
use crate::error::{Error, Result};

pub(super) enum Preconditioner {
    /// The factor of a surface's matrix stays sparse.
    Exact(Llt<u32, f64>),
    /// That of a solid's would not, so a graph on its unknowns stands in for it.
    Rough(Factor),
}

impl Preconditioner {
    pub(super) fn new(operator: &Operator) -> Result<Self> {
        if operator.dimension == 2 {
            return cholesky(operator).map(Self::Exact);
        }
        let mut graph = Graph::new(operator.unknowns);
        for block in &operator.blocks {
            match &block.line {
                Some(line) => join_lattice(&mut graph, block, line),
                None => block.entries(|a, b, entry| graph.join(a, b, if a < b { entry.abs() } else { 0.0 })),
            }
        }
        Ok(Self::Rough(graph.factor()))
    }

    pub(super) fn solve(&self, mut vector: Vec<f64>) -> Vec<f64> {
        match self {
            Self::Exact(factor) => factor.solve_in_place(ColMut::from_slice_mut(&mut vector).as_mat_mut()),
            Self::Rough(factor) => factor.solve(&mut vector),
        }
        vector
    }
}

fn cholesky(operator: &Operator) -> Result<Llt<u32, f64>> {
    // Tying one unknown of each component to the ground changes solutions by a constant only.
    let mut entries: Vec<_> = operator.components.roots.iter().map(|&root| Triplet::new(root, root, 1.0)).collect();
    for block in &operator.blocks {
        block.entries(|row, column, entry| entries.extend((row >= column).then(|| Triplet::new(row, column, entry))));
    }
    let too_large = || Error::InvalidRequest(format!("{} unknowns are too many to factorise", operator.unknowns));
    let matrix =
        SparseColMat::try_new_from_triplets(operator.unknowns, operator.unknowns, &entries).map_err(|_| too_large())?;
    drop(entries);
    matrix.sp_cholesky(Side::Lower).map_err(|error| match error {
        LltError::Numeric(_) => ill_conditioned(),
        LltError::Generic(_) => too_large(),
    })
}

/// Joins the neighbouring nodes of hexes as finite differences would, which is close to the matrix at any order.
fn join_lattice(graph: &mut Graph, block: &Block, line: &Line) {
    let n = line.nodes.len();
    let integral = |values: &[f64]| values.iter().zip(&line.weights).map(|(value, weight)| value * weight).sum::<f64>();
    let widths: Vec<f64> = line.values[1].chunks_exact(n).map(integral).collect();
    for (unknowns, conductances, elements) in block.packs() {
        for (at, axis) in (0..block.size).flat_map(|at| [0, 1, 2].map(|axis| (at, axis))) {
            let (point, next) = (line.lattice(at), at + n.pow(axis as u32));
            let Some(end) = line.nodes.get(point[axis] + 1) else { continue };
            let cross_section: f64 = [1, 2].map(|turn| widths[point[(axis + turn) % 3]]).iter().product();
            let factor = cross_section / (end - line.nodes[point[axis]]) / 2.0;
            for lane in 0..elements {
                let unweighted = |at: usize| {
                    let weight: f64 = line.lattice(at).iter().map(|&along| line.weights[along]).product();
                    conductances[6 * at + SYMMETRIC[axis][axis]][lane] / weight
                };
                graph.join(unknowns[at][lane], unknowns[next][lane], factor * (unweighted(at) + unweighted(next)));
            }
        }
    }
}
