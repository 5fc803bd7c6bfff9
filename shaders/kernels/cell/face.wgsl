// Triangles and quadrilaterals, as elements or as the faces of solids.

struct Triangle {
    // Round the boundary.
    edges: Vecs3,
    squares: Three,
    // Twice the area vector, from the two shortest edges, which keeps the digits of a needle.
    normal: Vec,
    // The product of those two edges' squares.
    lengths: Real,
}

fn triangle(a: Vec, b: Vec, c: Vec) -> Triangle {
    let squares = squares3(a, b, c);
    let first_longest = max(squares.y, squares.z) < squares.x;
    let second_longest = squares.z < squares.y;
    let left = select(select(a, c, second_longest), b, first_longest);
    let right = select(select(b, a, second_longest), c, first_longest);
    return Triangle(Vecs3(a, b, c), squares, cross(left, right), least3(squares * squares.yzx));
}

fn triangle_noise(tri: Triangle) -> Real {
    return noise_of_sine(over(square(tri.normal), tri.lengths));
}

fn triangle_angles(tri: Triangle) -> Angles {
    let cross_square = square(tri.normal);
    return angles_of(Three(
        cotangent_square(-dot(tri.edges[0], tri.edges[1]), cross_square),
        cotangent_square(-dot(tri.edges[1], tri.edges[2]), cross_square),
        cotangent_square(-dot(tri.edges[2], tri.edges[0]), cross_square),
    ));
}

// A quadrilateral as two pairs of opposite edges that run the same way. Corner k joins
// along[k / 2] and across[k % 2]: the corners are nodes 0, 1, 3, 2.
struct Quadrilateral {
    along: Vecs2,
    across: Vecs2,
    // Of the two edges along, then the two across.
    squares: Four,
    axes: Vecs2,
    // At each corner.
    normals: Vecs4,
    // Four times the area vector.
    normal: Vec,
}

fn quadrilateral(a0: Vec, a1: Vec, b0: Vec, b1: Vec) -> Quadrilateral {
    let normals = Vecs4(cross(a0, b0), cross(a0, b1), cross(a1, b0), cross(a1, b1));
    let squares = squares4(Vecs4(a0, a1, b0, b1));
    return Quadrilateral(Vecs2(a0, a1), Vecs2(b0, b1), squares, Vecs2(a0 + a1, b0 + b1), normals, cross(a0 + a1, b0 + b1));
}

// The sum and the product of the squared edges at each corner.
fn corner_sums(quad: Quadrilateral) -> Four {
    return quad.squares.xxyy + quad.squares.zwzw;
}

fn corner_products(quad: Quadrilateral) -> Four {
    return quad.squares.xxyy * quad.squares.zwzw;
}

// The noise of `normal`, in length and in direction.
fn normal_noise(quad: Quadrilateral) -> Real {
    return noise_of(sum4(sqrt(corner_products(quad))), norm(quad.normal));
}

// The square of the longer diagonal.
fn diagonal_square(quad: Quadrilateral) -> Real {
    return max(square(quad.along[0] + quad.across[1]), square(quad.along[0] - quad.across[0]));
}

// The noise of that diagonal, which is a sum of edges.
fn diagonal_noise(quad: Quadrilateral) -> Real {
    return noise_of_sine(over(diagonal_square(quad), greatest4(quad.squares)));
}

fn quadrilateral_stretch(quad: Quadrilateral) -> Real {
    return sqrt(over(least4(quad.squares), diagonal_square(quad))) * SQRT_2;
}

// The least mean ratio of the corners, whose determinants are given; 0 if one is not positive.
fn quadrilateral_shape(quad: Quadrilateral, determinants: Four) -> Real {
    return clamp(least4(over4(determinants, corner_sums(quad))) * 2.0, 0.0, 1.0);
}

// `turn` is the least product of a corner's normal and the whole one.
fn face_angles(quad: Quadrilateral, sharpest: Real, bluntest: Real, turn: Real) -> Angles {
    let scale = max(quad.squares.x, quad.squares.y) * max(quad.squares.z, quad.squares.w);
    return Angles(sharpest, bluntest, turn < 0.0, abs(turn) <= 32.0 * ROUNDING * scale);
}

fn quadrilateral_angles(quad: Quadrilateral) -> Angles {
    let cross_squares = squares4(quad.normals);
    let cotangents = Four(
        cotangent_square(dot(quad.along[0], quad.across[0]), cross_squares.x),
        cotangent_square(-dot(quad.along[0], quad.across[1]), cross_squares.y),
        cotangent_square(-dot(quad.along[1], quad.across[0]), cross_squares.z),
        cotangent_square(dot(quad.along[1], quad.across[1]), cross_squares.w),
    );
    return face_angles(quad, greatest4(cotangents), least4(cotangents), least4(dots4(quad.normals, quad.normal)));
}

// For each edge, its cross product with the axis that crosses it: eight times the area vector of
// the triangle between the edge and the centre.
fn quadrilateral_parts(quad: Quadrilateral) -> Vecs4 {
    return Vecs4(
        cross(quad.along[0], quad.axes[1]),
        cross(quad.along[1], quad.axes[1]),
        cross(quad.axes[0], quad.across[0]),
        cross(quad.axes[0], quad.across[1]),
    );
}
