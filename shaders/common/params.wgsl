// What every kernel is given, and where it writes. src/backend/gpu/layout.rs has the same structures.
//
// Lengths, areas and volumes are in mesh units, in which the whole mesh is at most 2¹⁶ across.

// A TMOP metric at a sample: shape_weight * shape^shape_power + volume_weight * volume^volume_power.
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

// A metric's acceptable range, rounded inwards.
struct Range {
    low: Real,
    high: Real,
    unused_1: Real,
    unused_2: Real,
}

struct Params {
    // The unit normal along which surface elements are valid; 0 for each element's own.
    normal_x: Real,
    normal_y: Real,
    normal_z: Real,
    // The factor from the mesh's own unit of length.
    to_mesh_units: Real,
    mean_size: Real,
    mean_corner_size: Real,
    // It is 0 if the row after the last slot holds one for each element.
    target_size: Real,
    // The weight of the far edge in a TMOP sample; 0 at the corners.
    sample_inset: Real,
    // The number of elements, and the distance between the rows of `values`.
    count: u32,
    stride: u32,
    // The nodes of one element.
    node_count: u32,
    // The bits of a node's number that give its place in `points`.
    node_mask: u32,
    recipe_count: u32,
    limit_count: u32,
    // Whether a TMOP metric is the largest of its samples, and not their mean.
    largest_sample: u32,
    // Whether the stage for curved elements has run.
    curved: u32,
    // Where the stages of a curved element's table end.
    tangents_end: u32,
    crosses_end: u32,
    terms_end: u32,
    workspace_stride: u32,
    // The rows of `values` that hold results.
    slot_count: u32,
    unused_1: u32,
    unused_2: u32,
    unused_3: u32,
    recipes: array<Recipe, MAX_RECIPES>,
    // There is one for each slot.
    ranges: array<Range, MAX_ROWS>,
}

@group(0) @binding(0) var<uniform> params: Params;
// Each requested metric has a row, whose number is its slot. Row 0 is the status.
@group(0) @binding(3) var<storage, read_write> values: array<Real>;

// This thread's column in `values`.
var<private> element: u32;
