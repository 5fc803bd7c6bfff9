// Adds up the areas or volumes of a batch for a survey. Each thread adds only a few, so that f32 loses next to nothing,
// and the CPU adds the threads' sums in f64.

// What one thread has added. src/backend/gpu/layout.rs has the same structure.
struct SizeSum {
    // The sum of the magnitudes.
    size: Real,
    count: u32,
    unused: u32,
}

@group(0) @binding(4) var<storage, read_write> sums: array<SizeSum>;

// A survey's kernel has one metric.
const SIZE_SLOT = 1u;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    var sum = SizeSum(0.0, 0u, 0u);
    for (var turn = 0u; turn < SIZES_PER_SUM; turn++) {
        // Neighbouring threads read neighbouring memory.
        element = (group.x * SIZES_PER_SUM + turn) * WORKGROUP + lane;
        if element < params.count {
            let status = values[element];
            let is_measured = (status > 0.0) & (status < SKIPPED_FROM);
            sum.size += select(0.0, abs(values[SIZE_SLOT * params.stride + element]), is_measured);
            sum.count += u32(is_measured);
        }
    }
    sums[group.x * WORKGROUP + lane] = sum;
}
