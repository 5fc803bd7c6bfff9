// The wedge.

// The three corners at the bottom or the top.
struct End {
    // With its normal up.
    face: Triangle,
    determinants: Three,
}

struct Wedge {
    bottom: End,
    top: End,
    rising: Vecs3,
    heights: Three,
    // The greatest of any corner.
    noise: Real,
}

// Twice the section at half height.
struct Middle {
    face: Triangle,
    // What the errors of its edges and of its normal are proportional to.
    edge_scales: Three,
    scale: Real,
}

fn dots3(v: Vecs3, other: Vec) -> Three {
    return Three(dot(v[0], other), dot(v[1], other), dot(v[2], other));
}

fn end_of(e: Vecs3, factor: Real, rising: Vecs3) -> End {
    let face = triangle(e[0] * factor, e[1] * factor, e[2] * factor);
    return End(face, dots3(rising, face.normal));
}

fn measure() {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u), node(5u));
    let low = Vecs3(difference(n[0], n[1]), difference(n[1], n[2]), difference(n[2], n[0]));
    let high = Vecs3(difference(n[3], n[4]), difference(n[4], n[5]), difference(n[5], n[3]));
    let up = Vecs3(difference(n[0], n[3]), difference(n[1], n[4]), difference(n[2], n[5]));
    let factor = choose_unit(max(reach3(up[0], up[1], up[2]), max(reach3(low[0], low[1], low[2]), reach3(high[0], high[1], high[2]))));
    let rising = Vecs3(up[0] * factor, up[1] * factor, up[2] * factor);
    let heights = squares3(rising[0], rising[1], rising[2]);
    let bottom = end_of(low, factor, rising);
    let top = end_of(high, factor, rising);
    let noise = noise_of_sine(min(flattest(bottom, heights), flattest(top, heights)));
    let wedge = Wedge(bottom, top, rising, heights, noise);
    let worst = least3(min(bottom.determinants, top.determinants));
    let shortest = least3(min(heights, min(bottom.face.squares, top.face.squares)));
    put_status(worst, noise, shortest);

    emit_size(JACOBIAN, worst, noise);
    emit_edge_ratio(greatest3(max(heights, max(bottom.face.squares, top.face.squares))), shortest);
    emit(SCALED_JACOBIAN, signed_sqrt(min(least_sine(bottom, heights), least_sine(top, heights))) * (2.0 / SQRT_3), 2.0 * ROUNDING);
    emit_noisy(SHAPE, min(squared(cbrt(min(least_mean_ratio(bottom, heights), least_mean_ratio(top, heights)) * 6.0)), 1.0), noise);
    frobenius_metrics(wedge);
    face_metrics(wedge);

    let middle = middle_of(bottom.face, top.face);
    let scale = (sqrt(bottom.face.lengths) + sqrt(top.face.lengths) + middle.scale) * sqrt(greatest3(heights));
    let axis = rising[0] + rising[1] + rising[2];
    let volume_value = dot(bottom.face.normal + top.face.normal + middle.face.normal, axis) / 36.0;
    let volume = Noisy(volume_value, noise_of(scale / 12.0, volume_value));
    put_size(volume, 0.0, 0.0, 0.0);
    emit_noisy(DISTORTION, over(signed_like(worst * 0.5, volume.value), abs(volume.value)), noise + volume.noise);
    bounds(wedge, middle.face, scale * 0.25);
    tau(wedge, middle, volume);
    end_samples(0u, bottom, rising);
    end_samples(3u, top, rising);
    // A sample's second column is a difference of edges, whose rounding the longest one sets.
    put_tmop(6u, SQRT_3 / 4.0, worst, 1.5 * noise);
}

// The least square of a determinant over the lengths that it was computed from.
fn flattest(end: End, heights: Three) -> Real {
    return least3(over3(end.determinants * end.determinants, end.face.lengths * heights));
}

// As a signed square.
fn least_sine(end: End, heights: Three) -> Real {
    return least3(over3(end.determinants * abs(end.determinants), end.face.squares * end.face.squares.zxy * heights));
}

fn least_mean_ratio(end: End, heights: Three) -> Real {
    let sums = end.face.squares + end.face.squares.zxy + heights;
    return least3(over3(end.determinants, sums * sqrt(sums)));
}

fn middle_of(bottom: Triangle, top: Triangle) -> Middle {
    let face = triangle(bottom.edges[0] + top.edges[0], bottom.edges[1] + top.edges[1], bottom.edges[2] + top.edges[2]);
    let edge_scales = sqrt(bottom.squares) + sqrt(top.squares);
    let cancelled = greatest3(over3(edge_scales, max(sqrt(face.squares), edge_scales * 1e-9)));
    return Middle(face, edge_scales, max(sqrt(face.lengths) * cancelled, least3(edge_scales * edge_scales.yzx)));
}

// The determinant is linear in each section and quadratic along the rising edges, so its extremes
// lie on those.
fn bounds(wedge: Wedge, middle: Triangle, scale: Real) {
    let bottom = wedge.bottom.determinants;
    let top = wedge.top.determinants;
    let control = dots3(wedge.rising, (middle.normal - wedge.bottom.face.normal - wedge.top.face.normal) * 0.5);
    let first = bottom - control;
    let second = top - control;
    let turns = first * second > Three(0.0);
    let extremes = select(bottom, bottom - first * (first / select(Three(1.0), first + second, turns)), turns);
    let least = least3(min(extremes, min(bottom, top)));
    let greatest = greatest3(max(extremes, max(bottom, top)));
    put_validity(Noisy(least, noise_of(scale, least)), Noisy(greatest, noise_of(scale, greatest)));
}

// Each corner tet's Frobenius aspect over that of the ideal wedge, to the power 3/2.
fn frobenius_aspects(end: End, away: Vecs3, heights: Three) -> Three {
    let e = end.face.edges;
    let diagonals = squares3(away[0] - e[0], away[1] - e[1], away[2] - e[2]) + squares3(away[0] + e[2], away[1] + e[0], away[2] + e[1]);
    let means = (sum3(end.face.squares) + heights + diagonals) * 0.125;
    return over3(means * sqrt(means), abs(end.determinants) * (2.0 / SQRT_3));
}

fn sum_of_aspects(powers: Three) -> Real {
    return square(Three(cbrt(powers.x), cbrt(powers.y), cbrt(powers.z)));
}

fn frobenius_metrics(wedge: Wedge) {
    let bottom = frobenius_aspects(wedge.bottom, wedge.rising, wedge.heights);
    let top = frobenius_aspects(wedge.top, Vecs3(-wedge.rising[0], -wedge.rising[1], -wedge.rising[2]), wedge.heights);
    let worst = max(squared(cbrt(greatest3(max(bottom, top)))), 1.0);
    emit_noisy(CONDITION, worst, wedge.noise);
    emit_noisy(MAX_ASPECT_FROBENIUS, worst, wedge.noise);
    emit_noisy(MEAN_ASPECT_FROBENIUS, max((sum_of_aspects(bottom) + sum_of_aspects(top)) / 6.0, 1.0), wedge.noise);
}

fn face_metrics(wedge: Wedge) {
    let low = wedge.bottom.face.edges;
    let high = wedge.top.face.edges;
    let a = quadrilateral(low[0], high[0], wedge.rising[0], wedge.rising[1]);
    let b = quadrilateral(low[1], high[1], wedge.rising[1], wedge.rising[2]);
    let c = quadrilateral(low[2], high[2], wedge.rising[2], wedge.rising[0]);
    let stretch = greatest3(Three(quadrilateral_stretch(a), quadrilateral_stretch(b), quadrilateral_stretch(c)));
    emit_noisy(MAX_STRETCH, stretch, greatest3(Three(diagonal_noise(a), diagonal_noise(b), diagonal_noise(c))));
    let sides = join_angles(join_angles(quadrilateral_angles(a), quadrilateral_angles(b)), quadrilateral_angles(c));
    let ends = join_angles(triangle_angles(wedge.bottom.face), triangle_angles(wedge.top.face));
    emit(EQUIANGLE_SKEW, max(angle_skew(sides, 90.0), angle_skew(ends, 60.0)), skew_error(sides));
}

// The four parts on a side, from edges of one direction each so that thin layers keep their digits.
fn side_parts(low: Vec, high: Vec, inwards: Vec, first: Vec, second: Vec) -> Four {
    let lying = cross(inwards, first + second);
    let across = cross(low + high, inwards);
    return Four(dot(low, lying), dot(high, lying), dot(across, first), dot(across, second)) / 288.0;
}

fn tau(wedge: Wedge, middle: Middle, volume: Noisy) {
    let low = wedge.bottom.face.edges;
    let high = wedge.top.face.edges;
    let m = middle.face.edges;
    let r = wedge.rising;
    let axis = r[0] + r[1] + r[2];
    // Each of the 18 parts over their mean.
    let share = over(18.0, abs(volume.value));
    let caps = Two(dot(wedge.bottom.face.normal, axis), dot(wedge.top.face.normal, axis)) * (share / 108.0);
    let a = side_parts(low[0], high[0], m[1] - m[2], r[0], r[1]) * share;
    let b = side_parts(low[1], high[1], m[2] - m[0], r[1], r[2]) * share;
    let c = side_parts(low[2], high[2], m[0] - m[1], r[2], r[0]) * share;
    let smallest = min(min(caps.x, caps.y), least4(min(min(a, b), c)));
    let evenness = sqrt(cbrt(caps.x * caps.y * cbrt(product4(a)) * cbrt(product4(b)) * cbrt(product4(c))));
    let over_ideal = over(evenness, sum3(middle.face.squares) * norm(axis) / (48.0 * SQRT_3));
    let scale = squared(greatest3(middle.edge_scales)) * sqrt(greatest3(wedge.heights)) * share / 144.0;
    let noise = 2.0 * (noise_of(scale, smallest) + volume.noise);
    let valid = (smallest > 0.0) & (volume.value > 0.0);
    emit_or(TAU_PRINTED, valid, over_ideal * volume.value, noise, 0.0);
    emit_or(TAU, valid, min(squared(cbrt(over_ideal * dot(middle.face.normal, axis) / 24.0)), 1.0), noise, 0.0);
}

fn corner_sample(end: Triangle, first: Vec, turn: Vec, rising: Vec, determinant: Real) -> Three {
    let second = turn * (1.0 / SQRT_3);
    // The end's own normal keeps its digits where the cross product of the columns would not.
    let adjugate = square(end.normal) * (4.0 / 3.0) + square(cross(first, rising)) + square(cross(second, rising));
    return Three(sum3(squares3(first, second, rising)), adjugate, determinant * (2.0 / SQRT_3));
}

fn end_samples(first: u32, end: End, rising: Vecs3) {
    let e = end.face.edges;
    put_sample(first, corner_sample(end.face, e[0], e[1] - e[2], rising[0], end.determinants.x));
    put_sample(first + 1u, corner_sample(end.face, e[1], e[2] - e[0], rising[1], end.determinants.y));
    put_sample(first + 2u, corner_sample(end.face, e[2], e[0] - e[1], rising[2], end.determinants.z));
}
