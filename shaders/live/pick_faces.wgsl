// Decides how each cell looks, and then lists the faces that can be seen, so that the inside of a solid costs no
// drawing.

// The arguments of an indirect draw.
struct Draw {
    vertex_count: atomic<u32>,
    instance_count: u32,
    first_vertex: u32,
    first_instance: u32,
}

@group(0) @binding(4) var<storage, read_write> picked: array<u32>;
// The corner nodes of each cell, filled up with NONE.
@group(0) @binding(5) var<storage, read> corners: array<array<u32, 8>>;
@group(0) @binding(6) var<storage, read_write> looks: array<u32>;
// There is a draw for each layer. They are cleared before `judge_cells` runs.
@group(0) @binding(7) var<storage, read_write> draws: array<Draw>;

// A cell's look is a sum of these flags. A clipped cell has none but the last.
const UNCLIPPED = 1u;
// The cell passes the filter.
const SHOWN = 2u;
// The cell has a value for the metric.
const DEFINED = 4u;
// The two highest flags put a cell on top, and of two neighbours the one with the higher flags draws their face.
const INVALID_ON_TOP = 8u;
const HIGHLIGHTED = 16u;

// Whether the mean of a cell's corners lies on the positive side of the plane.
fn is_clipped(cell: u32) -> bool {
    if all(view.plane == vec4f(0.0)) {
        return false;
    }
    // In homogeneous coordinates the sum is the mean.
    var total = vec4f(0.0);
    for (var corner = 0u; corner < 8u && corners[cell][corner] != NONE; corner++) {
        total += vec4f(position_of(corners[cell][corner]), 1.0);
    }
    return dot(total, view.plane) > 0.0;
}

fn unclipped_look(cell: u32) -> u32 {
    let value = bitcast<f32>(value_bits_of(cell));
    let is_defined = meshgauge_is_defined(value);
    let is_invalid = meshgauge_is_invalid(status_of(cell));
    let is_in_range = is_defined && value >= view.range.x && value <= view.range.y;

    var look = UNCLIPPED;
    if view.filtering == 0u || is_invalid || is_in_range {
        look |= SHOWN;
    }
    if is_defined {
        look |= DEFINED;
    }
    if is_invalid && view.invalid_on_top != 0u {
        look |= INVALID_ON_TOP;
    }
    return look;
}

// The first pass has a thread for each cell.
@compute @workgroup_size(128)
fn judge_cells(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x <= ON_TOP {
        draws[id.x].instance_count = 1u;
    }
    let cell = id.x;
    if cell >= view.cell_count {
        return;
    }
    var look = select(unclipped_look(cell), 0u, is_clipped(cell));
    if cell == view.highlight {
        look |= HIGHLIGHTED;
    }
    looks[cell] = look;
}

// The look of the cell that has a role at a face, or 0 if no cell has that role.
fn look_at(face: u32, role: u32) -> u32 {
    let cell = faces[face].cells[role];
    if cell == NONE {
        return 0u;
    }
    return looks[cell];
}

// Which of a face's three cells have a flag.
fn have(looks_by_role: vec3<u32>, flag: u32) -> vec3<bool> {
    return (looks_by_role & vec3(flag)) != vec3(0u);
}

// Appends a face to a layer, in the colour of the cell that has a role at it.
fn pick(layer: u32, face: u32, role: u32) {
    let position = atomicAdd(&draws[layer].vertex_count, VERTICES_PER_FACE) / VERTICES_PER_FACE;
    picked[layer * view.face_count + position] = ENTRIES_PER_FACE * face + role;
}

// Picks a face as solid where it bounds the cells that are shown, or else as a ghost where it bounds the unclipped.
fn pick_solid_or_ghost(face: u32, look: vec3<u32>) {
    let unclipped = have(look, UNCLIPPED);
    let shown = have(look, SHOWN);
    let defined = have(look, DEFINED);
    let has_solids = faces[face].cells[FRONT] != NONE;

    // A surface cell is clipped with the solids that it lies on, and gives way to one that shows the metric.
    let is_covered = (shown[FRONT] && defined[FRONT]) || (shown[BACK] && defined[BACK]);
    let is_supported = unclipped[FRONT] || unclipped[BACK] || !has_solids;
    if shown[SURFACE] && is_supported && !is_covered {
        pick(SOLID, face, SURFACE);
    } else if shown[FRONT] != shown[BACK] {
        pick(SOLID, face, select(BACK, FRONT, shown[FRONT]));
    } else if unclipped[FRONT] != unclipped[BACK] {
        // A ghost takes no colour from its cell, so any cell will do.
        pick(GHOST, face, FRONT);
    } else if unclipped[SURFACE] && !has_solids {
        pick(GHOST, face, SURFACE);
    }
}

// Picks a face for the top layer where it bounds the highlighted cell or the invalid ones.
fn pick_on_top(face: u32, look: vec3<u32>) {
    let urgency = look & vec3(INVALID_ON_TOP | HIGHLIGHTED);
    if urgency[SURFACE] > max(urgency[FRONT], urgency[BACK]) {
        pick(ON_TOP, face, SURFACE);
    } else if urgency[FRONT] != urgency[BACK] {
        pick(ON_TOP, face, select(BACK, FRONT, urgency[FRONT] > urgency[BACK]));
    }
}

// The second pass has a thread for each face.
@compute @workgroup_size(128)
fn pick_faces(@builtin(global_invocation_id) id: vec3<u32>) {
    let face = id.x;
    if face >= view.face_count {
        return;
    }
    let look = vec3(look_at(face, FRONT), look_at(face, BACK), look_at(face, SURFACE));
    pick_solid_or_ghost(face, look);
    pick_on_top(face, look);
}
