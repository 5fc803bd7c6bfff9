// What the overlay's shaders share. src/live/overlay has the same structures.

struct View {
    plane: vec4f,
    range: vec2f,
    filtering: u32,
    // Where the metric's row starts in `results`, or NONE.
    first_value: u32,
    highlight: u32,
    invalid_on_top: u32,
    camera: mat4x4f,
    colors: MeshgaugeColorMap,
    forward: vec3f,
    edges: u32,
    center_low: vec4<u32>,
    center_high: vec4<u32>,
    cells: u32,
    faces: u32,
    linear_output: u32,
}

struct Face {
    // A triangle repeats its last.
    corners: array<u32, 4>,
    // By seat.
    cells: array<u32, 3>,
}

const NONE = 0xffffffffu;
// The seats of a face: the solids on its two sides, and the surface cell that lies in it.
const FRONT = 0u;
const BACK = 1u;
const SKIN = 2u;
// The layers. Each has a list in `picked`, whose entries are four times a face, plus a seat.
const SOLID = 0u;
const GHOST = 1u;
const ON_TOP = 2u;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(2) var<storage, read> results: array<u32>;
@group(0) @binding(3) var<storage, read> faces: array<Face>;

fn position_of(node: u32) -> vec3f {
    return difference(Node(view.center_low.xyz, view.center_high.xyz), load_node(node));
}

// As bits, which keep a NaN.
fn value_of(cell: u32) -> u32 {
    if view.first_value == NONE {
        return NONE;
    }
    return results[view.first_value + cell];
}
