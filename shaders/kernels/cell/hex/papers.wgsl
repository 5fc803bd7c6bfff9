// The hexahedron's metrics of Grandy, TAU, Knupp and TMOP.

fn papers(hex: Hex, volume: Noisy) {
    emit_size(VOLUME_TH, volume.value, volume.noise);
    // Grandy's three triple products of diagonals lose a thin cell's height. These are the same six
    // tets, each along its path of edges from node 0 to node 6.
    let e = hex.edges;
    let long_diagonal = (dot(e.a[0], cross(e.b[1], e.c[3]) + cross(e.b[3], e.c[1]))
        + dot(e.b[0], cross(e.c[3], e.a[1]) + cross(e.c[2], e.a[3]))
        + dot(e.c[0], cross(e.a[3], e.b[2]) + cross(e.a[2], e.b[3]))) / 6.0;
    emit_size(VOLUME_LD, long_diagonal, noise_of(hex.scale, long_diagonal));
    tau(hex, volume);

    let corners = hex.corners;
    let valid = corners.least > 0.0;
    let size = Noisy(corners.total * 0.125, noise_of(hex.scale, corners.total * 0.125));
    put_knupp(size, select(0.0, over(24.0, corners.shapes), valid), select(0.0, over(8.0, corners.skews), valid), hex.noise);
    tmop(hex);
}

// Of the four parts on a face over the mean part: the least, and the geometric mean.
fn face_parts(face: Quadrilateral, shared_axis: Vec) -> Two {
    let parts = clamp(dots4(quadrilateral_parts(face), shared_axis), Four(-1e6), Four(1e6));
    return Two(least4(parts), sqrt(sqrt(abs(product4(parts)))));
}

fn tau(hex: Hex, volume: Noisy) {
    let f = faces_of(hex.edges);
    let share = over(0.125, max(abs(volume.value), ROUNDING * hex.scale));
    let x = array(face_parts(f[0], hex.axes[0] * share), face_parts(f[1], hex.axes[0] * share));
    let y = array(face_parts(f[2], hex.axes[1] * share), face_parts(f[3], hex.axes[1] * share));
    let z = array(face_parts(f[4], hex.axes[2] * share), face_parts(f[5], hex.axes[2] * share));
    let smallest = least3(min(Three(x[0].x, y[0].x, z[0].x), Three(x[1].x, y[1].x, z[1].x)));
    let evenness = cbrt(sqrt(x[0].y * x[1].y * y[0].y * y[1].y * z[0].y * z[1].y));
    let over_ideal = over(evenness * 64.0, sqrt(product3(squares3(hex.axes[0], hex.axes[1], hex.axes[2]))));
    let noise = volume.noise * (1.0 + 1.0 / max(abs(smallest), 1e-9)) + 3.0 * axis_noise(hex);
    let valid = (smallest > 0.0) & (volume.value > 0.0);
    emit_or(TAU_PRINTED, valid, over_ideal * volume.value, noise, 0.0);
    emit_or(TAU, valid, min(squared(cbrt(over_ideal * hex.center.value)), 1.0), noise + hex.center.noise, 0.0);
}

fn put_frame(sample: u32, a: Vec, b: Vec, c: Vec) {
    put_sample(sample, invariants(a, b, c, det(a, b, c)));
}

fn tmop(hex: Hex) {
    let t = inset(hex.edges, params.sample_inset);
    put_frame(0u, t.a[0], t.b[0], t.c[0]);
    put_frame(1u, t.a[0], t.b[1], t.c[1]);
    put_frame(2u, t.a[1], t.b[0], t.c[2]);
    put_frame(3u, t.a[1], t.b[1], t.c[3]);
    put_frame(4u, t.a[2], t.b[2], t.c[0]);
    put_frame(5u, t.a[2], t.b[3], t.c[1]);
    put_frame(6u, t.a[3], t.b[2], t.c[2]);
    put_frame(7u, t.a[3], t.b[3], t.c[3]);
    let least = least_determinants(t);
    put_tmop(8u, 1.0, least.x, select(hex.noise, noise_of(hex.scale, least.y), params.sample_inset > 0.0));
}
