//! The shaders' values are accurate, or else marked.

use meshgauge::generate::{Grid, Kind};
use meshgauge::live::GpuMesh;
use meshgauge::wgpu::VertexFormat;
use meshgauge::{Metric, MetricSet, Request};

use crate::host::Host;
use crate::support::{assert_values, evaluate, squares};

/// The doubted cells, on which the state, the statistics and the device's buffer must agree.
fn doubted(host: &Host, live: &mut GpuMesh) -> Vec<usize> {
    let count = live.wait().unwrap().doubted();
    let statuses = host.words(&live.statuses());
    let cells: Vec<_> = (0..statuses.len()).filter(|&cell| statuses[cell] & 256 != 0).collect();
    assert_eq!(cells, Vec::from_iter((0..statuses.len()).filter(|&cell| live.state().is_doubted(cell))));
    assert_eq!(cells.len() as u64, count);
    cells
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_node_that_is_dragged_through_a_face_far_from_the_origin() {
    let host = Host::new();
    let request = Request::new(MetricSet::verdict());
    let place = |[x, y, z]: [f64; 3]| [0.6 * x - 0.8 * z + 5e6, y - 4e5, 0.8 * x + 0.6 * z];
    let grid = Grid::new(Kind::Tet, 2).amount(0.0).build().unwrap();
    let points: Vec<_> = (0..27).map(|node| place(grid.point(node).unwrap())).collect();
    let mut live = host.resident(&grid.with_points(&points).unwrap(), &request);
    let request = request.survey(live.state().survey().clone());
    for gap in (1..10).flat_map(|digits| [0.1f64.powi(digits), -0.1f64.powi(digits)]) {
        live.move_nodes(&[(13, place([0.52, 0.47, gap]))]).unwrap();
        let cells = doubted(&host, &mut live);
        assert!(cells.iter().all(|&cell| live.state().elements_at(13).contains(&(cell as u32))));
        assert!(if cells.is_empty() { gap.abs() > 1e-6 } else { gap.abs() < 0.05 }, "{cells:?} at {gap}");
        let mesh = live.state().mesh().unwrap();
        assert_values(live.state(), &mesh, &evaluate(&mesh, &request), 1e-4);
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_node_that_is_collapsed_out_of_reach_or_no_number() {
    let host = Host::new();
    let request = Request::new([Metric::Area, Metric::ScaledJacobian]);
    let mut live = host.resident(&squares(2), &request);
    let home = live.wait().unwrap().clone();
    let vertices = host.vertex_buffer(&[0; 108]);
    live.bind_vertices(&vertices, VertexFormat::Float32x3, 0, 12).unwrap();
    for x in [0.5, -8.0, 1e30, f32::NAN, f32::NEG_INFINITY] {
        for from_buffer in [true, false].into_iter().filter(|&from_buffer| from_buffer || x.is_finite()) {
            host.queue.write_buffer(&vertices, 0, bytemuck::bytes_of(&x));
            if from_buffer { live.read_nodes(&[0]) } else { live.move_nodes(&[(0, [x.into(), 0.0, 0.0])]) }.unwrap();
            assert_eq!(doubted(&host, &mut live), [0], "at {x}");
            assert_eq!(live.state().mesh().is_ok(), x.is_finite());
            live.move_nodes(&[(0, [0.0; 3])]).unwrap();
            assert_eq!(doubted(&host, &mut live), [0; 0]);
            assert_eq!(live.wait().unwrap().families(), home.families());
        }
    }
    live.move_nodes(&[(0, [-20.0, -20.0, 0.0])]).unwrap();
    assert_eq!(doubted(&host, &mut live), [0]);
    live.refresh_reference().unwrap();
    assert_eq!(doubted(&host, &mut live), [0; 0]);
    approx::assert_relative_eq!(live.state().values(Metric::Area).unwrap()[0], 10.25, max_relative = 1e-4);
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_size_that_f32_cannot_hold() {
    let host = Host::new();
    let mut live = host.resident(&squares(1), &Request::new(Metric::Area));
    for (width, count) in [(1e-25, 1), (1e-15, 0), (1e15, 0), (1e25, 1)] {
        live.set_mesh(&squares(1).with_points(&[[0.0, 0.0], [width, 0.0], [0.0, width], [width, width]]).unwrap())
            .unwrap();
        assert_eq!(doubted(&host, &mut live).len(), count, "{width}");
    }
}
