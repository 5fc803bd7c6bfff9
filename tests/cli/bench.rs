//! `meshgauge bench`. No time is held to a value here, only to the others.

use std::process::Command;

use crate::support::*;

#[test]
#[ignore = "needs a GPU driver"]
fn it_gives_the_figures_of_the_cpu_and_of_an_adapter() {
    let folder = Folder::new();
    let first = meshgauge::adapters().into_iter().next().expect("no GPU adapter");
    let run =
        folder.succeed(&format!("bench -m volume -m shape,skew --seconds 1 --adapter {} --json b.json", first.api()));
    assert!(run.words().contains("metrics hexes/s host upload shaders readback wins from"), "{}", run.words());
    assert_eq!(run.words().contains("a software driver"), first.is_software());

    let report: serde_json::Value = serde_json::from_str(&folder.read("b.json")).unwrap();
    let [cpu, gpu, ..] = &report["backends"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(
        (&cpu["kind"], &gpu["adapter"], &gpu["software"]),
        (&"cpu".into(), &first.name().into(), &first.is_software().into())
    );
    for backend in [cpu, gpu] {
        let measurements = backend["measurements"].as_array().unwrap();
        assert_eq!(Vec::from_iter(measurements.iter().map(|own| &own["metrics"])), ["volume", "shape,skew"]);
        for measurement in measurements {
            let number = |pointer| measurement.pointer(pointer).unwrap().as_f64().unwrap();
            let elements = number("/elements_per_second") * number("/seconds/total");
            approx::assert_relative_eq!(elements, number("/elements"), max_relative = 1e-12);
            assert!(number("/seconds/host") > 0.0 && number("/seconds/host") <= number("/seconds/total"));
            if backend == gpu {
                // A hex has 8 node numbers, and in these small boxes a little over one node.
                let bytes = number("/seconds/upload") * gpu["upload_bytes_per_second"].as_f64().unwrap();
                assert!((56.0..60.0).contains(&(bytes / number("/elements"))), "{measurement}");
            }
        }
    }
}

#[test]
fn it_refuses_metrics_that_hexes_lack() {
    Folder::new().assert_refused("bench -m area", "cannot time `area`");
    Folder::new().assert_refused("bench -m volum", "did you mean `volume`?");
}

#[test]
#[ignore = "needs a GPU driver"]
fn drivers_print_nothing_on_a_machine_without_a_desktop() {
    let folder = Folder::new();
    let mut command: Command = folder.command("boxes.inp --backend gpu -m volume");
    let output = command.env_remove("XDG_RUNTIME_DIR").output().unwrap();
    assert!(output.status.success());
    assert!(!String::from_utf8_lossy(&output.stderr).contains("XDG_RUNTIME_DIR"));
}
