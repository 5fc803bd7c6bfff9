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
