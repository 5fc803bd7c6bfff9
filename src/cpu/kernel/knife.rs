//! The knife.

use super::exact;
use super::output::Kernel;
use crate::cpu::chunk::Row;
use crate::cpu::math::{det, each, greatest, least, product};
use crate::cpu::real::Real;

/// The four tets of the volume, then the two corners of the base that they lack.
const TETS: [[usize; 4]; 6] = [[0, 1, 3, 4], [1, 5, 3, 4], [2, 3, 1, 6], [1, 3, 5, 6], [1, 2, 0, 5], [3, 0, 2, 5]];

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut Kernel<'_, R>) {
    let (mut determinants, mut span) = ([kernel.zero; 6], kernel.zero);
    for (determinant, tet) in determinants.iter_mut().zip(TETS) {
        let edges = each!(k in 3 => kernel.edge(tet[0], tet[k + 1]));
        let squares = each!(k in 3 => edges[k].square());
        *determinant = exact::determinant(det(edges[0], edges[1], edges[2]), product(squares), kernel.nodes, tet);
        span = span.max(greatest(squares));
    }
    let volume = (determinants[0] + determinants[1] + determinants[2] + determinants[3]) / 6.0;
    kernel.put_status(least(determinants), span);
    kernel.put_size(volume);
    kernel.put(Row::CORNER_SIZE, volume);
}
