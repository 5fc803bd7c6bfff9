// Knupp's algebraic metrics of a hexahedron. At a corner, α is the determinant of the three edges and
// ℓ are their lengths.

// What one corner adds to the harmonic means.
struct KnuppTerms {
    // Σℓ² / α^⅔, which is 3 in a cube.
    inverse_shape: Real,
    // (Πℓ / α)^⅔, which is 1 in a box.
    inverse_skew: Real,
}

// The size is the mean of α. The shape and the skew are harmonic means over the corners.
fn knupp_metrics(hex: Hex) {
    let corners = hex.corners;
    let valid = corners.least > 0.0;
    let size = corners.total * 0.125;
    let shape = select(0.0, over(24.0, corners.inverse_shape_sum), valid);
    let skew = select(0.0, over(8.0, corners.inverse_skew_sum), valid);
    put_knupp(Noisy(size, noise_of(hex.scale, size)), shape, skew, hex.noise);
}

fn knupp_terms(frame: Frame) -> KnuppTerms {
    let area = squared(cbrt(frame_size(frame)));
    return KnuppTerms(sum3(frame.squares) / area, cbrt(product3(frame.squares)) / area);
}
