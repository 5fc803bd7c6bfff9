// Statistics of rows of values. `summarise` reduces each tile of each row, and `rank` then draws the
// worst elements from the heads of the tiles' runs. The CPU merges the tiles in f64.

// How the values of one row are judged and binned.
struct Row {
    // The acceptable range.
    low: Real,
    high: Real,
    // 1 where higher is worse, else −1.
    sign: Real,
    unused: Real,
    per_unit: f32,
    shift: f32,
    scale: u32,
    bins: u32,
    first_bin: u32,
    unused_1: u32,
    unused_2: u32,
    unused_3: u32,
}

struct Rows {
    count: u32,
    // A multiple of 4.
    stride: u32,
    tiles: u32,
    keep: u32,
    rows: array<Row, MAX_ROWS>,
}

struct Moments {
    least: Real,
    greatest: Real,
    mean: Real,
    // The sum of squared deviations from the mean.
    squares: Real,
    // Of the bounded values.
    count: u32,
    unbounded: u32,
    outside: u32,
    unused: u32,
}

struct Ranked {
    // The badness among the heads, and the value itself among the worst.
    value: Real,
    element: u32,
    unused: u32,
}

@group(0) @binding(0) var<uniform> job: Rows;
@group(0) @binding(1) var<storage, read> values: array<vec4<Real>>;
@group(0) @binding(2) var<storage, read_write> bins: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> tiles: array<Moments>;
@group(0) @binding(4) var<storage, read_write> worst: array<Ranked>;
@group(0) @binding(5) var<storage, read_write> heads: array<Ranked>;

const LINEAR = 0u;
const GROWING = 1u;
const UNBOUNDED_FROM = 1e29;
const SKIPPED_FROM = 1e34;
const NOBODY = Ranked(-1e35, 0xffffffffu, 0u);
// Bins that a workgroup counts in its own memory.
const WINDOW = 1024u;

var<workgroup> window: array<atomic<u32>, WINDOW>;
var<workgroup> parts: array<Moments, WORKGROUP>;
var<workgroup> board: array<Ranked, WORKGROUP>;
var<workgroup> winner: u32;

// A thread's run is every WORKGROUP-th four of a tile, so that neighbours read neighbours.
fn first_four(run: u32) -> u32 {
    return run / WORKGROUP * (TILE / 4u) + run % WORKGROUP;
}

// What lies past the last element is skipped.
fn load_four(row: u32, four: u32) -> vec4<Real> {
    let present = vec4(0u, 1u, 2u, 3u) + 4u * four < vec4(job.count);
    return select(vec4<Real>(1e35), values[row * (job.stride / 4u) + four], present);
}

fn badness(row: Row, value: Real, element: u32) -> Ranked {
    let bounded = select(row.sign * value, 1e30, abs(value) >= UNBOUNDED_FROM);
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

// A logarithmic bin is a float's exponent and the first five bits of its mantissa.
fn bin_of(row: Row, real: Real) -> u32 {
    let value = f32(real);
    let linear = i32(floor(clamp(value * row.per_unit, -1e6, 1e6)) - row.shift);
    let growing = i32(bitcast<u32>(max(value + row.shift, 1.0)) >> 18u) - (127 << 5u);
    let half = i32(row.bins / 2u);
    let magnitude = max(i32(bitcast<u32>(abs(value)) >> 18u) - LEAST_MAGNITUDE, 0);
    let either_sign = select(half + magnitude, half - 1 - magnitude, value < 0.0);
    return u32(clamp(select(select(either_sign, growing, row.scale == GROWING), linear, row.scale == LINEAR), 0, i32(row.bins) - 1));
}

// One thread's way through its run.
struct Tally {
    moments: Moments,
    head: Ranked,
    // Equal bins in a row are counted together.
    bin: u32,
    in_bin: u32,
    window_start: u32,
}

fn flush_bin(row: Row, tally: Tally) {
    if tally.bin - tally.window_start < WINDOW {
        atomicAdd(&window[tally.bin - tally.window_start], tally.in_bin);
    } else {
        atomicAdd(&bins[row.first_bin + tally.bin], tally.in_bin);
    }
}

fn count_in(tally: ptr<function, Tally>, row: Row, value: Real, element: u32) {
    tally.head = worse_of(tally.head, badness(row, value, element));
    let bounded = abs(value) < UNBOUNDED_FROM;
    tally.moments.unbounded += u32(!bounded & (abs(value) < SKIPPED_FROM));
    if bounded {
        // Welford's update.
        tally.moments.count++;
        let deviation = value - tally.moments.mean;
        tally.moments.mean += deviation / Real(tally.moments.count);
        tally.moments.squares += deviation * (value - tally.moments.mean);
        tally.moments.least = min(tally.moments.least, value);
        tally.moments.greatest = max(tally.moments.greatest, value);
        tally.moments.outside += u32((value < row.low) | (value > row.high));
        let bin = bin_of(row, value);
        if bin != tally.bin {
            flush_bin(row, *tally);
            tally.bin = bin;
            tally.in_bin = 0u;
        }
        tally.in_bin++;
    }
}

// Chan, Golub and LeVeque's update.
fn merged(a: Moments, b: Moments) -> Moments {
    let count = a.count + b.count;
    let share = select(Real(b.count) / Real(max(count, 1u)), 1.0, a.count == 0u);
    let step = b.mean - a.mean;
    let squares = a.squares + b.squares + step * step * share * Real(a.count);
    return Moments(min(a.least, b.least), max(a.greatest, b.greatest), a.mean + step * share, squares, count, a.unbounded + b.unbounded, a.outside + b.outside, 0u);
}

// The eight parts that lie `step` apart from `first`.
fn merge_eight(first: u32, step: u32) -> Moments {
    var total = parts[first];
    for (var part = 1u; part < 8u; part++) {
        total = merged(total, parts[first + part * step]);
    }
    return total;
}

@compute @workgroup_size(WORKGROUP)
fn summarise(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let row = job.rows[group.y];
    let run = group.x * WORKGROUP + lane;
    for (var bin = lane; bin < WINDOW; bin += WORKGROUP) {
        atomicStore(&window[bin], 0u);
    }
    workgroupBarrier();

    // A scale with more bins than the window has it round the tile's first value.
    let typical = bin_of(row, clamp(load_four(group.y, group.x * (TILE / 4u)).x, -1e15, 1e15));
    let start = select(0u, max(typical, WINDOW / 2u) - WINDOW / 2u, row.bins > WINDOW);
    var tally = Tally(Moments(1e30, -1e30, 0.0, 0.0, 0u, 0u, 0u, 0u), NOBODY, start, 0u, start);
    let end = min((group.x + 1u) * TILE, job.count);
    for (var four = first_four(run); 4u * four < end; four += WORKGROUP) {
        let loaded = load_four(group.y, four);
        count_in(&tally, row, loaded.x, 4u * four);
        count_in(&tally, row, loaded.y, 4u * four + 1u);
        count_in(&tally, row, loaded.z, 4u * four + 2u);
        count_in(&tally, row, loaded.w, 4u * four + 3u);
    }
    flush_bin(row, tally);
    heads[group.y * job.tiles * WORKGROUP + run] = tally.head;
    parts[lane] = tally.moments;
    workgroupBarrier();

    for (var bin = lane; bin < min(WINDOW, row.bins); bin += WORKGROUP) {
        let count = atomicLoad(&window[bin]);
        if count > 0u {
            atomicAdd(&bins[row.first_bin + start + bin], count);
        }
    }
    if lane < 8u {
        parts[lane] = merge_eight(lane, 8u);
    }
    workgroupBarrier();
    if lane == 0u {
        tiles[group.y * job.tiles + group.x] = merge_eight(0u, 1u);
    }
}

fn worse_after(last: Ranked, head: Ranked, candidate: Ranked) -> Ranked {
    return worse_of(head, Ranked(select(NOBODY.value, candidate.value, is_worse(last, candidate)), candidate.element, 0u));
}

// The worst element of a run that comes after `last`.
fn next_head(number: u32, run: u32, last: Ranked) -> Ranked {
    let row = job.rows[number];
    var head = NOBODY;
    let end = min((run / WORKGROUP + 1u) * TILE, job.count);
    for (var four = first_four(run); 4u * four < end; four += WORKGROUP) {
        let loaded = load_four(number, four);
        head = worse_after(last, head, badness(row, loaded.x, 4u * four));
        head = worse_after(last, head, badness(row, loaded.y, 4u * four + 1u));
        head = worse_after(last, head, badness(row, loaded.z, 4u * four + 2u));
        head = worse_after(last, head, badness(row, loaded.w, 4u * four + 3u));
    }
    return head;
}

// The worst head of the runs that this lane walked, one in each tile.
fn worst_head(number: u32, lane: u32) -> Ranked {
    var head = NOBODY;
    for (var tile = 0u; tile < job.tiles; tile++) {
        head = worse_of(head, heads[(number * job.tiles + tile) * WORKGROUP + lane]);
    }
    return head;
}

// A tournament. A place for which no element is left gets NOBODY.
@compute @workgroup_size(WORKGROUP)
fn rank(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let number = group.y;
    board[lane] = worst_head(number, lane);
    for (var place = 0u; place < job.keep; place++) {
        workgroupBarrier();
        if lane == 0u {
            var best = 0u;
            for (var other = 1u; other < WORKGROUP; other++) {
                best = select(best, other, is_worse(board[other], board[best]));
            }
            winner = best;
        }
        workgroupBarrier();
        if lane == winner {
            let head = board[lane];
            var entry = NOBODY;
            if head.value > NOBODY.value {
                entry = Ranked(values[number * (job.stride / 4u) + head.element / 4u][head.element % 4u], head.element, 0u);
                let run = head.element / TILE * WORKGROUP + lane;
                heads[number * job.tiles * WORKGROUP + run] = next_head(number, run, head);
                board[lane] = worst_head(number, lane);
            }
            worst[number * job.keep + place] = entry;
        }
    }
}
