//! The knife: a hexahedron whose top has collapsed to a line. It has a volume and a status only.

use super::context::KernelContext;
use super::exact;
use super::output::{put_size, put_status};
use crate::kernels::chunk::Quantity;
use crate::kernels::each::each;
use crate::kernels::math::{greatest, least, product};
use crate::kernels::real::Real;
use crate::kernels::vector::det;

/// The first four tets fill the knife, and the last two are the corners of the base that they lack.
const TETS: [[usize; 4]; 6] = [[0, 1, 3, 4], [1, 5, 3, 4], [2, 3, 1, 6], [1, 3, 5, 6], [1, 2, 0, 5], [3, 0, 2, 5]];

/// The three edges from one node of a tet within the knife.
struct KnifeTet<R> {
    /// Rounding may have decided its sign.
    determinant: R,
    squares: [R; 3],
}

#[inline(always)]
pub(super) fn measure<R: Real>(kernel: &mut KernelContext<'_, R>) {
    let tets = each!(k in 6 => knife_tet(kernel, TETS[k]));
    let rounded = each!(k in 6 => tets[k].determinant);
    let square_products = each!(k in 6 => product(tets[k].squares));
    let determinants = exact::determinants(rounded, square_products, kernel.nodes, &TETS);

    // All six decide the status.
    let longest_square = greatest(each!(k in 6 => greatest(tets[k].squares)));
    put_status(kernel, least(determinants), longest_square);

    let volume = (determinants[0] + determinants[1] + determinants[2] + determinants[3]) / 6.0;
    put_size(kernel, volume);
    kernel.put(Quantity::CORNER_SIZE, volume);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn knife_tet<R: Real>(kernel: &KernelContext<'_, R>, [origin, first, second, third]: [usize; 4]) -> KnifeTet<R> {
    let a = kernel.edge(origin, first);
    let b = kernel.edge(origin, second);
    let c = kernel.edge(origin, third);
    KnifeTet { determinant: det(a, b, c), squares: [a.square(), b.square(), c.square()] }
}
