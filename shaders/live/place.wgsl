// Moves the nodes of a resident mesh. Positions from a vertex buffer become fixed point exactly as
// src/gpu/frame.rs makes it, by integer arithmetic on their bits.

struct Source {
    // The corners of the region that fixed point covers, and the layout of the vertices in bytes.
    low: vec3<f32>,
    offset: u32,
    high: vec3<f32>,
    stride: u32,
    // The low and high words of the frame's origin.
    origin_low: vec3<u32>,
    dimensions: u32,
    origin_high: vec3<u32>,
    node_count: u32,
    // A length is 2 to this power steps.
    exponent: i32,
}

struct Move {
    node: u32,
    flags: u32,
    x: vec2<u32>,
    y: vec2<u32>,
    z: vec2<u32>,
}

const FROM_VERTICES = 2u;
// Stands for the position of a node that the CPU placed.
const NOT_A_VERTEX = vec3(0xffffffffu);

@group(0) @binding(0) var<uniform> source: Source;
@group(0) @binding(1) var<storage, read_write> points: array<vec2<u32>>;
@group(0) @binding(2) var<storage, read_write> marks: array<vec4<u32>>;
@group(0) @binding(3) var<storage, read> moves: array<Move>;
@group(0) @binding(4) var<storage, read> vertices: array<u32>;
@group(0) @binding(5) var<storage, read_write> results: array<u32>;

fn word_at(byte: u32) -> u32 {
    let skipped = 8u * (byte % 4u);
    if skipped == 0u {
        return vertices[byte / 4u];
    }
    return (vertices[byte / 4u] >> skipped) | (vertices[byte / 4u + 1u] << (32u - skipped));
}

fn vertex_bits(node: u32) -> vec3<u32> {
    let start = source.offset + node * source.stride;
    var bits = vec3(word_at(start), word_at(start + 4u), 0u);
    if source.dimensions == 3u {
        bits.z = word_at(start + 8u);
    }
    return bits;
}

fn minus(a: vec2<u32>, b: vec2<u32>) -> vec2<u32> {
    return a - b - vec2(0u, u32(a.x < b.x));
}

// Modulo 2⁶⁴, in which the distance from the origin is right.
fn fixed_point(bits: u32, axis: u32) -> vec2<u32> {
    let exponent = (bits >> 23u) & 255u;
    let mantissa = (bits & 0x7fffffu) | select(0x800000u, 0u, exponent == 0u);
    let shift = i32(max(exponent, 1u)) - 150 + source.exponent;
    var steps = vec2(0u);
    if shift <= 0 {
        steps.x = mantissa >> u32(min(-shift, 31));
    } else if shift < 32 {
        steps = vec2(mantissa << u32(shift), mantissa >> u32(32 - shift));
    } else if shift < 64 {
        steps.y = mantissa << u32(shift - 32);
    }
    let signed_steps = select(steps, minus(vec2(0u), steps), (bits >> 31u) == 1u);
    return minus(signed_steps, vec2(source.origin_low[axis], source.origin_high[axis]));
}

fn move_to_vertex(node: u32, bits: vec3<u32>) -> Move {
    let finite = (bits & vec3(0x7f800000u)) != vec3(0x7f800000u);
    let position = bitcast<vec3<f32>>(select(vec3(0u), bits, finite));
    let held = min(max(position, source.low), source.high);
    let flags = select(BEYOND_REACH, 0u, all(finite) & all(held == position));
    let held_bits = bitcast<vec3<u32>>(held);
    return Move(node, flags, fixed_point(held_bits.x, 0u), fixed_point(held_bits.y, 1u), fixed_point(held_bits.z, 2u));
}

fn place(to: Move, vertex: vec3<u32>) {
    let first = 3u * to.node;
    let mark = marks[to.node].w;
    let same = all(points[first] == to.x) & all(points[first + 1u] == to.y) & all(points[first + 2u] == to.z);
    let stays = same & ((mark & BEYOND_REACH) == to.flags);
    marks[to.node] = vec4(vertex, select(2u * edits.stamp + to.flags, mark, stays));
    points[first] = to.x;
    points[first + 1u] = to.y;
    points[first + 2u] = to.z;
}

@compute @workgroup_size(WORKGROUP)
fn place_all(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x < source.node_count {
        let bits = vertex_bits(id.x);
        place(move_to_vertex(id.x, bits), bits);
    }
}

@compute @workgroup_size(WORKGROUP)
fn place_listed(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= edits.move_count {
        return;
    }
    var to = moves[id.x];
    var bits = NOT_A_VERTEX;
    if to.flags == FROM_VERTICES {
        bits = vertex_bits(to.node);
        to = move_to_vertex(to.node, bits);
    }
    place(to, bits);
    if edits.scope == LISTED {
        for (var axis = 0u; axis < 3u; axis++) {
            results[edits.node_report + 3u * id.x + axis] = bits[axis];
        }
    }
}
