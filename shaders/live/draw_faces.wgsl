// Draws the picked faces of one layer, as two triangles each. Colours are in sRGB until the last step.

@group(0) @binding(4) var<storage, read> picked: array<u32>;

override layer: u32 = 0u;

// The corners of a face's six vertices are 0 1 2 and 0 2 3, here as hexadecimal digits from the right.
const CORNER_DIGITS = 0x320210u;

// The light on a face that is seen edge on, and what is added when it faces the camera.
const AMBIENT_LIGHT = 0.68;
const DIRECT_LIGHT = 0.32;

// The half widths of lines, in pixels.
const EDGE_WIDTH = 0.5;
const INVALID_EDGE_WIDTH = 1.0;
const OUTLINE_WIDTH = 2.0;
// Edges would hide the colours of small faces, so they fade in between these sizes of a face, in pixels.
const EDGES_FROM = 2.0;
const EDGES_FULL = 10.0;
const EDGE_DARKNESS = 0.65;

// The ghost has one colour, so that the order of its faces does not matter. Slanted faces and edges are more opaque.
const GHOST_COLOR = vec3f(0.55, 0.58, 0.63);
const GHOST_OPACITY = 0.07;
const GHOST_SLANT_OPACITY = 0.3;
const GHOST_EDGE_OPACITY = 0.12;
// The opacity of an invalid cell's face in the top layer.
const INVALID_OPACITY = 0.6;

// What the vertex shader hands to the fragment shaders.
struct Corner {
    @builtin(position) position: vec4f,
    // Each part is 0 along one edge of the face, and 1 as far from it as the face reaches.
    @location(0) from_edges: vec4f,
    @location(1) @interpolate(flat, either) value_bits: u32,
    @location(2) @interpolate(flat, either) status: u32,
    @location(3) @interpolate(flat, either) highlighted: u32,
    @location(4) @interpolate(flat, either) light: f32,
}

// The light on a face, from a lamp at the camera.
fn light_on(at: array<vec3f, 4>) -> f32 {
    let normal = cross(at[2] - at[0], at[3] - at[1]);
    // The scaling keeps the square of a small normal from underflowing.
    let scaled = normal * over(1.0, greatest3(abs(normal)));
    let cosine = over(abs(dot(scaled, view.forward)), norm(scaled));
    return AMBIENT_LIGHT + DIRECT_LIGHT * cosine;
}

// The value of `from_edges` at a corner of a quad.
fn from_quad_edges(own: u32) -> vec4f {
    let in_unit_square = vec2f(f32(own == 1u || own == 2u), f32(own >= 2u));
    return vec4f(in_unit_square, 1.0 - in_unit_square);
}

// The value of `from_edges` at a corner of a triangle, whose fourth corner is its third and which has no fourth edge.
fn from_triangle_edges(own: u32) -> vec4f {
    return vec4f(f32(own == 0u), f32(own == 1u), f32(own >= 2u), 1.0);
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Corner {
    let entry = picked[layer * view.face_count + index / VERTICES_PER_FACE];
    let face = entry / ENTRIES_PER_FACE;
    let cell = faces[face].cells[entry % ENTRIES_PER_FACE];
    let nodes = faces[face].corners;
    let own = (CORNER_DIGITS >> (4u * (index % VERTICES_PER_FACE))) & 3u;
    var at = array(position_of(nodes[0]), position_of(nodes[1]), position_of(nodes[2]), position_of(nodes[3]));

    var out: Corner;
    out.position = view.camera * vec4f(at[own], 1.0);
    out.from_edges = select(from_quad_edges(own), from_triangle_edges(own), nodes[2] == nodes[3]);
    out.value_bits = value_bits_of(cell);
    out.status = status_of(cell);
    out.highlighted = u32(cell == view.highlight);
    out.light = light_on(at);
    return out;
}

// Lengths on the screen, in pixels.
struct OnScreen {
    to_nearest_edge: f32,
    // The least width of the face.
    face_size: f32,
}

fn on_screen(in: Corner) -> OnScreen {
    const LEAST_SLOPE = 1e-9;
    let dx = dpdx(in.from_edges);
    let dy = dpdy(in.from_edges);
    let slopes = max(sqrt(dx * dx + dy * dy), vec4f(LEAST_SLOPE));
    return OnScreen(least4(in.from_edges / slopes), 1.0 / greatest4(slopes));
}

// How much of the pixel a line of this half width along the edges covers.
fn line_cover(screen: OnScreen, half_width: f32) -> f32 {
    return saturate(half_width + 0.5 - screen.to_nearest_edge);
}

// How strongly the pixel shows an ordinary edge, from 0 to 1.
fn edge_strength(in: Corner) -> f32 {
    let screen = on_screen(in);
    let fade = smoothstep(EDGES_FROM, EDGES_FULL, screen.face_size);
    return line_cover(screen, EDGE_WIDTH) * fade * f32(view.edges);
}

fn color_of(in: Corner) -> vec3f {
    return meshgauge_color(view.colors, bitcast<f32>(in.value_bits), in.status, in.position.xy);
}

// A colour as the target takes it.
fn encoded(srgb: vec3f, opacity: f32) -> vec4f {
    return vec4f(select(srgb, meshgauge_linear(srgb), view.linear_output != 0u), opacity);
}

@fragment
fn solid(in: Corner) -> @location(0) vec4f {
    let darkening = EDGE_DARKNESS * edge_strength(in);
    return encoded(color_of(in) * in.light * (1.0 - darkening), 1.0);
}

@fragment
fn ghost(in: Corner) -> @location(0) vec4f {
    let opacity = GHOST_OPACITY + GHOST_SLANT_OPACITY * (1.0 - in.light) + GHOST_EDGE_OPACITY * edge_strength(in);
    return encoded(GHOST_COLOR, opacity);
}

// Draws the highlighted cell's outline, and invalid cells as a tint with a solid edge.
@fragment
fn on_top(in: Corner) -> @location(0) vec4f {
    // Derivatives must be taken before the threads part ways.
    let screen = on_screen(in);
    if in.highlighted != 0u {
        let outline = line_cover(screen, OUTLINE_WIDTH);
        let fill = select(0.0, INVALID_OPACITY, meshgauge_is_invalid(in.status));
        return encoded(mix(color_of(in), MESHGAUGE_HIGHLIGHT, outline), mix(fill, 1.0, outline));
    }
    let edge = line_cover(screen, INVALID_EDGE_WIDTH);
    return encoded(mix(color_of(in), MESHGAUGE_INVALID, edge), mix(INVALID_OPACITY, 1.0, edge));
}
