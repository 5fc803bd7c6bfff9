// Lists the worst elements of each row by a tournament among the heads of the runs: one workgroup a row.

@group(0) @binding(4) var<storage, read_write> worst: array<Ranked>;

// The worst head of each thread's runs, and the thread that has the worst of those.
var<workgroup> board: array<Ranked, WORKGROUP>;
var<workgroup> winner: u32;

// The worse of a head and a candidate, unless the candidate has been listed: by now all down to `last` have.
fn worse_after(last: Ranked, head: Ranked, candidate: Ranked) -> Ranked {
    let unless_listed = select(NOBODY.value, candidate.value, is_worse(last, candidate));
    return worse_of(head, Ranked(unless_listed, candidate.element, 0u));
}

// The worst element of a run that comes after `last`.
fn next_head(row: u32, run: u32, last: Ranked) -> Ranked {
    let sign = rows[row].sign;
    var head = NOBODY;
    let end = end_of(run);
    for (var four = first_four(run); 4u * four < end; four += WORKGROUP) {
        let loaded = load_four(row, four);
        head = worse_after(last, head, badness(sign, loaded.x, 4u * four));
        head = worse_after(last, head, badness(sign, loaded.y, 4u * four + 1u));
        head = worse_after(last, head, badness(sign, loaded.z, 4u * four + 2u));
        head = worse_after(last, head, badness(sign, loaded.w, 4u * four + 3u));
    }
    return head;
}

// The worst head of the runs that a lane walked, one in each tile.
fn worst_head(row: u32, lane: u32) -> Ranked {
    var head = NOBODY;
    for (var tile = 0u; tile < size.tiles; tile++) {
        head = worse_of(head, heads[head_of(row, tile * WORKGROUP + lane)]);
    }
    return head;
}

// A place for which no element is left gets NOBODY.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) lane: u32) {
    let row = group.y;
    board[lane] = worst_head(row, lane);
    for (var place = 0u; place < size.keep; place++) {
        workgroupBarrier();
        if lane == 0u {
            var best = 0u;
            for (var other = 1u; other < WORKGROUP; other++) {
                best = select(best, other, is_worse(board[other], board[best]));
            }
            winner = best;
        }
        workgroupBarrier();

        // The winner lists its head, and finds the next one of that run.
        if lane == winner {
            let head = board[lane];
            var entry = NOBODY;
            if head.value > NOBODY.value {
                let value = values[row * (size.stride / 4u) + head.element / 4u][head.element % 4u];
                entry = Ranked(value, head.element, 0u);
                let run = head.element / TILE * WORKGROUP + lane;
                heads[head_of(row, run)] = next_head(row, run, head);
                board[lane] = worst_head(row, lane);
            }
            worst[row * size.keep + place] = entry;
        }
    }
}
