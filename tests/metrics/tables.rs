//! Tables of expected values: the project's own, made by VTK, and the larger ones in ../shared/metrics.

use std::collections::BTreeMap;
use std::path::Path;

use meshgauge::{Aggregate, ElementType, Elements, Family, Mesh, Metric, MetricSet, Samples, Target, Tmop, UNBOUNDED};
use serde::Deserialize;
use serde_json::Value;

use crate::support::{Faults, Nodes, backends, everything, on_each_backend};

#[derive(Deserialize)]
struct VerdictTable {
    families: BTreeMap<Family, FamilyTable>,
}

/// The elements of one mesh.
#[derive(Deserialize)]
struct FamilyTable {
    nodes: Vec<Nodes>,
    values: BTreeMap<Metric, Vec<f64>>,
}

fn shared(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/metrics").join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn check_verdict(text: &str) {
    let mut faults = Faults::default();
    for (family, table) in serde_json::from_str::<VerdictTable>(text).unwrap().families {
        for measured in on_each_backend(family.linear(), &table.nodes, everything()) {
            for (&metric, values) in &table.values {
                assert!(MetricSet::verdict().contains(family, metric));
                // VTK takes angles from cosines, which costs it half their digits near 0° and 180°.
                let from_cosine = matches!(metric, Metric::MinAngle | Metric::MaxAngle | Metric::EquiangleSkew);
                for (element, &expected) in values.iter().enumerate() {
                    faults.value(&measured, metric, element, expected, if from_cosine { 1e-6 } else { 1e-9 });
                }
            }
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn verdict_metrics_equal_vtk() {
    check_verdict(include_str!("fixtures/vtk.json"));
}

#[test]
#[ignore = "needs ../shared and a GPU driver"]
fn verdict_metrics_equal_the_shared_table() {
    check_verdict(&shared("verdict-expected.json"));
}

fn number(value: &Value) -> f64 {
    if value == "inf" { UNBOUNDED } else { value.as_f64().unwrap() }
}

/// The metrics of a table whose names lack `tmop_`, or have `f_` for `knupp_`.
fn named(values: &Value) -> impl Iterator<Item = (Metric, f64)> {
    let entries = values.as_object().into_iter().flatten().filter(|(name, _)| *name != "w");
    entries.map(|(name, value)| {
        let name = name.strip_prefix("f_").map_or(format!("tmop_{name}"), |rest| format!("knupp_{rest}"));
        (name.parse().unwrap(), number(value))
    })
}

fn nodes_of(entry: &Value) -> Nodes {
    let point = |node: &Value| [0, 1, 2].map(|axis| node.get(axis).map_or(0.0, number));
    entry["nodes"].as_array().unwrap().iter().map(point).collect()
}

fn tmop_of(case: &Value) -> Tmop {
    Tmop::new()
        .target(case["target"].as_f64().map_or(Target::Unit, Target::Size))
        .gamma(number(&case["gamma"]))
        .samples(if case["samples"] == "gauss" { Samples::Gauss } else { Samples::Corners })
        .aggregate(if case["aggregate"] == "max" { Aggregate::Max } else { Aggregate::Mean })
}

#[test]
#[ignore = "needs ../shared and a GPU driver"]
fn elements_of_the_papers_equal_the_shared_table() {
    let text = shared("papers-expected.json");
    let mut faults = Faults::default();
    for entry in serde_json::from_str::<Value>(&text).unwrap()["elements"].as_array().unwrap() {
        let kind = entry["type"].as_str().unwrap().parse::<Family>().unwrap().linear();
        let mut request = everything().reference_size(entry["knupp"]["w"].as_f64().unwrap_or(1.0));
        if entry["nodes"][0].get(2).is_none() {
            request = request.normal([0.0, 0.0, 1.0]);
        }
        let mut plain: Vec<_> = named(&entry["knupp"]).collect();
        for metric in [Metric::Tau, Metric::TauPrinted, Metric::VolumeTh, Metric::VolumeLd] {
            plain.extend(entry.get(metric.name()).map(|value| (metric, number(value))));
        }
        plain.extend((kind.family().dimension() == 3).then(|| (Metric::Volume, number(&entry["size"]))));
        for case in entry["tmop"].as_array().unwrap() {
            for measured in on_each_backend(kind, &[nodes_of(entry)], request.clone().tmop(tmop_of(case))) {
                for (metric, expected) in named(&case["values"]).chain(plain.iter().copied()) {
                    faults.value(&measured, metric, 0, expected, 1e-11);
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared and a GPU driver"]
fn meshes_of_the_papers_give_the_shared_means() {
    let text = shared("papers-expected.json");
    let mut faults = Faults::default();
    for entry in serde_json::from_str::<Value>(&text).unwrap()["meshes"].as_array().unwrap() {
        let solid = entry["nodes"][0].get(2).is_some();
        let mut mesh = Mesh::builder(nodes_of(entry));
        for cell in Vec::<Vec<u32>>::deserialize(&entry["cells"]).unwrap() {
            let fits =
                |kind: &&ElementType| kind.node_count() == cell.len() && (kind.family().dimension() == 3) == solid;
            mesh = mesh.elements(Elements::new(*ElementType::ALL.iter().find(fits).unwrap(), cell.clone()));
        }
        let mesh = mesh.build().unwrap();
        for tested in backends() {
            let values = tested.evaluate(&mesh, everything()).values.unwrap();
            let of_mesh = named(&entry["tmop_mean_target_mesh_mean"]).map(|row| (row, mesh.element_count()));
            for ((metric, expected), cells) in of_mesh.chain(named(&entry["knupp_mean_w_cell0"]).map(|row| (row, 1))) {
                let mean = values.get(metric).unwrap()[..cells].iter().sum::<f64>() / cells as f64;
                faults.require((mean - expected).abs() <= (1e-11 + tested.slack) * expected.abs().max(1.0), || {
                    format!("{}, {}: {metric} is {mean}, not {expected}", tested.name, entry["name"])
                });
            }
        }
    }
}
