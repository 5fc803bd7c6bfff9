// The pyramid. Its corners are those of the base, in the order of a `Quadrilateral`'s, and α is the
// determinant of the three edges at one.

// What the pyramid's metrics share.
struct Pyramid {
    base: Quadrilateral,
    // The squares of the base's diagonals from node 1 and from node 0.
    diagonal_squares: Two,
    // The edge from each corner to the apex.
    rising: Vecs4,
    rising_squares: Four,
    // The sum of the rising edges, four times the vector from the base's centre to the apex.
    axis: Vec,
    // The product of the three squared edges at each corner.
    products: Four,
    // α at each corner, and the greatest noise of any.
    determinants: Four,
    noise: Real,
    volume: Noisy,
}

fn measure() {
    let pyramid = load_pyramid();
    let least = Noisy(least4(pyramid.determinants), pyramid.noise);
    let greatest = Noisy(greatest4(pyramid.determinants), pyramid.noise);
    put_status(least.value, least.noise, least4(min(pyramid.base.squares, pyramid.rising_squares)));
    // The determinant is bilinear over the base and constant towards the apex.
    put_validity(Bounds(least, greatest));
    put_size(pyramid.volume, ShapeAndShear());

    corner_metrics(pyramid);
    shape_metrics(pyramid);
    face_metrics(pyramid);
    tau_metrics(pyramid);
    tmop_metrics(pyramid);
}

fn load_pyramid() -> Pyramid {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u));
    let up = Vecs4(difference(n[0], n[4]), difference(n[1], n[4]), difference(n[3], n[4]), difference(n[2], n[4]));
    let factor = choose_unit(2.0 * reach4(up));
    let rising = scaled4(up, factor);
    let base = quadrilateral(
        difference(n[0], n[1]) * factor,
        difference(n[3], n[2]) * factor,
        difference(n[0], n[3]) * factor,
        difference(n[1], n[2]) * factor,
    );
    let diagonal_squares = Two(square(difference(n[1], n[3]) * factor), square(difference(n[0], n[2]) * factor));
    let rising_squares = squares4(rising);
    let axis = (rising[0] + rising[1]) + (rising[2] + rising[3]);

    let products = corner_products(base) * rising_squares;
    let determinants = Four(
        dot(base.normals[0], rising[0]),
        dot(base.normals[1], rising[1]),
        dot(base.normals[2], rising[2]),
        dot(base.normals[3], rising[3]),
    );
    let sine_squares = over4(determinants * determinants, products);
    let noise = noise_of_sine(least4(sine_squares));

    // The four corner tets cover the pyramid twice.
    let total = sum4(determinants);
    let volume = Noisy(total / 12.0, noise_of(sum4(sqrt(products)), total));
    return Pyramid(base, diagonal_squares, rising, rising_squares, axis, products, determinants, noise, volume);
}

// The metrics of the worst corner tet.
fn corner_metrics(pyramid: Pyramid) {
    let determinants = pyramid.determinants;
    emit_size(JACOBIAN, least4(determinants), pyramid.noise);

    // A tet's scaled Jacobian divides α by the greatest product of the three lengths at a node. Its
    // nodes are the corner, the corner's neighbours along and across the base, and the apex.
    let own_rising = pyramid.rising_squares;
    let next_rising = pyramid.rising_squares.yxwz;
    let previous_rising = pyramid.rising_squares.zwxy;
    let along = pyramid.base.squares.xxyy;
    let across = pyramid.base.squares.zwzw;
    let at_neighbours = max(along * next_rising, across * previous_rising) * pyramid.diagonal_squares.xyyx;
    let at_apex = own_rising * next_rising * previous_rising;
    let largest = max(max(pyramid.products, at_neighbours), at_apex);
    let sine_squares = over4(determinants * abs(determinants), largest);

    // The ideal pyramid has the sine ½, and a greater one counts against it too.
    let scaled = sqrt(max(least4(sine_squares), 0.0)) * 2.0;
    emit(SCALED_JACOBIAN, min(scaled, 2.0 - scaled), 4.0 * ROUNDING);
}

// The shape is the product of the base's shape, the cosine of the axis's tilt, and the closeness of the
// height to the ideal one.
fn shape_metrics(pyramid: Pyramid) {
    let base = pyramid.base;
    let normal = quadrilateral_normal(base);
    let unit_normal = normal * over(1.0, norm(normal));
    let base_shape = quadrilateral_shape(base, dots4(base.normals, unit_normal));

    let height = max(over(pyramid.volume.value * 12.0, norm(normal)), 0.0);
    let uprightness = min(over(height * 4.0, norm(pyramid.axis)), 1.0);

    // The ideal height is the longest edge over √2.
    let longest_rising_square = greatest4(pyramid.rising_squares);
    let ideal_height = sqrt(max(greatest4(base.squares), longest_rising_square) * 0.5);
    let height_ratio = over(min(height, ideal_height), max(height, ideal_height));
    let shape = base_shape * (uprightness * height_ratio);

    let axis_noise = noise_of(4.0 * sqrt(longest_rising_square), norm(pyramid.axis));
    let noise = 2.0 * (pyramid.volume.noise + normal_noise(base)) + axis_noise;
    let error = shape * noise + 2.0 * normal_noise(base);
    emit(SHAPE, shape, select(1.0, error, noise < SIGN_NOISE));
}

// The equiangle skew is the largest of any face.
fn face_metrics(pyramid: Pyramid) {
    let base = pyramid.base;
    let rising = pyramid.rising;
    let along = join_angles(
        triangle_angles(triangle(base.along[0], rising[1], -rising[0])),
        triangle_angles(triangle(base.along[1], rising[3], -rising[2])),
    );
    let across = join_angles(
        triangle_angles(triangle(base.across[0], rising[2], -rising[0])),
        triangle_angles(triangle(base.across[1], rising[3], -rising[1])),
    );
    let of_sides = join_angles(along, across);
    let of_base = quadrilateral_angles(base);
    emit(EQUIANGLE_SKEW, max(angle_skew(of_sides, 60.0), angle_skew(of_base, 90.0)), skew_error(of_base));
}

// TAU's quality, from the volumes t of the four tets that join a base edge to the base's centre and the apex.
fn tau_metrics(pyramid: Pyramid) {
    // The determinants at the ends of an edge add up to 24t, and G = 4 (Πt)^¼.
    let parts = pyramid.determinants.xzxy + pyramid.determinants.ywzw;
    let valid = least4(parts) > 0.0;
    let geometric = sqrt(product4(sqrt(abs(parts)))) / 6.0;

    // With the base's axes P and R and the pyramid's H, let s = 2P² + 2R² + H². As printed, the quality
    // is 144√3 G (P² + R²) / (s^(3/2) |P| |R|).
    let axes = quadrilateral_axes(pyramid.base);
    let first_square = square(axes[0]);
    let second_square = square(axes[1]);
    let square_sum = first_square + second_square;
    let spread = square_sum * 2.0 + square(pyramid.axis);
    let numerator = geometric * square_sum * (144.0 * SQRT_3);
    let denominator = spread * sqrt(spread * first_square * second_square);
    let printed = over(numerator, denominator);

    let scales = sqrt(pyramid.products);
    let part_sines = over4(abs(parts), scales.xzxy + scales.ywzw);
    let part_noise = noise_of(1.0, least4(part_sines));
    let spread_noise = noise_of_sine(over(spread, 16.0 * greatest4(pyramid.rising_squares)));
    let noise = part_noise + 2.0 * normal_noise(pyramid.base) + 2.0 * spread_noise;
    emit_or(TAU_PRINTED, valid, printed, noise, 0.0);
    emit_or(TAU, valid, min(squared(cbrt(printed)), 1.0), noise, 0.0);
}

// T is sampled at the four corners of the base.
fn tmop_metrics(pyramid: Pyramid) {
    let base = pyramid.base;
    let rising = pyramid.rising;
    let determinants = pyramid.determinants;
    put_sample(0u, corner_sample(base.along[0], base.across[0], rising[0], determinants.x));
    put_sample(1u, corner_sample(-base.along[0], base.across[1], rising[1], determinants.y));
    put_sample(2u, corner_sample(base.along[1], -base.across[0], rising[2], determinants.z));
    put_sample(3u, corner_sample(-base.along[1], -base.across[1], rising[3], determinants.w));

    // A sample's third column holds the base edges, whose cross products then lose digits if one is far longer.
    let square_sums = corner_sums(base);
    let shape_squares = over4(squares4(base.normals), square_sums * square_sums);
    let tilt_noise = noise_of_sine(least4(shape_squares) * 4.0);
    put_tmop(4u, SQRT_2 / 6.0, least4(determinants), pyramid.noise + tilt_noise);
}

// The invariants of T from the three edges that point away from a corner.
fn corner_sample(along: Vec, across: Vec, rising: Vec, determinant: Real) -> Invariants {
    // The ideal apex lies 1/√2 above the middle of the two base edges' ends.
    let upright = (rising - (along + across) * 0.5) * SQRT_2;
    return invariants(along, across, upright, determinant * SQRT_2);
}
