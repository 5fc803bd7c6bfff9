// The entry point for a batch: one thread an element. Doubted elements are handed to the CPU.

// How many elements fail each limit, then a bit for each element that is handed on.
@group(0) @binding(6) var<storage, read_write> counters: array<atomic<u32>>;

// What the reduction passes skip.
const TO_RECHECK = 1e35;

// How far a value lies on the passing side of a limit, in units of its own tolerance.
fn margin(limit: Limit) -> Real {
    let value = values[limit.slot * params.stride + element];
    let tolerance = 2.0 * TOLERANCE * max(abs(value), limit.floor);
    let excess = clamp(limit.sign * value - limit.least, -2.0 * tolerance, 2.0 * tolerance);
    return select(over(excess, tolerance), -2.0, abs(value) > LARGEST);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    element = id.x;
    thread = id.x;
    if element >= params.count {
        return;
    }
    measure();
    // The row was cleared, so 0 shows a thread that never ran.
    store(0u, Real(status + 1u));

    for (var number = 0u; number < params.limit_count; number++) {
        vouch(abs(margin(params.limits[number])) > 1.0);
    }
    if doubted {
        atomicOr(&counters[MAX_LIMITS + element / 32u], 1u << (element % 32u));
        for (var slot = 0u; slot < SLOTS; slot++) {
            store(slot, TO_RECHECK);
        }
        return;
    }
    for (var number = 0u; number < params.limit_count; number++) {
        if margin(params.limits[number]) < 0.0 {
            atomicAdd(&counters[number], 1u);
        }
    }
}
