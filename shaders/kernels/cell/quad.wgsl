// The quadrilateral. A is its area and ℓ the lengths of its edges. At a corner, a and b are the
// lengths of the two edges, and α is their cross product along the quad's own normal.

// A unit normal, and the error of its direction.
struct Direction {
    normal: Vec,
    error: Real,
}

// What the quad's metrics share.
struct Quad {
    face: Quadrilateral,
    area: Noisy,
    own: Direction,
    // The mesh's normal, or the quad's own if the mesh has none.
    reference: Direction,
    // α at each corner.
    determinants: Four,
    // ab at each corner.
    scales: Four,
}

fn measure() {
    let quad = load_quad();
    let oriented = dots4(quad.face.normals, quad.reference.normal);
    let oriented_noise = noise_along(quad.face.normals, quad.scales, quad.reference);
    put_status(least4(oriented), oriented_noise, least4(quad.face.squares));
    // The determinant is bilinear, so its extremes lie at the corners.
    put_validity(Bounds(Noisy(least4(oriented), oriented_noise), Noisy(greatest4(oriented), oriented_noise)));

    let shape_and_shear = corner_metrics(quad);
    edge_metrics(quad);
    angle_metrics(quadrilateral_angles(quad.face), 90.0);
    axis_metrics(quad.face);
    corner_area_metrics(quad.face);
    put_size(quad.area, shape_and_shear);

    tau_metrics(quad);
    knupp_metrics(quad, oriented_noise);
    tmop_metrics(quad);
}

fn load_quad() -> Quad {
    let n = array(node(0u), node(1u), node(2u), node(3u));
    let in_mesh = Vecs4(difference(n[0], n[1]), difference(n[3], n[2]), difference(n[0], n[3]), difference(n[1], n[2]));
    let edges = scaled4(in_mesh, choose_unit(reach4(in_mesh)));
    let face = quadrilateral(edges[0], edges[1], edges[2], edges[3]);
    let normal = quadrilateral_normal(face);
    let area = Noisy(norm(normal) * 0.25, normal_noise(face));

    // The normal of a quad in a plane of constant z is exact once its sign is certain.
    let is_level = abs(edges[0].z) + abs(edges[2].z) + abs(edges[3].z) == 0.0;
    let is_exact = is_level & (area.noise < SIGN_NOISE) & has_mesh_normal();
    let own = Direction(normal * over(0.25, area.value), select(area.noise, 0.0, is_exact));
    let reference = Direction(
        select(own.normal, mesh_normal(), has_mesh_normal()),
        select(own.error, 0.0, has_mesh_normal()),
    );

    let determinants = dots4(face.normals, own.normal);
    return Quad(face, area, own, reference, determinants, sqrt(corner_products(face)));
}

// The metrics of the worst corner.
fn corner_metrics(quad: Quad) -> ShapeAndShear {
    let noise = noise_along(quad.face.normals, quad.scales, quad.own);
    let sine_error = ROUNDING + quad.own.error;
    let worst = least4(quad.determinants);
    emit_size(JACOBIAN, worst, noise);

    // The distortion is min α / A.
    let distortion = over(worst, quad.area.value);
    emit_noisy(DISTORTION, min(distortion, 1.0), noise + quad.area.noise);

    // The shape is min 2α / (a² + b²), and the condition is its inverse.
    let shape = quadrilateral_shape(quad.face, quad.determinants);
    emit(SHAPE, shape, sine_error);
    let conditions = over4(corner_sums(quad.face), quad.determinants * 2.0);
    emit_or(CONDITION, worst > 0.0, max(greatest4(conditions), 1.0), noise, UNBOUNDED);

    // The scaled Jacobian is the least sine α / ab, and the shear is its positive part.
    let sines = over4(quad.determinants, quad.scales);
    let scaled_jacobian = clamp(least4(sines), -1.0, 1.0);
    let shear = max(scaled_jacobian, 0.0);
    emit(SCALED_JACOBIAN, scaled_jacobian, sine_error);
    emit(SHEAR, shear, sine_error);
    return ShapeAndShear(shape, shear, sine_error);
}

// The metrics of the extreme edges.
fn edge_metrics(quad: Quad) {
    let squares = quad.face.squares;
    emit_noisy(EDGE_RATIO, length_ratio(greatest4(squares), least4(squares)), ROUNDING);
    emit_noisy(STRETCH, quadrilateral_stretch(quad.face), diagonal_noise(quad.face));

    // The aspect ratio is ℓmax Σℓ / 4A.
    let lengths = sqrt(squares);
    let aspect_ratio = over(greatest4(lengths) * sum4(lengths), quad.area.value * 4.0);
    emit_noisy(ASPECT_RATIO, max(aspect_ratio, 1.0), quad.area.noise);
}

// The metrics of the two principal axes.
fn axis_metrics(face: Quadrilateral) {
    let axes = quadrilateral_axes(face);
    let first = square(axes[0]);
    let second = square(axes[1]);

    // The two edges of an axis may cancel.
    let first_kept = over(first, face.squares.x + face.squares.y);
    let second_kept = over(second, face.squares.z + face.squares.w);
    let noise = noise_of_sine(min(first_kept, second_kept) * 0.5);

    emit_noisy(MAX_EDGE_RATIO, length_ratio(max(first, second), min(first, second)), noise);

    // The skew is the cosine between the axes.
    let cosine = over(abs(dot(axes[0], axes[1])), sqrt(first * second));
    emit(SKEW, min(cosine, 1.0), noise);

    // The taper is the cross derivative over the shorter axis. Either pair of edges gives that
    // derivative, and the shorter pair loses fewer digits.
    let twist = select(face.across[1] - face.across[0], face.along[1] - face.along[0], first < second);
    let taper = length_ratio(square(twist), min(first, second));
    emit(TAPER, taper, noise * (1.0 + taper));
}

// The metrics that use the unsigned area N = |a × b| at each corner.
fn corner_area_metrics(face: Quadrilateral) {
    let area_squares = squares4(face.normals);
    let areas = sqrt(area_squares);
    let sine_squares = over4(area_squares, corner_products(face));
    let noise = noise_of_sine(least4(sine_squares));

    // A corner's Frobenius aspect is F = (a² + b²) / 2N, and Oddy's measure is 2 (F² − 1).
    let aspects = max(over4(corner_sums(face), areas * 2.0), Four(1.0));
    let worst = min(greatest4(aspects), 1e18);
    emit_noisy(MAX_ASPECT_FROBENIUS, worst, noise);
    emit_noisy(MED_ASPECT_FROBENIUS, sum4(aspects) * 0.25, noise);
    emit(ODDY, (worst * worst - 1.0) * 2.0, worst * worst * 4.0 * noise);

    // The radius ratio is h √(Σℓ²) / (2√2 min N), where h is the longest edge or diagonal.
    let longest_square = max(greatest4(face.squares), diagonal_square(face));
    let edge_term = sqrt(longest_square * sum4(face.squares));
    emit_noisy(RADIUS_RATIO, over(edge_term, least4(areas) * (2.0 * SQRT_2)), noise);

    // The warpage is the cube of the least cosine between the normals of opposite corners.
    let first_cosine = over(dot(face.normals[0], face.normals[3]), areas.x * areas.w);
    let second_cosine = over(dot(face.normals[1], face.normals[2]), areas.y * areas.z);
    let cosine = clamp(min(first_cosine, second_cosine), -1.0, 1.0);
    // Between parallel normals an error of direction counts only in second order.
    let sine = sqrt(max(1.0 - cosine * cosine, 0.0));
    let warpage_error = 4.0 * ROUNDING + noise * (3.0 * sine + 6.0 * noise);
    emit(WARPAGE, cosine * cosine * cosine, warpage_error);
}

// TAU's quality, from the areas t of the four triangles between an edge and the centre.
fn tau_metrics(quad: Quad) {
    let crosses = quadrilateral_parts(quad.face);
    let parts = oriented_lengths(crosses, quad.reference.normal) * 0.125;
    let valid = least4(parts) > 0.0;

    // Each part is the product of an edge and the sum of the two edges that meet it.
    let lengths = sqrt(quad.face.squares);
    let noise = noise_along(crosses, lengths * (lengths.zzxx + lengths.wwyy), quad.reference);

    // As printed it is G / D, where G = 4 (Πt)^¼ and D is a quarter of the product of the axes' lengths.
    let axes = quadrilateral_axes(quad.face);
    let geometric_mean = sqrt(product4(sqrt(abs(parts))));
    let printed = over(geometric_mean * 16.0, sqrt(square(axes[0]) * square(axes[1])));
    emit_or(TAU_PRINTED, valid, printed, 2.0 * noise, 0.0);

    // The factor A / Σt keeps a warped quad below 1.
    let tau = over(printed * norm(quadrilateral_normal(quad.face)), sum4(parts) * 4.0);
    emit_or(TAU, valid, min(tau, 1.0), 4.0 * noise, 0.0);
}

// Knupp's shape and skew are the harmonic means of 2N / (a² + b²) and N / ab, with N signed.
fn knupp_metrics(quad: Quad, noise: Real) {
    let corner_areas = oriented_lengths(quad.face.normals, quad.reference.normal);
    let valid = least4(corner_areas) > 0.0;
    let size = Noisy(sum4(corner_areas) * 0.25, noise_of(sum4(quad.scales), sum4(corner_areas)));

    // An invalid quad divides by something harmless, and then gets 0.
    let divisors = select(quad.scales, corner_areas, valid);
    let shape = over(8.0, sum4(over4(corner_sums(quad.face), divisors)));
    let skew = over(4.0, sum4(over4(quad.scales, divisors)));
    put_knupp(size, select(0.0, shape, valid), select(0.0, skew, valid), noise);
}

// The columns of T are the two tangents at each corner or Gauss point.
fn tmop_metrics(quad: Quad) {
    // Inside the quad, a tangent is a weighted mean of two opposite edges.
    let face = quad.face;
    let far = params.sample_inset;
    let near = 1.0 - far;
    let tangents = quadrilateral(
        face.along[0] * near + face.along[1] * far,
        face.along[1] * near + face.along[0] * far,
        face.across[0] * near + face.across[1] * far,
        face.across[1] * near + face.across[0] * far,
    );
    let norm_squares = corner_sums(tangents);
    let determinants = oriented_lengths(tangents.normals, quad.reference.normal);
    put_sample(0u, Invariants(norm_squares.x, 0.0, determinants.x));
    put_sample(1u, Invariants(norm_squares.y, 0.0, determinants.y));
    put_sample(2u, Invariants(norm_squares.z, 0.0, determinants.z));
    put_sample(3u, Invariants(norm_squares.w, 0.0, determinants.w));

    let lengths = sqrt(face.squares) * near + sqrt(face.squares.yxwz) * far;
    let noise = noise_along(tangents.normals, lengths.xxyy * lengths.zwzw, quad.reference);
    put_tmop(4u, 1.0, least4(determinants), noise);
}

// The length of a cross product, signed along a normal.
fn oriented_length(cross_product: Vec, normal: Vec) -> Real {
    return signed_like(norm(cross_product), dot(cross_product, normal));
}

fn oriented_lengths(crosses: Vecs4, normal: Vec) -> Four {
    return Four(
        oriented_length(crosses[0], normal),
        oriented_length(crosses[1], normal),
        oriented_length(crosses[2], normal),
        oriented_length(crosses[3], normal),
    );
}

// WGSL only, from here on: this estimates a rounding error.

// The greatest noise of some cross products along a direction, given the products of their factors' lengths.
fn noise_along(crosses: Vecs4, scales: Four, direction: Direction) -> Real {
    let lengths = sqrt(squares4(crosses));
    let errors = scales + lengths * (direction.error / ROUNDING);
    let components = abs(dots4(crosses, direction.normal));
    return noise_of(1.0, least4(over4(components, errors)));
}
