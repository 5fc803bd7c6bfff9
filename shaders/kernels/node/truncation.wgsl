// The truncation errors of the Green–Gauss gradient on a node's median dual: one thread a node.
// The twin of src/nodal/truncation.rs.
//
// `connectivity` starts with three places in itself for each thread: where its fan starts, where the
// quads start, and where it ends. A fan is the node, then the next, the opposite and the previous
// node of each cell; a triangle has the fan's own node as its opposite.

// Row 0 of `values`, which was cleared. Rows 1 to 4 are the errors.
const MEASURED = 1.0;
const TURNED_OVER = 2.0;
const DOUBTED = 3.0;
// 2²⁵ steps of the fixed-point coordinates.
const LEAST_EXTENT = 1e-6;

fn fan_node(place: u32) -> Node {
    return load_node(connectivity[place] - params.first_node);
}

// A cell's other nodes, seen from one corner.
struct Sector {
    next: Two,
    opposite: Two,
    previous: Two,
    // One over the cell's number of nodes.
    share: Real,
}

fn sector_at(origin: Node, place: u32, factor: Two) -> Sector {
    return Sector(
        difference(origin, fan_node(place)).xy * factor,
        difference(origin, fan_node(place + 1u)).xy * factor,
        difference(origin, fan_node(place + 2u)).xy * factor,
        select(Real(0.25), Real(1.0 / 3.0), place < connectivity[3u * thread + 1u]),
    );
}

fn centre_of(sector: Sector) -> Two {
    return (sector.next + sector.opposite + sector.previous) * sector.share;
}

fn reach_of(sector: Sector) -> Two {
    return max(max(abs(sector.next), abs(sector.opposite)), abs(sector.previous));
}

// The terms of Taylor's series of the second and the third degree.
struct Terms {
    second: Three,
    third: Four,
}

fn add_terms(total: Terms, p: Two, weight: Real) -> Terms {
    let second = Three(p.x * p.x * 0.5, p.x * p.y, p.y * p.y * 0.5) * weight;
    let third = Four(second.x * p.x * (1.0 / 3.0), second.x * p.y, second.z * p.x, second.z * p.y * (1.0 / 3.0));
    return Terms(total.second + second, total.third + third);
}

// Adds the trapezium rule along one axis. The contour runs from the middle of an edge, through the
// cell's centre, to the middle of the other, and each of those stands for the mean of its nodes.
fn integrate(total: Terms, sector: Sector, axis: u32) -> Terms {
    let start = sector.next[axis] * 0.5;
    let centre = centre_of(sector)[axis];
    let end = sector.previous[axis] * 0.5;
    let through = (end - start) * sector.share;
    let with_next = add_terms(total, sector.next, through + (centre - start) * 0.5);
    return add_terms(add_terms(with_next, sector.opposite, through), sector.previous, through + (end - centre) * 0.5);
}

fn measure_node() -> Real {
    let first = connectivity[3u * thread] + 1u;
    let end = connectivity[3u * thread + 2u];
    let origin = fan_node(first - 1u);
    var low = Two(1e30);
    var high = Two(-1e30);
    var furthest = Two(0.0);
    for (var place = first; place < end; place += 3u) {
        let sector = sector_at(origin, place, Two(1.0));
        low = min(min(low, centre_of(sector)), min(sector.next, sector.previous) * 0.5);
        high = max(max(high, centre_of(sector)), max(sector.next, sector.previous) * 0.5);
        furthest = max(furthest, reach_of(sector));
    }
    let extent = high - low;
    if any(extent < max(Two(LEAST_EXTENT), furthest * 0.01)) {
        return DOUBTED;
    }

    // With the contour's extents as the units of x and y, the errors come out normalised.
    var double_area = Real(0.0);
    var along_x = Terms();
    var along_y = Terms();
    // How large the products in the area, and those in the integrals, can be.
    var scales = Two(0.0);
    for (var place = first; place < end; place += 3u) {
        let sector = sector_at(origin, place, 1.0 / extent);
        let centre = centre_of(sector);
        let chord = (sector.previous - sector.next) * 0.5;
        double_area += (centre.x * chord.y - centre.y * chord.x) * params.normal_z;
        along_x = integrate(along_x, sector, 0u);
        along_y = integrate(along_y, sector, 1u);
        let reach = max(reach_of(sector).x, reach_of(sector).y);
        scales += reach * reach * Two(1.0, reach * max(reach, 1.0));
    }
    // Twelve roundings cover one cell's share, and each addition may make a little more.
    let rounding = ROUNDING * (12.0 + Real(end - first) / 6.0);
    if abs(double_area) < 20.0 * rounding * scales.x {
        return DOUBTED;
    }
    let sums = Four(sum3(abs(along_y.second)), sum3(abs(along_x.second)), sum4(abs(along_y.third)), sum4(abs(along_x.third)));
    let errors = sums / abs(double_area);
    for (var row = 0u; row < 4u; row++) {
        values[(row + 1u) * params.stride + thread] = errors[row];
    }
    let uncertainty = (scales.y + errors * scales.x) * (rounding / abs(double_area));
    let accurate = all(uncertainty <= TOLERANCE * max(errors, Four(1.0)));
    return select(select(Real(DOUBTED), Real(MEASURED), accurate), Real(TURNED_OVER), double_area < 0.0);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    thread = id.x;
    if thread < params.count {
        values[thread] = measure_node();
    }
}
