// The size of a quadratic element and the bounds of its determinant, in mesh units, for the family's
// kernel that runs next. One list of terms drives every type; src/kernels/bernstein/table.rs makes it.

// One term of a sum. The list has the sums of the tangents, of the crosses, and of the size, in turn.
struct Term {
    // These number nodes in a tangent, and earlier vectors in the other sums.
    left: u32,
    right: u32,
    // This is 0 inside a sum, and `ENDS_SUM` or `ENDS_VERTEX` in its last term.
    ends: u32,
    // The axis of a tangent.
    axis: u32,
    weight: Real,
    // The weight in a solid's volume of the coefficient that ends here. In the first term it is the
    // size of the reference element.
    share: Real,
}

const ENDS_SUM = 1u;
// The sum is a coefficient at a vertex.
const ENDS_VERTEX = 2u;
// This is 2³¹ steps of the fixed-point coordinates, since a tangent adds the rounding of many nodes.
const SHORTEST_TANGENT = 6e-5;
const QUADRATIC_TRI_NODES = 6u;
const MAX_SURFACE_NODES = 9u;

// The lengths on which the rounding of the tangents depends.
struct TangentLengths {
    // The longest control vector along each axis; 0 for a surface's third.
    longest: Three,
    // The farthest that a node lies from a tangent's origin.
    farthest: Real,
}

// The unit normal of a surface element's corners, and the error of its direction.
struct OwnNormal {
    direction: Vec,
    error: Real,
}

@group(0) @binding(5) var<storage, read> terms: array<Term>;

// The number of vectors in the workspace.
var<private> vector_count: u32;
// The extremes of the coefficients so far.
var<private> coefficient_range: Coefficients;

fn measure_curved() {
    let solid = params.node_count > MAX_SURFACE_NODES;
    vector_count = 0u;
    clear_coefficients();

    let lengths = tangents();
    let scale = coefficient_scale(lengths, solid);
    let own = own_normal();
    crosses(select(own.direction, mesh_normal(), has_mesh_normal()));

    var size: Real;
    var bound_scale = scale;
    if solid {
        size = volume();
    } else {
        size = area(own);
        // Coefficients along the element's own normal share its error.
        let gain = 1.0 + min(own.error / ROUNDING, 1e6);
        bound_scale *= select(gain, 1.0, has_mesh_normal());
    }

    let reference_size = terms[0].share;
    let bounds = bounds_of(coefficient_range, bound_scale);
    keep_noisy(CURVED_SIZE, Noisy(size, noise_of(scale * reference_size, size)));
    keep_noisy(CURVED_LEAST, bounds.least);
    keep_noisy(CURVED_GREATEST, bounds.greatest);
}

// Keeps the control vectors of the tangents, which are weighted sums of nodes.
fn tangents() -> TangentLengths {
    var longest_squares = Three(0.0);
    var farthest_square = Real(0.0);
    var total = NodeSum();
    for (var at = 0u; at < params.tangents_end; at++) {
        let term = terms[at];
        let node = load_node(node_number(term.left));
        let origin = load_node(node_number(term.right));
        total = add_node(total, node, origin, term.weight);
        farthest_square = max(farthest_square, square(difference(origin, node)));
        if term.ends != 0u {
            let tangent = vector_of(total);
            push_vector(tangent);
            let is_own_axis = vec3(0u, 1u, 2u) == vec3(term.axis);
            let raised = max(longest_squares, Three(square(tangent)));
            longest_squares = select(longest_squares, raised, is_own_axis);
            total = NodeSum();
        }
    }
    return TangentLengths(sqrt(longest_squares), sqrt(farthest_square));
}

// Keeps the coefficients of the cross product of the first two tangents. Their components along the
// normal are a surface's coefficients.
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

// Finds a solid's coefficients, and returns its volume.
fn volume() -> Real {
    clear_coefficients();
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

// The normal of the straight element with the same corners.
fn own_normal() -> OwnNormal {
    // A quad's is the cross product of its axes. A triangle has one edge along each.
    let is_tri = params.node_count == QUADRATIC_TRI_NODES;
    let first_along = edge_between(0u, 1u);
    let second_along = select(edge_between(3u, 2u), Vec(0.0), is_tri);
    let first_across = select(edge_between(0u, 3u), Vec(0.0), is_tri);
    let second_across = select(edge_between(1u, 2u), edge_between(0u, 2u), is_tri);
    let normal = cross(first_along + second_along, first_across + second_across);

    let scale = (norm(first_along) + norm(second_along)) * (norm(first_across) + norm(second_across));
    let error = noise_of(scale, norm(normal));
    return OwnNormal(normal * over(1.0, norm(normal)), error);
}

// A surface's area by quadrature. What is folded over against its own normal counts against the
// rest. The result is 0 if rounding decides what is folded, which leaves the element to the CPU.
fn area(own: OwnNormal) -> Real {
    var at_point = Vec(0.0);
    var total = Real(0.0);
    var unsure = false;
    for (var at = params.crosses_end; at < params.terms_end; at++) {
        let term = terms[at];
        at_point += vector_at(term.left) * term.weight;
        if term.ends != 0u {
            let along = dot(at_point, own.direction);
            total += signed_like(norm(at_point), along);
            unsure |= abs(along) <= norm(at_point) * (0.01 + 4.0 * own.error);
            at_point = Vec(0.0);
        }
    }
    return select(abs(total), 0.0, unsure);
}

// WGSL only, from here on: a thread has too few registers for the vectors and the coefficients, so it
// keeps the former in the workspace, and of the latter only the extremes and the size of their errors.

fn edge_between(start: u32, end: u32) -> Vec {
    return difference(load_node(node_number(start)), load_node(node_number(end)));
}

fn keep_noisy(row: u32, quantity: Noisy) {
    keep(row, quantity.value);
    keep(row + 1u, quantity.noise);
}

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

fn clear_coefficients() {
    coefficient_range = Coefficients(1e37, -1e37, 1e37, -1e37);
}

fn take_coefficient(coefficient: Real, ends: u32) {
    coefficient_range.low = min(coefficient_range.low, coefficient);
    coefficient_range.high = max(coefficient_range.high, coefficient);
    if ends == ENDS_VERTEX {
        coefficient_range.low_vertex = min(coefficient_range.low_vertex, coefficient);
        coefficient_range.high_vertex = max(coefficient_range.high_vertex, coefficient);
    }
}

// What the error of a coefficient is proportional to. It is huge if a tangent is too short to trust.
fn coefficient_scale(lengths: TangentLengths, solid: bool) -> Real {
    let factors = Three(lengths.longest.xy, select(1.0, lengths.longest.z, solid));

    // In f64 a tangent is a sum of rounded edges, which may be far longer than it is.
    let shortest_axis = least3(select(lengths.longest.xyx, lengths.longest, solid));
    let gain = select(1.5, 1.5 + 8.0 * over(lengths.farthest, shortest_axis), F64);

    return select(1e30, product3(factors) * gain, least3(factors) > SHORTEST_TANGENT);
}
