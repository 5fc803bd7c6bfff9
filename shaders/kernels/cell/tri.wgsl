// The triangle. A is its area, ℓ the lengths of its edges and p their sum.

// What the triangle's metrics share.
struct Tri {
    face: Triangle,
    double_area: Real,
    // The noise of the area.
    noise: Real,
    // The component of the face's normal along the mesh's, or the doubled area if the mesh has none.
    oriented: Noisy,
}

fn measure() {
    let tri = load_tri();
    put_status(tri.oriented.value, tri.oriented.noise, least3(tri.face.squares));
    // The determinant is the same everywhere.
    put_validity(Bounds(tri.oriented, tri.oriented));

    edge_metrics(tri);
    perimeter_metrics(tri);
    angle_metrics(triangle_angles(tri.face), 60.0);
    let shape = shape_metrics(tri);
    put_size(Noisy(tri.double_area * 0.5, tri.noise), ShapeAndShear(shape, 0.0, shape * tri.noise));

    let determinant = signed_like(tri.double_area, tri.oriented.value);
    tau_and_knupp_metrics(tri, determinant, shape);
    tmop_metrics(tri, determinant);
}

fn load_tri() -> Tri {
    let n = array(node(0u), node(1u), node(2u));
    let in_mesh = Vecs3(difference(n[0], n[1]), difference(n[1], n[2]), difference(n[2], n[0]));
    let edges = scaled3(in_mesh, choose_unit(reach3(in_mesh)));
    let face = triangle(edges[0], edges[1], edges[2]);

    let double_area = norm(face.normal);
    let noise = noise_of_sine(over(square(face.normal), face.square_product));
    let oriented = select(double_area, dot(face.normal, mesh_normal()), has_mesh_normal());
    let oriented_noise = noise_of(sqrt(face.square_product), oriented);
    return Tri(face, double_area, noise, Noisy(oriented, oriented_noise));
}

// The metrics of the extreme edges, and the distortion, which a linear map does not have.
fn edge_metrics(tri: Tri) {
    let squares = tri.face.squares;
    emit(DISTORTION, 1.0, 0.0);
    emit_noisy(EDGE_RATIO, length_ratio(greatest3(squares), least3(squares)), ROUNDING);

    // The scaled Jacobian is the sine between the two longest edges, over sin 60°.
    let lengths = sqrt(squares);
    let two_longest = greatest3(lengths * lengths.yzx);
    let scaled_jacobian = over(tri.double_area * (2.0 / SQRT_3), two_longest);
    emit_noisy(SCALED_JACOBIAN, min(scaled_jacobian, 1.0), tri.noise);
}

// The metrics that use the inradius r = 2A / p.
fn perimeter_metrics(tri: Tri) {
    let noise = tri.noise;
    let lengths = sqrt(tri.face.squares);
    let perimeter = sum3(lengths);

    // The aspect ratio is ℓmax / 2√3 r.
    let aspect_ratio = over(greatest3(lengths) * perimeter, tri.double_area * (2.0 * SQRT_3));
    emit_noisy(ASPECT_RATIO, max(aspect_ratio, 1.0), noise);

    // With the circumradius R = Πℓ / 4A, the ratio of the radii is 2r / R = 16A² / (p Πℓ).
    let area_term = 4.0 * square(tri.face.normal);
    let edge_term = perimeter * product3(lengths);
    let radii = min(over(area_term, edge_term), 1.0);
    emit_noisy(RADIUS_RATIO, over(1.0, radii), 2.0 * noise);
    emit_noisy(NORMALIZED_INRADIUS, radii, 2.0 * noise);
}

// Writes the mean ratio 4√3 A / Σℓ² and its inverse, and returns the former.
fn shape_metrics(tri: Tri) -> Real {
    let area_term = tri.double_area * (2.0 * SQRT_3);
    let shape = min(over(area_term, sum3(tri.face.squares)), 1.0);
    emit_noisy(ASPECT_FROBENIUS, over(1.0, shape), tri.noise);
    emit_noisy(CONDITION, over(1.0, shape), tri.noise);
    emit_noisy(SHAPE, shape, tri.noise);
    return shape;
}

// TAU's quality and Knupp's shape are the mean ratio too, but 0 for an inverted triangle.
fn tau_and_knupp_metrics(tri: Tri, determinant: Real, shape: Real) {
    let mean_ratio = select(0.0, shape, tri.oriented.value > 0.0);
    emit_noisy(TAU, mean_ratio, tri.noise);
    emit_noisy(TAU_PRINTED, mean_ratio, tri.noise);
    put_knupp(Noisy(determinant * 0.5, tri.noise), mean_ratio, 0.0, tri.noise);
}

// T is the same everywhere: |T|² = ⅔ Σℓ², and τ is the area over the ideal √3 / 4.
fn tmop_metrics(tri: Tri, determinant: Real) {
    let norm_square = sum3(tri.face.squares) * (2.0 / 3.0);
    put_sample(0u, Invariants(norm_square, 0.0, determinant * (2.0 / SQRT_3)));
    put_tmop(1u, SQRT_3 / 4.0, determinant, tri.noise);
}
