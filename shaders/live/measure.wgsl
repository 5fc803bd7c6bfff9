// The entry point for an edit. Doubted elements keep their values, and are marked.

// Rows by index in the mesh, then a record for each listed element.
@group(0) @binding(7) var<storage, read_write> results: array<u32>;

const DOUBTED = 256u;

// The bits of a value times a power of two. What f32 cannot hold is doubted.
fn in_own_units(value: Real, power: i32) -> u32 {
    let bits = bitcast<u32>(value);
    let exponent = i32((bits >> 23u) & 255u);
    let scaled = clamp(exponent + power, 1, 254);
    vouch((exponent == 0) | ((exponent < 255) & (scaled == exponent + power)));
    return select((bits & 0x807fffffu) | (u32(scaled) << 23u), 0u, exponent == 0);
}

fn publish(cell: u32, row: u32, word: u32) {
    results[row * part.row_len + cell] = word;
    if edits.scope == LISTED {
        let record = edits.lists[part.number] - edits.lists[0] + thread;
        results[part.rows * (part.row_len + record) + row] = word;
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if !take_element(id.x) {
        return;
    }
    measure();
    vouch(!beyond_reach);
    let cell = connectivity[params.count * params.node_count + element];
    for (var slot = 1u; slot < SLOTS; slot++) {
        publish(cell, u32(part.slots[slot].x), in_own_units(values[slot * params.stride + element], part.slots[slot].y));
    }
    publish(cell, 0u, status + select(0u, DOUBTED, doubted));
}
