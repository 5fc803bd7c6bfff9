// TAU's quality of a hexahedron, from the 24 tets that join an edge of a face to the centres of the
// face and the hex.

// The least of the four parts on a face, and their geometric mean.
struct FaceParts {
    least: Real,
    mean: Real,
}

fn tau_metrics(hex: Hex, volume: Noisy) {
    // Take each part over the mean part, V / 24.
    let faces = all_faces(hex.edges);
    let over_mean = over(0.125, max(abs(volume.value), ROUNDING * hex.scale));
    let axes = scaled3(hex.axes, over_mean);
    let x = array(face_parts(faces[0], axes[0]), face_parts(faces[1], axes[0]));
    let y = array(face_parts(faces[2], axes[1]), face_parts(faces[3], axes[1]));
    let z = array(face_parts(faces[4], axes[2]), face_parts(faces[5], axes[2]));
    let least_near = Three(x[0].least, y[0].least, z[0].least);
    let least_far = Three(x[1].least, y[1].least, z[1].least);
    let smallest = least3(min(least_near, least_far));
    let valid = (smallest > 0.0) & (volume.value > 0.0);

    // The evenness is their geometric mean.
    let evenness = cbrt(sqrt(x[0].mean * x[1].mean * y[0].mean * y[1].mean * z[0].mean * z[1].mean));

    // A box with axes of the same lengths has 1/64 of their product as its volume.
    let axis_product = sqrt(product3(squares3(hex.axes[0], hex.axes[1], hex.axes[2])));
    let over_ideal = over(evenness * 64.0, axis_product);

    let part_gain = 1.0 + 1.0 / max(abs(smallest), 1e-9);
    let noise = volume.noise * part_gain + 3.0 * axis_noise(hex);
    emit_or(TAU_PRINTED, valid, over_ideal * volume.value, noise, 0.0);

    // In place of V this takes the determinant at the centre, so that a twist gains nothing.
    let ratio = over_ideal * hex.center.determinant;
    emit_or(TAU, valid, min(squared(cbrt(ratio)), 1.0), noise + hex.center_noise, 0.0);
}

// The four parts on a face, each 192 times its volume, given the axis that crosses the face.
fn face_parts(face: Quadrilateral, axis: Vec) -> FaceParts {
    // The limits keep the product within f32's range.
    let parts = clamp(dots4(quadrilateral_parts(face), axis), Four(-1e6), Four(1e6));
    let mean = sqrt(sqrt(abs(product4(parts))));
    return FaceParts(least4(parts), mean);
}
