// The hexahedron.

struct Hex {
    edges: Edges,
    corners: Frames,
    // The greatest of any corner.
    noise: Real,
    // The sum of the edges along each axis, and the longest of them.
    axes: Vecs3,
    longest: Three,
    // What the error of a triple product with one edge along each axis is proportional to.
    scale: Real,
    // The determinant at the centre.
    center: Noisy,
}

fn axis_of(e: Vecs4) -> Vec {
    return (e[0] + e[1]) + (e[2] + e[3]);
}

// How the edges along an axis change along the lower and the higher of the other axes.
fn twists(e: Vecs4) -> Vecs2 {
    return Vecs2((e[1] - e[0]) + (e[3] - e[2]), (e[2] - e[0]) + (e[3] - e[1]));
}

fn load_edges() -> Edges {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u), node(5u), node(6u), node(7u));
    let a = Vecs4(difference(n[0], n[1]), difference(n[3], n[2]), difference(n[4], n[5]), difference(n[7], n[6]));
    let b = Vecs4(difference(n[0], n[3]), difference(n[1], n[2]), difference(n[4], n[7]), difference(n[5], n[6]));
    let c = Vecs4(difference(n[0], n[4]), difference(n[1], n[5]), difference(n[3], n[7]), difference(n[2], n[6]));
    let factor = choose_unit(max(max(reach4(a), reach4(b)), reach4(c)));
    return Edges(scaled4(a, factor), scaled4(b, factor), scaled4(c, factor));
}

fn measure() {
    let e = load_edges();
    let measured = corners_of(e);
    let corners = measured.frames;
    let noise = noise_of_sine(corners.flattest);
    let shortest = least4(min(min(squares4(e.a), squares4(e.b)), squares4(e.c)));
    put_status(corners.least, noise, shortest);

    let longest_squares = Three(greatest4(squares4(e.a)), greatest4(squares4(e.b)), greatest4(squares4(e.c)));
    let longest = sqrt(longest_squares);
    let scale = product3(longest);
    let axes = Vecs3(axis_of(e.a), axis_of(e.b), axis_of(e.c));
    let central = frame(axes[0] * 0.25, axes[1] * 0.25, axes[2] * 0.25);
    let center = Noisy(central.least, noise_of(scale, central.least));
    let hex = Hex(e, corners, noise, axes, longest, scale, center);
    let valid = corners.least > 0.0;
    let either_noise = max(noise, center.noise);

    put_bounds(e, corners, scale);
    emit_size(JACOBIAN, min(corners.least, center.value), either_noise);
    emit_size(VOLUME_CENTER, center.value, center.noise);
    emit_or(NODAL_JACOBIAN_RATIO, corners.greatest > 0.0, over(corners.least, max(corners.greatest, 1e-20)), 2.0 * noise, -UNBOUNDED);
    emit_edge_ratio(greatest3(longest_squares), shortest);
    let shear = sqrt(clamp(corners.sine_square, 0.0, 1.0));
    let shape = min(squared(cbrt(corners.mean_ratio * (3.0 * SQRT_3))), 1.0);
    emit(SHEAR, shear, ROUNDING);
    emit_noisy(SHAPE, shape, noise);
    emit(SCALED_JACOBIAN, signed_sqrt(clamp(min(corners.sine_square, central.sine_square), -1.0, 1.0)), 3.0 * axis_noise(hex));
    let oddy = min(max(corners.oddy, central.oddy), 1e20);
    emit_or(ODDY, valid & (center.value > 0.0), oddy * cbrt(oddy), 4.0 * ROUNDING + either_noise * (4.0 / 3.0), UNBOUNDED);
    emit_or(CONDITION, valid, max(corners.worst_condition, 1.0), 2.0 * noise, UNBOUNDED);
    emit_or(MAX_ASPECT_FROBENIUS, valid, max(corners.worst_condition, 1.0), 2.0 * noise, UNBOUNDED);
    emit_or(MED_ASPECT_FROBENIUS, valid, max(corners.conditions * 0.125, 1.0), 2.0 * noise, UNBOUNDED);
    diagonal_metrics(hex, shortest);
    axis_metrics(hex);
    equiangle_skew(measured.surface, faces_of(e));

    let volume = volume_of(hex);
    put_size(volume, shape, shear, ROUNDING + shape * noise);
    dimension(hex, volume, sqrt(measured.surface.gradient_square) / 12.0);
    let inner = least_determinants(inset(e, 0.5 - SQRT_3 / 6.0)).x;
    let distortion = over(signed_like(min(inner, corners.least), volume.value), abs(volume.value));
    emit(DISTORTION, distortion, volume.noise * (1.0 + abs(distortion)));
    papers(hex, volume);
}

// The integral of the trilinear map's Jacobian. Each column comes from edges along its own axis, so
// a thin cell keeps its digits.
fn volume_of(hex: Hex) -> Noisy {
    let a = twists(hex.edges.a);
    let b = twists(hex.edges.b);
    let c = twists(hex.edges.c);
    let twisted = det(hex.axes[0], b[0], c[0]) + det(a[0], hex.axes[1], c[1]) + det(a[1], b[1], hex.axes[2]);
    let volume = hex.center.value + twisted / 192.0;
    return Noisy(volume, noise_of(hex.scale, volume));
}

fn diagonal_metrics(hex: Hex, shortest_square: Real) {
    let e = hex.edges;
    let diagonals = squares4(Vecs4(
        e.a[0] + e.b[1] + e.c[3],
        e.b[0] + e.c[2] - e.a[0],
        e.c[0] - e.a[0] - e.b[1],
        e.a[0] + e.c[1] - e.b[0],
    ));
    let longest = greatest4(diagonals);
    let noise = noise_of(sum3(hex.longest), sqrt(longest));
    emit(DIAGONAL, sqrt(over(least4(diagonals), longest)), noise);
    emit_noisy(STRETCH, sqrt(over(shortest_square, longest)) * SQRT_3, noise);
}

// The greatest noise of an axis, in which edges may cancel.
fn axis_noise(hex: Hex) -> Real {
    return noise_of_sine(least3(over3(squares3(hex.axes[0], hex.axes[1], hex.axes[2]), hex.longest * hex.longest)) / 16.0);
}

fn greatest_twist(e: Vecs4) -> Real {
    let both = twists(e);
    return max(square(both[0]), square(both[1]));
}

fn axis_metrics(hex: Hex) {
    let x = hex.axes;
    let squares = squares3(x[0], x[1], x[2]);
    let noise = axis_noise(hex);
    emit_noisy(MAX_EDGE_RATIO, sqrt(over(greatest3(squares), least3(squares))), noise);
    let dots = Three(dot(x[0], x[1]), dot(x[1], x[2]), dot(x[2], x[0]));
    emit(SKEW, sqrt(min(greatest3(over3(dots * dots, squares * squares.yzx)), 1.0)), noise);
    // Each cross derivative appears with both its axes, and the shorter one decides.
    let greatest = Three(greatest_twist(hex.edges.a), greatest_twist(hex.edges.b), greatest_twist(hex.edges.c));
    let taper = sqrt(greatest3(over3(greatest, squares)));
    emit(TAPER, taper, noise * (1.0 + taper));
}

// Of the three faces at one end of each axis.
fn end_angles(faces: Faces, sharpest: Real, x: Quadrilateral, y: Quadrilateral, z: Quadrilateral) -> Angles {
    return join_angles(
        join_angles(face_angles(x, sharpest, faces.bluntest.x, faces.turn.x), face_angles(y, sharpest, faces.bluntest.y, faces.turn.y)),
        face_angles(z, sharpest, faces.bluntest.z, faces.turn.z),
    );
}

fn equiangle_skew(surface: Surface, f: array<Quadrilateral, 6>) {
    let near = end_angles(surface.near, surface.sharpest, f[0], f[2], f[4]);
    let angles = join_angles(near, end_angles(surface.far, surface.sharpest, f[1], f[3], f[5]));
    emit(EQUIANGLE_SKEW, angle_skew(angles, 90.0), skew_error(angles));
}

// `gradient` is the norm of the volume's gradient over the nodes.
fn dimension(hex: Hex, volume: Noisy, gradient: Real) {
    let noise = volume.noise + noise_of(greatest3(hex.longest * hex.longest.yzx), gradient);
    emit_dimensional(DIMENSION, over(abs(volume.value), gradient * SQRT_2) * unit, noise);
}
