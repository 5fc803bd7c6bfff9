// One edit of a resident mesh; src/live/gpu_mesh/resident.rs writes it.

struct Edits {
    // The number of the edit.
    stamp: u32,
    scope: u32,
    move_count: u32,
    // Where the positions of the moved nodes are reported in `results`.
    node_report: u32,
    // Where each part's entries start in this same array, and where the last end. Then the entries,
    // which are places of elements.
    lists: array<u32>,
}

// The scopes. Only a listed edit is reported.
const LISTED = 0u;
const CHANGED = 1u;

// The last word of a node's mark is twice the stamp of its latest move, plus this flag.
const BEYOND_REACH = 1u;

@group(0) @binding(6) var<storage, read> edits: Edits;
