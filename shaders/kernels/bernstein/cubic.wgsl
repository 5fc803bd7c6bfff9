// The 20 coefficients of a quadratic tetrahedron's determinant, as a patch for `subdivision`.
//
// WGSL only: an index would cost registers, so the vertices a, b, c and d are exchanged until the
// edge that matters runs from a to b.

struct Patch {
    // The coefficients a third of the way from one vertex to each vertex. One is at the vertex itself.
    a: Four,
    b: Four,
    c: Four,
    d: Four,
    // Those at the centres of the faces, by the opposite vertex.
    faces: Four,
}

// The patch whose coefficients lie in the workspace from this row on, in the order of their `Space`.
fn kept_patch(first: u32, sign: Real) -> Patch {
    return Patch(
        kept_four(first + vec4(0u, 1u, 2u, 3u)) * sign,
        kept_four(first + vec4(4u, 10u, 11u, 12u)) * sign,
        kept_four(first + vec4(7u, 13u, 16u, 17u)) * sign,
        kept_four(first + vec4(9u, 15u, 18u, 19u)) * sign,
        kept_four(first + vec4(14u, 8u, 6u, 5u)) * sign,
    );
}

fn kept_four(rows: vec4<u32>) -> Four {
    return Four(kept(rows.x), kept(rows.y), kept(rows.z), kept(rows.w));
}

fn least_coefficient(whole: Patch) -> Real {
    return least4(min(min(min(whole.a, whole.b), min(whole.c, whole.d)), whole.faces));
}

// The bounds along the edges ab, ac, ad, bc, bd and cd.
fn along_lines(whole: Patch) -> LineBounds {
    var lines = along_edge(whole, vec3(false, false, false));
    lines = most_curved(lines, along_edge(whole, vec3(true, false, false)));
    lines = most_curved(lines, along_edge(whole, vec3(false, false, true)));
    lines = most_curved(lines, along_edge(whole, vec3(false, true, false)));
    lines = most_curved(lines, along_edge(whole, vec3(true, true, true)));
    return most_curved(lines, along_edge(whole, vec3(false, true, true)));
}

// The lines along an edge are a cubic on the edge itself, a quadratic in each face beside it, and
// shorter ones, whose least values are coefficients.
fn along_edge(whole: Patch, edge: vec3<bool>) -> LineBounds {
    let own = facing(whole, edge);
    let cubic = Four(own.a.xy, own.b.xy);
    let on_edge = least_of_cubic(cubic);
    let in_faces = least3(least_of_quadratic(own.a.zww, own.faces.wzz, own.b.zww));
    let beyond = min(least4(min(own.c, own.d)), min(own.faces.x, own.faces.y));

    let sags = Four(cubic.xy, own.a.zw) + Four(cubic.zw, own.b.zw) - 2.0 * Four(cubic.yz, own.faces.wz);
    return LineBounds(Enclosure(min(on_edge, min(in_faces, beyond)), on_edge), greatest4(sags), edge);
}

// One half of a patch, in which the middle of the cut edge takes the place of b.
fn halved(whole: Patch, cut: Cut) -> Patch {
    let either = facing(whole, cut.xyz);
    let mirrored = Patch(either.b.yxzw, either.a.yxzw, either.c.yxzw, either.d.yxzw, either.faces.yxzw);
    let own = select_patch(either, mirrored, cut.w);

    // Each level takes the means of neighbours along a line, and the first is a coefficient.
    let first = (Three(own.a.xy, own.b.x) + Three(own.a.y, own.b.xy)) * 0.5;
    let second = (first.xy + first.yz) * 0.5;
    let near_in_faces = (own.a.zw + own.faces.wz) * 0.5;
    let far_in_faces = (own.b.zw + own.faces.wz) * 0.5;
    return Patch(
        Four(own.a.x, first.x, own.a.zw),
        Four(second.x, (second.x + second.y) * 0.5, (near_in_faces + far_in_faces) * 0.5),
        Four(own.c.x, (own.c.x + own.c.y) * 0.5, own.c.zw),
        Four(own.d.x, (own.d.x + own.d.y) * 0.5, own.d.zw),
        Four((own.faces.x + own.faces.y) * 0.5, own.faces.y, near_in_faces.yx),
    );
}

// The same coefficients, after the exchanges that an edge's flags ask for: b with c, a with c, and b with d.
fn facing(whole: Patch, edge: vec3<bool>) -> Patch {
    var own = whole;
    own = select_patch(own, Patch(own.a.xzyw, own.c.xzyw, own.b.xzyw, own.d.xzyw, own.faces.xzyw), edge.x);
    own = select_patch(own, Patch(own.c.zyxw, own.b.zyxw, own.a.zyxw, own.d.zyxw, own.faces.zyxw), edge.y);
    return select_patch(own, Patch(own.a.xwzy, own.d.xwzy, own.c.xwzy, own.b.xwzy, own.faces.xwzy), edge.z);
}

fn select_patch(no: Patch, yes: Patch, condition: bool) -> Patch {
    return Patch(
        select(no.a, yes.a, condition),
        select(no.b, yes.b, condition),
        select(no.c, yes.c, condition),
        select(no.d, yes.d, condition),
        select(no.faces, yes.faces, condition),
    );
}
