// The 27 Bernstein coefficients of a trilinear hexahedron's determinant.

// The extremes of one layer of nine, from the four cross products of that layer and the rising edges.
fn layer_extremes(n: Vecs4, c: Vecs4) -> Two {
    let d = array(dots4(c, n[0]), dots4(c, n[1]), dots4(c, n[2]), dots4(c, n[3]));
    let corners = Four(d[0].x, d[1].y, d[2].z, d[3].w);
    let sides = Four(d[0].y + d[1].x, d[0].z + d[2].x, d[1].w + d[3].y, d[2].w + d[3].z) * 0.5;
    let middle = (d[0].w + d[3].x + d[1].z + d[2].y) * 0.25;
    return Two(min(least4(min(corners, sides)), middle), max(greatest4(max(corners, sides)), middle));
}

fn crosses_of(a0: Vec, a1: Vec, b0: Vec, b1: Vec) -> Vecs4 {
    return Vecs4(cross(a0, b0), cross(a0, b1), cross(a1, b0), cross(a1, b1));
}

fn put_bounds(e: Edges, corners: Frames, scale: Real) {
    let bottom = layer_extremes(crosses_of(e.a[0], e.a[1], e.b[0], e.b[1]), e.c);
    let top = layer_extremes(crosses_of(e.a[2], e.a[3], e.b[2], e.b[3]), e.c);
    let p = crosses_of(e.a[0], e.a[1], e.b[2], e.b[3]);
    let q = crosses_of(e.a[2], e.a[3], e.b[0], e.b[1]);
    let middle = layer_extremes(Vecs4(p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3]), e.c) * 0.5;
    let low = min(min(bottom.x, top.x), middle.x);
    let high = max(max(bottom.y, top.y), middle.y);
    let noise = noise_of_bounds(Coefficients(low, high, corners.least, corners.greatest), scale);
    put_validity(Noisy(low, noise.x), Noisy(high, noise.y));
}
