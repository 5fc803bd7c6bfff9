// The knife.

struct KnifeTet {
    determinant: Real,
    // The product of its edges' lengths.
    scale: Real,
    shortest_square: Real,
}

fn knife_tet(origin: Node, a: Node, b: Node, c: Node, factor: Real) -> KnifeTet {
    let e = Vecs3(difference(origin, a) * factor, difference(origin, b) * factor, difference(origin, c) * factor);
    let squares = squares3(e[0], e[1], e[2]);
    return KnifeTet(det(e[0], e[1], e[2]), sqrt(product3(squares)), least3(squares));
}

fn measure() {
    let n = array(node(0u), node(1u), node(2u), node(3u), node(4u), node(5u), node(6u));
    let factor = choose_unit(2.0 * max(
        reach3(difference(n[1], n[0]), difference(n[1], n[2]), difference(n[1], n[3])),
        reach3(difference(n[1], n[4]), difference(n[1], n[5]), difference(n[1], n[6])),
    ));
    // The four tets of the volume, then the two corners of the base that they lack.
    let t = array(
        knife_tet(n[0], n[1], n[3], n[4], factor),
        knife_tet(n[1], n[5], n[3], n[4], factor),
        knife_tet(n[2], n[3], n[1], n[6], factor),
        knife_tet(n[1], n[3], n[5], n[6], factor),
        knife_tet(n[1], n[2], n[0], n[5], factor),
        knife_tet(n[3], n[0], n[2], n[5], factor),
    );
    let inner = Four(t[0].determinant, t[1].determinant, t[2].determinant, t[3].determinant);
    let scales = Four(t[0].scale, t[1].scale, t[2].scale, t[3].scale);
    let outer = Two(t[4].determinant, t[5].determinant).xyxy;
    let sine = least4(min(over4(abs(inner), scales), over4(abs(outer), Two(t[4].scale, t[5].scale).xyxy)));
    let shortest = min(
        Three(t[0].shortest_square, t[1].shortest_square, t[2].shortest_square),
        Three(t[3].shortest_square, t[4].shortest_square, t[5].shortest_square),
    );
    put_status(least4(min(inner, outer)), noise_of(1.0, sine), least3(shortest));
    put_size(Noisy(sum4(inner) / 6.0, noise_of(sum4(scales), sum4(inner))), 0.0, 0.0, 0.0);
}
