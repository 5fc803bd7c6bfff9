// Gives each thread an element that an edit changed.

struct Part {
    number: u32,
    first_place: u32,
    // Of `results`.
    row_len: u32,
    rows: u32,
    // For each slot, its row of `results` and the power of two from mesh units to the mesh's own.
    slots: array<vec4<i32>, MAX_ROWS>,
}

@group(0) @binding(8) var<storage, read> marks: array<vec4<u32>>;
@group(0) @binding(9) var<uniform> part: Part;

var<private> beyond_reach: bool;

// Sets `thread` and `element`, and returns whether there is anything to do.
fn take_element(id: u32) -> bool {
    thread = id;
    element = id;
    if edits.scope == LISTED {
        let entry = edits.lists[part.number] + id;
        if entry >= edits.lists[part.number + 1u] {
            return false;
        }
        element = edits.lists[entry] - part.first_place;
    } else if id >= params.count {
        return false;
    }
    var moved = edits.scope != CHANGED;
    for (var corner = 0u; corner < params.node_count; corner++) {
        let mark = marks[node_number(corner)].w;
        moved |= (mark >> 1u) == edits.stamp;
        beyond_reach |= (mark & BEYOND_REACH) != 0u;
    }
    return moved;
}
