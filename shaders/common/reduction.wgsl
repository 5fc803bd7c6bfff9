// What the passes that take statistics share. `summarise` reduces each tile of each row of values, and the CPU merges
// the tiles in f64. `rank` then draws a short list of the worst elements from what it left, or `collect` a long one.
//
// A workgroup takes one tile. Each of its threads walks a *run*: every WORKGROUP-th group of four values in the tile,
// so that neighbouring threads read neighbouring memory. A run's *head* is its worst element that is not yet listed.

// The size of the work. src/backend/gpu/layout.rs has the same structures.
struct ReductionSize {
    // The values in a row.
    count: u32,
    // The distance between rows; a multiple of 4.
    stride: u32,
    tiles: u32,
    // The places in each row's list.
    keep: u32,
}

// How the values of one row are judged and binned.
struct ReductionParams {
    // The acceptable range.
    low: Real,
    high: Real,
    // It is 1 where higher is worse, and otherwise −1.
    sign: Real,
    // The badness that an element must pass for `collect` to list it.
    bar: Real,
    // The bins in a unit of a linear scale.
    per_unit: f32,
    // The number of a linear scale's first bin, or what a growing scale adds to a value.
    shift: f32,
    scale: u32,
    bins: u32,
    // Where the row's counts start in `bins`.
    first_bin: u32,
    unused: u32,
}

// An element with its badness among the heads, and with its value among the worst.
struct Ranked {
    value: Real,
    element: u32,
    unused: u32,
}

@group(0) @binding(0) var<uniform> size: ReductionSize;
@group(0) @binding(1) var<storage, read> values: array<vec4<Real>>;
@group(0) @binding(2) var<storage, read> rows: array<ReductionParams>;
// The head of each run of each row.
@group(0) @binding(3) var<storage, read_write> heads: array<Ranked>;

// What stands for no element. Every element is worse.
const NOBODY = Ranked(-1e35, 0xffffffffu, 0u);
// What lies past the last element.
const ABSENT = 1e35;

// The first group of four values in a run. Runs are numbered across the tiles.
fn first_four(run: u32) -> u32 {
    return run / WORKGROUP * (TILE / 4u) + run % WORKGROUP;
}

// The element at which a run's tile ends.
fn end_of(run: u32) -> u32 {
    return min((run / WORKGROUP + 1u) * TILE, size.count);
}

// The position of a run's head in `heads`.
fn head_of(row: u32, run: u32) -> u32 {
    return row * size.tiles * WORKGROUP + run;
}

fn load_four(row: u32, four: u32) -> vec4<Real> {
    let present = vec4(0u, 1u, 2u, 3u) + 4u * four < vec4(size.count);
    return select(vec4<Real>(ABSENT), values[row * (size.stride / 4u) + four], present);
}

// An element with a number that is higher the worse its value is. Unbounded values are the worst of all.
fn badness(sign: Real, value: Real, element: u32) -> Ranked {
    let bounded = select(sign * value, 1e30, abs(value) >= UNBOUNDED_FROM);
    return Ranked(select(bounded, NOBODY.value, abs(value) >= SKIPPED_FROM), element, 0u);
}

// Of equals, the one with the lower index is worse.
fn is_worse(a: Ranked, b: Ranked) -> bool {
    return (a.value > b.value) | ((a.value == b.value) & (a.element < b.element));
}

fn worse_of(a: Ranked, b: Ranked) -> Ranked {
    let first = is_worse(a, b);
    return Ranked(select(b.value, a.value, first), select(b.element, a.element, first), 0u);
}
