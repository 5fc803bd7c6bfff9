// The entry point that evaluates the elements of an edit. A doubted element keeps its values, and is marked.

// A row of statuses and one for each metric, by index in the mesh. After them comes the report on a listed edit: a
// record for each element, with a word for each row.
@group(0) @binding(7) var<storage, read_write> results: array<u32>;

// The flag beside the code of a doubted element's status.
const DOUBTED = 256u;

// The bits of a value times a power of two. A product that f32 cannot hold is doubted.
fn in_own_units(value: Real, power: i32) -> u32 {
    const SIGN_AND_MANTISSA = 0x807fffffu;
    // The exponent 0 stands for zero, and 255 for what is not finite.
    let bits = bitcast<u32>(value);
    let exponent = i32((bits >> MANTISSA_BITS) & 255u);
    let is_zero = exponent == 0;
    let scaled = clamp(exponent + power, 1, 254);
    let is_exact = (exponent < 255) & (scaled == exponent + power);
    vouch(is_zero | is_exact);
    return select((bits & SIGN_AND_MANTISSA) | (u32(scaled) << MANTISSA_BITS), 0u, is_zero);
}

// Writes one of a cell's results to its row, and to the report if there is one.
fn publish(cell: u32, row: u32, word: u32) {
    results[row * part.row_len + cell] = word;
    if edits.scope == SCOPE_LISTED {
        let report = part.rows * part.row_len;
        let record = edits.lists[part.number] - edits.lists[0] + thread;
        results[report + part.rows * record + row] = word;
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if !take_element(id.x) {
        return;
    }
    measure();
    vouch(!beyond_reach);

    // The indices of a part's elements follow their nodes.
    let cell = connectivity[params.count * params.node_count + element];
    for (var slot = 1u; slot < SLOTS; slot++) {
        let output = part.outputs[slot];
        publish(cell, output.row, in_own_units(values[slot * params.stride + element], output.power));
    }
    // The status comes last, since the change of units can still raise a doubt.
    publish(cell, 0u, status + select(0u, DOUBTED, doubted));
}
