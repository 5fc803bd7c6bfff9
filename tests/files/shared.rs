//! Public mesh files in ../shared/meshes, against the counts and figures of independent readers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use meshgauge::io::{self, ReadOptions, WedgeOrder};
use meshgauge::{Elements, Family, FamilySummary, Mesh, Metric};
use serde::Deserialize;

use crate::support::evaluate;

/// Of the largest value. The readers differ only in rounding, as when they turn nodes into another frame.
const TOLERANCE: f64 = 1e-9;

#[derive(Deserialize)]
struct Expected {
    path: PathBuf,
    nodes: usize,
    counts: BTreeMap<String, u64>,
    quadratic: BTreeMap<Family, u64>,
    metrics: BTreeMap<Family, Figures>,
    wedge_order: Option<String>,
    /// The figures of wedges in the legacy order, if they are read in the current one.
    wedge_as_stored: Option<Figures>,
}

#[derive(Deserialize)]
struct Figures {
    scaled_jacobian: Spread,
    negative_scaled_jacobian: usize,
    #[serde(alias = "area", alias = "volume")]
    size: Spread,
}

#[derive(Debug, Deserialize)]
struct Spread {
    min: f64,
    max: f64,
    mean: f64,
}

fn public_files() -> (PathBuf, Vec<Expected>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/meshes");
    let path = folder.join("expected.json");
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let files: Vec<Expected> = serde_json::from_str(&text).unwrap();
    assert!(files.len() >= 75);
    (folder, files)
}

#[test]
#[cfg(feature = "gpu")]
#[ignore = "needs ../shared and a GPU driver"]
fn the_shaders_hand_on_under_one_percent_of_any_public_mesh() {
    let (folder, files) = public_files();
    let gpu = meshgauge::Evaluator::builder().backend(meshgauge::Backend::Gpu).build().unwrap();
    for Expected { path, .. } in &files {
        let mesh = io::read(folder.join(path)).unwrap();
        let evaluation = gpu.evaluate(&mesh, &meshgauge::Request::new(meshgauge::MetricSet::verdict())).unwrap();
        let count: u64 = evaluation.summary.families().iter().map(FamilySummary::count).sum();
        assert!(100 * evaluation.backend.rechecked < count, "{path:?}: {} of {count}", evaluation.backend.rechecked);
    }
}

#[test]
#[cfg(feature = "gpu")]
#[ignore = "needs ../shared and a GPU driver"]
fn the_default_metrics_hand_on_under_half_a_percent_of_the_public_meshes() {
    let (folder, files) = public_files();
    let gpu = meshgauge::Evaluator::builder().backend(meshgauge::Backend::Gpu).build().unwrap();
    let mut all_rechecked = 0;
    let mut all_elements = 0;
    for Expected { path, quadratic, .. } in &files {
        let mesh = io::read(folder.join(path)).unwrap();
        let evaluation = gpu.evaluate(&mesh, &meshgauge::Request::default()).unwrap();
        let rechecked = evaluation.backend.rechecked;
        let count: u64 = evaluation.summary.families().iter().map(FamilySummary::count).sum();
        // Of the curved types, the shaders subdivide only tets.
        let is_subdivided = quadratic.iter().all(|(&family, &curved)| family == Family::Tet || curved == 0);
        assert!(200 * rechecked <= count || !is_subdivided, "{path:?}: {rechecked} of {count}");
        all_rechecked += rechecked;
        all_elements += count;
    }
    assert!(200 * all_rechecked <= all_elements, "{all_rechecked} of {all_elements}");
}

#[test]
#[ignore = "needs ../shared"]
fn public_files_give_their_counts_and_figures() {
    let (folder, files) = public_files();
    let mut faults = Vec::new();
    for expected in &files {
        let mut fault = |text: String| faults.push(format!("{}: {text}", expected.path.display()));
        if let Err(error) = check_file(&folder.join(&expected.path), expected, &mut fault) {
            fault(error.to_string());
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn check_file(path: &Path, expected: &Expected, fault: &mut impl FnMut(String)) -> meshgauge::Result<()> {
    let mesh = io::read(path)?;
    if mesh.node_count() != expected.nodes {
        fault(format!("{} nodes, not {}", mesh.node_count(), expected.nodes));
    }
    for (name, &count) in &expected.counts {
        let skipped = mesh.skipped().map(|(_, count)| count).sum();
        let found = name.parse::<Family>().map_or(skipped, |family| mesh.count(family));
        if found != count {
            fault(format!("{found} of {name}, not {count}"));
        }
    }
    let summary = evaluate(&mesh, [Metric::ScaledJacobian]).summary;
    for (&family, &count) in &expected.quadratic {
        let found = summary.family(family).map_or(0, FamilySummary::higher_order);
        if found != count {
            fault(format!("{found} of {family} are of higher order, not {count}"));
        }
    }
    if mesh.warnings().iter().any(|warning| warning.contains("legacy")) != expected.wedge_order.is_some() {
        fault(format!("the wedge order is {:?}, but the warnings are {:?}", expected.wedge_order, mesh.warnings()));
    }
    // The figures of a text STL come from a reader that keeps only f32, where meshgauge keeps every digit.
    let is_rounded = path.extension().is_some_and(|extension| extension == "stl");
    for (&family, figures) in &expected.metrics {
        check_figures(&corners_of(&mesh, family, is_rounded), family, figures, fault);
    }
    if let Some(figures) = &expected.wedge_as_stored {
        let as_stored = io::open(path, &ReadOptions::new().wedge_order(WedgeOrder::Current))?.into_mesh()?;
        let wedges = corners_of(&as_stored, Family::Wedge, false);
        check_figures(&wedges, Family::Wedge, figures, &mut |text| fault(format!("as stored, {text}")));
    }
    Ok(())
}

/// The elements of one family with only their corners, on which the figures were taken.
fn corners_of(mesh: &Mesh<'_>, family: Family, is_rounded: bool) -> Mesh<'static> {
    let stored = |value: f64| if is_rounded { f64::from(value as f32) } else { value };
    let points: Vec<_> = (0..).map_while(|node| Some(mesh.point(node)?.map(stored))).collect();
    let mut corners = Vec::new();
    for element in (0..mesh.element_count()).filter_map(|index| mesh.element(index)) {
        if element.element_type().family() == family {
            corners.extend_from_slice(&element.nodes()[..family.corner_count()]);
        }
    }
    Mesh::builder(points).elements(Elements::new(family.linear(), corners)).build().unwrap()
}

fn check_figures(mesh: &Mesh<'_>, family: Family, figures: &Figures, fault: &mut impl FnMut(String)) {
    let size = if family.dimension() == 2 { Metric::Area } else { Metric::Volume };
    let evaluation = evaluate(mesh, [Metric::ScaledJacobian, size]);
    for (metric, expected) in [(Metric::ScaledJacobian, &figures.scaled_jacobian), (size, &figures.size)] {
        let summary = evaluation.summary.family(family).and_then(|summary| summary.metric(metric)).unwrap();
        let found = [summary.min(), summary.max(), summary.mean()].map(Option::unwrap);
        let tolerance = TOLERANCE * expected.min.abs().max(expected.max.abs());
        if !found.iter().zip([expected.min, expected.max, expected.mean]).all(|(a, b)| (a - b).abs() <= tolerance) {
            fault(format!("{family} {metric} is {found:?}, not {expected:?}"));
        }
    }
    let values = evaluation.values.unwrap();
    let negative = values.get(Metric::ScaledJacobian).unwrap().iter().filter(|&&value| value < 0.0).count();
    if negative != figures.negative_scaled_jacobian {
        fault(format!("{negative} of {family} are negative, not {}", figures.negative_scaled_jacobian));
    }
}
