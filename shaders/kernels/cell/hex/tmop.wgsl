// The TMOP samples of a hexahedron.

// The ideal hex is the unit cube, so T is the frame at each corner or Gauss point.
fn tmop_metrics(hex: Hex) {
    let tangents = inner_tangents(hex.edges, params.sample_inset);
    let a = tangents.a;
    let b = tangents.b;
    let c = tangents.c;
    put_sample(0u, invariants(a[0], b[0], c[0], det(a[0], b[0], c[0])));
    put_sample(1u, invariants(a[0], b[1], c[1], det(a[0], b[1], c[1])));
    put_sample(2u, invariants(a[1], b[0], c[2], det(a[1], b[0], c[2])));
    put_sample(3u, invariants(a[1], b[1], c[3], det(a[1], b[1], c[3])));
    put_sample(4u, invariants(a[2], b[2], c[0], det(a[2], b[2], c[0])));
    put_sample(5u, invariants(a[2], b[3], c[1], det(a[2], b[3], c[1])));
    put_sample(6u, invariants(a[3], b[2], c[2], det(a[3], b[2], c[2])));
    put_sample(7u, invariants(a[3], b[3], c[3], det(a[3], b[3], c[3])));

    // Inside the hex a tangent is a mean of edges, so the longest edges set its error.
    let determinants = corner_determinants(tangents);
    let least = least4(min(determinants.bottom, determinants.top));
    let least_magnitude = least4(min(abs(determinants.bottom), abs(determinants.top)));
    let noise = select(hex.noise, noise_of(hex.scale, least_magnitude), params.sample_inset > 0.0);
    put_tmop(8u, 1.0, least, noise);
}
