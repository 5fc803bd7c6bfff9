// The colour map. The twin of src/live/color.rs, which writes the constants.

struct MeshgaugeColorMap {
    start: f32,
    rate: f32,
    logarithmic: u32,
    unused: u32,
}

// By the bits, since a shader may assume that no NaN exists.
fn meshgauge_is_defined(value: f32) -> bool {
    return (bitcast<u32>(value) & 0x7f800000u) != 0x7f800000u;
}

// Inverted, degenerate or folded.
fn meshgauge_is_invalid(status: u32) -> bool {
    let code = status & 255u;
    return code != 0u && code != 255u;
}

fn meshgauge_is_doubted(status: u32) -> bool {
    return (status & MESHGAUGE_DOUBTED) != 0u;
}

fn meshgauge_ramp(map: MeshgaugeColorMap, value: f32) -> vec3f {
    let scaled = select(value, log2(max(value, 1e-37)), map.logarithmic != 0u);
    let position = select(saturate((scaled - map.start) * map.rate), 1.0, abs(value) >= 1e30);
    let along = position * f32(MESHGAUGE_LAST_STOP);
    let stop = min(u32(along), MESHGAUGE_LAST_STOP - 1u);
    var stops = MESHGAUGE_STOPS;
    return mix(stops[stop], stops[stop + 1u], along - f32(stop));
}

// In sRGB. The patterns tell invalid and doubted elements apart without any help from colour.
fn meshgauge_color(map: MeshgaugeColorMap, value: f32, status: u32, pixel: vec2f) -> vec3f {
    let at = vec2<u32>(pixel);
    if meshgauge_is_doubted(status) && all(at % 6u < vec2(2u)) {
        return vec3f(0.15);
    }
    if meshgauge_is_invalid(status) {
        return select(MESHGAUGE_INVALID, vec3f(0.0), (at.x + at.y) % 10u < 3u);
    }
    if meshgauge_is_defined(value) {
        return meshgauge_ramp(map, value);
    }
    return MESHGAUGE_UNDEFINED;
}

// For a target that encodes sRGB itself, or holds linear light.
fn meshgauge_linear(srgb: vec3f) -> vec3f {
    return select(pow((srgb + 0.055) / 1.055, vec3f(2.4)), srgb / 12.92, srgb <= vec3f(0.04045));
}
