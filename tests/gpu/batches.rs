//! Results do not depend on how a mesh is cut into batches.

use meshgauge::generate::Kind;
use meshgauge::{Backend, DeviceError, Error, Evaluation, Evaluator, Family, Metric, MetricSet, Request, wgpu};

use crate::{GPU, borrowing, host_device, jittered, remade};

fn with_limits(binding: u64, workgroups: u32) -> Evaluator {
    let required_limits = wgpu::Limits {
        max_buffer_size: binding,
        max_storage_buffer_binding_size: binding,
        max_compute_workgroups_per_dimension: workgroups,
        ..Default::default()
    };
    borrowing(&host_device(wgpu::DeviceDescriptor { required_limits, ..Default::default() }), Backend::Gpu)
        .build()
        .unwrap()
}

fn assert_alike(found: &Evaluation, expected: &Evaluation) {
    assert_eq!((found.backend.kind, found.backend.rechecked), (Backend::Gpu, expected.backend.rechecked));
    assert_eq!(found.summary.outcomes(), expected.summary.outcomes());
    let [found_hexes, hexes] = [found, expected].map(|evaluation| &evaluation.summary.families()[0]);
    assert_eq!((found_hexes.count(), found_hexes.inverted()), (hexes.count(), hexes.inverted()));
    assert!(found_hexes.invalid_elements().eq(hexes.invalid_elements()));
    for (found, expected) in found_hexes.metrics().iter().zip(hexes.metrics()) {
        assert_eq!((found.min(), found.max(), found.worst()), (expected.min(), expected.max(), expected.worst()));
        assert_eq!((found.unacceptable(), found.unbounded()), (expected.unacceptable(), expected.unbounded()));
        assert_eq!(found.histogram(), expected.histogram());
        approx::assert_relative_eq!(found.mean().unwrap(), expected.mean().unwrap(), max_relative = 1e-5);
        approx::assert_relative_eq!(found.variance().unwrap(), expected.variance().unwrap(), max_relative = 1e-4);
    }
    if let (Some(found), Some(expected)) = (&found.values, &expected.values) {
        assert_eq!(found.clone().into_columns(), expected.clone().into_columns());
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_mesh_larger_than_a_binding_a_dispatch_or_the_memory_limit_gives_the_same_results() {
    let mesh = jittered(Kind::Hex, 27, 0.4);
    let scattered = remade(&mesh, |point| point, |node| node * 7919 % mesh.node_count());
    let request = Request::default().keep_values(true).require("scaled_jacobian>0.3".parse().unwrap());
    let whole = GPU.evaluate(&mesh, &request).unwrap();
    assert!(whole.backend.rechecked > 0 && whole.summary.families()[0].inverted() > 0);

    let little_memory = Evaluator::builder().backend(Backend::Gpu).memory_limit(2 << 20).threads(3).build().unwrap();
    for evaluator in [with_limits(128 << 10, 65_535), with_limits(128 << 20, 8), little_memory] {
        assert_alike(&evaluator.evaluate(&mesh, &request).unwrap(), &whole);
        assert_alike(&evaluator.evaluate(&scattered, &request.clone().keep_values(false)).unwrap(), &whole);
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn limits_too_small_for_the_statistics_are_an_error() {
    let result =
        with_limits(32 << 10, 65_535).evaluate(&jittered(Kind::Tri, 2, 0.1), &Request::new(MetricSet::verdict()));
    assert!(matches!(result, Err(Error::Device(DeviceError::Unsupported(_)))), "{result:?}");
}

#[test]
#[ignore = "needs a GPU driver"]
fn lists_of_the_worst_of_any_length_are_the_sorted_values() {
    let mesh = jittered(Kind::Hex, 27, 0.4);
    let values = GPU.evaluate(&mesh, &Request::default().keep_values(true)).unwrap().values.unwrap();
    let mut sorted: Vec<(f64, u64)> = values.get(Metric::ScaledJacobian).unwrap().iter().copied().zip(0..).collect();
    sorted.sort_by(|a, b| a.partial_cmp(b).unwrap());
    for keep in [0, 1, 128, 129, 30_000] {
        let summary = GPU.evaluate(&mesh, &Request::default().worst(keep)).unwrap().summary;
        let hexes = summary.family(Family::Hex).unwrap();
        let worst =
            hexes.metric(Metric::ScaledJacobian).unwrap().worst().iter().map(|ranked| (ranked.value(), ranked.index()));
        assert!(worst.eq(sorted.iter().copied().take(keep)), "{keep}");
        assert_eq!(hexes.invalid_elements().count() as u64, hexes.invalid().min(keep as u64));
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn any_number_of_requirements_is_counted_on_the_device() {
    let mesh = jittered(Kind::Hex, 12, 0.2);
    let limits: Vec<f64> = (0..=200).map(|step| f64::from(step) / 200.0).collect();
    let mut request = Request::new([Metric::ScaledJacobian]).keep_values(true);
    for limit in &limits {
        request = request.require(format!("scaled_jacobian>={limit}").parse().unwrap());
    }
    let evaluation = GPU.evaluate(&mesh, &request).unwrap();
    assert!(evaluation.backend.rechecked < 12 * 12 * 12 / 10, "{} were rechecked", evaluation.backend.rechecked);

    let values = evaluation.values.unwrap();
    let values = values.get(Metric::ScaledJacobian).unwrap();
    assert_eq!(evaluation.summary.outcomes().len(), limits.len());
    for (outcome, limit) in evaluation.summary.outcomes().iter().zip(limits) {
        let below = values.iter().filter(|&&value| value < limit).count();
        assert_eq!(outcome.failed(), below as u64, "{limit}");
    }
}
