// Branch and bound on Bernstein coefficients, by de Casteljau's halving.
//
// The kernel supplies `whole_patch`, and a `Patch` with `along_lines`, `halved` and
// `least_coefficient`. A stack of patches would not fit in registers, so the search keeps only the
// cuts that lead to a patch, and makes each one anew from the whole.

// Past these the bound stays valid but is no longer refined, which leaves the element to the CPU. In
// f64 a search could not agree with the CPU's closely enough.
const MAX_DEPTH = 32u;
const MAX_SPLITS = select(96u, 0u, F64);

// Names a half of a patch. The first three flags choose an edge, and the last one its far end.
alias Cut = vec4<bool>;

// What the lines of a patch tell.
struct LineBounds {
    enclosure: Enclosure,
    // The greatest second difference along any line, and the edge along which that runs.
    sag: Real,
    edge: vec3<bool>,
}

// Encloses the least value of the determinant times a sign, given a value that this attains.
fn least(sign: Real, attained: Real, largest: Real) -> Refined {
    // Bit k of `path` has the cut at depth k, and that of `pending` whether the other half is still to visit.
    var path = vec4(0u);
    var pending = 0u;
    var depth = 0u;

    // The least value lies between the bound of the finished patches and the least value seen.
    var found = Enclosure(BEYOND, attained);
    var splits = 0u;
    loop {
        var current = whole_patch(sign);
        for (var level = 0u; level < depth; level++) {
            current = halved(current, (path & vec4(1u << level)) != vec4(0u));
        }
        let lines = along_lines(current);
        found.attained = min(found.attained, lines.enclosure.attained);

        let may_split = (depth < MAX_DEPTH) & (splits < MAX_SPLITS);
        if may_split & is_loose(Enclosure(lines.enclosure.low, found.attained), largest) {
            // The lower half comes first, since it lowers `attained` soonest.
            let near_low = least_coefficient(halved(current, Cut(lines.edge, false)));
            let far_low = least_coefficient(halved(current, Cut(lines.edge, true)));
            let bit = 1u << depth;
            path = select(path & vec4(~bit), path | vec4(bit), Cut(lines.edge, far_low < near_low));
            depth++;
            splits++;

            let other_low = max(near_low, far_low);
            if is_loose(Enclosure(other_low, found.attained), largest) {
                pending |= bit;
            } else {
                found.low = min(found.low, other_low);
            }
        } else {
            found.low = min(found.low, lines.enclosure.low);
            if pending == 0u {
                break;
            }
            // Go back to the deepest cut whose other half is still to visit.
            let level = firstLeadingBit(pending);
            pending ^= 1u << level;
            path.w ^= 1u << level;
            depth = level + 1u;
        }
    }
    return Refined(Enclosure(min(found.low, found.attained), found.attained), splits == 0u);
}

// Joins what the lines along two edges tell. Either bound holds, and the edge to cut is the one along
// which the coefficients sag most.
fn most_curved(first: LineBounds, second: LineBounds) -> LineBounds {
    let low = max(first.enclosure.low, second.enclosure.low);
    let attained = min(first.enclosure.attained, second.enclosure.attained);
    let edge = select(first.edge, second.edge, second.sag > first.sag);
    return LineBounds(Enclosure(low, attained), max(first.sag, second.sag), edge);
}
