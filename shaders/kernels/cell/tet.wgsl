// The tetrahedron. J is its Jacobian, six times its volume V, and ℓ are the lengths of its edges.
// A are the areas of its faces, S is their sum, r = 3V / S is the inradius and R the circumradius.

// The dihedral angle of the regular tet.
const DIHEDRAL = 70.52877936550931;
// This is 108^¼ / 4, which makes `aspect_delta` 1 on the regular tet.
const DELTA = 0.8059274488676564;

// What the tet's metrics share.
struct Tet {
    // Edge eij runs from node i to node j.
    e01: Vec,
    e02: Vec,
    e03: Vec,
    e12: Vec,
    e13: Vec,
    e23: Vec,
    // The squares of e01, e02 and e03, and of the edges opposite those: e23, e13 and e12.
    near_squares: Three,
    far_squares: Three,
    longest_square: Real,
    shortest_square: Real,
    // The product of the three squared edges at each node.
    products: Four,
    // The edges from the node where they are shortest.
    frame: Vecs3,
    jacobian: Real,
    noise: Real,
}

// The four faces. Face k is opposite node k, and its normal points outwards.
struct TetFaces {
    triangles: array<Triangle, 4>,
    // (2A)² and 2A of each face.
    normal_squares: Four,
    double_areas: Four,
    // The noise of the worst face's area, and of the sum of the areas.
    worst_noise: Real,
    surface_noise: Real,
}

fn measure() {
    let tet = load_tet();
    let jacobian = Noisy(tet.jacobian, tet.noise);
    put_status(tet.jacobian, tet.noise, tet.shortest_square);
    // The determinant is the same everywhere.
    put_validity(Bounds(jacobian, jacobian));

    edge_metrics(tet);
    let shape = edge_sum_metrics(tet);
    put_size(Noisy(tet.jacobian / 6.0, tet.noise), ShapeAndShear(shape, 0.0, shape * tet.noise));
    face_metrics(tet);
}

fn load_tet() -> Tet {
    let n = array(node(0u), node(1u), node(2u), node(3u));
    let in_mesh = Vecs3(difference(n[0], n[1]), difference(n[0], n[2]), difference(n[0], n[3]));
    let factor = choose_unit(2.0 * reach3(in_mesh));
    let e01 = in_mesh[0] * factor;
    let e02 = in_mesh[1] * factor;
    let e03 = in_mesh[2] * factor;
    let e23 = difference(n[2], n[3]) * factor;
    let e13 = difference(n[1], n[3]) * factor;
    let e12 = difference(n[1], n[2]) * factor;

    // Each of nodes 1 to 3 has one near edge, and the two far edges that are not opposite it.
    let near = squares3(e01, e02, e03);
    let far = squares3(e23, e13, e12);
    let products = Four(product3(near), near * far.yzx * far.zxy);

    let frames = array(Vecs3(e01, e02, e03), Vecs3(e12, -e01, e13), Vecs3(-e02, -e12, e23), Vecs3(-e03, -e23, -e13));
    let frame = shortest_frame(products, frames[0], frames[1], frames[2], frames[3]);
    let jacobian = det(frame[0], frame[1], frame[2]);
    let noise = noise_of(sqrt(least4(products)), jacobian);

    let longest = greatest3(max(near, far));
    let shortest = least3(min(near, far));
    return Tet(e01, e02, e03, e12, e13, e23, near, far, longest, shortest, products, frame, jacobian, noise);
}

// Of a frame for each node, the one with the shortest edges, which keeps the digits of a thin tet.
fn shortest_frame(products: Four, at_0: Vecs3, at_1: Vecs3, at_2: Vecs3, at_3: Vecs3) -> Vecs3 {
    let lower = select_frame(products.y < products.x, at_1, at_0);
    let upper = select_frame(products.w < products.z, at_3, at_2);
    let upper_is_shorter = min(products.z, products.w) < min(products.x, products.y);
    return select_frame(upper_is_shorter, upper, lower);
}

fn select_frame(condition: bool, yes: Vecs3, no: Vecs3) -> Vecs3 {
    return Vecs3(select(no[0], yes[0], condition), select(no[1], yes[1], condition), select(no[2], yes[2], condition));
}

// The Jacobian, the metrics of the extreme edges, and the distortion, which a linear map does not have.
fn edge_metrics(tet: Tet) {
    emit_size(JACOBIAN, tet.jacobian, tet.noise);
    emit(DISTORTION, 1.0, 0.0);
    emit_noisy(EDGE_RATIO, length_ratio(tet.longest_square, tet.shortest_square), ROUNDING);

    // The scaled Jacobian is √2 J over the greatest product of the three lengths at a node.
    let scaled_jacobian = over(tet.jacobian * SQRT_2, sqrt(greatest4(tet.products)));
    emit_noisy(SCALED_JACOBIAN, clamp(scaled_jacobian, -1.0, 1.0), tet.noise);
}

// Writes the metrics that compare the volume with the sum of the squared edges, and returns the shape.
fn edge_sum_metrics(tet: Tet) -> Real {
    // Verdict's mean ratio is √2 J over the cube of the root mean square of the edges.
    let mean_square = sum3(tet.near_squares + tet.far_squares) / 6.0;
    let mean_cube = mean_square * sqrt(mean_square);
    let mean_ratio = clamp(over(tet.jacobian * SQRT_2, mean_cube), -1.0, 1.0);
    emit_noisy(MEAN_RATIO, mean_ratio, tet.noise);
    emit_noisy(ASPECT_GAMMA, over(1.0, abs(mean_ratio)), tet.noise);

    // The shape is its power ⅔.
    let unsigned_shape = min(squared(cbrt(abs(mean_ratio))), 1.0);
    let shape = select(0.0, unsigned_shape, mean_ratio > 0.0);
    emit_noisy(ASPECT_FROBENIUS, over(1.0, unsigned_shape), tet.noise);
    emit_noisy(SHAPE, shape, tet.noise);

    tau_and_knupp_metrics(tet, mean_ratio, shape);
    return shape;
}

// TAU's quality and Knupp's shape are Verdict's shape. As printed, the former lacks the power ⅔.
fn tau_and_knupp_metrics(tet: Tet, mean_ratio: Real, shape: Real) {
    emit_noisy(TAU, shape, tet.noise);
    emit_noisy(TAU_PRINTED, max(mean_ratio, 0.0), tet.noise);
    put_knupp(Noisy(tet.jacobian / 6.0, tet.noise), shape, 0.0, tet.noise);
}

// The metrics that need the faces.
fn face_metrics(tet: Tet) {
    let faces = tet_faces(tet);
    area_metrics(tet, faces);
    radius_metrics(tet, faces);
    dihedral_metrics(tet, faces);
    tmop_metrics(tet, faces);
}

fn tet_faces(tet: Tet) -> TetFaces {
    let faces = array(
        triangle(tet.e12, tet.e23, -tet.e13),
        triangle(tet.e03, -tet.e23, -tet.e02),
        triangle(tet.e01, tet.e13, -tet.e03),
        triangle(tet.e02, -tet.e12, -tet.e01),
    );
    let normal_squares = squares4(Vecs4(faces[0].normal, faces[1].normal, faces[2].normal, faces[3].normal));
    let double_areas = sqrt(normal_squares);

    let square_products = Four(
        faces[0].square_product,
        faces[1].square_product,
        faces[2].square_product,
        faces[3].square_product,
    );
    let worst_noise = noise_of_sine(least4(over4(normal_squares, square_products)));
    let surface_noise = noise_of_sine(over(sum4(normal_squares), sum4(square_products)));
    return TetFaces(faces, normal_squares, double_areas, worst_noise, surface_noise);
}

// The metrics that compare the volume with the areas of the faces.
fn area_metrics(tet: Tet, faces: TetFaces) {
    let jacobian = tet.jacobian;
    let double_surface = sum4(faces.double_areas);
    let noise = tet.noise + faces.surface_noise;
    emit_in_mesh_units(INRADIUS, over(jacobian, double_surface) * unit, noise);

    // The aspect ratio is ℓmax / (2√6 |r|).
    let aspect_ratio = over(sqrt(tet.longest_square) * double_surface, abs(jacobian) * (2.0 * SQRT_2 * SQRT_3));
    emit_noisy(ASPECT_RATIO, max(aspect_ratio, 1.0), noise);

    // The condition is √(Σℓ² ΣA²) / 3J.
    let square_sum = sum3(tet.near_squares + tet.far_squares);
    let condition = over(sqrt(square_sum * sum4(faces.normal_squares)), jacobian * 6.0);
    emit_or(CONDITION, jacobian > 0.0, max(condition, 1.0), noise, UNBOUNDED);

    // The height over a face is h = J / 2A. Aspect δ takes the least |h| / √A, which the largest face has.
    let largest = greatest4(faces.double_areas);
    let aspect_delta = over(abs(jacobian) * DELTA, largest * sqrt(largest * 0.5));
    emit_noisy(ASPECT_DELTA, aspect_delta, noise + faces.surface_noise);

    // The collapse ratio is the least height over the longest edge of its face.
    let longest_squares = Four(
        greatest3(faces.triangles[0].squares),
        greatest3(faces.triangles[1].squares),
        greatest3(faces.triangles[2].squares),
        greatest3(faces.triangles[3].squares),
    );
    let base_square = worst_divisor(jacobian, faces.normal_squares * longest_squares);
    emit_noisy(COLLAPSE_RATIO, over(jacobian, sqrt(base_square)), tet.noise + faces.worst_noise);

    // The squish index is 1 less the least cosine between a face's normal and the line from the
    // opposite node to its centre. Three times that line has the dot product 3J with the normal.
    let line_squares = squares4(Vecs4(
        tet.e01 + tet.e02 + tet.e03,
        tet.e12 + tet.e13 - tet.e01,
        tet.e23 - tet.e02 - tet.e12,
        tet.e03 + tet.e13 + tet.e23,
    ));
    let square_product = worst_divisor(jacobian, faces.normal_squares * line_squares);
    let cosine = over(jacobian * 3.0, sqrt(square_product));
    let line_noise = noise_of_sine(over(least4(line_squares), tet.longest_square));
    let cosine_noise = tet.noise + faces.worst_noise + line_noise;
    emit(SQUISH_INDEX, clamp(1.0 - cosine, 0.0, 2.0), abs(cosine) * cosine_noise);
}

// The metrics that use the circumradius.
fn radius_metrics(tet: Tet, faces: TetFaces) {
    let magnitude = abs(tet.jacobian);
    let double_surface = sum4(faces.double_areas);

    // From a node with the edges u, v and w, this is 2J times the vector to the circumcentre.
    let u = tet.frame[0];
    let v = tet.frame[1];
    let w = tet.frame[2];
    let squares = squares3(u, v, w);
    let to_center = cross(v, w) * squares.x + cross(w, u) * squares.y + cross(u, v) * squares.z;

    // The curvature is 1 / R. Rounding decides the centre of a flat tet whose nodes lie on a circle,
    // but R is at least half the longest edge.
    let scaled_radius = max(norm(to_center), magnitude * sqrt(tet.longest_square));
    let curvature = over(magnitude * 2.0, scaled_radius);
    let curvature_noise = tet.noise + noise_of(sqrt(product3(squares) * sum3(squares)), scaled_radius);

    // The radius ratio is R / 3|r|.
    let radius_ratio = max(over(double_surface, magnitude * curvature * 3.0), 1.0);
    let noise = tet.noise + curvature_noise + faces.surface_noise;
    emit_noisy(RADIUS_RATIO, radius_ratio, noise);
    emit_or(ASPECT_BETA, tet.jacobian > 0.0, radius_ratio, noise, UNBOUNDED);

    // The equivolume skew compares |V| with 8√3 R³ / 27, the volume of the regular tet in the same sphere.
    let filled = magnitude * curvature * curvature * curvature * (9.0 / (16.0 * SQRT_3));
    emit(EQUIVOLUME_SKEW, max(1.0 - filled, 0.0), filled * (tet.noise + 3.0 * curvature_noise));

    // The normalised inradius also weighs the eight tets that join the centroid to the middles of the
    // edges. They have the same three inner faces, and a quarter of one face outside.
    let inner_squares = squares3(cross(tet.e01, tet.e23), cross(tet.e02, tet.e13), cross(tet.e03, tet.e12));
    let sub_surface = sum3(sqrt(inner_squares)) + 2.0 * worst_divisor(tet.jacobian, faces.double_areas);
    let inradius = over(tet.jacobian, double_surface);
    let scaled_sub_radius = over(tet.jacobian * (0.5 + 0.5 * SQRT_3), sub_surface);
    let normalized = min(inradius, scaled_sub_radius) * curvature * 3.0;
    let inner_scale = sum3(sqrt(tet.near_squares * tet.far_squares));
    let sub_noise = noise_of(inner_scale, sub_surface) + faces.worst_noise;
    emit_noisy(NORMALIZED_INRADIUS, min(normalized, 1.0), noise + sub_noise);
}

// The metrics of the angles between faces.
fn dihedral_metrics(tet: Tet, faces: TetFaces) {
    // The two faces at an edge are those opposite the nodes of the opposite edge.
    let face = faces.triangles;
    let at_near_edges = angles_of(Three(
        dihedral_cotangent(tet.jacobian, face[2], face[3], tet.near_squares.x),
        dihedral_cotangent(tet.jacobian, face[1], face[3], tet.near_squares.y),
        dihedral_cotangent(tet.jacobian, face[1], face[2], tet.near_squares.z),
    ));
    let at_far_edges = angles_of(Three(
        dihedral_cotangent(tet.jacobian, face[0], face[1], tet.far_squares.x),
        dihedral_cotangent(tet.jacobian, face[0], face[2], tet.far_squares.y),
        dihedral_cotangent(tet.jacobian, face[0], face[3], tet.far_squares.z),
    ));
    let dihedrals = join_angles(at_near_edges, at_far_edges);
    // The error of a dihedral angle is this noise times its sine.
    let noise = tet.noise + 2.0 * faces.worst_noise;
    emit_noisy(MIN_ANGLE, smallest_angle(dihedrals), noise);

    // The equiangle skew also takes in the angles within the faces.
    let first_pair = join_angles(triangle_angles(face[0]), triangle_angles(face[1]));
    let second_pair = join_angles(triangle_angles(face[2]), triangle_angles(face[3]));
    let planar = join_angles(first_pair, second_pair);
    let skew = max(angle_skew(dihedrals, DIHEDRAL), angle_skew(planar, 60.0));
    emit(EQUIANGLE_SKEW, skew, 2.0 * ROUNDING + noise * (1.0 - skew + noise));
}

// The `cotangent_square` between two faces. The cross product of their normals is J times their edge.
fn dihedral_cotangent(jacobian: Real, first: Triangle, second: Triangle, edge_square: Real) -> Real {
    return cotangent_square(-dot(first.normal, second.normal), squared(jacobian) * edge_square);
}

// T is the same everywhere: |T|² = ½ Σℓ², |adj T|² = Σ(2A)² and τ = √2 J.
fn tmop_metrics(tet: Tet, faces: TetFaces) {
    let norm_square = sum3(tet.near_squares + tet.far_squares) * 0.5;
    put_sample(0u, Invariants(norm_square, sum4(faces.normal_squares), tet.jacobian * SQRT_2));
    put_tmop(1u, SQRT_2 / 12.0, tet.jacobian, max(tet.noise, faces.surface_noise));
}

// The divisor that makes a quotient of J least: the greatest in a valid tet, the least in an inverted one.
fn worst_divisor(jacobian: Real, divisors: Four) -> Real {
    return select(greatest4(divisors), least4(divisors), jacobian < 0.0);
}
