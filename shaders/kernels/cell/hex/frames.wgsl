// A hexahedron's edges, and what is measured in the frames that they make.

// The four edges along each axis, by the lower and then the higher of the other axes. Corner k is
// at the far end of axis i if bit i of k is set.
struct Edges {
    a: Vecs4,
    b: Vecs4,
    c: Vecs4,
}

// The extremes and sums over some frames. The driver drops the fields that no metric reads.
struct Frames {
    least: Real,
    greatest: Real,
    total: Real,
    // The square of the determinant over the lengths: the least, and the least with its sign.
    flattest: Real,
    sine_square: Real,
    // The least mean ratio, to the power 3/2.
    mean_ratio: Real,
    // The greatest of Oddy's measure, to the power 3/4.
    oddy: Real,
    worst_condition: Real,
    conditions: Real,
    // The sums of the inverses of Knupp's shape and skew.
    shapes: Real,
    skews: Real,
}

fn frame(a: Vec, b: Vec, c: Vec) -> Frames {
    let determinant = det(a, b, c);
    let size = max(abs(determinant), 1e-20);
    let squares = squares3(a, b, c);
    let total = sum3(squares);
    let sine_square = over(signed_square(determinant), product3(squares));
    let oddy = square(squares - squares.yzx) / 3.0 + 2.0 * square(Three(dot(a, b), dot(b, c), dot(c, a)));
    let condition = sqrt(total * invariants(a, b, c, determinant).y) / (3.0 * size);
    let area = squared(cbrt(size));
    return Frames(
        determinant,
        determinant,
        determinant,
        abs(sine_square),
        sine_square,
        over(determinant, total * sqrt(total)),
        sqrt(oddy * sqrt(oddy)) / size,
        condition,
        condition,
        total / area,
        cbrt(product3(squares)) / area,
    );
}

fn join_frames(p: Frames, q: Frames) -> Frames {
    return Frames(
        min(p.least, q.least),
        max(p.greatest, q.greatest),
        p.total + q.total,
        min(p.flattest, q.flattest),
        min(p.sine_square, q.sine_square),
        min(p.mean_ratio, q.mean_ratio),
        max(p.oddy, q.oddy),
        max(p.worst_condition, q.worst_condition),
        p.conditions + q.conditions,
        p.shapes + q.shapes,
        p.skews + q.skews,
    );
}

// Of the three faces at the near or the far end of each axis.
struct Faces {
    // The signed square of the cotangent of each face's bluntest angle.
    bluntest: Three,
    // The least product of a corner's normal and the face's, which is negative at a reflex angle.
    turn: Three,
}

// What is measured in the faces at the corners.
struct Surface {
    near: Faces,
    far: Faces,
    sharpest: Real,
    // Of twelve times the volume's gradient over the nodes.
    gradient_square: Real,
}

struct Corners {
    frames: Frames,
    surface: Surface,
}

fn join_faces(faces: Faces, on_them: vec3<bool>, cotangents: Three, turns: Three) -> Faces {
    return Faces(
        select(faces.bluntest, min(faces.bluntest, cotangents), on_them),
        select(faces.turn, min(faces.turn, turns), on_them),
    );
}

// Takes everything from one corner before the next, so that its cross products need not be kept in
// registers. `x`, `y` and `z` are the normals of its faces, and `side` is −1 or 1 along each axis.
fn add_corner(so_far: Corners, side: Three, a: Vec, b: Vec, c: Vec, x: Vec, y: Vec, z: Vec) -> Corners {
    let normals = Vecs3(cross(b, c), cross(c, a), cross(a, b));
    let cotangents = side.yzx * side.zxy * Three(
        cotangent_square(dot(b, c), square(normals[0])),
        cotangent_square(dot(c, a), square(normals[1])),
        cotangent_square(dot(a, b), square(normals[2])),
    );
    let turns = Three(dot(normals[0], x), dot(normals[1], y), dot(normals[2], z));
    let gradient = (normals[0] + x * 0.5) * side.x + (normals[1] + y * 0.5) * side.y + (normals[2] + z * 0.5) * side.z;
    let surface = Surface(
        join_faces(so_far.surface.near, side < Three(0.0), cotangents, turns),
        join_faces(so_far.surface.far, side > Three(0.0), cotangents, turns),
        max(so_far.surface.sharpest, greatest3(cotangents)),
        so_far.surface.gradient_square + square(gradient),
    );
    return Corners(join_frames(so_far.frames, frame(a, b, c)), surface);
}

fn corners_of(e: Edges) -> Corners {
    const MOST = 1e37;
    let no_faces = Faces(Three(MOST), Three(MOST));
    let no_frames = Frames(MOST, -MOST, 0.0, MOST, MOST, MOST, 0.0, 0.0, 0.0, 0.0, 0.0);
    let f = faces_of(e);
    var corners = Corners(no_frames, Surface(no_faces, no_faces, -MOST, 0.0));
    corners = add_corner(corners, Three(-1.0, -1.0, -1.0), e.a[0], e.b[0], e.c[0], f[0].normal, f[2].normal, f[4].normal);
    corners = add_corner(corners, Three(1.0, -1.0, -1.0), e.a[0], e.b[1], e.c[1], f[1].normal, f[2].normal, f[4].normal);
    corners = add_corner(corners, Three(-1.0, 1.0, -1.0), e.a[1], e.b[0], e.c[2], f[0].normal, f[3].normal, f[4].normal);
    corners = add_corner(corners, Three(1.0, 1.0, -1.0), e.a[1], e.b[1], e.c[3], f[1].normal, f[3].normal, f[4].normal);
    corners = add_corner(corners, Three(-1.0, -1.0, 1.0), e.a[2], e.b[2], e.c[0], f[0].normal, f[2].normal, f[5].normal);
    corners = add_corner(corners, Three(1.0, -1.0, 1.0), e.a[2], e.b[3], e.c[1], f[1].normal, f[2].normal, f[5].normal);
    corners = add_corner(corners, Three(-1.0, 1.0, 1.0), e.a[3], e.b[2], e.c[2], f[0].normal, f[3].normal, f[5].normal);
    corners = add_corner(corners, Three(1.0, 1.0, 1.0), e.a[3], e.b[3], e.c[3], f[1].normal, f[3].normal, f[5].normal);
    return corners;
}

// The determinants at the corners of the bottom or the top.
fn layer_determinants(a0: Vec, a1: Vec, b0: Vec, b1: Vec, c: Vecs4) -> Four {
    return Four(det(a0, b0, c[0]), det(a0, b1, c[1]), det(a1, b0, c[2]), det(a1, b1, c[3]));
}

// The least determinant of the eight frames, and the least in magnitude.
fn least_determinants(e: Edges) -> Two {
    let bottom = layer_determinants(e.a[0], e.a[1], e.b[0], e.b[1], e.c);
    let top = layer_determinants(e.a[2], e.a[3], e.b[2], e.b[3], e.c);
    return Two(least4(min(bottom, top)), least4(min(abs(bottom), abs(top))));
}

fn inset_along(e: Vecs4, far: Real) -> Vecs4 {
    let near = 1.0 - far;
    let p = Vecs4(e[0] * near + e[1] * far, e[1] * near + e[0] * far, e[2] * near + e[3] * far, e[3] * near + e[2] * far);
    return Vecs4(p[0] * near + p[2] * far, p[1] * near + p[3] * far, p[2] * near + p[0] * far, p[3] * near + p[1] * far);
}

// The tangents at the points that lie `far` inside each corner, arranged as the edges are.
fn inset(e: Edges, far: Real) -> Edges {
    return Edges(inset_along(e.a, far), inset_along(e.b, far), inset_along(e.c, far));
}

// The faces at both ends of each axis, with their normals along it.
fn faces_of(e: Edges) -> array<Quadrilateral, 6> {
    return array(
        quadrilateral(e.b[0], e.b[2], e.c[0], e.c[2]),
        quadrilateral(e.b[1], e.b[3], e.c[1], e.c[3]),
        quadrilateral(e.c[0], e.c[1], e.a[0], e.a[2]),
        quadrilateral(e.c[2], e.c[3], e.a[1], e.a[3]),
        quadrilateral(e.a[0], e.a[1], e.b[0], e.b[1]),
        quadrilateral(e.a[2], e.a[3], e.b[2], e.b[3]),
    );
}
