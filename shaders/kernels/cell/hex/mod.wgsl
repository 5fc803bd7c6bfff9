// The hexahedron. `frames` has its geometry, and each other file has the metrics of one source.

fn measure() {
    let hex = load_hex();
    put_status(hex.corners.least, hex.noise, hex.shortest_square);
    let shape_and_shear = corner_metrics(hex);
    other_metrics(hex, shape_and_shear);
    // This comes last, since its search needs the registers that hold the hex.
    validity_metrics(hex);
}

// The metrics that need more than the lengths and the determinant of each frame.
fn other_metrics(hex: Hex, shape_and_shear: ShapeAndShear) {
    frame_metrics(hex);
    diagonal_metrics(hex);
    axis_metrics(hex);
    face_metrics(hex);

    let volume = hex_volume(hex);
    put_size(volume, shape_and_shear);
    volume_metrics(hex, volume);

    grandy_metrics(hex, volume);
    tau_metrics(hex, volume);
    knupp_metrics(hex);
    tmop_metrics(hex);
}
