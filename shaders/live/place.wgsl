// Moves the nodes of a resident mesh. A position from a vertex buffer becomes fixed point exactly as it would in
// src/backend/gpu/units.rs, by integer arithmetic on its bits. A 64-bit integer is a vec2 with the low word first.

// How to read the vertex buffer. src/live/gpu_mesh/layout.rs has this structure and the next.
struct Source {
    // `low` and `high` are the corners of the region that fixed point covers.
    low: vec3<f32>,
    // The byte at which the first position starts.
    offset: u32,
    high: vec3<f32>,
    // The bytes from one position to the next.
    stride: u32,
    // The low and the high words of the origin, in fixed point.
    origin_low: vec3<u32>,
    // A position has 2 or 3 coordinates.
    dimensions: u32,
    origin_high: vec3<u32>,
    node_count: u32,
    // The mesh's own unit of length is 2 to this power steps of fixed point.
    exponent: i32,
}

// A node and its new coordinates, in fixed point.
struct Move {
    node: u32,
    // This is 0, BEYOND_REACH or FROM_VERTICES.
    flags: u32,
    x: vec2<u32>,
    y: vec2<u32>,
    z: vec2<u32>,
}

// The flag of a move whose coordinates are still to be read from the vertex buffer.
const FROM_VERTICES = 2u;
// This stands for the vertex of a node that the CPU placed.
const NOT_A_VERTEX = vec3(0xffffffffu);

// The fields of an f32.
const EXPONENT_MASK = 0x7f800000u;
const EXPONENT_BIAS = 127;
const MANTISSA_MASK = 0x7fffffu;
const MANTISSA_BITS = 23u;

@group(0) @binding(0) var<uniform> source: Source;
@group(0) @binding(1) var<storage, read_write> points: array<vec2<u32>>;
@group(0) @binding(2) var<storage, read_write> marks: array<NodeMark>;
@group(0) @binding(3) var<storage, read> moves: array<Move>;
@group(0) @binding(4) var<storage, read> vertices: array<u32>;
@group(0) @binding(5) var<storage, read_write> results: array<u32>;

// The four bytes of the vertex buffer from any byte on, aligned or not.
fn word_at(byte: u32) -> u32 {
    let word = byte / 4u;
    let skipped_bits = 8u * (byte % 4u);
    if skipped_bits == 0u {
        return vertices[word];
    }
    return (vertices[word] >> skipped_bits) | (vertices[word + 1u] << (32u - skipped_bits));
}

// The bits of a node's position in the vertex buffer.
fn vertex_bits(node: u32) -> vec3<u32> {
    let start = source.offset + node * source.stride;
    // A branch on this uniform makes lavapipe compile the shader anew for every edit.
    let z = select(0u, word_at(start + 8u), source.dimensions == 3u);
    return vec3(word_at(start), word_at(start + 4u), z);
}

// The difference of two 64-bit integers, modulo 2⁶⁴.
fn minus(a: vec2<u32>, b: vec2<u32>) -> vec2<u32> {
    let borrow = u32(a.x < b.x);
    return a - b - vec2(0u, borrow);
}

// A mantissa times 2 to a power, rounded down, modulo 2⁶⁴.
fn shifted(mantissa: u32, shift: i32) -> vec2<u32> {
    if shift <= 0 {
        return vec2(mantissa >> u32(min(-shift, 31)), 0u);
    }
    if shift < 32 {
        return vec2(mantissa << u32(shift), mantissa >> u32(32 - shift));
    }
    if shift < 64 {
        return vec2(0u, mantissa << u32(shift - 32));
    }
    return vec2(0u);
}

// The steps from the origin to a coordinate. Each of the two may overflow, but their difference is right.
fn fixed_point(bits: u32, axis: u32) -> vec2<u32> {
    // The magnitude is mantissa · 2^power. A subnormal number has no leading 1, and the least normal one's power.
    let exponent = (bits & EXPONENT_MASK) >> MANTISSA_BITS;
    let leading_one = select(1u << MANTISSA_BITS, 0u, exponent == 0u);
    let mantissa = (bits & MANTISSA_MASK) | leading_one;
    let power = i32(max(exponent, 1u)) - EXPONENT_BIAS - i32(MANTISSA_BITS);

    let magnitude = shifted(mantissa, power + source.exponent);
    let is_negative = (bits >> 31u) == 1u;
    let steps = select(magnitude, minus(vec2(0u), magnitude), is_negative);
    return minus(steps, vec2(source.origin_low[axis], source.origin_high[axis]));
}

// The move of a node to a vertex, or to the nearest position that fixed point covers.
fn move_to_vertex(node: u32, bits: vec3<u32>) -> Move {
    // A shader may assume that no NaN exists, so one must be replaced before it becomes a float.
    let is_finite = (bits & vec3(EXPONENT_MASK)) != vec3(EXPONENT_MASK);
    let position = bitcast<vec3<f32>>(select(vec3(0u), bits, is_finite));
    let held = min(max(position, source.low), source.high);
    let is_within_reach = all(is_finite) & all(held == position);

    let held_bits = bitcast<vec3<u32>>(held);
    let x = fixed_point(held_bits.x, 0u);
    let y = fixed_point(held_bits.y, 1u);
    let z = fixed_point(held_bits.z, 2u);
    return Move(node, select(BEYOND_REACH, 0u, is_within_reach), x, y, z);
}

// Moves a node, and marks it with this edit's number unless nothing about it has changed.
fn place(to: Move, vertex: vec3<u32>) {
    let first = 3u * to.node;
    let last_move = marks[to.node].last_move;
    let same_position = all(points[first] == to.x) & all(points[first + 1u] == to.y) & all(points[first + 2u] == to.z);
    let same_reach = (last_move & BEYOND_REACH) == to.flags;
    let this_move = 2u * edits.number + to.flags;
    marks[to.node] = NodeMark(vertex, select(this_move, last_move, same_position & same_reach));
    points[first] = to.x;
    points[first + 1u] = to.y;
    points[first + 2u] = to.z;
}

// Takes every node from the vertex buffer.
@compute @workgroup_size(WORKGROUP)
fn place_all(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = id.x;
    if node < source.node_count {
        let bits = vertex_bits(node);
        place(move_to_vertex(node, bits), bits);
    }
}

// Applies the edit's moves. A listed edit also reports their vertices, which the CPU has not seen.
@compute @workgroup_size(WORKGROUP)
fn place_listed(@builtin(global_invocation_id) id: vec3<u32>) {
    let entry = id.x;
    if entry >= edits.move_count {
        return;
    }
    var to = moves[entry];
    var bits = NOT_A_VERTEX;
    if to.flags == FROM_VERTICES {
        bits = vertex_bits(to.node);
        to = move_to_vertex(to.node, bits);
    }
    place(to, bits);
    if edits.scope == SCOPE_LISTED {
        for (var axis = 0u; axis < 3u; axis++) {
            results[edits.node_report + 3u * entry + axis] = bits[axis];
        }
    }
}
