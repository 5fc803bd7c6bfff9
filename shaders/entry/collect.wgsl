// Lists the elements of each row that are worse than its bar, in any order: one thread for four values.
//
// The bar is the mildest entry in the host's list so far, so few elements pass it. The host sorts them in.

@group(0) @binding(4) var<storage, read_write> worst: array<Ranked>;
// How many elements of each row pass. The host sees from it whether the list was long enough.
@group(0) @binding(5) var<storage, read_write> passed: array<atomic<u32>>;

fn list(row: u32, place: u32, entry: Ranked) {
    if place < size.keep {
        worst[row * size.keep + place] = entry;
    }
}

fn offer(row: u32, value: Real, element: u32) {
    if badness(rows[row].sign, value, element).value > rows[row].bar {
        list(row, atomicAdd(&passed[row], 1u), Ranked(value, element, 0u));
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let four = id.x;
    let row = id.y;
    if 4u * four < size.count {
        let loaded = load_four(row, four);
        offer(row, loaded.x, 4u * four);
        offer(row, loaded.y, 4u * four + 1u);
        offer(row, loaded.z, 4u * four + 2u);
        offer(row, loaded.w, 4u * four + 3u);
    }
}
