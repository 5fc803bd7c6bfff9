// One edit of a resident mesh, and what edits leave behind at each node. src/live/gpu_mesh/layout.rs has the same
// structures.

struct Edits {
    // Edits are numbered from 1.
    number: u32,
    scope: u32,
    move_count: u32,
    // The word of `results` from which the positions of the moved nodes are reported.
    node_report: u32,
    // This starts with the position in the same array of each part's first entry, and of the end of the last part's.
    // The entries follow. Each is the ordinal of an element to evaluate.
    lists: array<u32>,
}

// The edit evaluates the elements in `lists`, and reports their results and its nodes one by one.
const SCOPE_LISTED = 0u;
// The edit evaluates the elements that have a node which it really moved. In any other scope it evaluates them all.
const SCOPE_CHANGED = 1u;

struct NodeMark {
    // The bits of the position that the node last had in the vertex buffer.
    vertex: vec3<u32>,
    // Twice the number of the last edit that moved the node, plus BEYOND_REACH.
    last_move: u32,
}

// The flag of a node that is held at the edge of what fixed point covers, or is no number.
const BEYOND_REACH = 1u;

@group(0) @binding(6) var<storage, read> edits: Edits;
