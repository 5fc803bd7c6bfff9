//! Meshes and values from `../shared`.

use meshgauge::{ElementType, Elements, Family, Mesh};
use serde_json::Value;

/// The entries of one part of `papers-expected.json`.
pub fn expected(part: &str) -> Vec<Value> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/metrics/papers-expected.json");
    let text = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    match serde_json::from_str::<Value>(&text).unwrap()[part].take() {
        Value::Array(entries) => entries,
        entry => vec![entry],
    }
}

pub fn parsed<T: serde::de::DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap()
}

/// The mesh of an entry of `meshes`.
pub fn mesh_of(entry: &Value) -> Mesh<'static> {
    let nodes: Vec<Vec<f64>> = parsed(&entry["nodes"]);
    let points: Vec<_> = nodes.iter().map(|node| [node[0], node[1], *node.get(2).unwrap_or(&0.0)]).collect();
    mesh_with(points, nodes[0].len(), &parsed::<Vec<_>>(&entry["cells"]))
}

/// A mesh of linear cells of one dimension.
pub fn mesh_with(points: Vec<[f64; 3]>, dimension: usize, cells: &[Vec<u32>]) -> Mesh<'static> {
    let kind = |corners: usize| -> ElementType {
        let fits = |family: &&Family| family.dimension() == dimension && family.corner_count() == corners;
        Family::ALL.iter().find(fits).unwrap().linear()
    };
    let runs = cells.chunk_by(|a, b| a.len() == b.len()).map(|run| Elements::new(kind(run[0].len()), run.concat()));
    runs.fold(Mesh::builder(points), |builder, run| builder.elements(run)).build().unwrap()
}

pub fn points_of(mesh: &Mesh<'_>) -> Vec<[f64; 3]> {
    (0..mesh.node_count()).map(|node| mesh.point(node).unwrap()).collect()
}

pub fn cells_of(mesh: &Mesh<'_>) -> Vec<Vec<u32>> {
    (0..mesh.element_count()).map(|cell| mesh.element(cell).unwrap().nodes().to_vec()).collect()
}

/// The same linear cells on nodes that have moved.
pub fn moved(mesh: &Mesh<'_>, map: impl Fn([f64; 3]) -> [f64; 3]) -> Mesh<'static> {
    let dimension = mesh.element(0).unwrap().element_type().family().dimension();
    mesh_with(points_of(mesh).into_iter().map(map).collect(), dimension, &cells_of(mesh))
}
