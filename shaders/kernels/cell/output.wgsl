// What all families write in the same way: the status, validity, sizes and Knupp's metrics.

// The codes of `Status`.
const VALID = 0u;
const DEGENERATE = 1u;
const INVERTED = 2u;
const FOLDED = 3u;

// This is 2²⁵ steps of the fixed-point coordinates.
const SHORTEST_IN_MESH = 1e-6;
// Products of six such edges stay within f32's range.
const SHORTEST_IN_ELEMENT = 6e-5;

var<private> status: u32;

// The metrics that `put_size` multiplies by the relative size. They are 0 in a family without them.
struct ShapeAndShear {
    shape: Real,
    shear: Real,
    // The error of either.
    error: Real,
}

// Sets the status from the least corner determinant, the greatest noise of any corner, and the
// shortest edge's square. A degenerate element is always doubted: only exact arithmetic can tell.
fn put_status(least_corner: Real, noise: Real, shortest_square: Real) {
    let shortest_allowed = max(SHORTEST_IN_ELEMENT, SHORTEST_IN_MESH / unit);
    vouch((noise < SIGN_NOISE) & (shortest_square > squared(shortest_allowed)));

    let invalid = select(DEGENERATE, INVERTED, least_corner < 0.0);
    status = select(invalid, VALID, least_corner > 0.0);
}

// A quantity of the curved element if there is one, else of the straight one, in mesh units.
fn curved_or(row: u32, straight: Noisy) -> Noisy {
    if params.curved != 0u {
        return Noisy(kept(row), kept(row + 1u));
    }
    return Noisy(size_in_mesh(straight.value), straight.noise);
}

// Whether `put_validity` will use the bounds of the straight element.
fn wants_straight_bounds() -> bool {
    return (JACOBIAN_MIN + JACOBIAN_RATIO != 0u) & (params.curved == 0u);
}

// Writes what follows from the bounds of the determinant over the whole element.
fn put_validity(straight: Bounds) {
    if JACOBIAN_MIN + JACOBIAN_RATIO != 0u {
        let least = curved_or(CURVED_LEAST, straight.least);
        let greatest = curved_or(CURVED_GREATEST, straight.greatest);

        // An element is folded if its corners are positive but some other point is not.
        status = select(status, FOLDED, (status == VALID) & (least.value <= 0.0));

        emit_in_mesh_units(JACOBIAN_MIN, least.value, least.noise);
        let ratio = over(least.value, abs(greatest.value));
        emit_noisy(JACOBIAN_RATIO, ratio, least.noise + greatest.noise);
    }
}

// Writes the area or volume, and Verdict's metrics that compare it with the mean.
fn put_size(straight: Noisy, factors: ShapeAndShear) {
    if AREA + VOLUME + RELATIVE_SIZE_SQUARED + SHAPE_AND_SIZE + SHEAR_AND_SIZE != 0u {
        let size = curved_or(CURVED_SIZE, straight);
        vouch(size.noise < SIGN_NOISE);
        // A family has only one of these two slots.
        emit_in_mesh_units(AREA + VOLUME, size.value, size.noise);

        let relative = squared(closeness(size.value, params.mean_size));
        emit_noisy(RELATIVE_SIZE_SQUARED, relative, 2.0 * size.noise);

        let shape_error = factors.shape * 2.0 * size.noise + factors.error;
        emit(SHAPE_AND_SIZE, relative * factors.shape, relative * shape_error);

        let shear_error = factors.shear * 2.0 * size.noise + factors.error;
        emit(SHEAR_AND_SIZE, relative * factors.shear, relative * shear_error);
    }
}

// Writes Knupp's metrics, from the mean of the corners' sizes. `noise` is that of the shape and skew.
fn put_knupp(size: Noisy, rounded_shape: Real, rounded_skew: Real, noise: Real) {
    let relative = closeness(size_in_mesh(size.value), params.mean_corner_size);
    let shape = min(rounded_shape, 1.0);
    let skew = min(rounded_skew, 1.0);
    emit_noisy(KNUPP_SIZE, relative, size.noise);
    emit_noisy(KNUPP_SHAPE, shape, noise);
    emit_noisy(KNUPP_SKEW, skew, noise);
    emit_noisy(KNUPP_SIZE_SHAPE, relative * shape, size.noise + noise);
    emit_noisy(KNUPP_SIZE_SKEW, relative * skew, size.noise + noise);
}

// min(r, 1/r), where r is the size over the reference; 0 unless both are positive.
fn closeness(size: Real, reference: Real) -> Real {
    let smaller = clamp(size, 0.0, reference);
    let larger = max(size, reference);
    return over(smaller, larger);
}
