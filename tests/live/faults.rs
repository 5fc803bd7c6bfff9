//! Bad input and a failing device give typed errors, and never old results as if they were new.

use meshgauge::live::{ColorMap, GpuMesh, Overlay, OverlayTarget, View};
use meshgauge::wgpu::VertexFormat::{Float32x3, Float64x3};
use meshgauge::wgpu::{self, BufferUsages, TextureFormat};
use meshgauge::{DeviceError, ElementType, Error, Mesh, Metric, Request};

use crate::host::{CAMERA, Canvas, Host};
use crate::support::squares;

const MOVE: [(u32, [f64; 3]); 1] = [(0, [-0.5, 0.0, 0.0])];

fn areas(host: &Host) -> GpuMesh {
    host.resident(&squares(2), &Request::new(Metric::Area))
}

#[test]
#[ignore = "needs a GPU driver"]
fn bad_nodes_and_layouts_are_refused() {
    let host = Host::new();
    let mut live = areas(&host);
    assert!(matches!(live.read_all_nodes(), Err(Error::InvalidRequest(_))));
    assert!(matches!(live.read_nodes(&[0]), Err(Error::InvalidRequest(_))));
    let vertices = host.vertex_buffer(&[0; 108]);
    let only_for_drawing = host.buffer(&[0; 108], BufferUsages::VERTEX);
    let layouts = [
        (&only_for_drawing, Float32x3, 0, 12, "STORAGE"),
        (&vertices, Float64x3, 0, 24, "format"),
        (&vertices, Float32x3, 0, 0, "stride"),
        (&vertices, Float32x3, 0, 11, "stride"),
        (&vertices, Float32x3, 1, 12, "9 nodes"),
        (&vertices, Float32x3, 0, u64::MAX, "9 nodes"),
        (&vertices, Float32x3, u64::MAX, 12, "9 nodes"),
    ];
    for (buffer, format, offset, stride, word) in layouts {
        let result = live.bind_vertices(buffer, format, offset, stride);
        assert!(matches!(&result, Err(Error::InvalidRequest(cause)) if cause.contains(word)), "{result:?}");
    }
    live.bind_vertices(&vertices, Float32x3, 0, 12).unwrap();
    assert!(matches!(live.read_nodes(&[0, 9]), Err(Error::InvalidMesh(_))));
    for bad in [(9, [0.0; 3]), (1, [f64::NAN; 3])] {
        assert!(matches!(live.move_nodes(&[MOVE[0], bad]), Err(Error::InvalidMesh(_))));
    }
    assert!(live.is_settled() && live.values(Metric::Shape).is_none());

    let destroyed = host.vertex_buffer(&[0; 108]);
    destroyed.destroy();
    assert!(matches!(live.bind_vertices(&destroyed, Float32x3, 0, 12), Err(Error::Device(DeviceError::Rejected(_)))));
    live.move_nodes(&MOVE).unwrap();
    live.wait().unwrap();
    assert_eq!(live.state().values(Metric::Area).unwrap(), [0.375, 0.25, 0.25, 0.25]);

    live.set_mesh(&squares(3)).unwrap();
    assert!(matches!(live.read_all_nodes(), Err(Error::InvalidRequest(_))));
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_mesh_beyond_the_limits_is_refused_and_the_old_one_stays() {
    let host = Host::with_limits(wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..Default::default() });
    let mut live = areas(&host);
    let triangle = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    let stacked = |count| Mesh::new(&triangle, ElementType::Tri3, [0, 1, 2].repeat(count)).unwrap();
    let vast = Mesh::new(&[[0.0, 0.0], [1e40, 0.0], [0.0, 1e40]], ElementType::Tri3, &[0, 1, 2]).unwrap();
    for (mesh, word) in [(squares(50), "2601 nodes"), (stacked(9000), "results"), (vast, "range of f32")] {
        let result = live.set_mesh(&mesh);
        let Err(Error::Device(DeviceError::Unsupported(cause))) = &result else { panic!("{result:?}") };
        assert!(cause.contains(word), "{cause}");
        assert_eq!(live.wait().unwrap().families()[0].count(), 4);
    }
    live.set_mesh(&stacked(3000)).unwrap();
    let overlay = Overlay::new(&live, OverlayTarget::new(TextureFormat::Rgba8Unorm, TextureFormat::Depth32Float));
    assert!(matches!(overlay, Err(Error::Device(DeviceError::Unsupported(_)))), "{overlay:?}");
}

#[test]
#[ignore = "needs a GPU driver"]
fn an_empty_mesh_has_no_families_and_draws_nothing() {
    let host = Host::new();
    let empty = Mesh::builder(Vec::<[f64; 3]>::new()).build().unwrap();
    let mut live = host.resident(&empty, &Request::new(Metric::Area));
    assert!(live.wait().unwrap().families().is_empty());
    let view = View::new(CAMERA, Metric::Area, ColorMap::new(0.0, 1.0));
    let picture = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm).picture(&host, &mut live, &view);
    assert!(picture.iter().all(|&pixel| pixel == [255; 3]));
}

#[test]
#[ignore = "needs a GPU driver"]
fn an_overlay_refuses_a_bad_target_or_metric() {
    let host = Host::new();
    let live = areas(&host);
    let swapped = Overlay::new(&live, OverlayTarget::new(TextureFormat::Depth32Float, TextureFormat::Rgba8Unorm));
    assert!(matches!(swapped, Err(Error::Device(DeviceError::Rejected(_)))), "{swapped:?}");
    let mut canvas = Canvas::new(&host, &live, TextureFormat::Rgba8Unorm);
    let colors = ColorMap::new(0.0, 1.0);
    let result = canvas.overlay.prepare(&mut host.encoder(), &live, &View::new(CAMERA, Metric::Shape, colors));
    assert!(matches!(result, Err(Error::InvalidRequest(_))));
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_dropped_encoder_is_an_error_until_the_mesh_starts_afresh() {
    let host = Host::new();
    let mut live = areas(&host);
    live.move_nodes(&MOVE).unwrap();
    live.record(&mut host.encoder()).unwrap();
    assert!(matches!(live.statistics(), Err(Error::InvalidRequest(_))));
    assert!(matches!(live.record(&mut host.encoder()), Err(Error::InvalidRequest(_))));
    live.set_mesh(&squares(2).with_points(live.state().points().to_vec()).unwrap()).unwrap();
    assert_eq!(live.state().values(Metric::Area).unwrap()[0], 0.375);
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_submission_that_fails_through_the_host_is_an_error() {
    let host = Host::new();
    host.device.on_uncaptured_error(std::sync::Arc::new(|_| ()));
    let mut live = areas(&host);
    let mut encoder = host.encoder();
    live.move_nodes(&MOVE).unwrap();
    live.record(&mut encoder).unwrap();
    encoder.clear_buffer(&host.buffer(&[0; 4], BufferUsages::VERTEX), 0, None);
    host.queue.submit([encoder.finish()]);
    assert!(matches!(live.wait(), Err(Error::Device(DeviceError::Rejected(_)))));
    assert!(live.statistics().is_err() && !live.is_settled());
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_lost_device_is_an_error_and_the_nodes_are_kept() {
    fn assert_lost<T: std::fmt::Debug>(result: meshgauge::Result<T>) {
        assert!(matches!(result, Err(Error::Device(DeviceError::Lost(_)))), "{result:?}");
    }
    let host = Host::new();
    let [mut at_rest, mut under_way, mut recorded] = [(); 3].map(|()| areas(&host));
    let mut canvas = Canvas::new(&host, &at_rest, TextureFormat::Rgba8Unorm);
    under_way.move_nodes(&MOVE).unwrap();
    host.frame(&mut under_way);
    let mut encoder = host.encoder();
    recorded.move_nodes(&MOVE).unwrap();
    recorded.record(&mut encoder).unwrap();
    host.device.destroy();
    _ = host.device.poll(wgpu::PollType::wait_indefinitely());
    host.queue.submit([encoder.finish()]);

    at_rest.move_nodes(&MOVE).unwrap();
    assert_lost(at_rest.record(&mut host.encoder()));
    let view = View::new(CAMERA, Metric::Area, ColorMap::new(0.0, 1.0));
    assert_lost(canvas.overlay.prepare(&mut host.encoder(), &at_rest, &view));
    for live in [&mut at_rest, &mut under_way, &mut recorded] {
        assert_lost(live.statistics());
        assert_lost(live.wait());
        assert_lost(live.set_mesh(&squares(1)));
        assert_eq!(live.state().mesh().unwrap().point(0), Some(MOVE[0].1));
    }
    assert_lost(GpuMesh::new(&host.device, &host.queue, &squares(1), &Request::default()));
}
