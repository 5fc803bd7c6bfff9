// Decides how each cell looks, and then lists the faces that can be seen, so that the inside of a
// solid costs no drawing.

@group(0) @binding(4) var<storage, read_write> picked: array<u32>;
@group(0) @binding(5) var<storage, read> corners: array<array<u32, 8>>;
@group(0) @binding(6) var<storage, read_write> looks: array<u32>;
// The arguments of an indirect draw for each layer.
@group(0) @binding(7) var<storage, read_write> draws: array<atomic<u32>>;

// The flags of a look. Those that put a cell on top are the highest, the more urgent last.
const UNCLIPPED = 1u;
const SHOWN = 2u;
const DEFINED = 4u;
const INVALID_ON_TOP = 8u;
const HIGHLIGHTED = 16u;

fn is_clipped(cell: u32) -> bool {
    if all(view.plane == vec4f(0.0)) {
        return false;
    }
    var total = vec4f(0.0);
    for (var corner = 0u; corner < 8u && corners[cell][corner] != NONE; corner++) {
        total += vec4f(position_of(corners[cell][corner]), 1.0);
    }
    return dot(total, view.plane) > 0.0;
}

@compute @workgroup_size(128)
fn judge_cells(@builtin(global_invocation_id) id: vec3<u32>) {
    let cell = id.x;
    if cell <= ON_TOP {
        atomicStore(&draws[4u * cell + 1u], 1u);
    }
    if cell >= view.cells {
        return;
    }
    let value = bitcast<f32>(value_of(cell));
    let defined = meshgauge_is_defined(value);
    let invalid = meshgauge_is_invalid(results[cell]);
    let passes = view.filtering == 0u || invalid || (defined && value >= view.range.x && value <= view.range.y);
    let look = UNCLIPPED + SHOWN * u32(passes) + DEFINED * u32(defined) + INVALID_ON_TOP * view.invalid_on_top * u32(invalid);
    looks[cell] = select(look, 0u, is_clipped(cell)) + HIGHLIGHTED * u32(cell == view.highlight);
}

fn look_at(face: u32, seat: u32) -> u32 {
    let cell = faces[face].cells[seat];
    if cell == NONE {
        return 0u;
    }
    return looks[cell];
}

fn pick(layer: u32, face: u32, seat: u32) {
    picked[layer * view.faces + atomicAdd(&draws[4u * layer], 6u) / 6u] = 4u * face + seat;
}

@compute @workgroup_size(128)
fn pick_faces(@builtin(global_invocation_id) id: vec3<u32>) {
    let face = id.x;
    if face >= view.faces {
        return;
    }
    let look = vec3(look_at(face, FRONT), look_at(face, BACK), look_at(face, SKIN));
    let unclipped = (look & vec3(UNCLIPPED)) != vec3(0u);
    let shown = (look & vec3(SHOWN)) != vec3(0u);
    let defined = (look & vec3(DEFINED)) != vec3(0u);
    let has_solids = faces[face].cells[FRONT] != NONE;

    // A surface cell goes with the solids that it lies on, and gives way to one that has the metric.
    let covered = any(shown.xy & defined.xy);
    if shown.z && !covered && (any(unclipped.xy) || !has_solids) {
        pick(SOLID, face, SKIN);
    } else if shown.x != shown.y {
        pick(SOLID, face, select(BACK, FRONT, shown.x));
    } else if unclipped.x != unclipped.y || (unclipped.z && !has_solids) {
        pick(GHOST, face, select(SKIN, FRONT, has_solids));
    }

    let urgency = look / INVALID_ON_TOP;
    if urgency.z > max(urgency.x, urgency.y) {
        pick(ON_TOP, face, SKIN);
    } else if urgency.x != urgency.y {
        pick(ON_TOP, face, select(BACK, FRONT, urgency.x > urgency.y));
    }
}
