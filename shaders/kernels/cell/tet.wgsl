// The tetrahedron.

// The dihedral angle of the regular tet.
const DIHEDRAL = 70.52877936550931;
// 108^¼ / 4
const DELTA = 0.8059274488676564;

struct Corner {
    u: Vec,
    v: Vec,
    w: Vec,
}

struct Tet {
    // From node 0 to nodes 1, 2 and 3, and the edges opposite those: 2 to 3, 1 to 3 and 1 to 2.
    near: Corner,
    far: Corner,
    near_squares: Three,
    far_squares: Three,
    // The edges at the node where they are shortest, which keeps the digits of a thin tet.
    corner: Corner,
    longest_square: Real,
    jacobian: Real,
    noise: Real,
}

fn pick(condition: bool, yes: Corner, no: Corner) -> Corner {
    return Corner(select(no.u, yes.u, condition), select(no.v, yes.v, condition), select(no.w, yes.w, condition));
}

fn measure() {
    let n = array(node(0u), node(1u), node(2u), node(3u));
    let first = Vecs3(difference(n[0], n[1]), difference(n[0], n[2]), difference(n[0], n[3]));
    let factor = choose_unit(2.0 * reach3(first[0], first[1], first[2]));
    let near = Corner(first[0] * factor, first[1] * factor, first[2] * factor);
    let far = Corner(difference(n[2], n[3]) * factor, difference(n[1], n[3]) * factor, difference(n[1], n[2]) * factor);
    let a = squares3(near.u, near.v, near.w);
    let b = squares3(far.u, far.v, far.w);
    let products = Four(product3(a), a * b.yzx * b.zxy);
    let lower = pick(products.y < products.x, Corner(far.w, -near.u, far.v), near);
    let upper = pick(products.w < products.z, Corner(-near.w, -far.u, -far.v), Corner(-near.v, -far.w, far.u));
    let corner = pick(min(products.z, products.w) < min(products.x, products.y), upper, lower);
    let jacobian = det(corner.u, corner.v, corner.w);
    let noise = noise_of(sqrt(least4(products)), jacobian);
    let tet = Tet(near, far, a, b, corner, greatest3(max(a, b)), jacobian, noise);
    put_status(jacobian, noise, least3(min(a, b)));
    put_validity(Noisy(jacobian, noise), Noisy(jacobian, noise));

    emit_size(JACOBIAN, jacobian, noise);
    emit(DISTORTION, 1.0, 0.0);
    emit_edge_ratio(tet.longest_square, least3(min(a, b)));
    emit_noisy(SCALED_JACOBIAN, clamp(over(jacobian * SQRT_2, sqrt(greatest4(products))), -1.0, 1.0), noise);
    edge_sum_metrics(tet);
    face_metrics(tet);
}

// The metrics that compare the volume with the sum of the squared edges.
fn edge_sum_metrics(tet: Tet) {
    let mean_square = sum3(tet.near_squares + tet.far_squares) / 6.0;
    let mean_ratio = clamp(over(tet.jacobian * SQRT_2, mean_square * sqrt(mean_square)), -1.0, 1.0);
    let unsigned_shape = min(squared(cbrt(abs(mean_ratio))), 1.0);
    let shape = select(0.0, unsigned_shape, mean_ratio > 0.0);
    let volume = Noisy(tet.jacobian / 6.0, tet.noise);
    emit_noisy(MEAN_RATIO, mean_ratio, tet.noise);
    emit_noisy(ASPECT_GAMMA, over(1.0, abs(mean_ratio)), tet.noise);
    emit_noisy(ASPECT_FROBENIUS, over(1.0, unsigned_shape), tet.noise);
    emit_noisy(SHAPE, shape, tet.noise);
    emit_noisy(TAU, shape, tet.noise);
    emit_noisy(TAU_PRINTED, max(mean_ratio, 0.0), tet.noise);
    put_size(volume, shape, 0.0, shape * tet.noise);
    put_knupp(volume, shape, 0.0, tet.noise);
}

// The greatest of four for a valid tet and the least for an inverted one, as a signed quotient needs.
fn worst_divisor(tet: Tet, divisors: Four) -> Real {
    return select(greatest4(divisors), least4(divisors), tet.jacobian < 0.0);
}

fn face_metrics(tet: Tet) {
    let near = tet.near;
    let far = tet.far;
    let jacobian = tet.jacobian;
    // Face k is opposite node k, and its normal points outwards.
    let faces = array(
        triangle(far.w, far.u, -far.v),
        triangle(near.w, -far.u, -near.v),
        triangle(near.u, far.v, -near.w),
        triangle(near.v, -far.w, -near.u),
    );
    let area_squares = squares4(Vecs4(faces[0].normal, faces[1].normal, faces[2].normal, faces[3].normal));
    let areas = sqrt(area_squares);
    let face_lengths = Four(faces[0].lengths, faces[1].lengths, faces[2].lengths, faces[3].lengths);
    let face_noise = noise_of_sine(least4(over4(area_squares, face_lengths)));
    let surface_noise = noise_of_sine(over(sum4(area_squares), sum4(face_lengths)));
    let noise = tet.noise + surface_noise;
    let squares = sum3(tet.near_squares + tet.far_squares);

    emit_dimensional(INRADIUS, over(jacobian, sum4(areas)) * unit, noise);
    let aspect = over(sqrt(tet.longest_square) * sum4(areas), abs(jacobian) * (2.0 * SQRT_2 * SQRT_3));
    emit_noisy(ASPECT_RATIO, max(aspect, 1.0), noise);
    emit_or(CONDITION, jacobian > 0.0, max(over(sqrt(squares * sum4(area_squares)), jacobian * 6.0), 1.0), noise, UNBOUNDED);
    emit_noisy(ASPECT_DELTA, over(abs(jacobian) * DELTA, greatest4(areas) * sqrt(greatest4(areas) * 0.5)), noise + surface_noise);
    let longest = Four(greatest3(faces[0].squares), greatest3(faces[1].squares), greatest3(faces[2].squares), greatest3(faces[3].squares));
    emit_noisy(COLLAPSE_RATIO, over(jacobian, sqrt(worst_divisor(tet, area_squares * longest))), tet.noise + face_noise);

    let to_faces = squares4(Vecs4(near.u + near.v + near.w, far.w + far.v - near.u, far.u - near.v - far.w, near.w + far.v + far.u));
    let cosine = over(jacobian * 3.0, sqrt(worst_divisor(tet, area_squares * to_faces)));
    let cosine_noise = tet.noise + face_noise + noise_of_sine(over(least4(to_faces), tet.longest_square));
    emit(SQUISH_INDEX, clamp(1.0 - cosine, 0.0, 2.0), abs(cosine) * cosine_noise);

    radius_metrics(tet, areas, surface_noise, face_noise);
    angle_metrics(tet, faces, tet.noise + 2.0 * face_noise);
    put_sample(0u, Three(squares * 0.5, sum4(area_squares), jacobian * SQRT_2));
    put_tmop(1u, SQRT_2 / 12.0, jacobian, max(tet.noise, surface_noise));
}

// The metrics that use the circumradius; `areas` are doubled.
fn radius_metrics(tet: Tet, areas: Four, surface_noise: Real, face_noise: Real) {
    let c = tet.corner;
    let squares = squares3(c.u, c.v, c.w);
    let size = abs(tet.jacobian);
    let to_center = cross(c.v, c.w) * squares.x + cross(c.w, c.u) * squares.y + cross(c.u, c.v) * squares.z;
    // The circumradius is at least half the longest edge.
    let reach = max(norm(to_center), size * sqrt(tet.longest_square));
    let curvature = over(size * 2.0, reach);
    let curvature_noise = tet.noise + noise_of(sqrt(product3(squares) * sum3(squares)), reach);

    let radius_ratio = max(over(sum4(areas), size * curvature * 3.0), 1.0);
    let noise = tet.noise + curvature_noise + surface_noise;
    emit_noisy(RADIUS_RATIO, radius_ratio, noise);
    emit_or(ASPECT_BETA, tet.jacobian > 0.0, radius_ratio, noise, UNBOUNDED);
    let filled = size * curvature * curvature * curvature * (9.0 / (16.0 * SQRT_3));
    emit(EQUIVOLUME_SKEW, max(1.0 - filled, 0.0), filled * (tet.noise + 3.0 * curvature_noise));

    // The eight tets round the centroid share three inner faces, and have a quarter of a face outside.
    let inner = sum3(sqrt(squares3(cross(tet.near.u, tet.far.u), cross(tet.near.v, tet.far.v), cross(tet.near.w, tet.far.w))));
    let sub_surface = inner + 2.0 * worst_divisor(tet, areas);
    let radius = min(over(tet.jacobian, sum4(areas)), over(tet.jacobian * (0.5 + 0.5 * SQRT_3), sub_surface));
    let sub_noise = noise_of(sum3(sqrt(tet.near_squares * tet.far_squares)), sub_surface) + face_noise;
    emit_noisy(NORMALIZED_INRADIUS, min(radius * curvature * 3.0, 1.0), noise + sub_noise);
}

fn dihedral(tet: Tet, first: Triangle, second: Triangle, edge_square: Real) -> Real {
    return cotangent_square(-dot(first.normal, second.normal), squared(tet.jacobian) * edge_square);
}

// The error of a dihedral angle is `noise` times its sine.
fn angle_metrics(tet: Tet, f: array<Triangle, 4>, noise: Real) {
    let a = tet.near_squares;
    let b = tet.far_squares;
    let dihedrals = join_angles(
        angles_of(Three(dihedral(tet, f[2], f[3], a.x), dihedral(tet, f[1], f[3], a.y), dihedral(tet, f[1], f[2], a.z))),
        angles_of(Three(dihedral(tet, f[0], f[1], b.x), dihedral(tet, f[0], f[2], b.y), dihedral(tet, f[0], f[3], b.z))),
    );
    emit_noisy(MIN_ANGLE, smallest_angle(dihedrals), noise);
    let planar = join_angles(
        join_angles(triangle_angles(f[0]), triangle_angles(f[1])),
        join_angles(triangle_angles(f[2]), triangle_angles(f[3])),
    );
    let skew = max(angle_skew(dihedrals, DIHEDRAL), angle_skew(planar, 60.0));
    emit(EQUIANGLE_SKEW, skew, 2.0 * ROUNDING + noise * (1.0 - skew + noise));
}
