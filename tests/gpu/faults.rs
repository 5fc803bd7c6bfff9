//! A device that fails gives a typed error, and under `auto` the CPU takes over.

use std::ops::ControlFlow;

use meshgauge::generate::Kind;
use meshgauge::{Backend, DeviceError, Error, Evaluator, Mesh, Metric, Precision, Request, wgpu};

use crate::{borrowing, host_device, jittered};

fn fault(evaluator: &Evaluator, mesh: &Mesh<'_>, request: &Request) -> DeviceError {
    match evaluator.evaluate(mesh, request) {
        Err(Error::Device(fault)) => fault,
        other => panic!("expected a fault, not {other:?}"),
    }
}

fn assert_cpu_takes_over(auto: &Evaluator, mesh: &Mesh<'_>, request: &Request, cause: &str) {
    let evaluation = auto.evaluate(mesh, request).unwrap();
    assert_eq!((evaluation.backend.kind, evaluation.backend.adapter), (Backend::Cpu, None));
    assert!(
        evaluation.warnings[0].contains(cause) && evaluation.warnings[0].ends_with("the CPU took over"),
        "{:?}",
        evaluation.warnings
    );
    let areas = evaluation.summary.families()[0].metric(Metric::Area).unwrap();
    assert_eq!(areas.count(), mesh.element_count() as u64);
    approx::assert_relative_eq!(areas.mean().unwrap() * areas.count() as f64, extent(mesh), max_relative = 1e-5);
}

/// The area of a generated mesh, whose boundary is a square.
fn extent(mesh: &Mesh<'_>) -> f64 {
    let [low, high] = mesh.bounds();
    (high[0] - low[0]) * (high[1] - low[1])
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_device_that_is_lost_before_or_between_evaluations() {
    let (mesh, request) = (jittered(Kind::Quad, 8, 0.1), Request::new(Metric::Area));
    let host = host_device(Default::default());
    let [used, fresh, auto] =
        [Backend::Gpu, Backend::Gpu, Backend::Auto].map(|backend| borrowing(&host, backend).build().unwrap());
    for evaluator in [&used, &auto] {
        assert_eq!(evaluator.evaluate(&mesh, &request).unwrap().backend.kind, Backend::Gpu);
    }
    host.0.destroy();
    for evaluator in [&used, &fresh, &used] {
        let fault = fault(evaluator, &mesh, &request);
        assert!(matches!(fault, DeviceError::Lost(_)), "{fault:?}");
    }
    assert_cpu_takes_over(&auto, &mesh, &request, "lost");
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_device_that_is_lost_half_way() {
    let mesh = jittered(Kind::Quad, 1030, 0.0);
    let host = host_device(Default::default());
    let auto = borrowing(&host, Backend::Auto).build().unwrap();
    let request = Request::new(Metric::Area).normal([0.0, 0.0, 1.0]).on_progress(move |progress| {
        assert!(progress.fraction > 0.9);
        host.0.destroy();
        ControlFlow::Continue(())
    });
    assert_cpu_takes_over(&auto, &mesh, &request, "lost");
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_missing_adapter_or_precision() {
    let (mesh, request) = (jittered(Kind::Quad, 2, 0.1), Request::new(Metric::Area));
    let named = |backend| Evaluator::builder().backend(backend).adapter("no such GPU").build().unwrap();
    assert!(matches!(fault(&named(Backend::Gpu), &mesh, &request), DeviceError::NoAdapter(_)));
    assert_cpu_takes_over(&named(Backend::Auto), &mesh, &request, "no such GPU");
    let double = borrowing(&host_device(Default::default()), Backend::Gpu).precision(Precision::F64).build().unwrap();
    assert!(matches!(fault(&double, &mesh, &request), DeviceError::Unsupported(_)));
}

/// The host has filled the device's memory. A software driver's is the process's own, so the test
/// runs again in a process whose address space it can limit.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs a GPU driver"]
fn a_device_that_is_out_of_memory() {
    use std::process::Command;

    const CHILD: &str = "MESHGAUGE_TEST_IS_LIMITED";
    if std::env::var_os(CHILD).is_none() {
        let mut again = Command::new(std::env::current_exe().unwrap());
        let output = again
            .args(["--ignored", "--exact", "faults::a_device_that_is_out_of_memory"])
            .env(CHILD, "1")
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("1 passed"), "{report}{}", String::from_utf8_lossy(&output.stderr));
        return;
    }
    let (mesh, request) = (jittered(Kind::Quad, 300, 0.1), Request::new(Metric::Area));
    // The driver takes memory in blocks too large for the room that is left, which the CPU still finds enough.
    let memory_hints = wgpu::MemoryHints::Manual { suballocated_device_memory_block_size: 256 << 20..256 << 20 };
    let host = host_device(wgpu::DeviceDescriptor { memory_hints, ..Default::default() });
    let [gpu, auto] = [Backend::Gpu, Backend::Auto].map(|backend| borrowing(&host, backend).build().unwrap());
    for evaluator in [&gpu, &auto] {
        assert_eq!(evaluator.evaluate(&mesh, &request).unwrap().backend.kind, Backend::Gpu);
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let mapped: u64 = status.split("VmSize:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    let limit = [format!("--pid={}", std::process::id()), format!("--as={}", (mapped + (200 << 10)) << 10)];
    assert!(Command::new("prlimit").args(limit).status().unwrap().success());
    let mut hoard = Vec::new();
    for size in [64 << 20, 1 << 20] {
        let usage = wgpu::BufferUsages::STORAGE;
        loop {
            let scope = host.0.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
            hoard.push(host.0.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size,
                usage,
                mapped_at_creation: false,
            }));
            if pollster::block_on(scope.pop()).is_some() {
                break;
            }
        }
    }
    let fault = fault(&gpu, &mesh, &request);
    assert!(matches!(fault, DeviceError::OutOfMemory(_)), "{fault:?}");
    assert_cpu_takes_over(&auto, &mesh, &request, "memory");
}
