// The pyramid.

fn measure() {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u));
    // In the order of a Quadrilateral's corners.
    let to_apex = Vecs4(difference(n[0], n[4]), difference(n[1], n[4]), difference(n[3], n[4]), difference(n[2], n[4]));
    let factor = choose_unit(2.0 * reach4(to_apex));
    let rising = scaled4(to_apex, factor);
    let e = scaled4(Vecs4(difference(n[0], n[1]), difference(n[3], n[2]), difference(n[0], n[3]), difference(n[1], n[2])), factor);
    let base = quadrilateral(e[0], e[1], e[2], e[3]);
    let squares = squares4(rising);
    let products = corner_products(base) * squares;
    let determinants = Four(
        dot(base.normals[0], rising[0]),
        dot(base.normals[1], rising[1]),
        dot(base.normals[2], rising[2]),
        dot(base.normals[3], rising[3]),
    );
    let noise = noise_of_sine(least4(over4(determinants * determinants, products)));
    let worst = least4(determinants);
    put_status(worst, noise, least4(min(base.squares, squares)));
    // The determinant is bilinear over the base and constant towards the apex.
    put_validity(Noisy(worst, noise), Noisy(greatest4(determinants), noise));

    let volume = Noisy(sum4(determinants) / 12.0, noise_of(sum4(sqrt(products)), sum4(determinants)));
    let axis = (rising[0] + rising[1]) + (rising[2] + rising[3]);
    put_size(volume, 0.0, 0.0, 0.0);
    emit_size(JACOBIAN, worst, noise);

    let diagonals = Two(square(difference(n[1], n[3]) * factor), square(difference(n[0], n[2]) * factor)).xyyx;
    let at_neighbours = max(base.squares.xxyy * squares.yxwz, base.squares.zwzw * squares.zwxy) * diagonals;
    let largest = max(max(products, at_neighbours), squares * squares.yxwz * squares.zwxy);
    let scaled = sqrt(max(least4(over4(determinants * abs(determinants), largest)), 0.0)) * 2.0;
    emit(SCALED_JACOBIAN, min(scaled, 2.0 - scaled), 4.0 * ROUNDING);

    shape(base, volume, axis, greatest4(squares));
    equiangle_skew(base, rising);
    tau(base, determinants, axis, sqrt(products), greatest4(squares));
    put_sample(0u, corner_sample(e[0], e[2], rising[0], determinants.x));
    put_sample(1u, corner_sample(-e[0], e[3], rising[1], determinants.y));
    put_sample(2u, corner_sample(e[1], -e[2], rising[2], determinants.z));
    put_sample(3u, corner_sample(-e[1], -e[3], rising[3], determinants.w));
    put_tmop(4u, SQRT_2 / 6.0, worst, noise + tilt_noise(base));
}

fn shape(base: Quadrilateral, volume: Noisy, axis: Vec, rising_square: Real) {
    let base_size = norm(base.normal);
    let height = max(over(volume.value * 12.0, base_size), 0.0);
    let ideal_height = sqrt(max(greatest4(base.squares), rising_square) * 0.5);
    let upright = min(over(height * 4.0, norm(axis)), 1.0) * over(min(height, ideal_height), max(height, ideal_height));
    let value = quadrilateral_shape(base, dots4(base.normals, base.normal * over(1.0, base_size))) * upright;
    let noise = 2.0 * (volume.noise + normal_noise(base)) + noise_of(4.0 * sqrt(rising_square), norm(axis));
    emit(SHAPE, value, select(1.0, value * noise + 2.0 * normal_noise(base), noise < SIGN_NOISE));
}

fn equiangle_skew(base: Quadrilateral, rising: Vecs4) {
    let along = join_angles(
        triangle_angles(triangle(base.along[0], rising[1], -rising[0])),
        triangle_angles(triangle(base.along[1], rising[3], -rising[2])),
    );
    let across = join_angles(
        triangle_angles(triangle(base.across[0], rising[2], -rising[0])),
        triangle_angles(triangle(base.across[1], rising[3], -rising[1])),
    );
    let of_base = quadrilateral_angles(base);
    emit(EQUIANGLE_SKEW, max(angle_skew(join_angles(along, across), 60.0), angle_skew(of_base, 90.0)), skew_error(of_base));
}

fn tau(base: Quadrilateral, determinants: Four, axis: Vec, scales: Four, rising_square: Real) {
    // The part on a base edge is the mean of the corner tets at the edge's ends, halved.
    let parts = determinants.xzxy + determinants.ywzw;
    let roots = sqrt(abs(parts));
    let geometric = sqrt(product4(roots)) / 6.0;
    let squares = Two(square(base.axes[0]), square(base.axes[1]));
    let spread = (squares.x + squares.y) * 2.0 + square(axis);
    let printed = over(geometric * (squares.x + squares.y) * (144.0 * SQRT_3), spread * sqrt(spread * squares.x * squares.y));
    let part_noise = noise_of(1.0, least4(over4(abs(parts), scales.xzxy + scales.ywzw)));
    let noise = part_noise + 2.0 * normal_noise(base) + 2.0 * noise_of_sine(over(spread, 16.0 * rising_square));
    emit_or(TAU_PRINTED, least4(parts) > 0.0, printed, noise, 0.0);
    emit_or(TAU, least4(parts) > 0.0, min(squared(cbrt(printed)), 1.0), noise, 0.0);
}

// All three edges point away from the corner.
fn corner_sample(along: Vec, across: Vec, rising: Vec, determinant: Real) -> Three {
    return invariants(along, across, (rising - (along + across) * 0.5) * SQRT_2, determinant * SQRT_2);
}

// A sample's third column holds the base edges, whose cross products then lose digits if one is far longer.
fn tilt_noise(base: Quadrilateral) -> Real {
    return noise_of_sine(least4(over4(squares4(base.normals), corner_sums(base) * corner_sums(base))) * 4.0);
}
