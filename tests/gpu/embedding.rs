//! Evaluations that do not block, and that leave a host's device to its host.

use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use meshgauge::generate::Kind;
use meshgauge::{Backend, DeviceError, Error, Evaluation, Evaluator, Mesh, MetricSet, Request, wgpu};

use crate::{GPU, borrowing, host_device, jittered};

fn tangled() -> Mesh<'static> {
    jittered(Kind::Quad, 90, 0.5)
}

fn request() -> Request {
    Request::default().keep_values(true).require("scaled_jacobian>0.3".parse().unwrap())
}

fn assert_same(found: Evaluation, expected: Evaluation) {
    assert_eq!((found.backend.kind, found.backend.rechecked), (Backend::Gpu, expected.backend.rechecked));
    assert!(found.summary == expected.summary && !found.summary.passed());
    assert!(found.values.unwrap().into_columns() == expected.values.unwrap().into_columns());
}

fn wait(device: &wgpu::Device) {
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_future_on_our_own_device_finishes_by_itself_on_any_thread() {
    let (mesh, request) = (tangled(), request());
    let future = GPU.evaluate_async(&mesh, &request);
    let found = std::thread::scope(|scope| scope.spawn(|| pollster::block_on(future)).join().unwrap());
    assert_same(found.unwrap(), GPU.evaluate(&mesh, &request).unwrap());
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_future_on_a_hosts_device_goes_on_only_when_the_host_polls() {
    let (mesh, request) = (jittered(Kind::Quad, 400, 0.5), request());
    let host = host_device(Default::default());
    let evaluator = borrowing(&host, Backend::Gpu).build().unwrap();
    let mut future = pin!(evaluator.evaluate_async(&mesh, &request));
    let mut advance = || future.as_mut().poll(&mut Context::from_waker(Waker::noop()));
    for _ in 0..20 {
        assert!(advance().is_pending());
        std::thread::sleep(Duration::from_millis(20));
    }
    let found = loop {
        wait(&host.0);
        if let Poll::Ready(found) = advance() {
            break found.unwrap();
        }
    };
    assert_same(found, evaluator.evaluate(&mesh, &request).unwrap());
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_recording_finishes_once_the_host_has_submitted_it() {
    let (mesh, request) = (tangled(), request());
    let host = host_device(Default::default());
    let (device, queue) = &host;
    // The limit makes many batches, whose nodes take turns on the device.
    let evaluator = borrowing(&host, Backend::Gpu).memory_limit(1 << 20).build().unwrap();

    // A command of the host's comes before ours in the same encoder.
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let own = device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 4, usage, mapped_at_creation: false });
    queue.write_buffer(&own, 0, &[7; 4]);
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.clear_buffer(&own, 0, None);
    encoder.map_buffer_on_submit(&own, wgpu::MapMode::Read, .., |_| ());

    let mut recording = evaluator.record(&mut encoder, &mesh, &request).unwrap();
    wait(device);
    assert!(recording.try_finish().unwrap().is_none());
    queue.submit([encoder.finish()]);
    wait(device);
    assert_eq!(own.get_mapped_range(..).unwrap()[..], [0; 4]);
    assert_same(recording.try_finish().unwrap().unwrap(), evaluator.evaluate(&mesh, &request).unwrap());
    assert!(matches!(recording.try_finish(), Err(Error::InvalidRequest(_))));
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_recording_has_means_long_lists_and_metrics_of_nodes() {
    let mesh = tangled();
    let request = Request::new("relative_size_squared,truncation".parse::<MetricSet>().unwrap()).worst(500);
    let host = host_device(Default::default());
    let evaluator = borrowing(&host, Backend::Gpu).memory_limit(8 << 20).build().unwrap();
    let mut encoder = host.0.create_command_encoder(&Default::default());
    let recording = evaluator.record(&mut encoder, &mesh, &request).unwrap();
    host.1.submit([encoder.finish()]);
    wait(&host.0);

    let found = pollster::block_on(recording).unwrap();
    let expected = Evaluator::builder().backend(Backend::Cpu).build().unwrap().evaluate(&mesh, &request).unwrap();
    assert_eq!((found.backend.kind, found.summary.node_metrics()), (Backend::Gpu, expected.summary.node_metrics()));
    let [found, expected] = [&found, &expected].map(|evaluation| &evaluation.summary.families()[0].metrics()[0]);
    assert_eq!(found.worst().len(), 500);
    approx::assert_relative_eq!(found.mean().unwrap(), expected.mean().unwrap(), max_relative = 1e-5);
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_recording_needs_a_device_and_an_encoder_that_is_submitted() {
    let (mesh, request) = (tangled(), request());
    let host = host_device(Default::default());
    let mut encoder = host.0.create_command_encoder(&Default::default());
    assert!(matches!(GPU.record(&mut encoder, &mesh, &request), Err(Error::InvalidRequest(_))));

    let evaluator = borrowing(&host, Backend::Gpu).build().unwrap();
    let mut recording = evaluator.record(&mut encoder, &mesh, &request).unwrap();
    drop(encoder);
    let error = recording.try_finish().unwrap_err().to_string();
    assert!(error.contains("the encoder was dropped"), "{error}");
}

#[test]
#[ignore = "needs a GPU driver"]
fn an_error_in_a_hosts_callback_reaches_the_host_and_not_us() {
    let host = host_device(Default::default());
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    host.0.on_uncaptured_error(Arc::new(move |error: wgpu::Error| log.lock().unwrap().push(error.to_string())));
    let evaluator = borrowing(&host, Backend::Gpu).build().unwrap();

    let device = host.0.clone();
    host.1.on_submitted_work_done(move || {
        let usage = wgpu::BufferUsages::empty();
        let _ = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("the host's mistake"),
            size: 4,
            usage,
            mapped_at_creation: false,
        });
    });
    assert_eq!(evaluator.evaluate(&tangled(), &request()).unwrap().backend.kind, Backend::Gpu);
    let seen = seen.lock().unwrap();
    assert!(seen.len() == 1 && seen[0].contains("the host's mistake"), "{seen:?}");
}

#[test]
#[ignore = "needs a GPU driver"]
fn six_storage_buffers_are_enough_and_fewer_are_a_clear_error() {
    let evaluate = |buffers| {
        let required_limits =
            wgpu::Limits { max_storage_buffers_per_shader_stage: buffers, ..wgpu::Limits::downlevel_defaults() };
        let host = host_device(wgpu::DeviceDescriptor { required_limits, ..Default::default() });
        let request = Request::new(MetricSet::all()).worst(200).require("scaled_jacobian>0".parse().unwrap());
        let points = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [1.0, 0.1], [1.0, 1.0], [0.0, 1.0]];
        let curved = Mesh::new(&points, meshgauge::ElementType::Tri6, &[0, 1, 2, 3, 4, 5]).unwrap();
        borrowing(&host, Backend::Gpu).build().unwrap().evaluate(&curved, &request)
    };
    assert!(evaluate(6).unwrap().summary.passed());
    match evaluate(4) {
        Err(Error::Device(DeviceError::Unsupported(cause))) => {
            assert!(cause.contains("storage buffers") && cause.contains("is 4"), "{cause}");
        }
        other => panic!("{other:?}"),
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn auto_says_why_it_chose() {
    let reason = |evaluator: &Evaluator| evaluator.evaluate(&tangled(), &request()).unwrap().backend.reason;
    assert_eq!(reason(&Evaluator::new()).as_deref(), Some("a GPU would not be faster"));
    let given = borrowing(&host_device(Default::default()), Backend::Auto).build().unwrap();
    assert_eq!(reason(&given).as_deref(), Some("the device was given"));
    assert_eq!(reason(&GPU), None);
}
