// The entry point for a batch of nodes: one thread a node.
//
// `connectivity` starts with three places in itself for each node: where its own number stands, where its quads start,
// and where its fan ends.

@group(0) @binding(2) var<storage, read> connectivity: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    element = id.x;
    if element >= params.count {
        return;
    }
    for (var row = 1u; row < SLOTS; row++) {
        put(row, UNDEFINED);
    }
    let own = connectivity[3u * element];
    let origin = load_node(connectivity[own] & params.node_mask);
    let quads = connectivity[3u * element + 1u];
    let end = connectivity[3u * element + 2u];
    measure_node(Fan(origin, own + 1u, quads, end, params.normal_z));
    // Row 0 was cleared, so 0 shows a thread that never ran.
    put(0u, select(Real(MEASURED), Real(DOUBTED), doubted));
}
