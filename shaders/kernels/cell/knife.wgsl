// The knife: a hexahedron whose top has collapsed to a line. It has a volume and a status only.

// The three edges from one node of a tet within the knife.
struct KnifeTet {
    determinant: Real,
    // The product of the edges' lengths.
    scale: Real,
    shortest_square: Real,
}

fn measure() {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u), node(5u), node(6u));
    let to_base = Vecs3(difference(n[1], n[0]), difference(n[1], n[2]), difference(n[1], n[3]));
    let to_top = Vecs3(difference(n[1], n[4]), difference(n[1], n[5]), difference(n[1], n[6]));
    let factor = choose_unit(2.0 * max(reach3(to_base), reach3(to_top)));

    // The first four tets fill the knife, and the last two are the corners of the base that they lack.
    let tets = array(
        knife_tet(n[0], n[1], n[3], n[4], factor),
        knife_tet(n[1], n[5], n[3], n[4], factor),
        knife_tet(n[2], n[3], n[1], n[6], factor),
        knife_tet(n[1], n[3], n[5], n[6], factor),
        knife_tet(n[1], n[2], n[0], n[5], factor),
        knife_tet(n[3], n[0], n[2], n[5], factor),
    );
    let filling = Four(tets[0].determinant, tets[1].determinant, tets[2].determinant, tets[3].determinant);
    let filling_scales = Four(tets[0].scale, tets[1].scale, tets[2].scale, tets[3].scale);
    let others = Two(tets[4].determinant, tets[5].determinant).xyxy;
    let other_scales = Two(tets[4].scale, tets[5].scale).xyxy;

    // All six decide the status.
    let sines = min(over4(abs(filling), filling_scales), over4(abs(others), other_scales));
    let shortest_squares = min(
        Three(tets[0].shortest_square, tets[1].shortest_square, tets[2].shortest_square),
        Three(tets[3].shortest_square, tets[4].shortest_square, tets[5].shortest_square),
    );
    put_status(least4(min(filling, others)), noise_of(1.0, least4(sines)), least3(shortest_squares));

    let total = sum4(filling);
    put_size(Noisy(total / 6.0, noise_of(sum4(filling_scales), total)), ShapeAndShear());
}

fn knife_tet(origin: Node, first: Node, second: Node, third: Node, factor: Real) -> KnifeTet {
    let a = difference(origin, first) * factor;
    let b = difference(origin, second) * factor;
    let c = difference(origin, third) * factor;
    let squares = squares3(a, b, c);
    return KnifeTet(det(a, b, c), sqrt(product3(squares)), least3(squares));
}
