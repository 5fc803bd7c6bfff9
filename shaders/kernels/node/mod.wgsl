// The formulas of nodes. Each metric's name is a constant that holds its row of `values`.

// Whether a value's error may break the promise, so that the CPU must measure the node.
var<private> doubted: bool;

fn put(row: u32, value: Real) {
    values[row * params.stride + element] = value;
}

// Measures a node whose cells close round it. A row that no formula writes holds UNDEFINED.
fn measure_node(fan: Fan) {
    truncation_errors(fan);
}
