// Triangles and quadrilaterals, as elements or as the faces of solids.

// A triangle's edges and normal.
struct Triangle {
    // The edges run round the boundary.
    edges: Vecs3,
    squares: Three,
    // Twice the area vector.
    normal: Vec,
    // The product of the squares of the two edges that gave the normal.
    square_product: Real,
}

fn triangle(a: Vec, b: Vec, c: Vec) -> Triangle {
    let squares = squares3(a, b, c);

    // The two shortest edges give the normal, which keeps the digits of a needle.
    let first_is_longest = max(squares.y, squares.z) < squares.x;
    let second_is_longer = squares.z < squares.y;
    let left = select(select(a, c, second_is_longer), b, first_is_longest);
    let right = select(select(b, a, second_is_longer), c, first_is_longest);

    let square_product = least3(squares * squares.yzx);
    return Triangle(Vecs3(a, b, c), squares, cross(left, right), square_product);
}

fn triangle_angles(face: Triangle) -> Angles {
    // The edges have the same cross product at every corner.
    let cross_square = square(face.normal);
    return angles_of(Three(
        cotangent_square(-dot(face.edges[0], face.edges[1]), cross_square),
        cotangent_square(-dot(face.edges[1], face.edges[2]), cross_square),
        cotangent_square(-dot(face.edges[2], face.edges[0]), cross_square),
    ));
}

// A quadrilateral as two pairs of opposite edges that run the same way. Corner k joins
// along[k / 2] and across[k % 2]: the corners are nodes 0, 1, 3, 2.
struct Quadrilateral {
    along: Vecs2,
    across: Vecs2,
    // The squares of the two edges along, then of the two across.
    squares: Four,
    // The cross product of the edges at each corner.
    normals: Vecs4,
}

fn quadrilateral(along_0: Vec, along_1: Vec, across_0: Vec, across_1: Vec) -> Quadrilateral {
    let normals = corner_crosses(along_0, along_1, across_0, across_1);
    let squares = squares4(Vecs4(along_0, along_1, across_0, across_1));
    return Quadrilateral(Vecs2(along_0, along_1), Vecs2(across_0, across_1), squares, normals);
}

// The cross product of each edge along with each edge across, in the order of the corners.
fn corner_crosses(along_0: Vec, along_1: Vec, across_0: Vec, across_1: Vec) -> Vecs4 {
    return Vecs4(
        cross(along_0, across_0),
        cross(along_0, across_1),
        cross(along_1, across_0),
        cross(along_1, across_1),
    );
}

// The sum of the two squared edges at each corner.
fn corner_sums(face: Quadrilateral) -> Four {
    return face.squares.xxyy + face.squares.zwzw;
}

// The product of the two squared edges at each corner.
fn corner_products(face: Quadrilateral) -> Four {
    return face.squares.xxyy * face.squares.zwzw;
}

// The principal axes, which are the sums of opposite edges.
fn quadrilateral_axes(face: Quadrilateral) -> Vecs2 {
    return Vecs2(face.along[0] + face.along[1], face.across[0] + face.across[1]);
}

// Four times the area vector.
fn quadrilateral_normal(face: Quadrilateral) -> Vec {
    let axes = quadrilateral_axes(face);
    return cross(axes[0], axes[1]);
}

// The square of the longer diagonal.
fn diagonal_square(face: Quadrilateral) -> Real {
    let first = face.along[0] + face.across[1];
    let second = face.along[0] - face.across[0];
    return max(square(first), square(second));
}

// √2 times the shortest edge over the longer diagonal.
fn quadrilateral_stretch(face: Quadrilateral) -> Real {
    return length_ratio(least4(face.squares), diagonal_square(face)) * SQRT_2;
}

// The least of 2α / (a² + b²) over the corners, whose determinants α are given; 0 if one is not positive.
fn quadrilateral_shape(face: Quadrilateral, determinants: Four) -> Real {
    let ratios = over4(determinants, corner_sums(face));
    return clamp(least4(ratios) * 2.0, 0.0, 1.0);
}

fn quadrilateral_angles(face: Quadrilateral) -> Angles {
    // At corners 1 and 2, one of the edges points towards the corner.
    let cross_squares = squares4(face.normals);
    let cotangents = Four(
        cotangent_square(dot(face.along[0], face.across[0]), cross_squares.x),
        cotangent_square(-dot(face.along[0], face.across[1]), cross_squares.y),
        cotangent_square(-dot(face.along[1], face.across[0]), cross_squares.z),
        cotangent_square(dot(face.along[1], face.across[1]), cross_squares.w),
    );

    // A corner is reflex if its normal points against the face's.
    let turns = dots4(face.normals, quadrilateral_normal(face));
    return angles_with_turn(face, greatest4(cotangents), least4(cotangents), least4(turns));
}

// Eight times the area vector of the triangle between each edge and the centre. That is the edge's
// cross product with the axis that crosses it.
fn quadrilateral_parts(face: Quadrilateral) -> Vecs4 {
    let axes = quadrilateral_axes(face);
    return Vecs4(
        cross(face.along[0], axes[1]),
        cross(face.along[1], axes[1]),
        cross(axes[0], face.across[0]),
        cross(axes[0], face.across[1]),
    );
}

// WGSL only, from here on: these estimate rounding errors.

// The noise of a quadrilateral's normal, in length and in direction.
fn normal_noise(face: Quadrilateral) -> Real {
    let scale = sum4(sqrt(corner_products(face)));
    return noise_of(scale, norm(quadrilateral_normal(face)));
}

// The noise of the longer diagonal, which is a sum of edges.
fn diagonal_noise(face: Quadrilateral) -> Real {
    return noise_of_sine(over(diagonal_square(face), greatest4(face.squares)));
}

// A quadrilateral's angles, which are unsure if `turn` is near 0. That is the least dot product of a
// corner's normal and the face's.
fn angles_with_turn(face: Quadrilateral, sharpest: Real, bluntest: Real, turn: Real) -> Angles {
    let scale = max(face.squares.x, face.squares.y) * max(face.squares.z, face.squares.w);
    let unsure = abs(turn) <= 32.0 * ROUNDING * scale;
    return Angles(sharpest, bluntest, turn < 0.0, unsure);
}
