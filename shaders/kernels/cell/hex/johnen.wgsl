// The bounds of a trilinear hexahedron's determinant (Johnen, Remacle and Geuzaine).
//
// The determinant (a × b) · c of the three tangents is quadratic along each axis. Its 27 Bernstein
// coefficients lie in three layers along the third axis.

// The least and the greatest of a layer's coefficients.
struct LayerExtremes {
    low: Real,
    high: Real,
}

fn validity_metrics(hex: Hex) {
    let a = hex.edges.a;
    let b = hex.edges.b;
    let c = hex.edges.c;

    // The outer layers take a × b from the bottom and the top face.
    let bottom = bernstein_layer(corner_crosses(a[0], a[1], b[0], b[1]), c);
    let top = bernstein_layer(corner_crosses(a[2], a[3], b[2], b[3]), c);

    // The middle layer takes a from one face and b from the other, and the mean of both ways.
    let up = corner_crosses(a[0], a[1], b[2], b[3]);
    let down = corner_crosses(a[2], a[3], b[0], b[1]);
    let doubled = bernstein_layer(Vecs4(up[0] + down[0], up[1] + down[1], up[2] + down[2], up[3] + down[3]), c);

    let low = min(min(bottom.low, top.low), doubled.low * 0.5);
    let high = max(max(bottom.high, top.high), doubled.high * 0.5);
    put_validity(bounds_of(Coefficients(low, high, hex.corners.least, hex.corners.greatest), hex.scale));
}

// One layer of nine coefficients, from its four values of a × b and the four rising edges c.
fn bernstein_layer(normals: Vecs4, rising: Vecs4) -> LayerExtremes {
    let n0 = dots4(rising, normals[0]);
    let n1 = dots4(rising, normals[1]);
    let n2 = dots4(rising, normals[2]);
    let n3 = dots4(rising, normals[3]);

    // A coefficient is the mean product of the normals and the edges that lie opposite each other about it.
    let corners = Four(n0.x, n1.y, n2.z, n3.w);
    let sides = Four(n0.y + n1.x, n0.z + n2.x, n1.w + n3.y, n2.w + n3.z) * 0.5;
    let middle = (n0.w + n3.x + n1.z + n2.y) * 0.25;

    let low = min(least4(min(corners, sides)), middle);
    let high = max(greatest4(max(corners, sides)), middle);
    return LayerExtremes(low, high);
}
