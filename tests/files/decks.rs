//! What the tests of the small decks in fixtures/decks have in common.

use std::fs;

use meshgauge::Mesh;
use tempfile::TempDir;

use crate::support::{describe, fixture_text};

pub const QUAD: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [2.5, 0.0, 0.0], [2.5, 1.0, 0.0], [0.0, 1.0, 0.0]];
pub const TRI: [[f64; 3]; 3] = [[2.5, 0.0, 0.0], [4.0, 0.0, 0.0], [2.5, 1.0, 0.0]];

pub fn deck(name: &str) -> String {
    fixture_text(&format!("decks/{name}"))
}

/// Asserts the id, block and nodes of each measurable element.
#[track_caller]
pub fn assert_elements(mesh: &Mesh<'_>, expected: &[(i64, &str, &[[f64; 3]])]) {
    let elements = describe(mesh);
    assert_eq!(elements.iter().map(|one| (one.id, &*one.block, &*one.nodes)).collect::<Vec<_>>(), expected);
}

#[track_caller]
pub fn assert_skipped(mesh: &Mesh<'_>, expected: &[(&str, u64)]) {
    assert_eq!(mesh.skipped().collect::<Vec<_>>(), expected);
}

#[track_caller]
pub fn assert_warns(mesh: &Mesh<'_>, words: &str) {
    assert!(mesh.warnings().iter().any(|warning| warning.contains(words)), "{:?}", mesh.warnings());
}

/// A temporary folder with these files.
pub fn folder_of(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// A line for each node, numbered from 1.
pub fn node_lines(nodes: &[[f64; 3]], line: impl Fn(usize, [f64; 3]) -> String) -> String {
    nodes.iter().enumerate().map(|(position, &node)| line(position + 1, node) + "\n").collect()
}
