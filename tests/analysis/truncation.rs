use approx::assert_relative_eq;
use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, Evaluation, Evaluator, Mesh, Metric, MetricSet, Request, Summary};

use crate::support::{cells_of, expected, mesh_of, mesh_with, moved, parsed, points_of};

/// Each backend, with how far its values may be from the true ones.
fn backends() -> Vec<(Evaluator, f64)> {
    let on = |backend| Evaluator::builder().backend(backend).build().unwrap();
    let mut backends = vec![(on(Backend::Reference), 1e-11), (on(Backend::Cpu), 1e-11)];
    if cfg!(feature = "gpu") {
        backends.push((on(Backend::Gpu), 1e-4));
    }
    backends
}

fn request() -> Request {
    Request::new(MetricSet::truncation()).keep_values(true)
}

/// The four errors of each node that has them.
fn errors(evaluation: &Evaluation) -> Vec<Option<[f64; 4]>> {
    let columns: Vec<_> = evaluation.values.as_ref().unwrap().node_columns().map(|(_, column)| column).collect();
    let node = |node: usize| [0, 1, 2, 3].map(|metric| columns[metric][node]);
    (0..columns[0].len()).map(|at| Some(node(at)).filter(|own| !own.iter().all(|value| value.is_nan()))).collect()
}

fn reference(mesh: &Mesh<'_>) -> Vec<Option<[f64; 4]>> {
    let evaluator = Evaluator::builder().backend(Backend::Reference).build().unwrap();
    errors(&evaluator.evaluate(mesh, &request()).unwrap())
}

fn assert_errors(backends: &[(Evaluator, f64)], mesh: &Mesh<'_>, expected: &[Option<[f64; 4]>]) {
    for (evaluator, tolerance) in backends {
        let found = errors(&evaluator.evaluate(mesh, &request()).unwrap());
        assert_eq!(found.len(), expected.len());
        for (node, (found, expected)) in found.iter().zip(expected).enumerate() {
            assert_eq!(found.is_some(), expected.is_some(), "node {node}");
            for (found, expected) in found.iter().flatten().zip(expected.iter().flatten()) {
                assert_relative_eq!(found, expected, epsilon = *tolerance, max_relative = *tolerance);
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared and a GPU driver"]
fn shared_meshes_have_the_expected_errors() {
    let backends = backends();
    for entry in expected("meshes").iter().filter(|entry| !entry["kk"].is_null()) {
        assert_errors(&backends, &mesh_of(entry), &parsed::<Vec<_>>(&entry["kk"]));
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn grids_have_their_closed_forms() {
    let rectangles = moved(&Grid::new(Kind::Stretch, 2).amount(0.0).build().unwrap(), |[x, y, z]| [x, 5.0 * y, z]);
    let mut expected = [None; 9];
    expected[4] = Some([0.0, 0.0, 7.0 / 24.0, 7.0 / 24.0]);
    assert_errors(&backends(), &rectangles, &expected);
    let first_order = |kind| reference(&Grid::new(kind, 2).amount(0.4).build().unwrap())[4].unwrap()[..2].to_vec();
    assert_relative_eq!(first_order(Kind::Stretch)[..], [0.4, 0.2], epsilon = 1e-14);
    assert_relative_eq!(first_order(Kind::Shear)[..], [0.0, 0.0], epsilon = 1e-14);
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn units_position_and_mirroring_do_not_matter() {
    let backends = backends();
    for kind in [Kind::Tri, Kind::Quad] {
        // Few enough digits to survive the offset.
        let mesh = moved(&Grid::new(kind, 4).build().unwrap(), |point| point.map(|part| (part * 4096.0).round()));
        let maps: [fn([f64; 3]) -> [f64; 3]; 5] = [
            |[x, y, _]| [x / 1024.0 + 1e7, y / 1024.0 - 1e7, 3.0],
            |[x, y, z]| [x * 1e-12, y * 1e-6, z],
            |[x, y, z]| [x * 1e300, y * 1e300, z],
            |[x, y, z]| [x * 1e-300, y * 1e-300, z],
            |[x, y, z]| [-x, y, z],
        ];
        for map in maps {
            assert_errors(&backends, &moved(&mesh, map), &reference(&mesh));
        }
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn a_dual_that_is_flat_or_turned_over_has_no_errors() {
    let mesh = Grid::new(Kind::Quad, 2).build().unwrap();
    let backends = backends();
    assert_errors(&backends, &moved(&mesh, |[x, _, z]| [x, 0.0, z]), &[None; 9]);
    assert_errors(&backends, &moved(&mesh, |[x, _, z]| [x, x, z]), &[None; 9]);
    let mut cells = cells_of(&mesh);
    cells[0].reverse();
    assert_errors(&backends, &mesh_with(points_of(&mesh), 2, &cells), &[None; 9]);
    for (evaluator, _) in backends {
        let from_below = evaluator.evaluate(&mesh, &request().normal([0.0, 0.0, -1.0])).unwrap();
        assert_eq!(errors(&from_below), [None; 9]);
        assert!(from_below.warnings[0].contains("defined nowhere"));
    }
}

/// A wheel whose hub has more cells than a shader takes, and a wheel with fewer.
#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn hubs_of_many_triangles_have_the_errors_of_a_disc() {
    let backends = backends();
    for spokes in [60, 1000] {
        let rim = (0..spokes).map(|spoke| std::f64::consts::TAU * f64::from(spoke) / f64::from(spokes));
        let points = rim.map(|angle| [angle.cos(), angle.sin(), 0.0]).chain([[0.0; 3]]).collect();
        let cells: Vec<_> = (0..spokes).map(|spoke| vec![spokes, spoke, (spoke + 1) % spokes]).collect();
        let wheel = mesh_with(points, 2, &cells);
        let expected = reference(&wheel);
        // The means of x²/2 and y²/2 over the unit disc are 1/8 each, and the dual is 4/3 across.
        assert_relative_eq!(expected[spokes as usize].unwrap()[..], [0.0, 0.0, 9.0 / 64.0, 9.0 / 64.0], epsilon = 1e-3);
        assert_errors(&backends, &wheel, &expected);
    }
}

#[cfg(feature = "gpu")]
#[test]
#[ignore = "needs a GPU driver"]
fn the_shaders_settle_ordinary_nodes_in_batches_of_any_size() {
    let mesh = Grid::new(Kind::Quad, 30).amount(0.2).build().unwrap();
    // Numbered at random, so that the nodes of a batch are scattered.
    let mut order: Vec<u32> = (0..mesh.node_count() as u32).collect();
    fastrand::Rng::with_seed(2).shuffle(&mut order);
    let mut points = points_of(&mesh);
    for (&node, point) in order.iter().zip(points_of(&mesh)) {
        points[node as usize] = point;
    }
    let cells: Vec<_> =
        cells_of(&mesh).iter().map(|cell| cell.iter().map(|&node| order[node as usize]).collect()).collect();
    let shuffled = mesh_with(points, 2, &cells);
    let small = [(Evaluator::builder().backend(Backend::Gpu).memory_limit(100_000).build().unwrap(), 1e-4)];
    for mesh in [mesh, shuffled] {
        assert_eq!(small[0].0.evaluate(&mesh, &request()).unwrap().backend.rechecked, 0);
        assert_errors(&small, &mesh, &reference(&mesh));
    }
}

#[test]
#[cfg_attr(feature = "gpu", ignore = "needs a GPU driver")]
fn statistics_and_requirements_follow_the_values() {
    let mesh = Grid::new(Kind::Tri, 20).amount(0.25).build().unwrap();
    let mut ranked: Vec<_> =
        reference(&mesh).iter().zip(0..).filter_map(|(own, node)| Some(((*own)?[1], node))).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mean = ranked.iter().map(|own| own.0).sum::<f64>() / 361.0;
    let variance = ranked.iter().map(|own| (own.0 - mean).powi(2)).sum::<f64>() / 360.0;
    // Closer to a value than f32 can tell.
    let limit = format!("truncation_first_y<={}", ranked[7].0 * (1.0 - 1e-9));
    for (evaluator, tolerance) in backends() {
        let request = Request::default().worst(3).require(limit.parse().unwrap());
        let summary = evaluator.evaluate(&mesh, &request).unwrap().summary;
        let [metric] = summary.node_metrics() else { panic!("one metric was asked for") };
        assert_eq!([metric.count(), metric.histogram().counts().iter().sum()], [361; 2]);
        let found = [metric.min(), metric.max(), metric.mean(), metric.variance()].map(Option::unwrap);
        assert_relative_eq!(found[..], [ranked[360].0, ranked[0].0, mean, variance], epsilon = tolerance);
        let worst: Vec<_> = metric.worst().iter().map(|node| (node.index(), Some(node.center()))).collect();
        assert_eq!(worst, ranked[..3].iter().map(|&(_, node)| (node, mesh.point(node as usize))).collect::<Vec<_>>());
        assert_eq!([summary.outcomes()[0].tested(), summary.outcomes()[0].failed()], [361, 8]);
        assert_eq!(Summary::from_bytes(&summary.to_bytes()).unwrap(), summary);
    }
}

#[test]
fn pieces_number_their_nodes_on() {
    let pieces = [Kind::Shear, Kind::Stretch].map(|kind| Grid::new(kind, 2).build().unwrap());
    let evaluation = Evaluator::new().evaluate(&pieces[..], &request()).unwrap();
    assert_eq!(errors(&evaluation), pieces.each_ref().map(reference).concat());
    assert_eq!(evaluation.summary.node_metric(Metric::TruncationFirstX).unwrap().worst()[0].index(), 9 + 4);
    assert!(evaluation.warnings[0].contains("between pieces"));
}

#[test]
fn other_meshes_are_told_why_not_and_keep_their_groups() {
    let bent = moved(&Grid::new(Kind::Quad, 2).build().unwrap(), |[x, y, _]| [x, y, x * y]);
    for (mesh, cause) in [(bent, "the same z"), (Grid::new(Kind::Tet, 1).build().unwrap(), "has tet elements")] {
        let refusal = Evaluator::new().evaluate(&mesh, &request()).unwrap_err().to_string();
        assert!(refusal.contains("truncation_first_x") && refusal.contains(cause), "{refusal}");
        let groups: MetricSet = "all,verdict,default".parse().unwrap();
        assert!(Evaluator::new().evaluate(&mesh, &Request::new(groups)).unwrap().summary.node_metrics().is_empty());
    }
}
