//! The host's vertex buffer as the source of nodes, and the host's shaders as readers of results.

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::ColorMap;
use meshgauge::wgpu::VertexFormat::{Float32x2, Float32x3};
use meshgauge::wgpu::{self, BufferUsages};
use meshgauge::{ElementType, Elements, Mesh, Metric, Request, Target, Tmop};

use crate::host::Host;
use crate::support::{assert_values, evaluate, squares};

#[test]
#[ignore = "needs a GPU driver"]
fn positions_are_read_at_any_stride_and_offset() {
    let host = Host::new();
    let request = Request::new([Metric::Area, Metric::ScaledJacobian]);
    let mut live = host.resident(&squares(1), &request);
    let mut rng = fastrand::Rng::with_seed(0);
    let layouts =
        [(Float32x3, 0, 12), (Float32x3, 20, 32), (Float32x3, 1001, 13), (Float32x2, 0, 8), (Float32x2, 6, 11)];
    for (origin, width) in [(0.0, 1.0), (-0.5, 1.0), (3e3, 10.0), (-7e12, 1e10), (1e-9, 1e-9)] {
        let grid = squares(9);
        let corners = (0..100).map(|node| grid.point(node).unwrap());
        let start: Vec<_> = corners.map(|[x, y, _]| [origin + width * x, origin + width * y, 0.0]).collect();
        live.set_mesh(&grid.with_points(&start).unwrap()).unwrap();
        for (turn, (format, offset, stride)) in layouts.into_iter().enumerate() {
            let size = format.size() as usize;
            let mut points = vec![[0.0; 3]; 100];
            let mut bytes = vec![0xff; offset + 99 * stride + size];
            for (node, point) in points.iter_mut().enumerate() {
                for (axis, part) in point.iter_mut().enumerate().take(size / 4) {
                    let narrow = (start[node][axis] + width * (rng.f64() - 0.5) / 40.0) as f32;
                    bytes[offset + node * stride + 4 * axis..][..4].copy_from_slice(&narrow.to_le_bytes());
                    *part = narrow.into();
                }
            }
            live.bind_vertices(&host.vertex_buffer(&bytes), format, offset as u64, stride as u64).unwrap();
            if turn % 2 == 0 { live.read_all_nodes() } else { live.read_nodes(&Vec::from_iter(0..100)) }.unwrap();
            assert_eq!(live.wait().unwrap().doubted(), 0);
            assert_eq!(live.state().points(), points);
            let mesh = grid.with_points(&points).unwrap();
            assert_values(live.state(), &mesh, &evaluate(&mesh, &request.clone().normal([0.0, 0.0, 1.0])), 1e-4);
        }
    }
}

/// Every value on the device is overwritten with a mark, which an evaluation replaces.
#[test]
#[ignore = "needs a GPU driver"]
fn only_the_elements_at_moved_nodes_are_evaluated() {
    const MARK: u32 = 0x1234_5678;
    let host = Host::new();
    let mut live = host.resident(&squares(8), &Request::new(Metric::Area));
    let mut points: Vec<_> = live.state().points().iter().map(|point| point.map(|part| part as f32)).collect();
    let vertices = host.vertex_buffer(bytemuck::cast_slice(&points));
    live.bind_vertices(&vertices, Float32x3, 0, 12).unwrap();
    for way in 0..3 {
        let areas = live.values(Metric::Area).unwrap();
        host.queue.write_buffer(areas.buffer, areas.offset, bytemuck::cast_slice(&[MARK; 64]));
        for node in [20, 80] {
            points[node][0] += 0.01;
        }
        host.queue.write_buffer(&vertices, 0, bytemuck::cast_slice(&points));
        match way {
            0 => live.move_nodes(&[20, 80].map(|node| (node, points[node as usize].map(f64::from)))),
            1 => live.read_nodes(&[20, 80]),
            _ => live.read_all_nodes(),
        }
        .unwrap();
        live.wait().unwrap();
        let areas = host.words(&live.values(Metric::Area).unwrap());
        assert_eq!(Vec::from_iter((0..64).filter(|&cell| areas[cell] != MARK)), [9, 10, 17, 18, 63], "way {way}");
    }
}

/// Limits so low that the hexes are in several parts, and a buffer of which a binding holds only the end.
#[test]
#[ignore = "needs a GPU driver"]
fn a_mesh_in_several_parts_with_a_target_for_each_element() {
    let host = Host::with_limits(wgpu::Limits { max_storage_buffer_binding_size: 1 << 16, ..Default::default() });
    let mesh = Grid::new(Kind::Hex, 11).build().unwrap();
    let sizes: Vec<_> = (0..1331).map(|cell| 5e-4 + f64::from(cell) * 1e-6).collect();
    let request = Request::new(Metric::TmopMu316).tmop(Tmop::new().target(Target::PerElement(sizes.into())));
    let mut live = host.resident(&mesh, &request);
    let lifted: Vec<_> = live.state().points().iter().map(|&[x, y, z]| [x as f32, y as f32, z as f32 + 0.01]).collect();
    let vertices = host.vertex_buffer(&[&[0; 100_000], bytemuck::cast_slice::<_, u8>(&lifted)].concat());
    live.bind_vertices(&vertices, Float32x3, 100_000, 12).unwrap();
    live.read_nodes(&Vec::from_iter((0..1728).step_by(7))).unwrap();
    assert_eq!(live.wait().unwrap().doubted(), 0);
    assert_eq!(live.state().points()[1722], lifted[1722].map(f64::from));
    assert_values(live.state(), &mesh, &evaluate(&live.state().mesh().unwrap(), &request), 1e-4);
}

const SHADER: &str = "
@group(0) @binding(0) var<storage> values: array<f32>;
@group(0) @binding(1) var<storage> statuses: array<u32>;
@group(0) @binding(2) var<uniform> map: MeshgaugeColorMap;
@group(0) @binding(3) var<storage, read_write> colors: array<u32>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    colors[id.x] = pack4x8unorm(vec4f(meshgauge_color(map, values[id.x], statuses[id.x], vec2f(4.0)), 0.0));
}";

#[test]
#[ignore = "needs a GPU driver"]
fn a_shader_of_the_host_colours_an_edit_in_the_same_encoder() {
    let host = Host::new();
    let points = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 4.0], [0.0, 2.0]];
    let triangles = Elements::new(ElementType::Tri3, &[0, 1, 2, 0, 1, 3, 0, 1, 4]);
    let line = Elements::vtk(&[3], &[0, 2], &[0, 1]);
    let mesh = Mesh::builder(&points).elements(triangles).elements(line).build().unwrap();
    let mut live = host.resident(&mesh, &Request::new(Metric::Area));
    for (map, height) in [(ColorMap::new(3.0, 0.0), 5.0), (ColorMap::new(0.1, 10.0).logarithmic(true), 3.0)] {
        let uniform = host.buffer(&map.to_bytes(), BufferUsages::UNIFORM);
        let colors = host.buffer(&[0; 16], BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let [own_map, own_colors] = [&uniform, &colors].map(wgpu::Buffer::as_entire_buffer_binding);

        let mut encoder = host.encoder();
        live.move_nodes(&[(3, [0.0, height, 0.0]), (4, [0.0, -1.0, 0.0])]).unwrap();
        live.record(&mut encoder).unwrap();
        let bindings = [live.values(Metric::Area).unwrap(), live.statuses(), own_map, own_colors];
        host.compute(&mut encoder, &(ColorMap::wgsl() + SHADER), &bindings, 4);
        let found = host.read(encoder, 16, |encoder, to| encoder.copy_buffer_to_buffer(&colors, 0, to, 0, 16));
        let expected = [map.color(0.5), map.color(height / 2.0), ColorMap::INVALID, ColorMap::UNDEFINED];
        for (found, expected) in found.into_iter().map(u32::to_le_bytes).zip(expected) {
            assert!((0..3).all(|part| found[part].abs_diff(expected[part]) <= 1), "{found:?} for {expected:?}");
        }
    }
}
