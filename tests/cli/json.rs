//! The JSON report, whose keys scripts depend on.

use std::f64::consts::FRAC_1_SQRT_2;

use approx::assert_relative_eq;
use meshgauge::{Definition, Domain, Evaluator, Request};
use serde_json::{Value, json};

use crate::support::*;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

#[test]
fn the_report_has_the_figures_of_known_elements() {
    let report = Folder::new().json("eval boxes.inp --backend reference --worst 2");
    for (pointer, expected) in [
        ("/schema", json!(1)),
        ("/file", json!("boxes.inp")),
        ("/nodes", json!(16)),
        ("/backend/kind", json!("reference")),
        ("/backend/adapter", json!(null)),
        ("/backend/software", json!(false)),
        ("/backend/precision", json!("f64")),
        ("/backend/rechecked", json!(0)),
        ("/skipped", json!({"line": 1})),
        ("/warnings", json!([])),
        ("/families/hex/count", json!(3)),
        ("/families/hex/inverted", json!(0)),
        ("/families/hex/folded", json!(0)),
        ("/families/hex/degenerate", json!(0)),
        ("/families/hex/higher_order", json!(0)),
        ("/families/hex/metrics/skew/unacceptable", json!(1)),
        ("/families/hex/metrics/skew/unbounded", json!(0)),
        ("/families/hex/metrics/skew/worst/0/index", json!(3)),
        ("/families/hex/metrics/skew/worst/0/id", json!(30)),
        ("/families/hex/metrics/skew/worst/0/center", json!([1.0, 0.5, 1.5])),
        ("/families/hex/metrics/volume/acceptable", json!([0.0, null])),
        ("/blocks/1/name", json!("rest")),
        ("/blocks/1/families/hex/count", json!(2)),
    ] {
        assert_eq!(report.pointer(pointer), Some(&expected), "{pointer}");
    }
    let metrics = &report["families"]["hex"]["metrics"];
    for (key, expected) in [("min", 1.0), ("max", 2.0), ("mean", 4.0 / 3.0), ("variance", 1.0 / 3.0)] {
        assert_relative_eq!(number(&metrics["volume"][key]), expected, max_relative = 1e-12);
    }
    let jacobian = &metrics["scaled_jacobian"];
    assert_relative_eq!(number(&jacobian["worst"][0]["value"]), FRAC_1_SQRT_2, max_relative = 1e-12);
    assert_eq!(jacobian["worst"].as_array().unwrap().len(), 2);
    assert_eq!(jacobian["histogram"], json!({"edges": [0.7, 0.71, 0.99, 1.0], "counts": [1, 0, 2]}));
    let value = number(&jacobian["percentiles"]["p25"]["value"]);
    let resolution = number(&jacobian["percentiles"]["p25"]["resolution"]);
    assert!((value - FRAC_1_SQRT_2).abs() <= resolution && resolution <= 0.01);
    assert!(["read", "setup", "evaluate", "write"].iter().all(|key| number(&report["seconds"][key]) >= 0.0));
}

#[test]
fn invalid_elements_are_listed_and_folds_only_when_known() {
    let hex = &Folder::new().with("a.inp", inverted()).json("a.inp -m edge_ratio")["families"]["hex"];
    assert_eq!(
        hex["invalid_elements"],
        json!([{"index": 1, "id": 10, "status": "inverted", "center": [0.5, 0.5, 0.5]}])
    );
    assert_eq!((hex.get("folded"), hex["metrics"]["edge_ratio"].get("unacceptable")), (None, Some(&Value::Null)));
}

#[test]
fn requirements_decide_the_exit_status() {
    let folder = Folder::new().with("a.inp", inverted());
    for (arguments, status) in [
        ("a.inp", 0),
        ("a.inp --require valid", 1),
        ("boxes.inp --require valid --require scaled_jacobian>=0.7", 0),
        ("boxes.inp --require valid --require hex:skew<0.5", 1),
        ("boxes.inp --require skew<0.5@60%", 0),
        ("boxes.inp --require skew<0.5@70% --json -", 1),
    ] {
        assert_eq!(folder.run(arguments).status, Some(status), "{arguments}");
    }
    let report = folder.json("boxes.inp --require skew<0.5");
    assert_eq!(report["requirements"], json!([{"requirement": "skew<0.5", "passed": false, "tested": 3, "failed": 1}]));
    assert_eq!(report["passed"], false);
}

#[test]
fn tmop_parameters_reach_the_values_and_the_report() {
    let folder = Folder::new().with("sizes.txt", "# the line, then the hexes\r\n1 1\n2\n0.25");
    // mu316 = (τ − 1)²/(2τ), where τ is the volume over the target's.
    for (target, shown, most) in [
        ("--tmop-target unit", json!("unit"), 0.25),
        ("--tmop-target 0.5", json!(0.5), 9.0 / 8.0),
        ("--reference-size 4", json!("mean"), 9.0 / 8.0),
        ("--tmop-target-file sizes.txt", json!("per_element"), 9.0 / 8.0),
    ] {
        let report = folder.json(&format!("boxes.inp -m tmop_mu316 {target}"));
        assert_eq!(report["parameters"]["tmop"]["target"], shown);
        assert_relative_eq!(
            number(&report["families"]["hex"]["metrics"]["tmop_mu316"]["max"]),
            most,
            max_relative = 1e-12
        );
    }
    let options = "--tmop-samples gauss --tmop-aggregate max --tmop-gamma 0.25 --tmop-lambda 3 --tmop-p 2";
    let weights = json!({"tmop_c94": {"gamma": 0.25}, "tmop_b304_316": {"lambda": 3.0, "p": 2.0}});
    assert_eq!(
        folder.json(&format!("boxes.inp -m tmop_c94 -m tmop_b304_316 {options}"))["parameters"]["tmop"],
        json!({"target": "mean", "samples": "gauss", "aggregate": "max", "weights": weights})
    );
}

#[test]
fn collapsed_elements_are_reported_or_reduced() {
    let folder = Folder::new().with("a.inp", BOXES.replace("10,1,2,3,4,5,6,7,8", "10,1,2,3,3,5,6,7,7"));
    let kept = folder.json("a.inp");
    let reduced = folder.json("a.inp --reduce-collapsed");
    assert!(kept["families"]["hex"]["degenerate"] == 1 && kept["warnings"][0].as_str().unwrap().contains("wedge"));
    assert_relative_eq!(number(&reduced["families"]["wedge"]["metrics"]["volume"]["min"]), 0.5, max_relative = 1e-12);
}

#[test]
fn a_domain_has_a_key_only_if_it_has_metrics() {
    let domain_keys = |report: &Value| -> Vec<String> {
        report.as_object().unwrap().keys().filter(|key| key.ends_with("_metrics")).cloned().collect()
    };
    let folder = Folder::new();
    folder.succeed("generate stretch --cells 4 -o grid.vtu");
    assert!(domain_keys(&folder.json("grid.vtu")).is_empty());

    let report = folder.json("grid.vtu -m truncation_first_x");
    assert_eq!(domain_keys(&report), ["node_metrics"]);
    // Of the grid's 5 × 5 nodes, 3 × 3 have cells all round them.
    let metric = &report["node_metrics"]["truncation_first_x"];
    assert_eq!(metric["count"], 9);
    assert_eq!(metric["undefined"], 16);
}

#[test]
fn the_library_gives_the_same_report() {
    let folder = Folder::new();
    let mesh = meshgauge::io::read(folder.path("boxes.inp")).unwrap();
    let evaluation = Evaluator::new().evaluate(&mesh, &Request::default()).unwrap();
    let parse = |text: String| serde_json::from_str::<Value>(&text).unwrap();
    let mut expected = folder.json("boxes.inp");
    expected["file"] = Value::Null;
    expected["seconds"] = Value::Null;
    let mut whole = parse(evaluation.to_json());
    whole["seconds"] = Value::Null;
    assert_eq!(whole, expected);
    expected["backend"] = Value::Null;
    assert_eq!(parse(evaluation.summary.to_json()), expected);
}

#[test]
fn a_json_file_leaves_the_screen_to_the_usual_report() {
    let folder = Folder::new();
    assert!(folder.succeed("boxes.inp --json a.json --threads 3 --backend cpu").out.contains("VALID"));
    assert_eq!(serde_json::from_str::<Value>(&folder.read("a.json")).unwrap()["backend"]["threads"], 3);
}

#[test]
fn the_catalogue_is_listed() {
    let folder = Folder::new();
    let definitions: usize = Domain::ALL.iter().map(|&domain| Definition::of_domain(domain).len()).sum();
    assert_eq!(folder.json("metrics")["metrics"].as_array().unwrap().len(), definitions);
    let row = &folder.json("metrics scaled_jacobian --family hex")["metrics"][0];
    assert_eq!(
        [&row["acceptable"], &row["full"], &row["ideal"]],
        [&json!([0.5, 1.0]), &json!([-1.0, 1.0]), &json!(1.0)]
    );
    assert!(folder.succeed("metrics skew").words().ends_with("quad hex 0 to 0.5 0 to 1 0 to 1 0 Verdict"));
}
