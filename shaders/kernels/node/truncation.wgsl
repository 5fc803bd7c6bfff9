// Kallinderis and Kontzialis's truncation errors of the Green–Gauss gradient on a node's median dual.
//
// In each cell the dual's contour runs from the middle of an edge, through the cell's centre, to the middle of the
// other edge. The gradient is a contour integral over the dual's area, and its error is the same integral of the terms
// of Taylor's series that it leaves out.

// A shorter extent has fewer than 2²⁵ steps of the fixed-point coordinates.
const LEAST_EXTENT = 1e-6;

// The terms of Taylor's series of the second and the third degree.
struct Terms {
    second: Three,
    third: Four,
}

// The terms at a point, times a weight.
fn taylor_terms(p: Two, weight: Real) -> Terms {
    let second = Three(p.x * p.x * 0.5, p.x * p.y, p.y * p.y * 0.5) * weight;
    let third = Four(second.x * p.x * (1.0 / 3.0), second.x * p.y, second.z * p.x, second.z * p.y * (1.0 / 3.0));
    return Terms(second, third);
}

// The size of the contour along x and along y. One that is lost in the rounding of its nodes is doubted.
fn contour_extent(fan: Fan) -> Two {
    var low = Two(1e30);
    var high = Two(-1e30);
    var furthest = Two(0.0);
    for (var place = fan.first; place < fan.end; place += 3u) {
        let sector = sector_at(fan, place, Two(1.0));
        let centre = centre_of(sector);
        low = min(min(low, centre), min(sector.next, sector.previous) * 0.5);
        high = max(max(high, centre), max(sector.next, sector.previous) * 0.5);
        furthest = max(furthest, max(max(abs(sector.next), abs(sector.opposite)), abs(sector.previous)));
    }
    let extent = high - low;
    doubted |= any(extent < max(Two(LEAST_EXTENT), furthest * 0.01));
    return extent;
}

// Adds twice a sector's integral of each term along one axis, by the trapezium rule. The value at a point of the
// contour is the mean over its edge's or its cell's nodes, so each node's terms get a weight.
fn integrate(total: Terms, sector: Sector, axis: u32) -> Terms {
    let start = sector.next[axis] * 0.5;
    let centre = centre_of(sector)[axis];
    let end = sector.previous[axis] * 0.5;
    let through_centre = (end - start) * sector.share;
    let next = taylor_terms(sector.next, through_centre + (centre - start) * 0.5);
    let opposite = taylor_terms(sector.opposite, through_centre);
    let previous = taylor_terms(sector.previous, through_centre + (end - centre) * 0.5);
    return Terms(
        total.second + next.second + opposite.second + previous.second,
        total.third + next.third + opposite.third + previous.third,
    );
}

// Puts the four errors, unless the dual has no positive area.
fn truncation_errors(fan: Fan) {
    // With the contour's extents as the units of x and y, the errors come out normalised.
    let unit = contour_extent(fan);
    if doubted {
        return;
    }
    var double_area = Real(0.0);
    var along_x = Terms();
    var along_y = Terms();
    // How large the products in the area, and those in the integrals, can be.
    var area_scale = Real(0.0);
    var integral_scale = Real(0.0);
    for (var place = fan.first; place < fan.end; place += 3u) {
        let sector = sector_at(fan, place, 1.0 / unit);
        let centre = centre_of(sector);
        let chord = (sector.previous - sector.next) * 0.5;
        double_area += (centre.x * chord.y - centre.y * chord.x) * fan.orientation;
        along_x = integrate(along_x, sector, 0u);
        along_y = integrate(along_y, sector, 1u);

        let reaches = max(max(abs(sector.next), abs(sector.opposite)), abs(sector.previous));
        let reach = max(reaches.x, reaches.y);
        area_scale += reach * reach;
        integral_scale += reach * reach * (reach * max(reach, 1.0));
    }

    // Twelve roundings cover one cell's share, and each addition may make a little more.
    let rounding = ROUNDING * (12.0 + Real(fan.end - fan.first) / 6.0);
    doubted |= abs(double_area) < 20.0 * rounding * area_scale;
    if doubted | (double_area < 0.0) {
        return;
    }

    // By Green's theorem ∂/∂x is an integral along y, and ∂/∂y one along x.
    let first_order = Two(sum3(abs(along_y.second)), sum3(abs(along_x.second)));
    let second_order = Two(sum4(abs(along_y.third)), sum4(abs(along_x.third)));
    let errors = Four(first_order, second_order) / double_area;
    put(TRUNCATION_FIRST_X, errors.x);
    put(TRUNCATION_FIRST_Y, errors.y);
    put(TRUNCATION_SECOND_X, errors.z);
    put(TRUNCATION_SECOND_Y, errors.w);

    let uncertainty = (integral_scale + errors * area_scale) * (rounding / double_area);
    doubted |= !all(uncertainty <= TOLERANCE * max(errors, Four(1.0)));
}
