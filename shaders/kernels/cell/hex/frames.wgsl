// A hexahedron's edges, and the frames that they make at its corners and its centre.

// The four edges along each axis, by the lower and then the higher of the other axes. Corner k is
// at the far end of axis i if bit i of k is set.
struct Edges {
    a: Vecs4,
    b: Vecs4,
    c: Vecs4,
}

// One vector along each axis: the columns of the Jacobian matrix at some point.
struct Frame {
    a: Vec,
    b: Vec,
    c: Vec,
    squares: Three,
    determinant: Real,
}

// The determinants of the frames at corners 0 to 3 and 4 to 7.
struct Determinants {
    bottom: Four,
    top: Four,
}

// What the hex's metrics share.
struct Hex {
    edges: Edges,
    shortest_square: Real,
    // The longest edge along each axis, and its square.
    longest: Three,
    longest_squares: Three,
    // The sum of the edges along each axis.
    axes: Vecs3,
    // What the error of a triple product with one edge along each axis is proportional to.
    scale: Real,
    // What has been measured at the eight corners, and the greatest noise of their determinants.
    corners: CornerTotals,
    surface: Surface,
    noise: Real,
    // The frame at the centre, and the noise of its determinant.
    center: Frame,
    center_noise: Real,
}

fn load_hex() -> Hex {
    let edges = load_edges();
    let visited = visit_corners(edges);
    let noise = noise_of_sine(visited.totals.flattest);

    let a_squares = squares4(edges.a);
    let b_squares = squares4(edges.b);
    let c_squares = squares4(edges.c);
    let shortest_square = least4(min(min(a_squares, b_squares), c_squares));
    let longest_squares = Three(greatest4(a_squares), greatest4(b_squares), greatest4(c_squares));
    let longest = sqrt(longest_squares);
    let scale = product3(longest);

    let axes = Vecs3(axis_of(edges.a), axis_of(edges.b), axis_of(edges.c));
    let center = frame_of(axes[0] * 0.25, axes[1] * 0.25, axes[2] * 0.25);
    let center_noise = noise_of(scale, center.determinant);
    return Hex(
        edges, shortest_square, longest, longest_squares, axes, scale,
        visited.totals, visited.surface, noise,
        center, center_noise,
    );
}

fn load_edges() -> Edges {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u), node(5u), node(6u), node(7u));
    let a = Vecs4(difference(n[0], n[1]), difference(n[3], n[2]), difference(n[4], n[5]), difference(n[7], n[6]));
    let b = Vecs4(difference(n[0], n[3]), difference(n[1], n[2]), difference(n[4], n[7]), difference(n[5], n[6]));
    let c = Vecs4(difference(n[0], n[4]), difference(n[1], n[5]), difference(n[3], n[7]), difference(n[2], n[6]));
    let factor = choose_unit(max(max(reach4(a), reach4(b)), reach4(c)));
    return Edges(scaled4(a, factor), scaled4(b, factor), scaled4(c, factor));
}

// A principal axis, which is the sum of the four edges along it.
fn axis_of(edges: Vecs4) -> Vec {
    return (edges[0] + edges[1]) + (edges[2] + edges[3]);
}

// The cross derivatives: how the edges along an axis change along the lower and the higher of the others.
fn twists(edges: Vecs4) -> Vecs2 {
    let along_lower = (edges[1] - edges[0]) + (edges[3] - edges[2]);
    let along_higher = (edges[2] - edges[0]) + (edges[3] - edges[1]);
    return Vecs2(along_lower, along_higher);
}

fn frame_of(a: Vec, b: Vec, c: Vec) -> Frame {
    return Frame(a, b, c, squares3(a, b, c), det(a, b, c));
}

// The determinants of the eight frames of some edges or tangents.
fn corner_determinants(edges: Edges) -> Determinants {
    let a = edges.a;
    let b = edges.b;
    let c = edges.c;
    let bottom = Four(det(a[0], b[0], c[0]), det(a[0], b[1], c[1]), det(a[1], b[0], c[2]), det(a[1], b[1], c[3]));
    let top = Four(det(a[2], b[2], c[0]), det(a[2], b[3], c[1]), det(a[3], b[2], c[2]), det(a[3], b[3], c[3]));
    return Determinants(bottom, top);
}

// The tangents at the points that lie `far` inside each corner, arranged as the edges are.
fn inner_tangents(edges: Edges, far: Real) -> Edges {
    return Edges(tangents_along(edges.a, far), tangents_along(edges.b, far), tangents_along(edges.c, far));
}

// Interpolates the four edges along an axis, first along the lower and then the higher of the others.
fn tangents_along(edges: Vecs4, far: Real) -> Vecs4 {
    let near = 1.0 - far;
    let lower = Vecs4(
        edges[0] * near + edges[1] * far,
        edges[1] * near + edges[0] * far,
        edges[2] * near + edges[3] * far,
        edges[3] * near + edges[2] * far,
    );
    return Vecs4(
        lower[0] * near + lower[2] * far,
        lower[1] * near + lower[3] * far,
        lower[2] * near + lower[0] * far,
        lower[3] * near + lower[1] * far,
    );
}

// The integral of the trilinear map's Jacobian. Each column comes from edges along its own axis, so
// a thin cell keeps its digits.
fn hex_volume(hex: Hex) -> Noisy {
    // Beyond the determinant at the centre, only the terms with one axis and two twists remain.
    let a = twists(hex.edges.a);
    let b = twists(hex.edges.b);
    let c = twists(hex.edges.c);
    let twisted = det(hex.axes[0], b[0], c[0]) + det(a[0], hex.axes[1], c[1]) + det(a[1], b[1], hex.axes[2]);
    let volume = hex.center.determinant + twisted / 192.0;
    return Noisy(volume, noise_of(hex.scale, volume));
}

// WGSL only, from here on: the faces are spelled out, since an index costs registers, and the rest
// deals with rounding errors.

// The faces at the near and the far end of each axis in turn, with their normals along it.
fn all_faces(edges: Edges) -> array<Quadrilateral, 6> {
    let a = edges.a;
    let b = edges.b;
    let c = edges.c;
    return array(
        quadrilateral(b[0], b[2], c[0], c[2]),
        quadrilateral(b[1], b[3], c[1], c[3]),
        quadrilateral(c[0], c[1], a[0], a[2]),
        quadrilateral(c[2], c[3], a[1], a[3]),
        quadrilateral(a[0], a[1], b[0], b[1]),
        quadrilateral(a[2], a[3], b[2], b[3]),
    );
}

// The magnitude of a frame's determinant, kept far enough from 0 to divide by.
fn frame_size(frame: Frame) -> Real {
    return max(abs(frame.determinant), 1e-20);
}

// The greatest noise of an axis, in which edges may cancel.
fn axis_noise(hex: Hex) -> Real {
    let squares = squares3(hex.axes[0], hex.axes[1], hex.axes[2]);
    let over_longest = over3(squares, hex.longest * hex.longest);
    return noise_of_sine(least3(over_longest) / 16.0);
}
