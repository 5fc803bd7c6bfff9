// The cells round a node of a planar mesh, as the node sees them.

// A node with the cells round it. From `first` to `end`, `connectivity` has the next, the opposite and the previous
// node of each cell. The triangles come before the `quads`, and have the fan's own node as their opposite.
struct Fan {
    origin: Node,
    first: u32,
    quads: u32,
    end: u32,
    // It is 1 where cells run counter-clockwise, and otherwise −1.
    orientation: Real,
}

// A cell's other nodes, seen from the fan's node.
struct Sector {
    next: Two,
    // It is 0 in a triangle.
    opposite: Two,
    previous: Two,
    // One over the cell's number of nodes.
    share: Real,
}

// The vector from the fan's node to the one at a place of `connectivity`, times a factor for each axis.
fn seen_from(fan: Fan, place: u32, factor: Two) -> Two {
    return difference(fan.origin, load_node(connectivity[place] & params.node_mask)).xy * factor;
}

fn sector_at(fan: Fan, place: u32, factor: Two) -> Sector {
    let is_triangle = place < fan.quads;
    return Sector(
        seen_from(fan, place, factor),
        seen_from(fan, place + 1u, factor),
        seen_from(fan, place + 2u, factor),
        select(Real(0.25), Real(1.0 / 3.0), is_triangle),
    );
}

// The mean of the cell's nodes, of which the fan's own is at 0.
fn centre_of(sector: Sector) -> Two {
    return (sector.next + sector.opposite + sector.previous) * sector.share;
}
