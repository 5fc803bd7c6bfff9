// The entry point for a batch of cells: one thread an element.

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
    if doubted {
        hand_to_cpu();
    }
}
