//! The shaders as text, and what becomes of wrong ones.

use std::sync::Arc;

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use super::Trial;
use crate::backend::gpu::layout::{MAX_RECIPES, MAX_ROWS, layouts, with_real};
use crate::backend::gpu::source::Shader;
use crate::backend::gpu::{Adapter, Gpu};
use crate::backend::{Backend, Precision};
use crate::error::{DeviceError, Error};
use crate::evaluate::Evaluator;
use crate::mesh::Family;
use crate::mesh::generate::{Grid, Kind};
use crate::metric::{Metric, MetricSet};
use crate::plan::Request;

fn bits(family: Family, metrics: MetricSet) -> u128 {
    metrics.of(family).fold(0, |bits, row| bits | 1 << row.metric() as u32)
}

fn parse(shader: Shader, precision: Precision) -> naga::Module {
    let source = shader.source(precision);
    naga::front::wgsl::parse_str(&source)
        .unwrap_or_else(|error| panic!("{shader:?}: {}", error.emit_to_string(&source)))
}

fn translate(module: &naga::Module, precision: Precision) {
    let capabilities = if precision == Precision::F64 { Capabilities::FLOAT64 } else { Capabilities::empty() };
    let info = Validator::new(ValidationFlags::all(), capabilities).validate(module).unwrap();
    assert_eq!(spv::write_vec(module, &info, &spv::Options::default(), None).unwrap()[0], 0x0723_0203);
    // Only Vulkan has f64.
    if precision == Precision::F32 {
        let (metal, names) = msl::write_string(module, &info, &msl::Options::default(), &Default::default()).unwrap();
        assert!(metal.contains("kernel void") && names.entry_point_names.iter().all(Result::is_ok));
        let mut direct = String::new();
        let names = hlsl::Writer::new(&mut direct, &Default::default(), &Default::default())
            .write(module, &info, None)
            .unwrap();
        assert!(direct.contains("[numthreads(") && names.entry_point_names.iter().all(Result::is_ok));
    }
}

#[test]
fn every_shader_is_valid_and_translates_to_spirv_msl_and_hlsl() {
    let kernels = |metrics| Family::ALL.iter().map(move |&family| Shader::Batch(family, bits(family, metrics)));
    let others = [Shader::Curved, Shader::Reduce, Shader::Truncation];
    for shader in kernels(MetricSet::all()).chain(kernels(MetricSet::empty())).chain(others) {
        for precision in [Precision::F32, Precision::F64] {
            translate(&parse(shader, precision), precision);
        }
    }
}

#[test]
fn so_do_the_shaders_of_a_resident_mesh() {
    let kernels = Family::ALL.iter().map(|&family| Shader::Live(family, bits(family, MetricSet::default())));
    for shader in kernels.chain([Shader::LiveCurved, Shader::Place, Shader::PickFaces]) {
        translate(&parse(shader, Precision::F32), Precision::F32);
    }
}

#[test]
fn the_structures_are_laid_out_as_naga_has_them() {
    for precision in [Precision::F32, Precision::F64] {
        let modules = [Shader::Curved, Shader::Reduce].map(|shader| parse(shader, precision));
        for (name, size, fields) in with_real!(precision, R => layouts::<R>()) {
            let mut types = modules.iter().flat_map(|module| module.types.iter());
            let found = types.find(|(_, kind)| kind.name.as_deref() == Some(name)).unwrap();
            let naga::TypeInner::Struct { members, span } = &found.1.inner else { panic!("{name} is no structure") };
            let offsets: Vec<_> =
                members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
            assert_eq!((&offsets[..fields.len()], *span as usize), (&fields[..], size), "{name} in {precision}");
        }
    }
}

#[test]
fn the_uniforms_have_room_for_the_whole_catalogue() {
    for &family in Family::ALL {
        assert!(MetricSet::all().of(family).count() < MAX_ROWS);
        assert!(MetricSet::tmop().of(family).count() <= MAX_RECIPES);
    }
}

fn tampered(right: &'static str, wrong: &'static str) -> (Adapter, Arc<Gpu>) {
    let adapter = Adapter::matching(None).unwrap().remove(0);
    let mut gpu = Gpu::open(&adapter, Precision::F32).unwrap();
    gpu.tampering = Some((right, wrong));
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
fn conformance_catches_a_wrong_reduction() {
    let trial = check_triangles("a.mean + step * share", "a.mean + step * share * 0.9");
    assert!(trial.deviations.iter().all(|deviation| deviation.failures == 0));
    assert!(!trial.passed() && trial.faults[0].contains("the statistics of tri differ"), "{:?}", trial.faults);
}

#[test]
fn work_that_is_cut_short_is_an_error_and_auto_survives_it() {
    let mesh = Grid::new(Kind::Tri, 10).build().unwrap();
    let request = Request::new(Metric::Area).keep_values(true);
    let cuts = [
        ("if element >= params.count {", "if element >= params.count / 2u {", 100),
        ("4u * four < vec4(job.count)", "4u * four < vec4(job.count - 7u)", 193),
        ("worst[number * job.keep + place] = entry;", "", 0),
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
fn a_shader_that_does_not_compile_is_an_error() {
    let mesh = Grid::new(Kind::Tri, 1).build().unwrap();
    let result = Evaluator::on(tampered("fn measure()", "fn measure(").1).evaluate(&mesh, &Request::default());
    assert!(matches!(result, Err(Error::Device(DeviceError::Rejected(_)))), "{result:?}");
}
