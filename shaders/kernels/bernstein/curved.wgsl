// The size of a quadratic element and the bounds of its determinant, in mesh units, for the family's
// kernel that runs next. One list of terms drives every type; src/kernels/bernstein/table.rs makes it.

// One term of a sum. The list has the sums of the tangents, of the crosses, of the size, and of the
// lines, in turn.
struct Term {
    // These number nodes in a tangent, and earlier vectors in a cross or the size. In a line they are
    // the number of a coefficient, and 1 if the line lies on an edge.
    left: u32,
    right: u32,
    // This is 0 inside a sum, and one of the `ENDS` constants in its last term.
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
// The sum is the last of a line, of all lines along one edge, or of the list. Each implies those before.
const ENDS_LINE = 3u;
const ENDS_DIRECTION = 4u;
const ENDS_LIST = 5u;
// This is 2³¹ steps of the fixed-point coordinates, since a tangent adds the rounding of many nodes.
const SHORTEST_TANGENT = 6e-5;
const QUADRATIC_TRI_NODES = 6u;
const MAX_SURFACE_NODES = 9u;
const QUADRATIC_TET_NODES = 10u;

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
// The number of coefficients, which follow the vectors, and their extremes so far.
var<private> coefficient_count: u32;
var<private> coefficient_range: Coefficients;

fn measure_curved() {
    let solid = params.node_count > MAX_SURFACE_NODES;
    vector_count = 0u;
    coefficient_count = 0u;
    coefficient_range = Coefficients(BEYOND, -BEYOND, BEYOND, -BEYOND);

    let lengths = tangents();
    let scale = coefficient_scale(lengths, solid);
    crosses();

    var size: Real;
    var bound_scale = scale;
    if solid {
        size = volume();
    } else {
        let own = own_normal();
        take_crosses(select(own.direction, mesh_normal(), has_mesh_normal()));
        size = area(own);
        // Coefficients along the element's own normal share its error.
        let gain = 1.0 + min(own.error / ROUNDING, 1e6);
        bound_scale *= select(gain, 1.0, has_mesh_normal());
    }

    let reference_size = terms[0].share;
    let bounds = bounds_of(coefficient_range, bound_scale, true);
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

// Keeps the coefficients of the cross product of the first two tangents.
fn crosses() {
    var total = Vec(0.0);
    for (var at = params.tangents_end; at < params.crosses_end; at++) {
        let term = terms[at];
        total += cross(vector_at(term.left), vector_at(term.right)) * term.weight;
        if term.ends != 0u {
            push_vector(total);
            total = Vec(0.0);
        }
    }
}

// Finds a solid's coefficients, and returns its volume.
fn volume() -> Real {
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
// keeps them in the workspace.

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

fn coefficient_row(number: u32) -> u32 {
    return FIRST_FREE_ROW + 3u * vector_count + number;
}

// A surface's coefficients are the components of the crosses along the normal.
fn take_crosses(normal: Vec) {
    // The first sum of the quadrature has a term for each cross.
    var number = terms[params.crosses_end].left;
    for (var at = params.tangents_end; at < params.crosses_end; at++) {
        let ends = terms[at].ends;
        if ends != 0u {
            take_coefficient(dot(vector_at(number), normal), ends);
            number++;
        }
    }
}

fn take_coefficient(coefficient: Real, ends: u32) {
    keep(coefficient_row(coefficient_count), coefficient);
    coefficient_count++;
    coefficient_range.low = min(coefficient_range.low, coefficient);
    coefficient_range.high = max(coefficient_range.high, coefficient);
    if ends == ENDS_VERTEX {
        coefficient_range.low_vertex = min(coefficient_range.low_vertex, coefficient);
        coefficient_range.high_vertex = max(coefficient_range.high_vertex, coefficient);
    }
}

// Encloses the least value of the determinant times a sign, for `bounds_of`.
fn tightened(sign: Real, attained: Real, largest: Real) -> Refined {
    if params.node_count == QUADRATIC_TET_NODES {
        return least(sign, attained, largest);
    }
    return Refined(along_listed_lines(sign, attained, largest), false);
}

// A quadratic tet's coefficients times a sign.
fn whole_patch(sign: Real) -> Patch {
    return kept_patch(coefficient_row(0u), sign);
}

// The bounds along the lines that follow the other terms. Each is listed as the six sums of a quintic.
fn along_listed_lines(sign: Real, attained: Real, largest: Real) -> Enclosure {
    var found = Enclosure(-BEYOND, attained);
    var lowest = Real(BEYOND);
    var line = Quintic();
    var total = Real(0.0);
    var ends = 0u;
    for (var at = params.terms_end; ends != ENDS_LIST; at++) {
        let term = terms[at];
        ends = term.ends;
        total += kept(coefficient_row(term.left)) * term.weight;
        if ends != 0u {
            // The new coefficient pushes the others towards the near end.
            line = Quintic(Three(line.near.yz, line.far.z), Three(total * sign, line.far.xy));
            total = 0.0;
        }
        if ends >= ENDS_LINE {
            let own = least_by_halving(line, found.attained, largest);
            lowest = min(lowest, own.low);
            found.attained = min(found.attained, select(BEYOND, own.attained, term.right != 0u));
        }
        if ends >= ENDS_DIRECTION {
            found.low = max(found.low, lowest);
            lowest = BEYOND;
        }
    }
    return Enclosure(min(found.low, found.attained), found.attained);
}

// What the error of a coefficient is proportional to. It is huge if a tangent is too short to trust.
fn coefficient_scale(lengths: TangentLengths, solid: bool) -> Real {
    let factors = Three(lengths.longest.xy, select(1.0, lengths.longest.z, solid));

    // In f64 a tangent is a sum of rounded edges, which may be far longer than it is.
    let shortest_axis = least3(select(lengths.longest.xyx, lengths.longest, solid));
    let gain = select(1.5, 1.5 + 8.0 * over(lengths.farthest, shortest_axis), F64);

    return select(1e30, product3(factors) * gain, least3(factors) > SHORTEST_TANGENT);
}
