// The entry point for the curved stage of a batch.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    element = id.x;
    thread = id.x;
    if element < params.count {
        measure_curved();
    }
}
