//! The knife.

use super::exact;
use super::output::KernelContext;
use crate::kernels::chunk::Quantity;
use crate::kernels::math::{det, each, greatest, least, product};
use crate::kernels::real::Real;

/// The four tets of the volume, then the two corners of the base that they lack.
const TETS: [[usize; 4]; 6] = [[0, 1, 3, 4], [1, 5, 3, 4], [2, 3, 1, 6], [1, 3, 5, 6], [1, 2, 0, 5], [3, 0, 2, 5]];

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let edges = each!(tet in 6 => each!(k in 3 => kernel.edge(TETS[tet][0], TETS[tet][k + 1])));
    let squares = each!(tet in 6 => each!(k in 3 => edges[tet][k].square()));
    let rounded = each!(k in 6 => det(edges[k][0], edges[k][1], edges[k][2]));
    let determinants = exact::determinants(rounded, each!(k in 6 => product(squares[k])), kernel.nodes, &TETS);
    let span = greatest(each!(k in 6 => greatest(squares[k])));
    let volume = (determinants[0] + determinants[1] + determinants[2] + determinants[3]) / 6.0;
    kernel.put_status(least(determinants), span);
    kernel.put_size(volume);
    kernel.put(Quantity::CORNER_SIZE, volume);
}
