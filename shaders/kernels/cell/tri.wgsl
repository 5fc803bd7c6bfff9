// The triangle.

fn measure() {
    let n = array(node(0u), node(1u), node(2u));
    let e = Vecs3(difference(n[0], n[1]), difference(n[1], n[2]), difference(n[2], n[0]));
    let factor = choose_unit(reach3(e[0], e[1], e[2]));
    let tri = triangle(e[0] * factor, e[1] * factor, e[2] * factor);
    let squares = tri.squares;
    let double_area = norm(tri.normal);
    let noise = triangle_noise(tri);
    let along_normal = select(double_area, dot(tri.normal, mesh_normal()), has_mesh_normal());
    let oriented = Noisy(along_normal, noise_of(sqrt(tri.lengths), along_normal));
    put_status(oriented.value, oriented.noise, least3(squares));
    put_validity(oriented, oriented);

    let lengths = sqrt(squares);
    let shape = min(over(double_area * (2.0 * SQRT_3), sum3(squares)), 1.0);
    let radii = min(over(4.0 * square(tri.normal), sum3(lengths) * product3(lengths)), 1.0);
    emit(DISTORTION, 1.0, 0.0);
    emit_edge_ratio(greatest3(squares), least3(squares));
    emit_noisy(ASPECT_FROBENIUS, over(1.0, shape), noise);
    emit_noisy(CONDITION, over(1.0, shape), noise);
    emit_noisy(SCALED_JACOBIAN, min(over(double_area * (2.0 / SQRT_3), greatest3(lengths * lengths.yzx)), 1.0), noise);
    emit_noisy(ASPECT_RATIO, max(over(greatest3(lengths) * sum3(lengths), double_area * (2.0 * SQRT_3)), 1.0), noise);
    emit_noisy(RADIUS_RATIO, over(1.0, radii), 2.0 * noise);
    emit_noisy(NORMALIZED_INRADIUS, radii, 2.0 * noise);
    emit_angles(triangle_angles(tri), 60.0);
    emit_noisy(SHAPE, shape, noise);
    put_size(Noisy(double_area * 0.5, noise), shape, 0.0, shape * noise);

    let determinant = signed_like(double_area, oriented.value);
    let mean_ratio = select(0.0, shape, oriented.value > 0.0);
    emit_noisy(TAU, mean_ratio, noise);
    emit_noisy(TAU_PRINTED, mean_ratio, noise);
    put_knupp(Noisy(determinant * 0.5, noise), mean_ratio, 0.0, noise);
    put_sample(0u, Three(sum3(squares) * (2.0 / 3.0), 0.0, determinant * (2.0 / SQRT_3)));
    put_tmop(1u, SQRT_3 / 4.0, determinant, noise);
}
