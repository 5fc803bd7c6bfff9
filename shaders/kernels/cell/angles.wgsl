// The extreme angles of faces.

// The smallest and largest of some angles, as signed squares of their cotangents.
struct Angles {
    sharpest: Real,
    bluntest: Real,
    // Whether the largest angle is 360° less the bluntest.
    reflex: bool,
    // Whether rounding decided `reflex`.
    unsure: bool,
}

// The error of an angle between two edges, in degrees.
const ANGLE_ERROR = 60.0 * ROUNDING;

// The signed square of the cotangent between two vectors, from their dot and squared cross product.
fn cotangent_square(dot_product: Real, cross_square: Real) -> Real {
    // This floor keeps the quotient within f32's range.
    let least_cross_square = dot_product * dot_product * 1e-30;
    return over(signed_square(dot_product), max(cross_square, least_cross_square));
}

// The extremes of angles below 180°, from the `cotangent_square` of each.
fn angles_of(cotangents: Three) -> Angles {
    return Angles(greatest3(cotangents), least3(cotangents), false, false);
}

// The extremes of two sets of angles together.
fn join_angles(a: Angles, b: Angles) -> Angles {
    // A reflex angle is larger than any other, and the largest of them has the greatest cotangent.
    let if_reflex = select(a.bluntest, max(a.bluntest, b.bluntest), b.reflex);
    let if_not_reflex = select(min(a.bluntest, b.bluntest), b.bluntest, b.reflex);
    let bluntest = select(if_not_reflex, if_reflex, a.reflex);
    return Angles(max(a.sharpest, b.sharpest), bluntest, a.reflex | b.reflex, a.unsure | b.unsure);
}

fn smallest_angle(angles: Angles) -> Real {
    return angle_of(angles.sharpest);
}

fn largest_angle(angles: Angles) -> Real {
    let bluntest = angle_of(angles.bluntest);
    return select(bluntest, 360.0 - bluntest, angles.reflex);
}

// The equiangle skew: how far an angle has gone from the ideal towards 0° or 180°.
fn angle_skew(angles: Angles, ideal: Real) -> Real {
    let too_sharp = (ideal - smallest_angle(angles)) / ideal;
    let too_blunt = (largest_angle(angles) - ideal) / (180.0 - ideal);
    return max(max(too_sharp, too_blunt), 0.0);
}

// Writes the angle metrics of a triangle or a quadrilateral.
fn angle_metrics(angles: Angles, ideal: Real) {
    emit(MIN_ANGLE, smallest_angle(angles), ANGLE_ERROR);
    let largest_error = select(Real(ANGLE_ERROR), 360.0, angles.unsure);
    emit(MAX_ANGLE, largest_angle(angles), largest_error);
    emit(EQUIANGLE_SKEW, angle_skew(angles, ideal), skew_error(angles));
}

// WGSL only, from here on: this estimates a rounding error.

fn skew_error(angles: Angles) -> Real {
    return select(Real(ROUNDING), 1.0, angles.unsure);
}
