// The bounds of a trilinear hexahedron's determinant (Johnen, Remacle and Geuzaine).
//
// The determinant (a × b) · c of the three tangents is quadratic along each axis. Its 27 Bernstein
// coefficients lie in three layers along the third axis.

var<private> hex_coefficients: Patch;

fn validity_metrics(hex: Hex) {
    var bounds = Bounds();
    if wants_straight_bounds() {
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

        hex_coefficients = Patch(bottom, scaled_layer(doubled, 0.5), top);
        bounds = bounds_of(range_of(hex_coefficients), hex.scale, JACOBIAN_RATIO != 0u);
    }
    put_validity(bounds);
}

// One layer of nine coefficients, from its four values of a × b and the four rising edges c.
fn bernstein_layer(normals: Vecs4, rising: Vecs4) -> Layer {
    let n0 = dots4(rising, normals[0]);
    let n1 = dots4(rising, normals[1]);
    let n2 = dots4(rising, normals[2]);
    let n3 = dots4(rising, normals[3]);

    // A coefficient is the mean product of the normals and the edges that lie opposite each other about it.
    let front = (n0.y + n1.x) * 0.5;
    let left = (n0.z + n2.x) * 0.5;
    let right = (n1.w + n3.y) * 0.5;
    let back = (n2.w + n3.z) * 0.5;
    let middle = (n0.w + n3.x + n1.z + n2.y) * 0.25;
    return Layer(Three(n0.x, front, n1.y), Three(left, middle, right), Three(n2.z, back, n3.w));
}

// WGSL only, from here on: it has no generic functions, so `bounds_of` and its search call these.

// Encloses the least value of the determinant times a sign.
fn tightened(sign: Real, attained: Real, largest: Real) -> Refined {
    return least(sign, attained, largest);
}

fn whole_patch(sign: Real) -> Patch {
    return scaled_patch(hex_coefficients, sign);
}
