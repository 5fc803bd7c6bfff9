// The quadrilateral.

// A unit normal, and the error of its direction.
struct Direction {
    normal: Vec,
    error: Real,
}

// The greatest noise of some cross products along a direction, given their factors' lengths.
fn noise_along(crosses: Vecs4, scales: Four, direction: Direction) -> Real {
    let errors = scales + sqrt(squares4(crosses)) * (direction.error / ROUNDING);
    return noise_of(1.0, least4(over4(abs(dots4(crosses, direction.normal)), errors)));
}

fn measure() {
    let n = array(node(0u), node(1u), node(2u), node(3u));
    let in_mesh = Vecs4(difference(n[0], n[1]), difference(n[3], n[2]), difference(n[0], n[3]), difference(n[1], n[2]));
    let e = scaled4(in_mesh, choose_unit(reach4(in_mesh)));
    let quad = quadrilateral(e[0], e[1], e[2], e[3]);
    let scales = sqrt(corner_products(quad));
    let area = Noisy(norm(quad.normal) * 0.25, normal_noise(quad));
    // The normal of a quad in a plane of constant z is exact once its sign is certain.
    let level = (abs(e[0].z) + abs(e[2].z) + abs(e[3].z) == 0.0) & (area.noise < SIGN_NOISE) & has_mesh_normal();
    let own = Direction(quad.normal * over(0.25, area.value), select(area.noise, 0.0, level));
    let reference = Direction(select(own.normal, mesh_normal(), has_mesh_normal()), select(own.error, 0.0, has_mesh_normal()));
    let oriented = dots4(quad.normals, reference.normal);
    let oriented_noise = noise_along(quad.normals, scales, reference);
    put_status(least4(oriented), oriented_noise, least4(quad.squares));
    put_validity(Noisy(least4(oriented), oriented_noise), Noisy(greatest4(oriented), oriented_noise));

    let determinants = dots4(quad.normals, own.normal);
    let noise = noise_along(quad.normals, scales, own);
    let worst = least4(determinants);
    let lengths = sqrt(quad.squares);
    let sine = clamp(least4(over4(determinants, scales)), -1.0, 1.0);
    let sine_error = ROUNDING + own.error;
    let shape = quadrilateral_shape(quad, determinants);
    emit_size(JACOBIAN, worst, noise);
    emit_noisy(DISTORTION, min(over(worst, area.value), 1.0), noise + area.noise);
    emit_edge_ratio(greatest4(quad.squares), least4(quad.squares));
    emit_noisy(STRETCH, quadrilateral_stretch(quad), diagonal_noise(quad));
    emit(SHAPE, shape, sine_error);
    emit_or(CONDITION, worst > 0.0, max(greatest4(over4(corner_sums(quad), determinants * 2.0)), 1.0), noise, UNBOUNDED);
    emit_noisy(ASPECT_RATIO, max(over(greatest4(lengths) * sum4(lengths), area.value * 4.0), 1.0), area.noise);
    emit(SCALED_JACOBIAN, sine, sine_error);
    emit(SHEAR, max(sine, 0.0), sine_error);
    emit_angles(quadrilateral_angles(quad), 90.0);
    axis_metrics(quad);
    corner_area_metrics(quad);
    put_size(area, shape, max(sine, 0.0), sine_error);
    tau(quad, reference);
    knupp_and_tmop(quad, reference, oriented_noise);
}

fn axis_metrics(quad: Quadrilateral) {
    let first = square(quad.axes[0]);
    let second = square(quad.axes[1]);
    let edges = Two(quad.squares.x + quad.squares.y, quad.squares.z + quad.squares.w);
    let noise = noise_of_sine(min(over(first, edges.x), over(second, edges.y)) * 0.5);
    emit_noisy(MAX_EDGE_RATIO, sqrt(over(max(first, second), min(first, second))), noise);
    emit(SKEW, min(over(abs(dot(quad.axes[0], quad.axes[1])), sqrt(first * second)), 1.0), noise);
    // Either pair of edges gives the cross derivative; the shorter loses fewer digits.
    let twist = select(quad.across[1] - quad.across[0], quad.along[1] - quad.along[0], first < second);
    let taper = sqrt(over(square(twist), min(first, second)));
    emit(TAPER, taper, noise * (1.0 + taper));
}

// The metrics that use the unsigned areas at the corners.
fn corner_area_metrics(quad: Quadrilateral) {
    let area_squares = squares4(quad.normals);
    let areas = sqrt(area_squares);
    let noise = noise_of_sine(least4(over4(area_squares, corner_products(quad))));
    let aspects = max(over4(corner_sums(quad), areas * 2.0), Four(1.0));
    let worst = min(greatest4(aspects), 1e18);
    emit_noisy(MAX_ASPECT_FROBENIUS, worst, noise);
    emit_noisy(MED_ASPECT_FROBENIUS, sum4(aspects) * 0.25, noise);
    emit(ODDY, (worst * worst - 1.0) * 2.0, worst * worst * 4.0 * noise);
    let longest = max(greatest4(quad.squares), diagonal_square(quad));
    emit_noisy(RADIUS_RATIO, over(sqrt(longest * sum4(quad.squares)), least4(areas) * (2.0 * SQRT_2)), noise);

    let first = over(dot(quad.normals[0], quad.normals[3]), areas.x * areas.w);
    let cosine = clamp(min(first, over(dot(quad.normals[1], quad.normals[2]), areas.y * areas.z)), -1.0, 1.0);
    // Between parallel normals an error of direction counts only in second order.
    emit(WARPAGE, cosine * cosine * cosine, 4.0 * ROUNDING + noise * (3.0 * sqrt(max(1.0 - cosine * cosine, 0.0)) + 6.0 * noise));
}

// The lengths of cross products, signed along a normal.
fn oriented_lengths(crosses: Vecs4, normal: Vec) -> Four {
    let lengths = sqrt(squares4(crosses));
    return select(lengths, -lengths, dots4(crosses, normal) < Four(0.0));
}

fn tau(quad: Quadrilateral, reference: Direction) {
    let lengths = sqrt(quad.squares);
    let crosses = quadrilateral_parts(quad);
    let noise = noise_along(crosses, lengths * (lengths.zzxx + lengths.wwyy), reference);
    let parts = oriented_lengths(crosses, reference.normal) * 0.125;
    let roots = sqrt(abs(parts));
    let printed = over(sqrt(product4(roots)) * 16.0, sqrt(square(quad.axes[0]) * square(quad.axes[1])));
    emit_or(TAU_PRINTED, least4(parts) > 0.0, printed, 2.0 * noise, 0.0);
    emit_or(TAU, least4(parts) > 0.0, min(over(printed * norm(quad.normal), sum4(parts) * 4.0), 1.0), 4.0 * noise, 0.0);
}

fn knupp_and_tmop(quad: Quadrilateral, reference: Direction, noise: Real) {
    let scales = sqrt(corner_products(quad));
    let determinants = oriented_lengths(quad.normals, reference.normal);
    let valid = least4(determinants) > 0.0;
    let positive = select(scales, determinants, valid);
    let size = Noisy(sum4(determinants) * 0.25, noise_of(sum4(scales), sum4(determinants)));
    let shape = over(8.0, sum4(over4(corner_sums(quad), positive)));
    put_knupp(size, select(0.0, shape, valid), select(0.0, over(4.0, sum4(over4(scales, positive))), valid), noise);

    let far = params.sample_inset;
    let near = 1.0 - far;
    let inset = quadrilateral(
        quad.along[0] * near + quad.along[1] * far,
        quad.along[1] * near + quad.along[0] * far,
        quad.across[0] * near + quad.across[1] * far,
        quad.across[1] * near + quad.across[0] * far,
    );
    let lengths = sqrt(quad.squares) * near + sqrt(quad.squares.yxwz) * far;
    let norms = corner_sums(inset);
    let areas = oriented_lengths(inset.normals, reference.normal);
    put_sample(0u, Three(norms.x, 0.0, areas.x));
    put_sample(1u, Three(norms.y, 0.0, areas.y));
    put_sample(2u, Three(norms.z, 0.0, areas.z));
    put_sample(3u, Three(norms.w, 0.0, areas.w));
    put_tmop(4u, 1.0, least4(areas), noise_along(inset.normals, lengths.xxyy * lengths.zwzw, reference));
}
