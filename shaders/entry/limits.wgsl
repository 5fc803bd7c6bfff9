// Counts the elements of a batch that fail each requirement: one thread an element, after the kernel.

// A value passes if sign * value >= least.
struct Limit {
    sign: Real,
    least: Real,
    // It is 1 where the tolerance has an absolute part, and otherwise 0.
    floor: Real,
    slot: u32,
    unused: u32,
}

@group(0) @binding(7) var<storage, read> limits: array<Limit>;

fn value_for(limit: Limit) -> Real {
    return values[limit.slot * params.stride + element];
}

fn is_unbounded(value: Real) -> bool {
    return abs(value) >= UNBOUNDED_FROM;
}

// Whether the value's error could put it on the other side of the limit.
fn is_too_close(limit: Limit) -> bool {
    let value = value_for(limit);
    let possible_error = 2.0 * TOLERANCE * max(abs(value), limit.floor);
    return !is_unbounded(value) & (abs(limit.sign * value - limit.least) <= possible_error);
}

fn fails(limit: Limit) -> bool {
    let value = value_for(limit);
    return is_unbounded(value) | (limit.sign * value < limit.least);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    element = id.x;
    if element >= params.count || values[element] >= SKIPPED_FROM {
        return;
    }
    // The CPU counts all of a rechecked element's failures, so none may be counted before all are certain.
    for (var number = 0u; number < params.limit_count; number++) {
        if is_too_close(limits[number]) {
            hand_to_cpu();
            return;
        }
    }
    let first_counter = params.stride / 32u;
    for (var number = 0u; number < params.limit_count; number++) {
        if fails(limits[number]) {
            atomicAdd(&counters[first_counter + number], 1u);
        }
    }
}
