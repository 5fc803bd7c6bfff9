//! Grandy's two volumes of a hexahedron.

use super::frames::Hex;
use crate::kernels::cell::context::{KernelContext, emit_size};
use crate::kernels::real::Real;

#[inline(always)]
pub(super) fn grandy_metrics<R: Real>(kernel: &mut KernelContext<'_, R>, hex: &Hex<R>, volume: R) {
    // The 24 triangles that join each edge to a face's centre enclose the trilinear volume.
    emit_size!(kernel, VolumeTh, volume);

    // Six tets lie round the long diagonal from node 0 to node 6. Grandy's three triple products of diagonals would
    // lose a thin cell's height, so each tet is taken along its path of three edges.
    emit_size!(kernel, VolumeLd, {
        let [a, b, c] = &hex.edges;
        let starting_along_a = a[0].dot(b[1].cross(c[3]) + b[3].cross(c[1]));
        let starting_along_b = b[0].dot(c[3].cross(a[1]) + c[2].cross(a[3]));
        let starting_along_c = c[0].dot(a[3].cross(b[2]) + a[2].cross(b[3]));
        (starting_along_a + starting_along_b + starting_along_c) / 6.0
    });
}
