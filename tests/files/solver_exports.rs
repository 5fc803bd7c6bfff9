//! One bent element of each type as Gmsh, VTK and meshio export it; scripts/make_solver_fixtures.py makes the files.

use std::collections::BTreeMap;

use meshgauge::io;
use serde::Deserialize;

use crate::support::{describe, fixture, fixture_text};

#[derive(Deserialize)]
pub struct Expected {
    /// The types in each file.
    files: BTreeMap<String, Vec<String>>,
    pub types: BTreeMap<String, Type>,
}

/// Nodes are in VTK's order.
#[derive(Deserialize)]
pub struct Type {
    pub nodes: Vec<[f64; 3]>,
    pub parametric: Vec<[f64; 3]>,
}

pub fn expected() -> Expected {
    serde_json::from_str(&fixture_text("solvers/expected.json")).unwrap()
}

#[test]
fn every_type_of_every_format_has_its_nodes_in_vtks_order() {
    let Expected { files, types } = expected();
    for (file, mut names) in files {
        let mesh = io::read(fixture("solvers").join(&file)).unwrap();
        let mut elements = describe(&mesh);
        elements.sort_by_key(|element| element.kind.clone());
        names.sort();
        assert_eq!(elements.iter().map(|element| &*element.kind).collect::<Vec<_>>(), names, "{file}");
        for element in elements {
            assert_eq!(element.nodes, types[&element.kind].nodes, "{file}: {}", element.kind);
        }
        assert_eq!(mesh.warnings(), [""; 0], "{file}");
    }
}
