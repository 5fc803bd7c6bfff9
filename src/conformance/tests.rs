//! What a user is told of a wrong shader. That the checks notice one at all is the subject of `mutation`.

use std::sync::Arc;

use super::mutation::{source_files, tamper};
use super::{Conformance, Devices, Trial, shell_word};
use crate::backend::gpu::Gpu;
use crate::backend::{Backend, Precision};
use crate::error::{DeviceError, Error};
use crate::evaluate::{Evaluator, measure};
use crate::mesh::generate::{Grid, Kind};
use crate::metric::{Metric, MetricSet};
use crate::plan::Request;

/// The first adapter in f32, with one text of a shader's file replaced by another.
fn broken_device(path: &str, right: &str, wrong: &str) -> (Devices, Arc<Gpu>) {
    let mut devices = Conformance::new().precision(Precision::F32).open_devices("FILE").unwrap();
    devices.0.truncate(1);
    let gpu = devices.0[0].gpu.clone().unwrap();
    let files = source_files();
    let file = files.iter().find(|file| file.path == path).unwrap();
    tamper(&gpu, &file.replacing(right, wrong).unwrap());
    (devices, gpu)
}

/// The trial of a grid of triangles with a broken shader.
fn trial_with(path: &str, right: &str, wrong: &str) -> Trial {
    let (mut devices, _) = broken_device(path, right, wrong);
    devices.run_on(&Grid::new(Kind::Tri, 12).build().unwrap()).unwrap();
    devices.into_report().trials.remove(0)
}

fn failing_metrics(trial: &Trial) -> Vec<&'static str> {
    trial.deviations.iter().filter(|deviation| deviation.failures > 0).map(|deviation| deviation.name).collect()
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_value_that_is_slightly_wrong_comes_with_an_element_and_a_command() {
    let scaled = "measure(); if RADIUS_RATIO != 0u { values[RADIUS_RATIO * params.stride + element] *= 1.0003; }";
    let trial = trial_with("entry/batch", "measure();", scaled);
    assert!(!trial.passed());
    assert_eq!(failing_metrics(&trial), ["radius_ratio"]);

    let example = trial.deviations.iter().find_map(|deviation| deviation.example.as_ref()).unwrap();
    assert_eq!(measure(example.element_type, &example.nodes, Metric::RadiusRatio).unwrap(), example.reference);
    assert!((example.value / example.reference - 1.0003).abs() < 1e-5);
    assert_eq!(example.request, "with the metrics `all`");
    assert_eq!(
        trial.repeat,
        format!("meshgauge conform --adapter '{} {}' --precision f32 FILE", trial.adapter, trial.api)
    );
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_wrong_value_at_a_node_is_named() {
    let last_step = "// Row 0 was cleared";
    let scaled = format!("values[TRUNCATION_SECOND_X * params.stride + element] *= 1.1; {last_step}");
    let trial = trial_with("entry/nodes", last_step, &scaled);
    assert_eq!(failing_metrics(&trial), ["truncation_second_x"]);
    assert!(trial.faults[0].starts_with("truncation_second_x at node"), "{:?}", trial.faults);
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_wrong_statistic_is_named_though_every_value_is_right() {
    let trial = trial_with("entry/summarise", "a.mean + step * share", "a.mean + step * share * 0.9");
    assert_eq!(failing_metrics(&trial), [""; 0]);
    assert!(!trial.passed());
    assert!(trial.faults[0].starts_with("the mean of tri "), "{:?}", trial.faults);
    assert!(trial.faults[0].ends_with("with the metrics `all`"), "{:?}", trial.faults);
}

#[test]
#[ignore = "needs a GPU driver"]
fn work_that_is_cut_short_is_an_error_and_auto_survives_it() {
    let mesh = Grid::new(Kind::Tri, 10).build().unwrap();
    let request = Request::new(Metric::Area).keep_values(true);
    let cuts = [
        ("entry/batch", "if element >= params.count {", "if element >= params.count / 2u {", 100),
        ("common/reduction", "4u * four < vec4(size.count)", "4u * four < vec4(size.count - 7u)", 193),
        ("entry/rank", "worst[row * size.keep + place] = entry;", "", 0),
    ];
    for (path, right, wrong, returned) in cuts {
        let (_, gpu) = broken_device(path, right, wrong);
        match Evaluator::on(gpu.clone()).evaluate(&mesh, &request) {
            Err(Error::Device(fault)) => assert_eq!(fault, DeviceError::ShortReadback { expected: 200, returned }),
            other => panic!("{wrong}: {other:?}"),
        }
        let survived = Evaluator::builder().build_on(gpu).evaluate(&mesh, &request).unwrap();
        assert_eq!(survived.backend.kind, Backend::Cpu);
        assert!(survived.warnings[0].ends_with("the CPU took over"));
        assert_eq!(survived.summary, Evaluator::new().evaluate(&mesh, &request).unwrap().summary);
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn nodes_that_the_device_skips_are_an_error() {
    let (_, gpu) = broken_device("entry/nodes", "element >= params.count", "element >= params.count - 1u");
    let mesh = Grid::new(Kind::Quad, 4).build().unwrap();
    match Evaluator::on(gpu).evaluate(&mesh, &Request::new(MetricSet::truncation())) {
        Err(Error::Device(fault)) => assert_eq!(fault, DeviceError::ShortReadback { expected: 9, returned: 8 }),
        other => panic!("{other:?}"),
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_shader_that_does_not_compile_is_an_error_and_ends_its_trial() {
    let (mut devices, gpu) = broken_device("entry/batch", "measure();", "measure(;");
    let mesh = Grid::new(Kind::Tri, 1).build().unwrap();
    let result = Evaluator::on(gpu).evaluate(&mesh, &Request::default());
    assert!(matches!(result, Err(Error::Device(DeviceError::Rejected(_)))), "{result:?}");

    devices.run_on(&mesh).unwrap();
    let trial = devices.into_report().trials.remove(0);
    assert!(!trial.passed());
    assert_eq!(trial.faults.len(), 1);
}

#[test]
fn the_words_of_a_command_are_quoted_for_the_shell() {
    let words = ["meshes/wing-2.msh", "my mesh.vtu", "it's", ""].map(shell_word);
    assert_eq!(words, ["meshes/wing-2.msh", "'my mesh.vtu'", r"'it'\''s'", "''"]);
}
