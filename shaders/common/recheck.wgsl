// How a batch hands an element to the CPU.

// A bit for each element to recheck, and then the number of elements that fail each limit.
@group(0) @binding(6) var<storage, read_write> counters: array<atomic<u32>>;

// The value that the later passes skip.
const TO_RECHECK = 1e35;

fn hand_to_cpu() {
    atomicOr(&counters[element / 32u], 1u << (element % 32u));
    for (var slot = 0u; slot < params.slot_count; slot++) {
        values[slot * params.stride + element] = TO_RECHECK;
    }
}
