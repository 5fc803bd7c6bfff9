// The 27 coefficients of a trilinear hexahedron's determinant, as a patch for `subdivision`.
//
// WGSL only: an index would cost registers, so a patch is turned until the axis that matters runs
// across its layers.

// Nine coefficients, in three rows.
struct Layer {
    front: Three,
    middle: Three,
    back: Three,
}

struct Patch {
    near: Layer,
    middle: Layer,
    far: Layer,
}

// The extremes of a patch's coefficients.
fn range_of(whole: Patch) -> Coefficients {
    let near = layer_corners(whole.near);
    let far = layer_corners(whole.far);
    let high = -least_coefficient(scaled_patch(whole, -1.0));
    return Coefficients(least_coefficient(whole), high, least4(min(near, far)), greatest4(max(near, far)));
}

fn least_coefficient(whole: Patch) -> Real {
    return min(min(layer_low(whole.near), layer_low(whole.middle)), layer_low(whole.far));
}

fn scaled_patch(whole: Patch, factor: Real) -> Patch {
    return Patch(scaled_layer(whole.near, factor), scaled_layer(whole.middle, factor), scaled_layer(whole.far, factor));
}

// The bounds along each axis. A cut's first flag turns the patch once, and its second twice.
fn along_lines(whole: Patch) -> LineBounds {
    let unturned = across_layers(whole, vec3(false, false, false));
    let once = across_layers(turned(whole), vec3(true, false, false));
    let twice = across_layers(turned(turned(whole)), vec3(false, true, false));
    return most_curved(most_curved(unturned, once), twice);
}

// The bounds of the nine quadratics that cross the layers. Those at the corners lie on edges.
fn across_layers(whole: Patch, edge: vec3<bool>) -> LineBounds {
    let minima = Layer(
        least_of_quadratic(whole.near.front, whole.middle.front, whole.far.front),
        least_of_quadratic(whole.near.middle, whole.middle.middle, whole.far.middle),
        least_of_quadratic(whole.near.back, whole.middle.back, whole.far.back),
    );
    let bulges = layer_sum(whole.middle, scaled_layer(layer_sum(whole.near, whole.far), -0.5));
    return LineBounds(Enclosure(layer_low(minima), least4(layer_corners(minima))), -2.0 * layer_low(bulges), edge);
}

// One half of a patch. It is turned and mirrored, which changes none of its values.
fn halved(whole: Patch, cut: Cut) -> Patch {
    let facing = select_patch(select_patch(whole, turned(whole), cut.x), turned(turned(whole)), cut.y);
    let near = layer_mean(facing.near, facing.middle);
    let far = layer_mean(facing.far, facing.middle);
    return Patch(select_layer(facing.near, facing.far, cut.w), select_layer(near, far, cut.w), layer_mean(near, far));
}

// The same coefficients, with the three axes in their next cyclic order.
fn turned(whole: Patch) -> Patch {
    return Patch(
        layer_of_columns(whole.near.front, whole.middle.front, whole.far.front),
        layer_of_columns(whole.near.middle, whole.middle.middle, whole.far.middle),
        layer_of_columns(whole.near.back, whole.middle.back, whole.far.back),
    );
}

fn select_patch(no: Patch, yes: Patch, condition: bool) -> Patch {
    return Patch(
        select_layer(no.near, yes.near, condition),
        select_layer(no.middle, yes.middle, condition),
        select_layer(no.far, yes.far, condition),
    );
}

fn select_layer(no: Layer, yes: Layer, condition: bool) -> Layer {
    return Layer(
        select(no.front, yes.front, condition),
        select(no.middle, yes.middle, condition),
        select(no.back, yes.back, condition),
    );
}

fn layer_of_columns(a: Three, b: Three, c: Three) -> Layer {
    return Layer(Three(a.x, b.x, c.x), Three(a.y, b.y, c.y), Three(a.z, b.z, c.z));
}

fn layer_corners(layer: Layer) -> Four {
    return Four(layer.front.xz, layer.back.xz);
}

fn layer_low(layer: Layer) -> Real {
    return least3(min(min(layer.front, layer.middle), layer.back));
}

fn scaled_layer(layer: Layer, factor: Real) -> Layer {
    return Layer(layer.front * factor, layer.middle * factor, layer.back * factor);
}

fn layer_sum(a: Layer, b: Layer) -> Layer {
    return Layer(a.front + b.front, a.middle + b.middle, a.back + b.back);
}

fn layer_mean(a: Layer, b: Layer) -> Layer {
    return scaled_layer(layer_sum(a, b), 0.5);
}
