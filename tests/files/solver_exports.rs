//! One bent element of each type as Gmsh, VTK and meshio export it; scripts/make_solver_fixtures.py makes the files.

use std::collections::BTreeMap;

use approx::relative_eq;
use meshgauge::{Family, Metric, io};
use serde::Deserialize;

use crate::support::{describe, evaluate, fixture, fixture_text};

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
    /// Gmsh's `minDetJac` and `maxDetJac`.
    determinants: [f64; 2],
    /// The integral of Gmsh's determinant.
    size: f64,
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

/// The size of Gmsh's reference element over meshgauge's, whose edges along the axes have length 1.
fn reference_scale(family: Family) -> f64 {
    match family {
        Family::Quad => 4.0,
        Family::Wedge => 2.0,
        Family::Hex => 8.0,
        _ => 1.0,
    }
}

#[test]
fn every_type_of_every_format_has_gmshs_least_determinant_and_size() {
    let Expected { files, types } = expected();
    for file in files.keys() {
        let mesh = io::read(fixture("solvers").join(file)).unwrap();
        let values = evaluate(&mesh, [Metric::JacobianMin, Metric::Area, Metric::Volume]).values.unwrap();
        for (index, element) in (0..mesh.element_count()).filter_map(|index| Some((index, mesh.element(index)?))) {
            let kind = element.element_type();
            let value = |metric| values.get(metric).unwrap()[index];
            let gmsh = &types[&kind.to_string()];
            // Verdict cuts a pyramid into tets, where Gmsh maps it with rational functions.
            if kind.family() == Family::Pyramid {
                continue;
            }
            let [least, greatest] = gmsh.determinants.map(|value| value * reference_scale(kind.family()));
            let found = value(Metric::JacobianMin);
            assert!((found - least).abs() <= 1e-3 * greatest, "{file}, {kind}: {found}, not {least}");
            let size = value(if kind.family().dimension() == 2 { Metric::Area } else { Metric::Volume });
            assert!(relative_eq!(size, gmsh.size, max_relative = 1e-12), "{file}, {kind}: {size}, not {}", gmsh.size);
        }
    }
}
