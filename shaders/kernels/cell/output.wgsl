// What every family's kernel shares: units, and writing values together with their errors.
//
// Each metric's name is a constant that holds its slot, or 0 if it was not requested; the driver
// then drops its formula. A value whose error may break the promise makes the element `doubted`.
// "Noise" is always a relative error.

const UNBOUNDED = 1e30;
// Between these, the squares in a variance stay within f32's range.
const LARGEST = 2e15;
const SMALLEST_SIZE = 3e-14;
// Up to this noise a sign is certain, with a wide margin.
const SIGN_NOISE = 0.05;
// 2²⁵ steps of the fixed-point coordinates.
const SHORTEST_IN_MESH = 1e-6;
// Products of six such edges stay within f32's range.
const SHORTEST_IN_ELEMENT = 6e-5;

const VALID = 0u;
const INVERTED = 2u;
const FOLDED = 3u;

var<private> doubted: bool;
var<private> status: u32;
// The element's unit of length, in mesh units.
var<private> unit: Real;

struct Noisy {
    value: Real,
    noise: Real,
}

fn node(corner: u32) -> Node {
    return load_node(node_number(corner));
}

fn reach3(a: Vec, b: Vec, c: Vec) -> Real {
    return greatest3(max(max(abs(a), abs(b)), abs(c)));
}

fn reach4(v: Vecs4) -> Real {
    return max(reach3(v[0], v[1], v[2]), greatest3(abs(v[3])));
}

// Picks the power of two in which an element of this reach is 2¹² across, and returns the factor
// from mesh units.
fn choose_unit(reach: Real) -> Real {
    let exponent = max(exponent_of(reach), -24) - 11;
    unit = power_of_two(exponent);
    return power_of_two(-exponent);
}

fn scaled4(v: Vecs4, factor: Real) -> Vecs4 {
    return Vecs4(v[0] * factor, v[1] * factor, v[2] * factor, v[3] * factor);
}

// An area or volume in mesh units.
fn size_in_mesh(size: Real) -> Real {
    return size * select(unit * unit, unit * unit * unit, SOLID);
}

fn vouch(holds: bool) {
    doubted |= !holds;
}

fn store(slot: u32, value: Real) {
    values[slot * params.stride + element] = value;
}

// Regular meshes put every element on an end of an acceptable range: a right angle, for one. A value
// that rounding has carried just outside is put back.
fn forgiven(slot: u32, value: Real) -> Real {
    let range = acceptable(slot);
    let inside = clamp(value, range.x, range.y);
    return select(value, inside, !F64 & (abs(value - inside) <= abs(inside) * 4e-6));
}

fn emit(slot: u32, value: Real, error: Real) {
    if slot != 0u {
        let in_range = abs(value) < LARGEST;
        vouch(in_range & (error <= TOLERANCE * max(abs(value), 1.0)));
        store(slot, select(UNBOUNDED, forgiven(slot, value), in_range));
    }
}

// For a value that is `otherwise` unless a condition holds, which is certain if the noise is low.
fn emit_or(slot: u32, condition: bool, value: Real, noise: Real, otherwise: Real) {
    if slot != 0u {
        let in_range = abs(value) < LARGEST;
        let accurate = abs(value) * noise <= TOLERANCE * max(abs(value), 1.0);
        vouch((noise < SIGN_NOISE) & ((in_range & accurate) | !condition));
        store(slot, select(otherwise, select(UNBOUNDED, forgiven(slot, value), in_range), condition));
    }
}

fn emit_noisy(slot: u32, value: Real, noise: Real) {
    emit_or(slot, true, value, noise, 0.0);
}

// For a length, area or volume in mesh units.
fn emit_dimensional(slot: u32, value: Real, noise: Real) {
    if slot != 0u {
        vouch((noise <= TOLERANCE) & (abs(value) > SMALLEST_SIZE) & (abs(value) < LARGEST));
        store(slot, clamp(value, -LARGEST, LARGEST));
    }
}

// For an area or volume in the element's unit.
fn emit_size(slot: u32, value: Real, noise: Real) {
    emit_dimensional(slot, size_in_mesh(value), noise);
}

// From the least corner determinant, the greatest noise of any, and the shortest edge's square.
// A degenerate element is always doubted: only exact arithmetic can tell.
fn put_status(least: Real, noise: Real, shortest_square: Real) {
    vouch((noise < SIGN_NOISE) & (shortest_square > squared(max(SHORTEST_IN_ELEMENT, SHORTEST_IN_MESH / unit))));
    status = select(select(1u, INVERTED, least < 0.0), VALID, least > 0.0);
}

// A quantity of the curved element if there is one, else of the straight one, in mesh units.
fn curved_or(row: u32, straight: Noisy) -> Noisy {
    if params.curved != 0u {
        return Noisy(kept(row), kept(row + 1u));
    }
    return Noisy(size_in_mesh(straight.value), straight.noise);
}

// Writes what follows from the bounds of the determinant over the whole element.
fn put_validity(straight_least: Noisy, straight_greatest: Noisy) {
    if JACOBIAN_MIN + JACOBIAN_RATIO != 0u {
        let least = curved_or(CURVED_LEAST, straight_least);
        let greatest = curved_or(CURVED_GREATEST, straight_greatest);
        status = select(status, FOLDED, (status == VALID) & (least.value <= 0.0));
        emit_dimensional(JACOBIAN_MIN, least.value, least.noise);
        emit_noisy(JACOBIAN_RATIO, over(least.value, abs(greatest.value)), least.noise + greatest.noise);
    }
}

// The size over the reference, or the inverse if that is less; 0 unless both are positive.
fn closeness(size: Real, reference: Real) -> Real {
    return over(clamp(size, 0.0, reference), max(size, reference));
}

// Writes the area or volume and the size metrics, given the errors of `shape` and `shear`.
fn put_size(straight: Noisy, shape: Real, shear: Real, error: Real) {
    if AREA + VOLUME + RELATIVE_SIZE_SQUARED + SHAPE_AND_SIZE + SHEAR_AND_SIZE != 0u {
        let size = curved_or(CURVED_SIZE, straight);
        vouch(size.noise < SIGN_NOISE);
        emit_dimensional(AREA + VOLUME, size.value, size.noise);
        let relative = squared(closeness(size.value, params.mean_size));
        emit_noisy(RELATIVE_SIZE_SQUARED, relative, 2.0 * size.noise);
        emit(SHAPE_AND_SIZE, relative * shape, relative * (shape * 2.0 * size.noise + error));
        emit(SHEAR_AND_SIZE, relative * shear, relative * (shear * 2.0 * size.noise + error));
    }
}

// Writes Knupp's metrics, from the mean of the corners' sizes.
fn put_knupp(size: Noisy, shape: Real, skew: Real, noise: Real) {
    let relative = closeness(size_in_mesh(size.value), params.mean_corner_size);
    emit_noisy(KNUPP_SIZE, relative, size.noise);
    emit_noisy(KNUPP_SHAPE, min(shape, 1.0), noise);
    emit_noisy(KNUPP_SKEW, min(skew, 1.0), noise);
    emit_noisy(KNUPP_SIZE_SHAPE, relative * min(shape, 1.0), size.noise + noise);
    emit_noisy(KNUPP_SIZE_SKEW, relative * min(skew, 1.0), size.noise + noise);
}

fn emit_edge_ratio(longest_square: Real, shortest_square: Real) {
    emit_noisy(EDGE_RATIO, sqrt(over(longest_square, shortest_square)), ROUNDING);
}
