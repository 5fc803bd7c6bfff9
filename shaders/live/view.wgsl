// What the overlay's shaders share. src/live/overlay has the same structures.
//
// Positions are in mesh units and are taken from the centre of the mesh, so that f32 holds them at any offset.

struct View {
    // Cells on the positive side of this plane are hidden. It is all 0 if there is none.
    plane: vec4f,
    // If `filtering` is not 0, valid cells are shown only if their value lies in this range.
    range: vec2f,
    filtering: u32,
    // Where the metric's row starts in `results`, or NONE if no cell has the metric.
    first_value: u32,
    // The index of the outlined cell, or NONE.
    highlight: u32,
    invalid_on_top: u32,
    camera: mat4x4f,
    colors: MeshgaugeColorMap,
    // The unit vector along which the camera looks.
    forward: vec3f,
    // This is 1 if edges are drawn, and otherwise 0.
    edges: u32,
    // The low and the high words of the centre, in fixed point.
    center_low: vec4<u32>,
    center_high: vec4<u32>,
    cell_count: u32,
    face_count: u32,
    // If this is not 0, the target takes linear light in place of sRGB.
    linear_output: u32,
}

struct Face {
    // A triangle repeats its last corner.
    corners: array<u32, 4>,
    // The index of the cell in each role, or NONE.
    cells: array<u32, 3>,
}

const NONE = 0xffffffffu;

// The roles that a cell can have at a face: one of the solids on its two sides, or the surface cell that lies in it.
// A face with only one solid has it in front.
const FRONT = 0u;
const BACK = 1u;
const SURFACE = 2u;

// The layers, in the order in which they are drawn. Each has a list in `picked`, with room for every face.
const SOLID = 0u;
const GHOST = 1u;
const ON_TOP = 2u;

// An entry of such a list is a face times this number, plus the role of the cell whose colour it takes.
const ENTRIES_PER_FACE = 4u;
// Every face is drawn as two triangles.
const VERTICES_PER_FACE = 6u;

@group(0) @binding(0) var<uniform> view: View;
// The first row holds the statuses.
@group(0) @binding(2) var<storage, read> results: array<u32>;
@group(0) @binding(3) var<storage, read> faces: array<Face>;

fn position_of(node: u32) -> vec3f {
    let center = Node(view.center_low.xyz, view.center_high.xyz);
    return difference(center, load_node(node));
}

fn status_of(cell: u32) -> u32 {
    return results[cell];
}

// A cell's value as bits, since only they are sure to keep a NaN. Those of NONE are one.
fn value_bits_of(cell: u32) -> u32 {
    if view.first_value == NONE {
        return NONE;
    }
    return results[view.first_value + cell];
}
