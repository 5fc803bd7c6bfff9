// The wedge. V is its volume, and α is the determinant of the three edges at a corner.

// The triangle at the bottom or the top, and its three corners.
struct End {
    // Both ends have their normals up.
    face: Triangle,
    // α at each corner.
    determinants: Three,
}

// What the wedge's metrics share.
struct Wedge {
    bottom: End,
    top: End,
    // The edges from the bottom to the top.
    rising: Vecs3,
    rising_squares: Three,
    shortest_square: Real,
    least_determinant: Real,
    // The greatest noise of any corner.
    noise: Real,
}

// Twice the section at half height.
struct Middle {
    face: Triangle,
    // The sum of the rising edges.
    axis: Vec,
    // What the errors of the section's edges are proportional to.
    edge_scales: Three,
    // The same for the sum of the three sections' normals, times a rising edge.
    volume_scale: Real,
}

fn measure() {
    let wedge = load_wedge();
    put_status(wedge.least_determinant, wedge.noise, wedge.shortest_square);

    corner_metrics(wedge);
    frobenius_metrics(wedge);
    face_metrics(wedge);

    let middle = middle_section(wedge);
    let volume = volume_metrics(wedge, middle);
    validity_metrics(wedge, middle);
    tau_metrics(wedge, middle, volume);
    tmop_metrics(wedge);
}

fn load_wedge() -> Wedge {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u), node(5u));
    let low = Vecs3(difference(n[0], n[1]), difference(n[1], n[2]), difference(n[2], n[0]));
    let high = Vecs3(difference(n[3], n[4]), difference(n[4], n[5]), difference(n[5], n[3]));
    let up = Vecs3(difference(n[0], n[3]), difference(n[1], n[4]), difference(n[2], n[5]));
    let factor = choose_unit(max(reach3(up), max(reach3(low), reach3(high))));

    let rising = scaled3(up, factor);
    let rising_squares = squares3(rising[0], rising[1], rising[2]);
    let bottom_face = triangle(low[0] * factor, low[1] * factor, low[2] * factor);
    let bottom = End(bottom_face, dots3(rising, bottom_face.normal));
    let top_face = triangle(high[0] * factor, high[1] * factor, high[2] * factor);
    let top = End(top_face, dots3(rising, top_face.normal));

    // The noise depends on each determinant over the lengths that it was computed from.
    let bottom_sines = over3(bottom.determinants * bottom.determinants, bottom_face.square_product * rising_squares);
    let top_sines = over3(top.determinants * top.determinants, top_face.square_product * rising_squares);
    let noise = noise_of_sine(min(least3(bottom_sines), least3(top_sines)));

    let least_determinant = least3(min(bottom.determinants, top.determinants));
    let shortest_square = least3(min(rising_squares, min(bottom_face.squares, top_face.squares)));
    return Wedge(bottom, top, rising, rising_squares, shortest_square, least_determinant, noise);
}

// The metrics of the worst corner and of the extreme edges.
fn corner_metrics(wedge: Wedge) {
    emit_size(JACOBIAN, wedge.least_determinant, wedge.noise);

    let longest_in_ends = max(wedge.bottom.face.squares, wedge.top.face.squares);
    let longest_square = greatest3(max(wedge.rising_squares, longest_in_ends));
    emit_noisy(EDGE_RATIO, length_ratio(longest_square, wedge.shortest_square), ROUNDING);

    // The scaled Jacobian is the least sine, over the ideal wedge's sin 60°.
    let bottom_sine = least3(corner_sines(wedge.bottom, wedge.rising_squares));
    let top_sine = least3(corner_sines(wedge.top, wedge.rising_squares));
    let least_sine = signed_sqrt(min(bottom_sine, top_sine));
    emit(SCALED_JACOBIAN, least_sine * (2.0 / SQRT_3), 2.0 * ROUNDING);

    // The shape is the least of (6α)^⅔ / Σℓ², with ℓ the lengths at the corner.
    let bottom_shape = least3(corner_shapes(wedge.bottom, wedge.rising_squares));
    let top_shape = least3(corner_shapes(wedge.top, wedge.rising_squares));
    let shape = squared(cbrt(min(bottom_shape, top_shape) * 6.0));
    emit_noisy(SHAPE, min(shape, 1.0), wedge.noise);
}

// The signed square of α / Πℓ at each corner of an end.
fn corner_sines(end: End, rising_squares: Three) -> Three {
    let square_products = end.face.squares * end.face.squares.zxy * rising_squares;
    return over3(end.determinants * abs(end.determinants), square_products);
}

// α / (Σℓ²)^(3/2) at each corner of an end.
fn corner_shapes(end: End, rising_squares: Three) -> Three {
    let square_sums = end.face.squares + end.face.squares.zxy + rising_squares;
    return over3(end.determinants, square_sums * sqrt(square_sums));
}

// The metrics of the Frobenius aspects of the six corner tets.
fn frobenius_metrics(wedge: Wedge) {
    let falling = Vecs3(-wedge.rising[0], -wedge.rising[1], -wedge.rising[2]);
    let bottom = corner_aspects(wedge.bottom, wedge.rising, wedge.rising_squares);
    let top = corner_aspects(wedge.top, falling, wedge.rising_squares);

    let worst = max(squared(cbrt(greatest3(max(bottom, top)))), 1.0);
    emit_noisy(CONDITION, worst, wedge.noise);
    emit_noisy(MAX_ASPECT_FROBENIUS, worst, wedge.noise);

    // The aspects are the squares of these roots.
    let bottom_roots = Three(cbrt(bottom.x), cbrt(bottom.y), cbrt(bottom.z));
    let top_roots = Three(cbrt(top.x), cbrt(top.y), cbrt(top.z));
    let mean = (square(bottom_roots) + square(top_roots)) / 6.0;
    emit_noisy(MEAN_ASPECT_FROBENIUS, max(mean, 1.0), wedge.noise);
}

// The Frobenius aspect of each corner tet of an end over the ideal wedge's, to the power 3/2. `away`
// are the edges to the other end.
fn corner_aspects(end: End, away: Vecs3, rising_squares: Three) -> Three {
    // A corner tet has the end's three edges, one rising edge, and a diagonal of two sides.
    let edges = end.face.edges;
    let from_next = squares3(away[0] - edges[0], away[1] - edges[1], away[2] - edges[2]);
    let from_previous = squares3(away[0] + edges[2], away[1] + edges[0], away[2] + edges[1]);
    let square_sums = sum3(end.face.squares) + rising_squares + (from_next + from_previous);

    // In the ideal wedge those squares add up to 8, and α is √3 / 2.
    let relative_sums = square_sums * 0.125;
    return over3(relative_sums * sqrt(relative_sums), abs(end.determinants) * (2.0 / SQRT_3));
}

// The metrics that are the largest value of any face.
fn face_metrics(wedge: Wedge) {
    let low = wedge.bottom.face.edges;
    let high = wedge.top.face.edges;
    let first = quadrilateral(low[0], high[0], wedge.rising[0], wedge.rising[1]);
    let second = quadrilateral(low[1], high[1], wedge.rising[1], wedge.rising[2]);
    let third = quadrilateral(low[2], high[2], wedge.rising[2], wedge.rising[0]);

    let stretches = Three(quadrilateral_stretch(first), quadrilateral_stretch(second), quadrilateral_stretch(third));
    let noises = Three(diagonal_noise(first), diagonal_noise(second), diagonal_noise(third));
    emit_noisy(MAX_STRETCH, greatest3(stretches), greatest3(noises));

    let of_two_sides = join_angles(quadrilateral_angles(first), quadrilateral_angles(second));
    let of_sides = join_angles(of_two_sides, quadrilateral_angles(third));
    let of_ends = join_angles(triangle_angles(wedge.bottom.face), triangle_angles(wedge.top.face));
    emit(EQUIANGLE_SKEW, max(angle_skew(of_sides, 90.0), angle_skew(of_ends, 60.0)), skew_error(of_sides));
}

fn middle_section(wedge: Wedge) -> Middle {
    let low = wedge.bottom.face;
    let high = wedge.top.face;
    let face = triangle(low.edges[0] + high.edges[0], low.edges[1] + high.edges[1], low.edges[2] + high.edges[2]);
    let axis = wedge.rising[0] + wedge.rising[1] + wedge.rising[2];

    // The edges of the two ends may cancel, which magnifies their errors.
    let edge_scales = sqrt(low.squares) + sqrt(high.squares);
    let lengths = max(sqrt(face.squares), edge_scales * 1e-9);
    let gain = greatest3(over3(edge_scales, lengths));
    let normal_scale = max(sqrt(face.square_product) * gain, least3(edge_scales * edge_scales.yzx));
    let sections_scale = sqrt(low.square_product) + sqrt(high.square_product) + normal_scale;
    return Middle(face, axis, edge_scales, sections_scale * sqrt(greatest3(wedge.rising_squares)));
}

// Writes the metrics that use the volume, and returns it.
fn volume_metrics(wedge: Wedge, middle: Middle) -> Noisy {
    // The sections' normals are quadratic in the height, so Simpson's rule is exact.
    let normals = wedge.bottom.face.normal + wedge.top.face.normal + middle.face.normal;
    let value = dot(normals, middle.axis) / 36.0;
    let volume = Noisy(value, noise_of(middle.volume_scale / 12.0, value));
    put_size(volume, ShapeAndShear());

    // The distortion is min α / 2V.
    let distortion = over(signed_like(wedge.least_determinant * 0.5, volume.value), abs(volume.value));
    emit_noisy(DISTORTION, distortion, wedge.noise + volume.noise);
    return volume;
}

// The determinant is linear in each section and quadratic along the rising edges, so its extremes
// lie on those.
fn validity_metrics(wedge: Wedge, middle: Middle) {
    // Along each rising edge its Bernstein coefficients are these three.
    let mixed_normal = (middle.face.normal - wedge.bottom.face.normal - wedge.top.face.normal) * 0.5;
    let bottom = wedge.bottom.determinants;
    let control = dots3(wedge.rising, mixed_normal);
    let top = wedge.top.determinants;

    // The parabola turns between the ends if both lie on the same side of the control value.
    let first = bottom - control;
    let second = top - control;
    let turns = first * second > Three(0.0);
    let position = first / select(Three(1.0), first + second, turns);
    let extremes = select(bottom, bottom - first * position, turns);

    let least = least3(min(extremes, min(bottom, top)));
    let greatest = greatest3(max(extremes, max(bottom, top)));
    let scale = middle.volume_scale * 0.25;
    put_validity(Bounds(Noisy(least, noise_of(scale, least)), Noisy(greatest, noise_of(scale, greatest))));
}

// TAU's quality, from the 18 tets that join an edge of a face to the centres of the face and the wedge.
fn tau_metrics(wedge: Wedge, middle: Middle, volume: Noisy) {
    let low = wedge.bottom.face.edges;
    let high = wedge.top.face.edges;
    let mid = middle.face.edges;
    let rising = wedge.rising;

    // Take each part over the mean part. The three parts on an end are equal.
    let over_mean = over(18.0, abs(volume.value));
    let end_products = Two(dot(wedge.bottom.face.normal, middle.axis), dot(wedge.top.face.normal, middle.axis));
    let ends = end_products * (over_mean / 108.0);
    let first = side_parts(low[0], high[0], mid[1] - mid[2], rising[0], rising[1]) * over_mean;
    let second = side_parts(low[1], high[1], mid[2] - mid[0], rising[1], rising[2]) * over_mean;
    let third = side_parts(low[2], high[2], mid[0] - mid[1], rising[2], rising[0]) * over_mean;
    let smallest_on_sides = least4(min(min(first, second), third));
    let smallest = min(min(ends.x, ends.y), smallest_on_sides);
    let valid = (smallest > 0.0) & (volume.value > 0.0);

    // The evenness is their geometric mean. Taking the roots early keeps the product within range.
    let product_root = ends.x * ends.y * cbrt(product4(first)) * cbrt(product4(second)) * cbrt(product4(third));
    let evenness = sqrt(cbrt(product_root));

    // An upright, equilateral wedge with the same middle edges and axis has this volume.
    let ideal_volume = sum3(middle.face.squares) * norm(middle.axis) / (48.0 * SQRT_3);
    let over_ideal = over(evenness, ideal_volume);

    let part_scale = squared(greatest3(middle.edge_scales)) * sqrt(greatest3(wedge.rising_squares)) * over_mean / 144.0;
    let noise = 2.0 * (noise_of(part_scale, smallest) + volume.noise);
    emit_or(TAU_PRINTED, valid, over_ideal * volume.value, noise, 0.0);

    // In place of V this takes the volume of the prism on the middle section, so that a twist gains nothing.
    let ratio = over_ideal * dot(middle.face.normal, middle.axis) / 24.0;
    emit_or(TAU, valid, min(squared(cbrt(ratio)), 1.0), noise, 0.0);
}

// The volumes of the four parts on a side, whose edges are given. `inwards` points from the side to
// the opposite rising edge. Each factor has edges of one direction, so thin layers keep their digits.
fn side_parts(low: Vec, high: Vec, inwards: Vec, first_rising: Vec, second_rising: Vec) -> Four {
    let for_lying = cross(inwards, first_rising + second_rising);
    let for_rising = cross(low + high, inwards);
    let on_lying = Two(dot(low, for_lying), dot(high, for_lying));
    let on_rising = Two(dot(for_rising, first_rising), dot(for_rising, second_rising));
    return Four(on_lying, on_rising) / 288.0;
}

// T is sampled at the six corners.
fn tmop_metrics(wedge: Wedge) {
    let rising = wedge.rising;
    let bottom = wedge.bottom;
    let low = bottom.face.edges;
    put_sample(0u, corner_sample(bottom.face, low[0], low[1] - low[2], rising[0], bottom.determinants.x));
    put_sample(1u, corner_sample(bottom.face, low[1], low[2] - low[0], rising[1], bottom.determinants.y));
    put_sample(2u, corner_sample(bottom.face, low[2], low[0] - low[1], rising[2], bottom.determinants.z));

    let top = wedge.top;
    let high = top.face.edges;
    put_sample(3u, corner_sample(top.face, high[0], high[1] - high[2], rising[0], top.determinants.x));
    put_sample(4u, corner_sample(top.face, high[1], high[2] - high[0], rising[1], top.determinants.y));
    put_sample(5u, corner_sample(top.face, high[2], high[0] - high[1], rising[2], top.determinants.z));

    // A sample's second column is a difference of edges, whose rounding the longest one sets.
    put_tmop(6u, SQRT_3 / 4.0, wedge.least_determinant, 1.5 * wedge.noise);
}

// The columns of T are an edge of the end, twice the median to that edge over √3, and the rising edge.
fn corner_sample(end: Triangle, edge: Vec, double_median: Vec, rising: Vec, determinant: Real) -> Invariants {
    let second = double_median * (1.0 / SQRT_3);
    let norm_square = sum3(squares3(edge, second, rising));

    // The end's own normal keeps its digits where the cross product of the first two columns would not.
    let of_end = square(end.normal) * (4.0 / 3.0);
    let adjugate_square = of_end + square(cross(edge, rising)) + square(cross(second, rising));
    return Invariants(norm_square, adjugate_square, determinant * (2.0 / SQRT_3));
}
