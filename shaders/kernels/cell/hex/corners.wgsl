// One visit to each corner of a hexahedron, which applies every formula of a frame and keeps the totals.
// The driver drops the totals that no metric reads. A new formula of a frame needs a field in
// `CornerTotals`, and a line in `totals_of`, `join_totals` and `NO_TOTALS`.
//
// WGSL only: a loop over the corners for each metric, as in Rust, would keep all their cross products
// in registers.

// The extremes and sums over some frames.
struct CornerTotals {
    // The least and the greatest determinant, and their sum.
    least: Real,
    greatest: Real,
    total: Real,
    // The least `frame_sine_square`, in magnitude and with its sign.
    flattest: Real,
    sine_square: Real,
    // The least `frame_shape`.
    shape: Real,
    // The greatest `frame_oddy`.
    oddy: Real,
    // The greatest `frame_condition`, and their sum.
    worst_condition: Real,
    condition_sum: Real,
    // The sums of the `knupp_terms`.
    inverse_shape_sum: Real,
    inverse_skew_sum: Real,
}

// What is measured in the three faces at the near or the far end of each axis.
struct EndFaces {
    // The `cotangent_square` of each face's bluntest angle.
    bluntest: Three,
    // The least dot product of a corner's normal and the face's, which is negative at a reflex angle.
    turn: Three,
}

// What is measured in the faces at the corners.
struct Surface {
    near: EndFaces,
    far: EndFaces,
    // The `cotangent_square` of the sharpest angle of any face.
    sharpest: Real,
    // The sum of the squares of each `volume_gradient`.
    gradient_square: Real,
}

// All that the corners so far have given.
struct VisitedCorners {
    totals: CornerTotals,
    surface: Surface,
}

// A minimum starts from this, and a maximum from its negative.
const ABOVE_ALL = 1e37;
const NO_TOTALS = CornerTotals(ABOVE_ALL, -ABOVE_ALL, 0.0, ABOVE_ALL, ABOVE_ALL, ABOVE_ALL, 0.0, 0.0, 0.0, 0.0, 0.0);

fn totals_of(frame: Frame) -> CornerTotals {
    let sine_square = frame_sine_square(frame.determinant, product3(frame.squares));
    let condition = frame_condition(frame);
    let knupp = knupp_terms(frame);
    return CornerTotals(
        frame.determinant,
        frame.determinant,
        frame.determinant,
        abs(sine_square),
        sine_square,
        frame_shape(frame),
        frame_oddy(frame),
        condition,
        condition,
        knupp.inverse_shape,
        knupp.inverse_skew,
    );
}

fn join_totals(first: CornerTotals, second: CornerTotals) -> CornerTotals {
    return CornerTotals(
        min(first.least, second.least),
        max(first.greatest, second.greatest),
        first.total + second.total,
        min(first.flattest, second.flattest),
        min(first.sine_square, second.sine_square),
        min(first.shape, second.shape),
        max(first.oddy, second.oddy),
        max(first.worst_condition, second.worst_condition),
        first.condition_sum + second.condition_sum,
        first.inverse_shape_sum + second.inverse_shape_sum,
        first.inverse_skew_sum + second.inverse_skew_sum,
    );
}

fn visit_corners(edges: Edges) -> VisitedCorners {
    let a = edges.a;
    let b = edges.b;
    let c = edges.c;

    // These are the normals of the near and the far face of each axis.
    let faces = all_faces(edges);
    let x = Vecs2(quadrilateral_normal(faces[0]), quadrilateral_normal(faces[1]));
    let y = Vecs2(quadrilateral_normal(faces[2]), quadrilateral_normal(faces[3]));
    let z = Vecs2(quadrilateral_normal(faces[4]), quadrilateral_normal(faces[5]));

    let no_faces = EndFaces(Three(ABOVE_ALL), Three(ABOVE_ALL));
    var visited = VisitedCorners(NO_TOTALS, Surface(no_faces, no_faces, -ABOVE_ALL, 0.0));
    visited = visit_corner(visited, Three(-1.0, -1.0, -1.0), Vecs3(a[0], b[0], c[0]), Vecs3(x[0], y[0], z[0]));
    visited = visit_corner(visited, Three(1.0, -1.0, -1.0), Vecs3(a[0], b[1], c[1]), Vecs3(x[1], y[0], z[0]));
    visited = visit_corner(visited, Three(-1.0, 1.0, -1.0), Vecs3(a[1], b[0], c[2]), Vecs3(x[0], y[1], z[0]));
    visited = visit_corner(visited, Three(1.0, 1.0, -1.0), Vecs3(a[1], b[1], c[3]), Vecs3(x[1], y[1], z[0]));
    visited = visit_corner(visited, Three(-1.0, -1.0, 1.0), Vecs3(a[2], b[2], c[0]), Vecs3(x[0], y[0], z[1]));
    visited = visit_corner(visited, Three(1.0, -1.0, 1.0), Vecs3(a[2], b[3], c[1]), Vecs3(x[1], y[0], z[1]));
    visited = visit_corner(visited, Three(-1.0, 1.0, 1.0), Vecs3(a[3], b[2], c[2]), Vecs3(x[0], y[1], z[1]));
    visited = visit_corner(visited, Three(1.0, 1.0, 1.0), Vecs3(a[3], b[3], c[3]), Vecs3(x[1], y[1], z[1]));
    return visited;
}

// Takes everything from one corner. `side` is −1 or 1 along each axis, and `face_normals` are those
// of the three faces that meet there.
fn visit_corner(so_far: VisitedCorners, side: Three, edges: Vecs3, face_normals: Vecs3) -> VisitedCorners {
    let a = edges[0];
    let b = edges[1];
    let c = edges[2];
    let normals = Vecs3(cross(b, c), cross(c, a), cross(a, b));

    // An edge points towards a corner at its far end, which turns the sign of the cotangent.
    let cotangents = side.yzx * side.zxy * Three(
        cotangent_square(dot(b, c), square(normals[0])),
        cotangent_square(dot(c, a), square(normals[1])),
        cotangent_square(dot(a, b), square(normals[2])),
    );
    let turns = Three(
        dot(normals[0], face_normals[0]),
        dot(normals[1], face_normals[1]),
        dot(normals[2], face_normals[2]),
    );
    let gradient = volume_gradient(normals, face_normals, side);
    let surface = Surface(
        join_faces(so_far.surface.near, side < Three(0.0), cotangents, turns),
        join_faces(so_far.surface.far, side > Three(0.0), cotangents, turns),
        max(so_far.surface.sharpest, greatest3(cotangents)),
        so_far.surface.gradient_square + square(gradient),
    );
    return VisitedCorners(join_totals(so_far.totals, totals_of(frame_of(a, b, c))), surface);
}

// Adds a corner's angles to those of the three faces on which it lies.
fn join_faces(faces: EndFaces, lies_on: vec3<bool>, cotangents: Three, turns: Three) -> EndFaces {
    return EndFaces(
        select(faces.bluntest, min(faces.bluntest, cotangents), lies_on),
        select(faces.turn, min(faces.turn, turns), lies_on),
    );
}

// The extreme angles of the three faces at one end of each axis.
fn end_angles(ends: EndFaces, sharpest: Real, x: Quadrilateral, y: Quadrilateral, z: Quadrilateral) -> Angles {
    let of_x = angles_with_turn(x, sharpest, ends.bluntest.x, ends.turn.x);
    let of_y = angles_with_turn(y, sharpest, ends.bluntest.y, ends.turn.y);
    let of_z = angles_with_turn(z, sharpest, ends.bluntest.z, ends.turn.z);
    return join_angles(join_angles(of_x, of_y), of_z);
}
