//! Public mesh files in ../shared/meshes, against the counts and figures of independent readers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use meshgauge::io::{self, Format};
use meshgauge::{Family, Mesh};
use serde::Deserialize;

#[derive(Deserialize)]
struct Expected {
    path: PathBuf,
    nodes: usize,
    /// For STL, which lists each triangle's corners anew.
    nodes_merged: Option<usize>,
    counts: BTreeMap<String, u64>,
    quadratic: BTreeMap<String, u64>,
    wedge_order: Option<String>,
}

#[test]
fn public_files_give_their_counts_and_figures() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/meshes");
    let Ok(text) = std::fs::read_to_string(folder.join("expected.json")) else {
        assert!(std::env::var_os("MESHGAUGE_REQUIRE_SHARED").is_none_or(|value| value != "1"), "{folder:?} is absent");
        return eprintln!("left out: {folder:?} is absent");
    };
    let mut faults = Vec::new();
    for expected in serde_json::from_str::<Vec<Expected>>(&text).unwrap() {
        if expected.path.extension().unwrap().to_string_lossy().parse::<Format>().is_err() {
            continue;
        }
        let mut fault = |text: String| faults.push(format!("{}: {text}", expected.path.display()));
        match io::read(folder.join(&expected.path)) {
            Ok(mesh) => check_counts(&mesh, &expected, &mut fault),
            Err(error) => fault(error.to_string()),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn check_counts(mesh: &Mesh<'_>, expected: &Expected, fault: &mut impl FnMut(String)) {
    if mesh.node_count() != expected.nodes && Some(mesh.node_count()) != expected.nodes_merged {
        fault(format!("{} nodes, not {}", mesh.node_count(), expected.nodes));
    }
    for (name, &count) in &expected.counts {
        let skipped = mesh.skipped().map(|(_, count)| count).sum();
        let found = name.parse::<Family>().map_or(skipped, |family| mesh.count(family));
        if found != count {
            fault(format!("{found} of {name}, not {count}"));
        }
    }
    if mesh.warnings().iter().any(|warning| warning.contains("legacy")) != expected.wedge_order.is_some() {
        fault(format!("the wedge order is {:?}, but the warnings are {:?}", expected.wedge_order, mesh.warnings()));
    }
}
