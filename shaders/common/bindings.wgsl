// What the kernels are given. src/gpu/layout.rs has the same structures.
//
// Lengths, areas and volumes are in mesh units, in which the whole mesh is at most 2¹⁶ across.

// shape_weight * shape^shape_power + volume_weight * volume^volume_power
struct Recipe {
    shape_weight: Real,
    volume_weight: Real,
    shape_power: Real,
    volume_power: Real,
    shape: u32,
    volume: u32,
    slot: u32,
    unused: u32,
}

// A value passes if sign * value >= least.
struct Limit {
    sign: Real,
    least: Real,
    // 1 where the tolerance has an absolute part, else 0.
    floor: Real,
    unused: Real,
    slot: u32,
    unused_1: u32,
    unused_2: u32,
    unused_3: u32,
}

struct Params {
    // The unit normal along which surface elements are valid; 0 for each element's own.
    normal_x: Real,
    normal_y: Real,
    normal_z: Real,
    // From the mesh's own unit of length.
    to_mesh_units: Real,
    mean_size: Real,
    mean_corner_size: Real,
    // 0 if the row after the last slot holds one for each element.
    target_size: Real,
    // The weight of the far edge in a TMOP sample; 0 at the corners.
    sample_inset: Real,
    // The elements, and the distance between the rows of `values`.
    count: u32,
    stride: u32,
    // Of one element.
    node_count: u32,
    // The number of the first node in `points`.
    first_node: u32,
    recipe_count: u32,
    limit_count: u32,
    largest_sample: u32,
    curved: u32,
    // Where the stages of a curved element's table end.
    tangents_end: u32,
    crosses_end: u32,
    terms_end: u32,
    workspace_stride: u32,
    recipes: array<Recipe, MAX_RECIPES>,
    limits: array<Limit, MAX_LIMITS>,
}

@group(0) @binding(0) var<uniform> params: Params;
// Binding 1 is the loader's `points`.
@group(0) @binding(2) var<storage, read> connectivity: array<u32>;
// A row for each slot. Row 0 is the status.
@group(0) @binding(3) var<storage, read_write> values: array<Real>;
// Rows that pass between stages.
@group(0) @binding(4) var<storage, read_write> workspace: array<Real>;

// The rows of the workspace. Each quantity of a curved element is followed by its noise.
const CURVED_SIZE = 0u;
const CURVED_LEAST = 2u;
const CURVED_GREATEST = 4u;
const FIRST_FREE_ROW = 6u;

// This thread's column in `connectivity` and `values`, and in `workspace`.
var<private> element: u32;
var<private> thread: u32;

fn node_number(corner: u32) -> u32 {
    return connectivity[element * params.node_count + corner] - params.first_node;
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
