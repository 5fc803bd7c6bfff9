// Grandy's two volumes of a hexahedron.

fn grandy_metrics(hex: Hex, volume: Noisy) {
    // The 24 triangles that join each edge to a face's centre enclose the trilinear volume.
    emit_size(VOLUME_TH, volume.value, volume.noise);

    // Six tets lie round the long diagonal from node 0 to node 6. Grandy's three triple products of
    // diagonals would lose a thin cell's height, so each tet is taken along its path of three edges.
    let a = hex.edges.a;
    let b = hex.edges.b;
    let c = hex.edges.c;
    let starting_along_a = dot(a[0], cross(b[1], c[3]) + cross(b[3], c[1]));
    let starting_along_b = dot(b[0], cross(c[3], a[1]) + cross(c[2], a[3]));
    let starting_along_c = dot(c[0], cross(a[3], b[2]) + cross(a[2], b[3]));
    let long_diagonal = (starting_along_a + starting_along_b + starting_along_c) / 6.0;
    emit_size(VOLUME_LD, long_diagonal, noise_of(hex.scale, long_diagonal));
}
