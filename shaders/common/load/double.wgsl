// Nodes for f64 kernels: the mesh's own coordinates.

@group(0) @binding(1) var<storage, read> points: array<f64>;

alias Node = Vec;

fn load_node(number: u32) -> Node {
    return Vec(points[3u * number], points[3u * number + 1u], points[3u * number + 2u]);
}

// The vector from one node to another, in mesh units.
fn difference(start: Node, end: Node) -> Vec {
    return (end - start) * params.to_mesh_units;
}

// A sum of nodes whose weights add up to 0, so that any of them can be the origin.
struct NodeSum {
    vector: Vec,
}

fn add_node(total: NodeSum, node: Node, origin: Node, weight: Real) -> NodeSum {
    return NodeSum(total.vector + difference(origin, node) * weight);
}

fn vector_of(total: NodeSum) -> Vec {
    return total.vector;
}
