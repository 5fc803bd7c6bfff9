// Nodes for f32 kernels: 64-bit integers, 2⁴⁵ to the mesh unit. They are subtracted as integers,
// which no compiler may reorder, so an edge is rounded only once it is a small number.

@group(0) @binding(1) var<storage, read> points: array<vec2<u32>>;

const QUANTUM = 1.0 / 35184372088832.0;

struct Node {
    low: vec3<u32>,
    high: vec3<u32>,
}

fn load_node(number: u32) -> Node {
    let x = points[3u * number];
    let y = points[3u * number + 1u];
    let z = points[3u * number + 2u];
    return Node(vec3(x.x, y.x, z.x), vec3(x.y, y.y, z.y));
}

// The vector from one node to another, in mesh units.
fn difference(start: Node, end: Node) -> Vec {
    let low = end.low - start.low;
    let borrow = vec3<u32>(end.low < start.low);
    // With the low word read as signed, the two words never cancel.
    let high = end.high - start.high - borrow + (low >> vec3(31u));
    return Vec(bitcast<vec3<i32>>(high)) * (4294967296.0 * QUANTUM) + Vec(bitcast<vec3<i32>>(low)) * QUANTUM;
}

// An exact sum of nodes whose weights are sixteenths and add up to 0, in digits of 21 bits.
struct NodeSum {
    low: vec3<i32>,
    middle: vec3<i32>,
    high: vec3<i32>,
}

fn add_node(total: NodeSum, node: Node, origin: Node, weight: Real) -> NodeSum {
    let sixteenths = i32(round(weight * 16.0));
    let digit = vec3(0x1fffffu);
    let low = vec3<i32>(node.low & digit);
    let middle = vec3<i32>(((node.low >> vec3(21u)) | (node.high << vec3(11u))) & digit);
    let high = bitcast<vec3<i32>>(node.high) >> vec3(10u);
    return NodeSum(total.low + low * sixteenths, total.middle + middle * sixteenths, total.high + high * sixteenths);
}

fn vector_of(total: NodeSum) -> Vec {
    // Carrying to the nearest leaves digits that never cancel.
    let first_carry = (total.low + 0x100000) >> vec3(21u);
    let carried = total.middle + first_carry;
    let second_carry = (carried + 0x100000) >> vec3(21u);
    let low = Vec(total.low - first_carry * 0x200000);
    let middle = Vec(carried - second_carry * 0x200000);
    return ((Vec(total.high + second_carry) * 2097152.0 + middle) * 2097152.0 + low) * (QUANTUM / 16.0);
}
