// The extreme angles of faces.

// The smallest and largest of some angles, as signed squares of their cotangents.
struct Angles {
    sharpest: Real,
    bluntest: Real,
    // The largest angle is 360° less the bluntest.
    reflex: bool,
    // Rounding decided `reflex`.
    unsure: bool,
}

// In degrees, of an angle between two edges.
const ANGLE_ERROR = 60.0 * ROUNDING;

// The signed square of the cotangent between two vectors, from their dot and squared cross product.
fn cotangent_square(along: Real, cross_square: Real) -> Real {
    return over(signed_square(along), max(cross_square, along * along * 1e-30));
}

fn angles_of(cotangents: Three) -> Angles {
    return Angles(greatest3(cotangents), least3(cotangents), false, false);
}

fn join_angles(a: Angles, b: Angles) -> Angles {
    let if_reflex = select(a.bluntest, max(a.bluntest, b.bluntest), b.reflex);
    let if_not = select(min(a.bluntest, b.bluntest), b.bluntest, b.reflex);
    return Angles(max(a.sharpest, b.sharpest), select(if_not, if_reflex, a.reflex), a.reflex | b.reflex, a.unsure | b.unsure);
}

fn smallest_angle(angles: Angles) -> Real {
    return angle_of(angles.sharpest);
}

fn largest_angle(angles: Angles) -> Real {
    let bluntest = angle_of(angles.bluntest);
    return select(bluntest, 360.0 - bluntest, angles.reflex);
}

// The equiangle skew against an ideal angle.
fn angle_skew(angles: Angles, ideal: Real) -> Real {
    return max(max((ideal - smallest_angle(angles)) / ideal, (largest_angle(angles) - ideal) / (180.0 - ideal)), 0.0);
}

fn skew_error(angles: Angles) -> Real {
    return select(Real(ROUNDING), 1.0, angles.unsure);
}

// For a triangle or a quadrilateral.
fn emit_angles(angles: Angles, ideal: Real) {
    emit(MIN_ANGLE, smallest_angle(angles), ANGLE_ERROR);
    emit(MAX_ANGLE, largest_angle(angles), select(Real(ANGLE_ERROR), 360.0, angles.unsure));
    emit(EQUIANGLE_SKEW, angle_skew(angles, ideal), skew_error(angles));
}
