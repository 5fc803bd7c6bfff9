// The entry point for the first stage of an edit, which only curved elements have.

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if take_element(id.x) {
        measure_curved();
    }
}
