// Gives each thread an element that an edit changed. A dispatch covers one part, whose elements are of one type.

// Says where the values of one of the kernel's slots go.
struct SlotOutput {
    // The row of `results`.
    row: u32,
    // The power of two that turns mesh units into the mesh's own.
    power: i32,
    unused: vec2<u32>,
}

struct Part {
    number: u32,
    // Elements have ordinals by type and then by index, so those of a part are consecutive.
    first_ordinal: u32,
    // The length and the number of the rows of `results`.
    row_len: u32,
    rows: u32,
    outputs: array<SlotOutput, MAX_ROWS>,
}

@group(0) @binding(8) var<storage, read> marks: array<NodeMark>;
@group(0) @binding(9) var<uniform> part: Part;

// Whether a node of this thread's element is not where it was told to be.
var<private> beyond_reach: bool;

// Sets `thread`, `element` and `beyond_reach`, and returns whether there is anything to evaluate.
fn take_element(id: u32) -> bool {
    thread = id;
    element = id;
    if edits.scope == SCOPE_LISTED {
        let entry = edits.lists[part.number] + id;
        if entry >= edits.lists[part.number + 1u] {
            return false;
        }
        element = edits.lists[entry] - part.first_ordinal;
    } else if id >= params.count {
        return false;
    }

    var moved = false;
    for (var node = 0u; node < params.node_count; node++) {
        let last_move = marks[node_number(node)].last_move;
        moved |= (last_move >> 1u) == edits.number;
        beyond_reach |= (last_move & BEYOND_REACH) != 0u;
    }
    return moved || edits.scope != SCOPE_CHANGED;
}
