// Turns nodes as the mesh stores them into what the kernels load: one workgroup a page.
//
// It works on the bits alone, since most devices have no f64 and may flush subnormal numbers. The result is exactly that
// of `MeshUnits::encoder` in src/backend/gpu/units.rs. A 64-bit number is a vec2 with the low word first.

// How to read `stored`. src/backend/gpu/layout.rs has the same structure.
struct Conversion {
    // The low and the high words of the origin, in fixed point.
    origin_low: vec3<u32>,
    // The mesh's own unit of length is 2 to this power steps of fixed point.
    exponent: i32,
    origin_high: vec3<u32>,
    node_count: u32,
    // A node has 2 or 3 coordinates, of 1 or 2 words each.
    axes: u32,
    coordinate_words: u32,
    // Where the first node starts.
    first_word: u32,
    unused: u32,
}

@group(0) @binding(0) var<uniform> conversion: Conversion;
// For each page its place in `points`, and then the nodes of one page after another.
@group(0) @binding(1) var<storage, read> stored: array<u32>;
@group(0) @binding(2) var<storage, read_write> points: array<vec2<u32>>;

const SIGN_BIT = 0x80000000u;

// The bits of the f64 that equals an f32.
fn widened(bits: u32) -> vec2<u32> {
    var exponent = i32((bits >> 23u) & 0xffu);
    var mantissa = bits & 0x7fffffu;
    if exponent == 0 {
        if mantissa == 0u {
            return vec2(0u, bits);
        }
        // A subnormal f32 is a normal f64, whose leading 1 is not stored.
        let shift = 23u - firstLeadingBit(mantissa);
        mantissa = (mantissa << shift) & 0x7fffffu;
        exponent = 1 - i32(shift);
    }
    let wide_exponent = u32(exponent - 127 + 1023);
    return vec2(mantissa << 29u, (bits & SIGN_BIT) | (wide_exponent << 20u) | (mantissa >> 3u));
}

// The bits of a coordinate as an f64. A node without a third one has z = 0.
fn coordinate(node: u32, axis: u32) -> vec2<u32> {
    if axis >= conversion.axes {
        return vec2(0u);
    }
    let word = conversion.first_word + (node * conversion.axes + axis) * conversion.coordinate_words;
    if conversion.coordinate_words == 1u {
        return widened(stored[word]);
    }
    return vec2(stored[word], stored[word + 1u]);
}

// The difference of two integers, modulo 2⁶⁴.
fn minus(a: vec2<u32>, b: vec2<u32>) -> vec2<u32> {
    let borrow = u32(a.x < b.x);
    return a - b - vec2(0u, borrow);
}

// An integer times 2 to a power, rounded down, modulo 2⁶⁴.
fn shifted(number: vec2<u32>, power: i32) -> vec2<u32> {
    let distance = u32(abs(power));
    if distance >= 64u {
        return vec2(0u);
    }
    // A shift by 32 is undefined, so the bits that change words move in two steps.
    let bits = distance % 32u;
    if power >= 0 {
        let carried = (number.x >> 1u) >> (31u - bits);
        let moved = vec2(number.x << bits, (number.y << bits) | carried);
        return select(moved, vec2(0u, moved.x), distance >= 32u);
    }
    let carried = (number.y << 1u) << (31u - bits);
    let moved = vec2((number.x >> bits) | carried, number.y >> bits);
    return select(moved, vec2(moved.y, 0u), distance >= 32u);
}

// The steps from the origin to a coordinate. Each of the two may overflow, but their difference is right.
fn fixed_point(bits: vec2<u32>, axis: u32) -> vec2<u32> {
    // The magnitude is mantissa · 2^power. That is wrong for 0 and subnormal numbers, but far less than a step.
    let mantissa = vec2(bits.x, (bits.y & 0xfffffu) | 0x100000u);
    let power = i32((bits.y >> 20u) & 0x7ffu) - 1023 - 52;

    let magnitude = shifted(mantissa, power + conversion.exponent);
    let steps = select(magnitude, minus(vec2(0u), magnitude), bits.y >= SIGN_BIT);
    return minus(steps, vec2(conversion.origin_low[axis], conversion.origin_high[axis]));
}

fn convert(node: u32, place: u32, axis: u32) {
    let bits = coordinate(node, axis);
    points[3u * place + axis] = select(fixed_point(bits, axis), bits, F64);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let page = group.x;
    let first_place = stored[page] * PAGE;
    for (var offset = lane; offset < PAGE; offset += WORKGROUP) {
        let node = page * PAGE + offset;
        if node < conversion.node_count {
            let place = first_place + offset;
            convert(node, place, 0u);
            convert(node, place, 1u);
            convert(node, place, 2u);
        }
    }
}
