// The size of a quadratic element and the bounds of its determinant, in mesh units, for the family's
// kernel that runs next. One table of terms drives every type; see src/bernstein.

struct Term {
    // Nodes for a tangent, else earlier vectors.
    left: u32,
    right: u32,
    // Whether the term ends a sum, and whether that is a coefficient at a vertex.
    ends: u32,
    // Of a tangent.
    axis: u32,
    weight: Real,
    // The weight in a solid's volume of the coefficient that ends here; in the first term, the size of
    // the reference element.
    share: Real,
}

const ENDS_SUM = 1u;
const ENDS_VERTEX = 2u;
// 2³¹ steps of the fixed-point coordinates, since a tangent adds the rounding of many nodes.
const SHORTEST_TANGENT = 6e-5;

@group(0) @binding(5) var<storage, read> terms: array<Term>;

var<private> vector_count: u32;
var<private> range: Coefficients;

fn push_vector(vector: Vec) {
    let row = FIRST_FREE_ROW + 3u * vector_count;
    keep(row, vector.x);
    keep(row + 1u, vector.y);
    keep(row + 2u, vector.z);
    vector_count++;
}

fn vector_at(number: u32) -> Vec {
    let row = FIRST_FREE_ROW + 3u * number;
    return Vec(kept(row), kept(row + 1u), kept(row + 2u));
}

fn take_coefficient(coefficient: Real, ends: u32) {
    range.low = min(range.low, coefficient);
    range.high = max(range.high, coefficient);
    if ends == ENDS_VERTEX {
        range.low_vertex = min(range.low_vertex, coefficient);
        range.high_vertex = max(range.high_vertex, coefficient);
    }
}

// Keeps the tangents' control vectors. Returns the longest along each axis, 0 for a surface's
// third, and the farthest that a node lies from a tangent's origin.
fn tangents() -> Four {
    var longest = Three(0.0);
    var farthest = Real(0.0);
    var total = NodeSum();
    for (var at = 0u; at < params.tangents_end; at++) {
        let term = terms[at];
        let node = load_node(node_number(term.left));
        let origin = load_node(node_number(term.right));
        total = add_node(total, node, origin, term.weight);
        farthest = max(farthest, square(difference(origin, node)));
        if term.ends != 0u {
            let tangent = vector_of(total);
            push_vector(tangent);
            longest = select(longest, max(longest, Three(square(tangent))), vec3(0u, 1u, 2u) == vec3(term.axis));
            total = NodeSum();
        }
    }
    return sqrt(Four(longest, farthest));
}

// Keeps the cross products of the first two tangents, and takes their components along a normal.
fn crosses(normal: Vec) {
    var total = Vec(0.0);
    for (var at = params.tangents_end; at < params.crosses_end; at++) {
        let term = terms[at];
        total += cross(vector_at(term.left), vector_at(term.right)) * term.weight;
        if term.ends != 0u {
            push_vector(total);
            take_coefficient(dot(total, normal), term.ends);
            total = Vec(0.0);
        }
    }
}

fn clear_range() {
    range = Coefficients(1e37, -1e37, 1e37, -1e37);
}

fn volume() -> Real {
    clear_range();
    var coefficient = Real(0.0);
    var total = Real(0.0);
    for (var at = params.crosses_end; at < params.terms_end; at++) {
        let term = terms[at];
        coefficient += dot(vector_at(term.left), vector_at(term.right)) * term.weight;
        if term.ends != 0u {
            take_coefficient(coefficient, term.ends);
            total += coefficient * term.share;
            coefficient = 0.0;
        }
    }
    return total;
}

// What is folded over against `own` counts against the rest. The result is 0 if rounding decides that.
fn area(own: Vec, own_noise: Real) -> Real {
    var at_point = Vec(0.0);
    var total = Real(0.0);
    var unsure = false;
    for (var at = params.crosses_end; at < params.terms_end; at++) {
        let term = terms[at];
        at_point += vector_at(term.left) * term.weight;
        if term.ends != 0u {
            let along = dot(at_point, own);
            total += signed_like(norm(at_point), along);
            unsure |= abs(along) <= norm(at_point) * (0.01 + 4.0 * own_noise);
            at_point = Vec(0.0);
        }
    }
    return select(abs(total), 0.0, unsure);
}

fn edge(start: u32, end: u32) -> Vec {
    return difference(load_node(node_number(start)), load_node(node_number(end)));
}

fn measure_curved() {
    vector_count = 0u;
    clear_range();
    let reach = tangents();
    let solid = params.node_count > 9u;
    let longest = Three(reach.xy, select(1.0, reach.z, solid));
    // In f64 a tangent is a sum of rounded edges, which may be far longer than it is.
    let gain = select(1.5, 1.5 + 8.0 * over(reach.w, least3(select(reach.xyx, reach.xyz, solid))), F64);
    let scale = select(1e30, product3(longest) * gain, least3(longest) > SHORTEST_TANGENT);

    let is_tri = params.node_count == 6u;
    let along = Vecs2(edge(0u, 1u), select(edge(3u, 2u), Vec(0.0), is_tri));
    let across = Vecs2(select(edge(0u, 3u), Vec(0.0), is_tri), select(edge(1u, 2u), edge(0u, 2u), is_tri));
    let own = cross(along[0] + along[1], across[0] + across[1]);
    let own_noise = noise_of((norm(along[0]) + norm(along[1])) * (norm(across[0]) + norm(across[1])), norm(own));
    let own_normal = own * over(1.0, norm(own));
    crosses(select(own_normal, mesh_normal(), has_mesh_normal()));

    var size: Real;
    var bound_scale = scale;
    if solid {
        size = volume();
    } else {
        size = area(own_normal, own_noise);
        bound_scale *= select(1.0 + min(own_noise / ROUNDING, 1e6), 1.0, has_mesh_normal());
    }
    let noise = noise_of_bounds(range, bound_scale);
    keep(CURVED_SIZE, size);
    keep(CURVED_SIZE + 1u, noise_of(scale * terms[0].share, size));
    keep(CURVED_LEAST, range.low);
    keep(CURVED_LEAST + 1u, noise.x);
    keep(CURVED_GREATEST, range.high);
    keep(CURVED_GREATEST + 1u, noise.y);
}
