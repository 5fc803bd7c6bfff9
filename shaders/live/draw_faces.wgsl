// Draws the picked faces of one layer, as two triangles each.

@group(0) @binding(4) var<storage, read> picked: array<u32>;

override layer: u32 = 0u;

struct Corner {
    @builtin(position) position: vec4f,
    // Each part is 0 along one edge of the face.
    @location(0) from_edges: vec4f,
    // The bits of the value, the status, and whether the cell is highlighted.
    @location(1) @interpolate(flat, either) cell: vec3<u32>,
    @location(2) @interpolate(flat, either) light: f32,
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Corner {
    let entry = picked[layer * view.faces + index / 6u];
    let nodes = faces[entry / 4u].corners;
    let cell = faces[entry / 4u].cells[entry % 4u];
    // The corners 0 1 2, then 0 2 3.
    let own = (0x320210u >> (4u * (index % 6u))) & 3u;
    var at = array(position_of(nodes[0]), position_of(nodes[1]), position_of(nodes[2]), position_of(nodes[3]));

    let normal = cross(at[2] - at[0], at[3] - at[1]);
    let scaled = normal * over(1.0, greatest3(abs(normal)));
    let facing = over(abs(dot(scaled, view.forward)), norm(scaled));
    let across = vec2f(f32(own == 1u || own == 2u), f32(own >= 2u));
    let in_tri = vec4f(vec3f(vec3(min(own, 2u)) == vec3(0u, 1u, 2u)), 1.0);
    let from_edges = select(vec4f(across, 1.0 - across), in_tri, nodes[2] == nodes[3]);
    let about = vec3(value_of(cell), results[cell], u32(cell == view.highlight));
    return Corner(view.camera * vec4f(at[own], 1.0), from_edges, about, 0.68 + 0.32 * facing);
}

// How much of the pixel a line of this half width along the edges covers, and the face's size in pixels.
fn edge_cover(in: Corner, half_width: f32) -> vec2f {
    let dx = dpdx(in.from_edges);
    let dy = dpdy(in.from_edges);
    let slopes = max(sqrt(dx * dx + dy * dy), vec4f(1e-9));
    return vec2f(saturate(half_width + 0.5 - least4(in.from_edges / slopes)), 1.0 / greatest4(slopes));
}

// Edges fade out where faces are so small that they would hide the colours.
fn thin_edge(in: Corner) -> f32 {
    let cover = edge_cover(in, 0.5);
    return cover.x * smoothstep(2.0, 10.0, cover.y) * f32(view.edges);
}

fn color_of(in: Corner) -> vec3f {
    return meshgauge_color(view.colors, bitcast<f32>(in.cell.x), in.cell.y, in.position.xy);
}

fn encoded(srgb: vec3f, opacity: f32) -> vec4f {
    return vec4f(select(srgb, meshgauge_linear(srgb), view.linear_output != 0u), opacity);
}

@fragment
fn solid(in: Corner) -> @location(0) vec4f {
    return encoded(color_of(in) * in.light * (1.0 - 0.65 * thin_edge(in)), 1.0);
}

// One colour, so that the order of the faces does not matter.
@fragment
fn ghost(in: Corner) -> @location(0) vec4f {
    return encoded(vec3f(0.55, 0.58, 0.63), 0.07 + 0.3 * (1.0 - in.light) + 0.12 * thin_edge(in));
}

@fragment
fn on_top(in: Corner) -> @location(0) vec4f {
    let outline = edge_cover(in, 2.0).x;
    let edge = edge_cover(in, 1.0).x;
    if in.cell.z != 0u {
        let fill = select(0.0, 0.6, meshgauge_is_invalid(in.cell.y));
        return encoded(mix(color_of(in), MESHGAUGE_HIGHLIGHT, outline), mix(fill, 1.0, outline));
    }
    return encoded(mix(color_of(in), MESHGAUGE_INVALID, edge), mix(0.6, 1.0, edge));
}
