// The hexahedron's metrics of Verdict and VTK. V is the volume. B is the matrix of a frame, α its
// determinant, and ℓ the lengths of its columns.

// The metrics that need only the lengths and the determinant of each frame.
fn corner_metrics(hex: Hex) -> ShapeAndShear {
    let corners = hex.corners;
    let center = hex.center;
    emit_size(JACOBIAN, min(corners.least, center.determinant), max(hex.noise, hex.center_noise));
    emit_size(VOLUME_CENTER, center.determinant, hex.center_noise);

    let nodal_ratio = over(corners.least, max(corners.greatest, 1e-20));
    emit_or(NODAL_JACOBIAN_RATIO, corners.greatest > 0.0, nodal_ratio, 2.0 * hex.noise, -UNBOUNDED);
    emit_noisy(EDGE_RATIO, length_ratio(greatest3(hex.longest_squares), hex.shortest_square), ROUNDING);

    // The shear is the least α / Πℓ of the corners, or 0. The scaled Jacobian takes in the centre too.
    let shear = sqrt(clamp(corners.sine_square, 0.0, 1.0));
    emit(SHEAR, shear, ROUNDING);
    let at_center = frame_sine_square(center.determinant, product3(center.squares));
    let sine_square = clamp(min(corners.sine_square, at_center), -1.0, 1.0);
    emit(SCALED_JACOBIAN, signed_sqrt(sine_square), 3.0 * axis_noise(hex));

    // The shape is the least 3 α^⅔ / |B|² of the corners.
    let shape = min(squared(cbrt(corners.shape * (3.0 * SQRT_3))), 1.0);
    emit_noisy(SHAPE, shape, hex.noise);
    return ShapeAndShear(shape, shear, ROUNDING + shape * hex.noise);
}

// The signed square of α / Πℓ.
fn frame_sine_square(determinant: Real, square_product: Real) -> Real {
    return over(signed_square(determinant), square_product);
}

// α / |B|³, which rises with the shape.
fn frame_shape(frame: Frame) -> Real {
    let norm_square = sum3(frame.squares);
    return over(frame.determinant, norm_square * sqrt(norm_square));
}

// The metrics that need the whole matrix of each frame. They are unbounded unless every α is positive.
fn frame_metrics(hex: Hex) {
    let corners = hex.corners;
    let valid = corners.least > 0.0;

    // Oddy's measure is the greatest of the corners and the centre.
    let oddy_power = min(max(corners.oddy, frame_oddy(hex.center)), 1e20);
    let oddy_noise = 4.0 * ROUNDING + max(hex.noise, hex.center_noise) * (4.0 / 3.0);
    emit_or(ODDY, valid & (hex.center.determinant > 0.0), oddy_power * cbrt(oddy_power), oddy_noise, UNBOUNDED);

    let worst = max(corners.worst_condition, 1.0);
    let mean = max(corners.condition_sum * 0.125, 1.0);
    emit_or(CONDITION, valid, worst, 2.0 * hex.noise, UNBOUNDED);
    emit_or(MAX_ASPECT_FROBENIUS, valid, worst, 2.0 * hex.noise, UNBOUNDED);
    emit_or(MED_ASPECT_FROBENIUS, valid, mean, 2.0 * hex.noise, UNBOUNDED);
}

// Oddy's measure (|BᵀB|² − |B|⁴ / 3) / α^(4/3), to the power ¾.
fn frame_oddy(frame: Frame) -> Real {
    // Written as a sum of squares, the numerator does not cancel near a cube.
    let unequal = square(frame.squares - frame.squares.yzx);
    let oblique = square(Three(dot(frame.a, frame.b), dot(frame.b, frame.c), dot(frame.c, frame.a)));
    let numerator = unequal / 3.0 + 2.0 * oblique;
    return sqrt(numerator * sqrt(numerator)) / frame_size(frame);
}

// The condition number |B| |adj B| / 3α.
fn frame_condition(frame: Frame) -> Real {
    let norms = invariants(frame.a, frame.b, frame.c, frame.determinant);
    return sqrt(norms.norm_square * norms.adjugate_square) / (3.0 * frame_size(frame));
}

// The metrics of the four diagonals through the body.
fn diagonal_metrics(hex: Hex) {
    // The diagonals start at nodes 0 to 3.
    let a = hex.edges.a;
    let b = hex.edges.b;
    let c = hex.edges.c;
    let squares = squares4(Vecs4(a[0] + b[1] + c[3], b[0] + c[2] - a[0], c[0] - a[0] - b[1], a[0] + c[1] - b[0]));
    let longest_square = greatest4(squares);
    let noise = noise_of(sum3(hex.longest), sqrt(longest_square));
    emit(DIAGONAL, length_ratio(least4(squares), longest_square), noise);

    // The stretch is √3 times the shortest edge over the longest diagonal.
    emit_noisy(STRETCH, length_ratio(hex.shortest_square, longest_square) * SQRT_3, noise);
}

// The metrics of the three principal axes.
fn axis_metrics(hex: Hex) {
    let axes = hex.axes;
    let squares = squares3(axes[0], axes[1], axes[2]);
    let noise = axis_noise(hex);
    emit_noisy(MAX_EDGE_RATIO, length_ratio(greatest3(squares), least3(squares)), noise);

    // The skew is the greatest cosine between two axes.
    let dots = Three(dot(axes[0], axes[1]), dot(axes[1], axes[2]), dot(axes[2], axes[0]));
    let cosine_squares = over3(dots * dots, squares * squares.yzx);
    emit(SKEW, sqrt(min(greatest3(cosine_squares), 1.0)), noise);

    // The taper is the greatest cross derivative over the shorter of its two axes. Each derivative
    // appears with both, so the shorter one decides.
    let twist_squares = Three(greatest_twist(hex.edges.a), greatest_twist(hex.edges.b), greatest_twist(hex.edges.c));
    let taper = sqrt(greatest3(over3(twist_squares, squares)));
    emit(TAPER, taper, noise * (1.0 + taper));
}

// The square of the longer cross derivative of the edges along an axis.
fn greatest_twist(edges: Vecs4) -> Real {
    let both = twists(edges);
    return max(square(both[0]), square(both[1]));
}

// The equiangle skew is the largest of any face.
fn face_metrics(hex: Hex) {
    let faces = all_faces(hex.edges);
    let near = end_angles(hex.surface.near, hex.surface.sharpest, faces[0], faces[2], faces[4]);
    let far = end_angles(hex.surface.far, hex.surface.sharpest, faces[1], faces[3], faces[5]);
    let angles = join_angles(near, far);
    emit(EQUIANGLE_SKEW, angle_skew(angles, 90.0), skew_error(angles));
}

// The metrics that divide by the volume or its gradient.
fn volume_metrics(hex: Hex, volume: Noisy) {
    // The dimension is |V| / (√2 |∇V|), with the gradient taken over all the nodes.
    let gradient = sqrt(hex.surface.gradient_square) / 12.0;
    let gradient_noise = noise_of(greatest3(hex.longest * hex.longest.yzx), gradient);
    let dimension = over(abs(volume.value), gradient * SQRT_2);
    emit_in_mesh_units(DIMENSION, dimension * unit, volume.noise + gradient_noise);

    // The distortion is the least determinant at a corner or a Gauss point, over V.
    const GAUSS_INSET = 0.5 - SQRT_3 / 6.0;
    let inner = corner_determinants(inner_tangents(hex.edges, GAUSS_INSET));
    let least = min(least4(min(inner.bottom, inner.top)), hex.corners.least);
    let distortion = over(signed_like(least, volume.value), abs(volume.value));
    emit(DISTORTION, distortion, volume.noise * (1.0 + abs(distortion)));
}

// Twelve times the gradient of V at a corner's node. Each face there adds its normal at the corner and
// twice its area vector, both turned outwards: `side` is −1 or 1 along each axis.
fn volume_gradient(corner_normals: Vecs3, face_normals: Vecs3, side: Three) -> Vec {
    let x = (corner_normals[0] + face_normals[0] * 0.5) * side.x;
    let y = (corner_normals[1] + face_normals[1] * 0.5) * side.y;
    let z = (corner_normals[2] + face_normals[2] * 0.5) * side.z;
    return x + y + z;
}
