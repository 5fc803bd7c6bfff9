// The colour map. It is the twin of src/report/color.rs, which writes the constants in capitals that are not
// defined here. Hosts put this text before their own shaders, so every name starts with `meshgauge`.

struct MeshgaugeColorMap {
    // The scaled value that has the good colour.
    start: f32,
    // The inverse of the way from there to the scaled value that has the bad colour.
    rate: f32,
    // If this is not 0, a value is scaled by taking its logarithm to the base 2.
    logarithmic: u32,
    unused: u32,
}

// Whether a value is finite. This looks at the bits, since a shader may assume that no NaN exists.
fn meshgauge_is_defined(value: f32) -> bool {
    const EXPONENT_MASK = 0x7f800000u;
    return (bitcast<u32>(value) & EXPONENT_MASK) != EXPONENT_MASK;
}

// Whether an element is inverted, degenerate or folded.
fn meshgauge_is_invalid(status: u32) -> bool {
    const VALID = 0u;
    const NOT_MEASURED = 255u;
    let code = status & 0xffu;
    return code != VALID && code != NOT_MEASURED;
}

fn meshgauge_is_doubted(status: u32) -> bool {
    return (status & MESHGAUGE_DOUBTED) != 0u;
}

// The colour of a valid element's value, in sRGB.
fn meshgauge_ramp(map: MeshgaugeColorMap, value: f32) -> vec3f {
    const LEAST_POSITIVE = 1e-37;
    const UNBOUNDED_FROM = 1e30;
    // The position runs from 0 at the good end to 1 at the bad one, where the unbounded values lie too.
    let scaled = select(value, log2(max(value, LEAST_POSITIVE)), map.logarithmic != 0u);
    let position = select(saturate((scaled - map.start) * map.rate), 1.0, abs(value) >= UNBOUNDED_FROM);

    // The colour is a mixture of the two stops on either side.
    let along = position * f32(MESHGAUGE_LAST_STOP);
    let stop = min(u32(along), MESHGAUGE_LAST_STOP - 1u);
    var stops = MESHGAUGE_STOPS;
    return mix(stops[stop], stops[stop + 1u], along - f32(stop));
}

// The colour of an element at a pixel, in sRGB. Dots and stripes tell doubted and invalid elements apart without any
// help from colour.
fn meshgauge_color(map: MeshgaugeColorMap, value: f32, status: u32, pixel: vec2f) -> vec3f {
    const DOT_PERIOD = 6u;
    const DOT_WIDTH = 2u;
    const DOT_COLOR = vec3f(0.15);
    const STRIPE_PERIOD = 10u;
    const STRIPE_WIDTH = 3u;
    const STRIPE_COLOR = vec3f(0.0);
    let at = vec2<u32>(pixel);
    if meshgauge_is_doubted(status) && all(at % DOT_PERIOD < vec2(DOT_WIDTH)) {
        return DOT_COLOR;
    }
    if meshgauge_is_invalid(status) {
        let is_on_stripe = (at.x + at.y) % STRIPE_PERIOD < STRIPE_WIDTH;
        return select(MESHGAUGE_INVALID, STRIPE_COLOR, is_on_stripe);
    }
    if meshgauge_is_defined(value) {
        return meshgauge_ramp(map, value);
    }
    return MESHGAUGE_UNDEFINED;
}

// Decodes sRGB, for a target that encodes it again by itself or holds linear light.
fn meshgauge_linear(srgb: vec3f) -> vec3f {
    let dark = srgb / 12.92;
    let bright = pow((srgb + 0.055) / 1.055, vec3f(2.4));
    return select(bright, dark, srgb <= vec3f(0.04045));
}
