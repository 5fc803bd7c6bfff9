// Reduces each tile of each row to its moments, adds it to the row's histogram, and leaves the head of each run.

struct Moments {
    least: Real,
    greatest: Real,
    mean: Real,
    // The sum of squared deviations from the mean.
    squares: Real,
    // The number of bounded values.
    count: u32,
    unbounded: u32,
    outside: u32,
    unused: u32,
}

@group(0) @binding(4) var<storage, read_write> bins: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> tiles: array<Moments>;

// The scales but the last, which is that of magnitudes.
const LINEAR = 0u;
const GROWING = 1u;
// A logarithmic bin is a float's exponent and the first five bits of its mantissa.
const DROPPED_BITS = 18u;
const BIN_OF_ONE = 127 << 5u;
// A workgroup counts so many bins in its own memory, where atomics are cheap.
const WINDOW = 1024u;

var<workgroup> window: array<atomic<u32>, WINDOW>;
var<workgroup> parts: array<Moments, WORKGROUP>;

fn logarithmic_bin(value: f32) -> i32 {
    return i32(bitcast<u32>(value) >> DROPPED_BITS);
}

// All three scales are worked out, since a selection is cheaper than a branch.
fn bin_of(row: ReductionParams, real: Real) -> u32 {
    let value = f32(real);
    let linear = i32(floor(clamp(value * row.per_unit, -1e6, 1e6)) - row.shift);
    let growing = logarithmic_bin(max(value + row.shift, 1.0)) - BIN_OF_ONE;
    let half = i32(row.bins / 2u);
    let magnitude = max(logarithmic_bin(abs(value)) - LEAST_MAGNITUDE, 0);
    let either_sign = select(half + magnitude, half - 1 - magnitude, value < 0.0);
    let bin = select(select(either_sign, growing, row.scale == GROWING), linear, row.scale == LINEAR);
    return u32(clamp(bin, 0, i32(row.bins) - 1));
}

// What one thread has found in its run so far.
struct Accumulator {
    moments: Moments,
    head: Ranked,
    // Consecutive values of one bin are counted together.
    bin: u32,
    in_bin: u32,
    window_start: u32,
}

fn flush_bin(row: ReductionParams, found: Accumulator) {
    // A bin below the window wraps round to a large number.
    let in_window = found.bin - found.window_start;
    if in_window < WINDOW {
        atomicAdd(&window[in_window], found.in_bin);
    } else {
        atomicAdd(&bins[row.first_bin + found.bin], found.in_bin);
    }
}

fn count_in(found: ptr<function, Accumulator>, row: ReductionParams, value: Real, element: u32) {
    found.head = worse_of(found.head, badness(row.sign, value, element));
    let bounded = abs(value) < UNBOUNDED_FROM;
    found.moments.unbounded += u32(!bounded & (abs(value) < SKIPPED_FROM));
    if bounded {
        // Welford's update.
        found.moments.count++;
        let deviation = value - found.moments.mean;
        found.moments.mean += deviation / Real(found.moments.count);
        found.moments.squares += deviation * (value - found.moments.mean);
        found.moments.least = min(found.moments.least, value);
        found.moments.greatest = max(found.moments.greatest, value);
        found.moments.outside += u32((value < row.low) | (value > row.high));

        let bin = bin_of(row, value);
        if bin != found.bin {
            flush_bin(row, *found);
            found.bin = bin;
            found.in_bin = 0u;
        }
        found.in_bin++;
    }
}

// Chan, Golub and LeVeque's update.
fn merged(a: Moments, b: Moments) -> Moments {
    var total: Moments;
    total.count = a.count + b.count;
    let share = select(Real(b.count) / Real(max(total.count, 1u)), 1.0, a.count == 0u);
    let step = b.mean - a.mean;
    total.mean = a.mean + step * share;
    total.squares = a.squares + b.squares + step * step * share * Real(a.count);
    total.least = min(a.least, b.least);
    total.greatest = max(a.greatest, b.greatest);
    total.unbounded = a.unbounded + b.unbounded;
    total.outside = a.outside + b.outside;
    return total;
}

// Merges the eight parts that lie `step` apart from `first`.
fn merge_eight(first: u32, step: u32) -> Moments {
    var total = parts[first];
    for (var part = 1u; part < 8u; part++) {
        total = merged(total, parts[first + part * step]);
    }
    return total;
}

// A scale with more bins than the window has the window round the tile's first value.
fn window_start(number: u32, tile: u32) -> u32 {
    let row = rows[number];
    let typical = bin_of(row, clamp(load_four(number, tile * (TILE / 4u)).x, -1e15, 1e15));
    return select(0u, max(typical, WINDOW / 2u) - WINDOW / 2u, row.bins > WINDOW);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let tile = group.x;
    let number = group.y;
    let row = rows[number];
    let run = tile * WORKGROUP + lane;
    for (var bin = lane; bin < WINDOW; bin += WORKGROUP) {
        atomicStore(&window[bin], 0u);
    }
    workgroupBarrier();

    // Each thread walks its run.
    let start = window_start(number, tile);
    var found = Accumulator(Moments(1e30, -1e30, 0.0, 0.0, 0u, 0u, 0u, 0u), NOBODY, start, 0u, start);
    let end = end_of(run);
    for (var four = first_four(run); 4u * four < end; four += WORKGROUP) {
        let loaded = load_four(number, four);
        count_in(&found, row, loaded.x, 4u * four);
        count_in(&found, row, loaded.y, 4u * four + 1u);
        count_in(&found, row, loaded.z, 4u * four + 2u);
        count_in(&found, row, loaded.w, 4u * four + 3u);
    }
    flush_bin(row, found);
    heads[head_of(number, run)] = found.head;
    parts[lane] = found.moments;
    workgroupBarrier();

    // The window joins the row's histogram.
    for (var bin = lane; bin < min(WINDOW, row.bins); bin += WORKGROUP) {
        let count = atomicLoad(&window[bin]);
        if count > 0u {
            atomicAdd(&bins[row.first_bin + start + bin], count);
        }
    }

    // The threads' moments merge in two rounds of eight.
    if lane < 8u {
        parts[lane] = merge_eight(lane, 8u);
    }
    workgroupBarrier();
    if lane == 0u {
        tiles[number * size.tiles + tile] = merge_eight(0u, 1u);
    }
}
