//! What becomes of wrong shaders.

use std::sync::Arc;

use super::Trial;
use crate::backend::gpu::{Adapter, Gpu};
use crate::backend::{Backend, Precision};
use crate::error::{DeviceError, Error};
use crate::evaluate::Evaluator;
use crate::kernels::wgsl::{ShaderFile, shader_files};
use crate::mesh::generate::{Grid, Kind};
use crate::metric::Metric;
use crate::plan::Request;

/// A device on which the first file that has some text has another in its place.
pub(super) fn tampered(right: &str, wrong: &str) -> (Adapter, Arc<Gpu>) {
    let files: &[ShaderFile] = shader_files!(
        "kernels/cell/tri",
        "kernels/node/truncation",
        "entry/batch",
        "entry/nodes",
        "entry/summarise",
        "entry/rank",
        "common/reduction",
    );
    let file = files.iter().find(|file| file.text.contains(right)).unwrap();
    let adapter = Adapter::matching(None).unwrap().remove(0);
    let gpu = Gpu::open(&adapter, Precision::F32).unwrap();
    *gpu.tampering.lock().unwrap() = Some(ShaderFile { text: file.text.replace(right, wrong).leak(), ..*file });
    (adapter, Arc::new(gpu))
}

fn check_triangles(right: &'static str, wrong: &'static str) -> Trial {
    let (adapter, gpu) = tampered(right, wrong);
    let mut trial = Trial::new(&adapter, Precision::F32);
    let mesh = Grid::new(Kind::Tri, 12).build().unwrap();
    crate::conformance::compare_mesh(&Evaluator::on(gpu), &mesh, &mut trial).unwrap();
    trial
}

#[test]
#[ignore = "needs a GPU driver"]
fn conformance_catches_a_formula_that_is_slightly_wrong() {
    let trial =
        check_triangles("emit_noisy(RADIUS_RATIO, over(1.0, radii)", "emit_noisy(RADIUS_RATIO, over(1.0003, radii)");
    let failed: Vec<_> = trial.deviations.iter().filter(|deviation| deviation.failures > 0).collect();
    assert!(!trial.passed());
    assert_eq!(failed.iter().map(|deviation| deviation.name).collect::<Vec<_>>(), ["radius_ratio"]);
    let example = failed[0].example.as_ref().unwrap();
    assert_eq!(
        crate::evaluate::measure(example.element_type, &example.nodes, Metric::RadiusRatio).unwrap(),
        example.reference
    );
    assert!((example.value / example.reference - 1.0003).abs() < 1e-5);
}

#[test]
#[ignore = "needs a GPU driver"]
fn conformance_catches_a_wrong_reduction() {
    let trial = check_triangles("a.mean + step * share", "a.mean + step * share * 0.9");
    assert!(trial.deviations.iter().all(|deviation| deviation.failures == 0));
    assert!(!trial.passed() && trial.faults[0].contains("the statistics of tri differ"), "{:?}", trial.faults);
}

#[test]
#[ignore = "needs a GPU driver"]
fn work_that_is_cut_short_is_an_error_and_auto_survives_it() {
    let mesh = Grid::new(Kind::Tri, 10).build().unwrap();
    let request = Request::new(Metric::Area).keep_values(true);
    let cuts = [
        ("if element >= params.count {", "if element >= params.count / 2u {", 100),
        ("4u * four < vec4(size.count)", "4u * four < vec4(size.count - 7u)", 193),
        ("worst[row * size.keep + place] = entry;", "", 0),
    ];
    for (right, wrong, returned) in cuts {
        let gpu = tampered(right, wrong).1;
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
fn a_shader_that_does_not_compile_is_an_error() {
    let mesh = Grid::new(Kind::Tri, 1).build().unwrap();
    let result = Evaluator::on(tampered("fn measure()", "fn measure(").1).evaluate(&mesh, &Request::default());
    assert!(matches!(result, Err(Error::Device(DeviceError::Rejected(_)))), "{result:?}");
}
