// The element's nodes, and its own unit of length, in which every formula works.
//
// The range of f32 is so narrow that every element is scaled. The CPU rescales a rare few.

// The element's unit of length, in mesh units.
var<private> unit: Real;

fn node(corner: u32) -> Node {
    return load_node(node_number(corner));
}

// The largest coordinate of some vectors, in magnitude.
fn reach3(v: Vecs3) -> Real {
    let by_axis = max(max(abs(v[0]), abs(v[1])), abs(v[2]));
    return greatest3(by_axis);
}

fn reach4(v: Vecs4) -> Real {
    return max(reach3(Vecs3(v[0], v[1], v[2])), greatest3(abs(v[3])));
}

// Picks the power of two in which an element of this reach is 2¹² across, and returns the factor
// from mesh units.
fn choose_unit(reach: Real) -> Real {
    let exponent = max(exponent_of(reach), -24) - 11;
    unit = power_of_two(exponent);
    return power_of_two(-exponent);
}

// Turns an area or volume from the element's unit into mesh units.
fn size_in_mesh(size: Real) -> Real {
    return size * select(unit * unit, unit * unit * unit, SOLID);
}
