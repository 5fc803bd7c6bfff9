// How a family's kernel writes its values.
//
// Each metric's name is a constant that holds its slot, or 0 if it was not requested; the driver
// then drops its formula. Each value comes with an estimate of its error, and one that may exceed
// `TOLERANCE` makes the element `doubted`. Conditions are joined by `&` and `|`, which do not branch.

const UNBOUNDED = 1e30;
// Between these, the squares in a variance stay within f32's range.
const LARGEST = 2e15;
const SMALLEST_SIZE = 3e-14;
// Up to this noise a sign is certain, with a wide margin.
const SIGN_NOISE = 0.05;
// Rounding carries a value no further than this share beyond the end of a range.
const RANGE_SLACK = 4e-6;

// Whether the CPU must measure this element again.
var<private> doubted: bool;

// Writes the value of a metric without a dimension, given its absolute error.
fn emit(slot: u32, value: Real, error: Real) {
    if slot != 0u {
        let in_range = abs(value) < LARGEST;
        let accurate = error <= TOLERANCE * max(abs(value), 1.0);
        vouch(in_range & accurate);
        store(slot, select(UNBOUNDED, snap_to_acceptable(slot, value), in_range));
    }
}

// Writes an area or volume that is in the element's unit, given its noise.
fn emit_size(slot: u32, value: Real, noise: Real) {
    emit_in_mesh_units(slot, size_in_mesh(value), noise);
}

// WGSL only, from here on: these weigh the rounding errors, of which the CPU keeps no account.

// Like `emit`, given the value's noise.
fn emit_noisy(slot: u32, value: Real, noise: Real) {
    emit_or(slot, true, value, noise, 0.0);
}

// Like `emit_noisy`, but writes `otherwise` unless a condition holds. The condition is a sign, which
// is certain if the noise is low.
fn emit_or(slot: u32, condition: bool, value: Real, noise: Real, otherwise: Real) {
    if slot != 0u {
        let in_range = abs(value) < LARGEST;
        let accurate = abs(value) * noise <= TOLERANCE * max(abs(value), 1.0);
        let condition_is_certain = noise < SIGN_NOISE;
        vouch(condition_is_certain & ((in_range & accurate) | !condition));
        let bounded = select(UNBOUNDED, snap_to_acceptable(slot, value), in_range);
        store(slot, select(otherwise, bounded, condition));
    }
}

// Writes a length, area or volume that is in mesh units, given its noise.
fn emit_in_mesh_units(slot: u32, value: Real, noise: Real) {
    if slot != 0u {
        vouch((noise <= TOLERANCE) & (abs(value) > SMALLEST_SIZE) & (abs(value) < LARGEST));
        store(slot, clamp(value, -LARGEST, LARGEST));
    }
}

// Makes the element doubted unless a condition holds.
fn vouch(holds: bool) {
    doubted |= !holds;
}

fn store(slot: u32, value: Real) {
    values[slot * params.stride + element] = value;
}

// Regular meshes put every element on an end of an acceptable range: a right angle, for one. A value
// that f32's rounding has carried just outside is put back.
fn snap_to_acceptable(slot: u32, value: Real) -> Real {
    let range = acceptable(slot);
    let inside = clamp(value, range.x, range.y);
    let is_close = abs(value - inside) <= abs(inside) * RANGE_SLACK;
    return select(value, inside, !F64 & is_close);
}
