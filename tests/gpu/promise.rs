//! The accuracy of the f32 shaders, and how rarely they need the CPU.

use std::collections::HashMap;

use fastrand::Rng;
use meshgauge::conformance::Conformance;
use meshgauge::generate::Kind;
use meshgauge::{Backend, Definition, ElementType, Evaluator, Mesh, Metric, MetricSet, Request};

use crate::{GPU, jittered, remade};

/// Checks every Verdict value against the CPU's, and returns the share of elements rechecked.
fn share_rechecked(mesh: &Mesh<'_>) -> f64 {
    share_rechecked_of(mesh, MetricSet::verdict())
}

/// The same for any metrics.
fn share_rechecked_of(mesh: &Mesh<'_>, metrics: MetricSet) -> f64 {
    let request = Request::new(metrics).keep_values(true);
    let cpu = Evaluator::builder().backend(Backend::Cpu).build().unwrap();
    let [found, expected] = [&*GPU, &cpu].map(|evaluator| evaluator.evaluate(mesh, &request).unwrap());
    let (values, references) = (found.values.unwrap(), expected.values.unwrap());
    assert_eq!(values.status_codes(), references.status_codes());
    for family in found.summary.families() {
        let is_own = |&index: &usize| {
            mesh.element(index).is_some_and(|element| element.element_type().family() == family.family())
        };
        let own: Vec<_> = (0..mesh.element_count()).filter(is_own).collect();
        for summary in family.metrics() {
            let (metric, definition) = (summary.metric(), summary.definition());
            let floor = if definition.unit().length_power() == 0 { 1.0 } else { 0.0 };
            let (values, references) = (values.get(metric).unwrap(), references.get(metric).unwrap());
            for (value, reference) in own.iter().map(|&index| (values[index], references[index])) {
                assert!(
                    (value - reference).abs() <= 1e-4 * reference.abs().max(floor),
                    "{metric}: {value} for {reference}"
                );
            }
            let outside = own.iter().filter(|&&index| !definition.accepts(values[index])).count() as u64;
            assert!(summary.unacceptable().is_none_or(|count| count == outside), "{metric}");
        }
    }
    found.backend.rechecked as f64 / found.summary.families().iter().map(|family| family.count()).sum::<u64>() as f64
}

fn turned([x, y, z]: [f64; 3]) -> [f64; 3] {
    let [x, y] = [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y];
    [x, 0.28 * y - 0.96 * z, 0.96 * y + 0.28 * z]
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_built_in_hard_elements_conform_on_the_first_adapter() {
    let first = meshgauge::adapters().into_iter().next().expect("no GPU adapter");
    let report = Conformance::new().adapter(format!("{} {}", first.name(), first.api())).seed(1).run().unwrap();
    assert!(report.passed(), "{}", report.to_json());
    for trial in &report.trials {
        assert!(trial.rechecked < trial.elements / 3);
        for row in Definition::all() {
            assert!(
                trial.deviations.iter().any(|found| (found.family, found.name) == (row.family(), row.metric().name())),
                "{row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn jittered_grids_stay_on_the_device_at_any_offset_and_unit() {
    for (kind, cells) in
        [(Kind::Tri, 40), (Kind::Quad, 50), (Kind::Tet, 8), (Kind::Pyramid, 8), (Kind::Wedge, 12), (Kind::Hex, 14)]
    {
        for (amount, unit, offset) in [(0.0, 1.0, 0.0), (0.2, 10.0, 1e7), (0.2, 1e-8, 0.0), (0.25, 1e10, -1e7)] {
            let mesh =
                remade(&jittered(kind, cells, amount), |point| turned(point).map(|x| x * unit + offset), |node| node);
            let share = share_rechecked(&mesh);
            assert!(share < 0.01, "{kind}, jitter {amount}, unit {unit}: {share}");
        }
    }
}

/// Checks the bounds of the determinant against the CPU's, and that at most 0.5% of the elements are handed on.
fn assert_bounds_stay_on_the_device(mesh: &Mesh<'_>, name: &str) {
    for metrics in [MetricSet::default(), Metric::JacobianMin.into()] {
        let share = share_rechecked_of(mesh, metrics);
        assert!(share <= 0.005, "{name}: {share}");
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_bounds_of_jittered_hexes_stay_on_the_device() {
    for amount in [0.05, 0.15, 0.3] {
        assert_bounds_stay_on_the_device(&jittered(Kind::Hex, 20, amount), &format!("jitter {amount}"));
    }
}

/// Quadratic tets in the unit cube. Each node is placed by a function of where it would be, and whether it is mid-side.
fn quadratic_tets(cells: usize, amount: f64, mut place: impl FnMut([f64; 3], bool) -> [f64; 3]) -> Mesh<'static> {
    let grid = jittered(Kind::Tet, cells, amount);
    let corners: Vec<_> = (0..grid.node_count()).map(|node| grid.point(node).unwrap()).collect();
    let mut points: Vec<_> = corners.iter().map(|&corner| place(corner, false)).collect();
    let mut middles = HashMap::new();
    let mut connectivity = Vec::new();
    for index in 0..grid.element_count() {
        let nodes: Vec<_> = grid.element(index).unwrap().nodes().iter().map(|&node| node as usize).collect();
        connectivity.extend(&nodes);
        for [start, end] in [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]].map(|edge| edge.map(|k| nodes[k])) {
            let middle = middles.entry([start.min(end), start.max(end)]).or_insert_with(|| {
                points.push(place([0, 1, 2].map(|axis| (corners[start][axis] + corners[end][axis]) / 2.0), true));
                points.len() - 1
            });
            connectivity.push(*middle);
        }
    }
    Mesh::new(points, ElementType::Tet10, connectivity).unwrap()
}

#[test]
#[ignore = "needs a GPU driver"]
fn the_bounds_of_curved_tets_stay_on_the_device() {
    const CELLS: usize = 10;
    let bent = |[x, y, z]: [f64; 3], _| [(1.0 + y) * (1.5 * x).sin(), (1.0 + y) * (1.5 * x).cos(), z];
    let wavy = |[x, y, z]: [f64; 3], _| {
        [x + 0.1 * (3.0 * y + z).sin(), y + 0.1 * (4.0 * z + x).sin(), z + 0.1 * (5.0 * x + y).sin()]
    };
    for amount in [0.0, 0.15] {
        assert_bounds_stay_on_the_device(&quadratic_tets(CELLS, amount, bent), &format!("bent, jitter {amount}"));
        assert_bounds_stay_on_the_device(&quadratic_tets(CELLS, amount, wavy), &format!("wavy, jitter {amount}"));

        let mut rng = Rng::with_seed(3);
        let shaken = quadratic_tets(CELLS, amount, |point, is_mid_side| {
            let reach = if is_mid_side { 0.03 / CELLS as f64 } else { 0.0 };
            point.map(|coordinate| coordinate + reach * (2.0 * rng.f64() - 1.0))
        });
        assert_bounds_stay_on_the_device(&shaken, &format!("shaken, jitter {amount}"));
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn rotated_boundary_layers_stay_on_the_device() {
    const CELLS: usize = 12;
    for (kind, offset) in [(Kind::Hex, 0.0), (Kind::Hex, 1e7), (Kind::Wedge, 0.0), (Kind::Wedge, 1e7)] {
        let grid = jittered(kind, CELLS, 0.0);
        let [low, high] = grid.bounds();
        // Cells of about 1 on a cylinder of radius 50, in layers that grow from 1e-6.
        let on_wall = |point: [f64; 3]| {
            let [i, j, k] = [0, 1, 2].map(|axis| (point[axis] - low[axis]) / (high[axis] - low[axis]) * CELLS as f64);
            let (angle, radius) = ((i + 0.2 * (3.0 * j).sin()) / 50.0, 50.0 + 1e-6 * (2f64.powf(k) - 1.0));
            turned([radius * angle.sin(), j + 0.2 * (2.0 * i).cos(), radius * angle.cos()]).map(|x| x + offset)
        };
        let share = share_rechecked(&remade(&grid, on_wall, |node| node));
        assert!(share < 0.01, "{kind} at {offset}: {share}");
    }
}

#[test]
#[ignore = "needs a GPU driver"]
fn a_mesh_graded_over_eight_orders_of_magnitude_stays_on_the_device() {
    let grid = jittered(Kind::Hex, 20, 0.0);
    let [low, high] = grid.bounds();
    let graded = |point: [f64; 3]| {
        turned([0, 1, 2].map(|axis| 1e-8f64.powf((high[axis] - point[axis]) / (high[axis] - low[axis]))))
    };
    let share = share_rechecked(&remade(&grid, graded, |node| node));
    assert!(share < 0.1, "{share}");
}

#[test]
#[ignore = "needs a GPU driver"]
fn right_triangles_are_acceptable_and_requirements_are_decided_exactly() {
    let mesh = remade(&jittered(Kind::Tri, 20, 0.0), turned, |node| node);
    let failures = |requirement: &str| {
        let summary = GPU
            .evaluate(&mesh, &Request::new(MetricSet::verdict()).require(requirement.parse().unwrap()))
            .unwrap()
            .summary;
        assert_eq!(summary.families()[0].metric(Metric::MaxAngle).unwrap().unacceptable(), Some(0));
        summary.outcomes()[0].failed()
    };
    assert_eq!(
        ["max_angle<91", "max_angle<=90", "max_angle<=89.9999999", "max_angle<89"].map(failures),
        [0, 0, 800, 800]
    );
}
