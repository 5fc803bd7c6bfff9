use std::process::Command;

use approx::assert_relative_eq;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::parsed;

/// The exit status, standard output and standard error of a command line run in a folder.
fn run(folder: &TempDir, line: &str) -> (i32, String, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_meshgauge")).current_dir(folder).args(line.split(' ')).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn folder_with(mesh: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(&folder, &format!("generate {mesh} -o mesh.vtu")), (0, String::new(), String::new()));
    folder
}

fn report(folder: &TempDir, line: &str) -> Value {
    serde_json::from_str(&run(folder, &format!("{line} --json -")).1).unwrap()
}

#[test]
fn stiffness_reports_a_generated_square() {
    let folder = folder_with("quad --cells 1");
    let found = report(&folder, "stiffness mesh.vtu --order 1");
    for (key, value) in [("condition", 1.5), ("normalized", 1.5), ("lambda_min", 2.0 / 3.0), ("lambda_max", 1.0)] {
        assert_relative_eq!(parsed::<f64>(&found[key]), value, max_relative = 1e-9);
    }
    assert_eq!(found["unknowns"], 4);
    assert!(run(&folder, "stiffness mesh.vtu").1.contains("condition   1.50000e0\n"));
}

#[test]
fn what_cannot_be_done_exits_with_2_and_leaves_no_file() {
    let folder = folder_with("hex --cells 3 --amount 1");
    let cases = [
        ("stiffness mesh.vtu --json out.json", "is inverted"),
        ("stiffness mesh.vtu --json mesh.vtu", "this is an input"),
        ("stiffness mesh.vtu --order 9", "1..=8"),
        ("generate hex --cells 1000000 -o out.vtu", "along each side"),
        ("generate stretch --amount 1 -o out.vtu", "below 1"),
        ("generate hex -o out.msh", "must end in .vtu"),
    ];
    for (line, cause) in cases {
        let (status, out, err) = run(&folder, line);
        assert!(status == 2 && out.is_empty() && err.contains(cause), "{line}: {err}");
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn truncation_errors_reach_every_report() {
    let folder = folder_with("stretch --cells 4 --amount 0.25");
    let found = &report(&folder, "mesh.vtu -m truncation_first_x")["node_metrics"]["truncation_first_x"];
    assert_eq!([&found["count"], &found["undefined"], &found["worst"][0]["index"]], [9, 16, 6]);
    assert_relative_eq!(parsed::<f64>(&found["mean"]), 0.25, max_relative = 1e-12);

    let (status, out, _) =
        run(&folder, "mesh.vtu -m truncation --require truncation_first_y<0.1 -o all.vtu -o all.html");
    assert!(status == 1 && out.contains("inner nodes 9") && out.contains("not met by 9 of 9 nodes"), "{out}");
    assert!(std::fs::read_to_string(folder.path().join("all.html")).unwrap().contains(">truncation_second_y</h4>"));
    let file = std::fs::read(folder.path().join("all.vtu")).unwrap();
    let text = String::from_utf8_lossy(&file);
    assert!(text.contains(
        "<PointData>\n  <DataArray type=\"Float64\" Name=\"truncation_first_x\" format=\"appended\" offset=\"0\""
    ));
    let first_array = &file[text.find("\n_").unwrap() + 2 + 8..][..25 * 8];
    let values: Vec<_> = first_array.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)).collect();
    assert!(values[5].is_nan() && (values[6] - 0.25).abs() < 1e-12, "{values:?}");

    let catalogue = report(&folder, "metrics");
    assert_eq!(catalogue["metrics"].as_array().unwrap().iter().filter(|row| row["family"] == "node").count(), 4);
}

#[test]
fn a_failing_node_makes_its_elements_fail() {
    let folder = folder_with("quad --cells 5");
    let worst = &report(&folder, "mesh.vtu -m truncation")["node_metrics"]["truncation_first_x"]["worst"][0];
    let line = format!("mesh.vtu --require truncation_first_x<{} --failing bad.vtu", worst["value"]);
    assert_eq!(run(&folder, &line).0, 1);
    let bad = report(&folder, "bad.vtu -m truncation")["node_metrics"]["truncation_first_x"].take();
    assert_eq!([&bad["count"], &bad["undefined"], &bad["max"]], [&1.into(), &8.into(), &worst["value"]]);
}
