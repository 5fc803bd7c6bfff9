// What the kernels of cells are given besides the parameters and the loader's `points`.

@group(0) @binding(2) var<storage, read> connectivity: array<u32>;
// Rows that pass between stages.
@group(0) @binding(4) var<storage, read_write> workspace: array<Real>;

// The rows of the workspace. Each quantity of a curved element is followed by its noise.
const CURVED_SIZE = 0u;
const CURVED_LEAST = 2u;
const CURVED_GREATEST = 4u;
const FIRST_FREE_ROW = 6u;

// This thread's column in `workspace`. In a resident mesh it is not the element's number.
var<private> thread: u32;

// The position in `points` of one of the element's nodes.
fn node_number(corner: u32) -> u32 {
    return connectivity[element * params.node_count + corner] & params.node_mask;
}

fn keep(row: u32, value: Real) {
    workspace[row * params.workspace_stride + thread] = value;
}

fn kept(row: u32) -> Real {
    return workspace[row * params.workspace_stride + thread];
}

fn mesh_normal() -> Vec {
    return Vec(params.normal_x, params.normal_y, params.normal_z);
}

fn has_mesh_normal() -> bool {
    return square(mesh_normal()) > 0.0;
}

// The ends of a slot's acceptable range.
fn acceptable(slot: u32) -> Two {
    return Two(params.ranges[slot].low, params.ranges[slot].high);
}
