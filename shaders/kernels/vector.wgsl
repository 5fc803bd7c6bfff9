// Vectors in space.

alias Vec = vec3<Real>;
// naga tells an array of an alias from an array of its type, so these are always named.
alias Vecs2 = array<Vec, 2>;
alias Vecs3 = array<Vec, 3>;
alias Vecs4 = array<Vec, 4>;

// The squared length.
fn square(a: Vec) -> Real {
    return dot(a, a);
}

// The length.
fn norm(a: Vec) -> Real {
    return sqrt(dot(a, a));
}

// The determinant of three columns, (a × b) · c.
fn det(a: Vec, b: Vec, c: Vec) -> Real {
    return dot(cross(a, b), c);
}

// WGSL only, from here on: these do for three or four vectors what `each!` does in Rust.

fn squares3(a: Vec, b: Vec, c: Vec) -> Three {
    return Three(square(a), square(b), square(c));
}

fn squares4(v: Vecs4) -> Four {
    return Four(square(v[0]), square(v[1]), square(v[2]), square(v[3]));
}

fn dots3(v: Vecs3, other: Vec) -> Three {
    return Three(dot(v[0], other), dot(v[1], other), dot(v[2], other));
}

fn dots4(v: Vecs4, other: Vec) -> Four {
    return Four(dot(v[0], other), dot(v[1], other), dot(v[2], other), dot(v[3], other));
}

fn scaled3(v: Vecs3, factor: Real) -> Vecs3 {
    return Vecs3(v[0] * factor, v[1] * factor, v[2] * factor);
}

fn scaled4(v: Vecs4, factor: Real) -> Vecs4 {
    return Vecs4(v[0] * factor, v[1] * factor, v[2] * factor, v[3] * factor);
}
