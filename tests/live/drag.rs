//! What a drag does, frame by frame.

use meshgauge::live::{ColorMap, GpuMesh, View};
use meshgauge::wgpu::{TextureFormat, VertexFormat};
use meshgauge::{Metric, Request};

use crate::host::{CAMERA, Canvas, Host};
use crate::support::{assert_values, evaluate, squares};

/// The shaders, pipelines and buffers that exist, and each allocation of the device's memory, which
/// includes wgpu's own staging. Only Vulkan and Direct3D report the latter.
fn inventory(host: &Host) -> ([usize; 4], Vec<(String, u64)>) {
    let hub = host.instance.generate_report().unwrap().hub;
    let objects = [hub.shader_modules, hub.compute_pipelines, hub.render_pipelines, hub.buffers];
    let report = host.device.generate_allocator_report().into_iter().flat_map(|report| report.allocations);
    let mut allocations: Vec<_> = report.map(|allocation| (allocation.name, allocation.size)).collect();
    // To validate the overlay's three indirect draws, wgpu stages 48 bytes in each pass.
    allocations.extract_if(.., |(name, size)| name.ends_with("Staging") && *size == 48).next();
    allocations.sort();
    (objects.map(|registry| registry.num_allocated), allocations)
}

#[test]
#[ignore = "needs a GPU driver"]
fn nothing_is_compiled_or_allocated() {
    let host = Host::new();
    let request = Request::new(Metric::Area);
    let mut live = host.resident(&squares(128), &request);
    let mut canvas = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm);
    let nodes = live.state().points().to_vec();
    let twice: Vec<_> = nodes.iter().chain(&nodes).map(|point| point.map(|part| part as f32)).collect();
    let vertices = host.vertex_buffer(bytemuck::cast_slice(&twice));
    canvas.picture(&host, &mut live, &View::new(CAMERA, Metric::Area, ColorMap::new(0.0, 1.0)));
    let before = inventory(&host);

    for frame in 0..10u32 {
        let stretch = 1.0 + f64::from(frame) / 1e4;
        let moves: Vec<_> = (0..).zip(nodes.iter().map(|&[x, y, z]| [x * stretch, y, z])).collect();
        live.bind_vertices(&vertices, VertexFormat::Float32x3, (frame % 2 * 12 * 129 * 129).into(), 12).unwrap();
        match frame % 5 {
            0 => live.move_nodes(&moves[..100]),
            1 => live.read_nodes(&[7, 500]),
            2 => live.read_all_nodes(),
            3 => live.read_nodes(&Vec::from_iter(0..16_500)),
            _ => live.move_nodes(&moves),
        }
        .unwrap();
        let mut encoder = host.encoder();
        canvas.draw(&mut encoder, &mut live, &View::new(CAMERA, Metric::Area, ColorMap::new(0.0, stretch)));
        let commands = encoder.finish();
        assert_eq!(inventory(&host), before, "frame {frame}");
        host.queue.submit([commands]);
        live.statistics().unwrap();
        assert_eq!(inventory(&host), before, "after frame {frame}");
        host.idle();
    }
    live.wait().unwrap();
    let mesh = live.state().mesh().unwrap();
    assert_eq!(mesh.point(128), Some([1.0 + 9.0 / 1e4, 0.0, 0.0]));
    assert_values(live.state(), &mesh, &evaluate(&mesh, &request), 1e-4);

    // The inventory would have shown even the least upload.
    host.queue.write_buffer(&vertices, 0, &[0; 4]);
    assert!(before.1.is_empty() || inventory(&host) != before);
}

fn largest_area(live: &mut GpuMesh) -> f64 {
    live.statistics().unwrap().families()[0].metric(Metric::Area).unwrap().max().unwrap()
}

fn widen(live: &mut GpuMesh, width: u8) {
    live.move_nodes(&[(1, [width.into(), 0.0, 0.0]), (3, [width.into(), 1.0, 0.0])]).unwrap();
}

#[test]
#[ignore = "needs a GPU driver"]
fn statistics_are_those_of_the_last_frame_that_the_device_finished() {
    let host = Host::new();
    let mut live = host.resident(&squares(1), &Request::new(Metric::Area));
    for width in 2..8 {
        let revision = live.statistics().unwrap().revision();
        let mut encoder = host.encoder();
        widen(&mut live, width);
        live.record(&mut encoder).unwrap();
        assert_eq!((largest_area(&mut live), live.is_settled()), (f64::from(width - 1), false));
        assert_eq!(live.statistics().unwrap().revision(), revision);
        host.queue.submit([encoder.finish()]);
        host.idle();
        assert_eq!((largest_area(&mut live), live.is_settled()), (f64::from(width), true));
        assert!(live.statistics().unwrap().revision() > revision);
    }
}

/// Commands that are held back stand for a device that has fallen behind. A call that blocked would never end.
#[test]
#[ignore = "needs a GPU driver"]
fn moves_wait_for_a_slow_device_and_the_host_does_not() {
    let host = Host::new();
    let mut live = host.resident(&squares(1), &Request::new(Metric::Area));
    let frames = (2..=8).map(|width| {
        let mut encoder = host.encoder();
        widen(&mut live, width);
        live.record(&mut encoder).unwrap();
        assert_eq!(largest_area(&mut live), 1.0);
        encoder.finish()
    });
    host.queue.submit(Vec::from_iter(frames));
    host.idle();
    assert_eq!((largest_area(&mut live), live.is_settled()), (5.0, false));
    host.frame(&mut live);
    host.idle();
    assert_eq!((largest_area(&mut live), live.is_settled()), (8.0, true));
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_large_edit_waits_for_the_one_before() {
    let host = Host::new();
    let request = Request::new(Metric::Area);
    let mut live = host.resident(&squares(128), &request);
    let nodes = live.state().points().to_vec();
    let mut encoder = host.encoder();
    for width in [2.0, 4.0] {
        live.move_nodes(&Vec::from_iter((0..).zip(nodes.iter().map(|&[x, y, z]| [x * width, y, z])))).unwrap();
        live.record(&mut encoder).unwrap();
    }
    host.queue.submit([encoder.finish()]);
    host.idle();
    assert_eq!((largest_area(&mut live), live.is_settled()), (2.0 / 16384.0, false));
    live.wait().unwrap();
    assert_eq!(live.state().values(Metric::Area).unwrap(), [4.0 / 16384.0; 16384]);
}
