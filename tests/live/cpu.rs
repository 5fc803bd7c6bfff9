//! `CpuMesh`, and the colour map.

use meshgauge::live::{ColorMap, CpuMesh};
use meshgauge::{Definition, Error, Family, Metric, MetricSet, Request, Status, Target, Tmop, UNBOUNDED};

use crate::support::{assert_same_statistics, assert_values, evaluate, squares};

#[test]
fn the_reference_size_stays_until_it_is_refreshed() {
    let mut live = CpuMesh::new(&squares(2), &Request::new(Metric::RelativeSizeSquared)).unwrap();
    let sizes = |live: &CpuMesh| live.state().values(Metric::RelativeSizeSquared).unwrap().to_vec();
    // The right column becomes three times as wide, so the mean area doubles.
    live.move_nodes(&[(2, [2.0, 0.0, 0.0]), (5, [2.0, 0.5, 0.0]), (8, [2.0, 1.0, 0.0])]).unwrap();
    approx::assert_relative_eq!(sizes(&live)[..2], [1.0, 1.0 / 9.0]);
    live.set_mesh(&squares(4)).unwrap();
    approx::assert_relative_eq!(sizes(&live)[0], 1.0 / 16.0);
    live.refresh_reference().unwrap();
    assert_eq!((sizes(&live), live.state().survey().mean_size(Family::Quad)), (vec![1.0; 16], Some(1.0 / 16.0)));
}

#[test]
fn so_does_the_orientation() {
    let mut live = CpuMesh::new(&squares(1), &Request::default()).unwrap();
    live.move_nodes(&[(1, [-1.0, 0.0, 0.0]), (3, [-1.0, 1.0, 0.0])]).unwrap();
    assert_eq!(live.state().status(0), Some(Status::Inverted));
    live.refresh_reference().unwrap();
    assert_eq!(live.state().status(0), Some(Status::Valid));
}

#[test]
fn an_edit_of_many_tasks_with_a_target_for_each_element() {
    let mesh = squares(100);
    let sizes: Vec<_> = (1..=10_000).map(|cell| f64::from(cell) * 1e-8).collect();
    let request = Request::new(Metric::TmopMu77).tmop(Tmop::new().target(Target::PerElement(sizes.into())));
    let mut live = CpuMesh::new(&mesh, &request).unwrap();
    let bent = |(&[x, y, z], node): (&[f64; 3], u32)| (node, [x + 0.1 * y * y, y + 0.1 * x * y, z]);
    live.move_nodes(&live.state().points().iter().zip(0..).skip(700).map(bent).collect::<Vec<_>>()).unwrap();
    let fresh = evaluate(&live.state().mesh().unwrap(), &request);
    assert_values(live.state(), &mesh, &fresh, 0.0);
    assert_same_statistics(live.statistics().families(), fresh.summary.families());
    assert!(matches!(live.set_mesh(&squares(3)), Err(Error::InvalidRequest(_))));
}

#[test]
fn a_bad_move_or_request_changes_nothing() {
    let mut live = CpuMesh::new(&squares(2), &Request::default()).unwrap();
    let points = live.state().points().to_vec();
    let revision = live.statistics().revision();
    for bad in [(9, [0.0; 3]), (u32::MAX, [0.0; 3]), (0, [f64::NAN, 0.0, 0.0]), (0, [0.0, 0.0, f64::INFINITY])] {
        assert!(matches!(live.move_nodes(&[(4, [0.3, 0.3, 0.0]), bad]), Err(Error::InvalidMesh(_))));
    }
    let with_requirement = Request::default().require("valid".parse().unwrap());
    for bad in [with_requirement, Request::new(MetricSet::truncation()), Request::default().reference_size(-1.0)] {
        assert!(matches!(live.set_request(&bad), Err(Error::InvalidRequest(_))));
    }
    assert_eq!(live.statistics().revision(), revision);
    let state = live.state();
    assert_eq!((state.points(), state.status(4), state.values(Metric::Volume)), (&points[..], None, None));
    assert_eq!([0, 4, 9].map(|node| state.elements_at(node)), [&[0][..], &[0, 1, 2, 3], &[]]);
}

#[test]
fn colours_run_from_blue_for_good_to_red_for_bad() {
    let map = ColorMap::of(Definition::find(Family::Hex, Metric::ScaledJacobian).unwrap(), 0.0, 1.0);
    let redness = [1.0, 0.5, 0.0].map(|value| map.color(value)).map(|[red, _, blue]| i32::from(red) - i32::from(blue));
    assert!(redness[0] < 0 && 0 < redness[1] && redness[1] < redness[2]);
    assert_eq!([2.0, 0.75, -1.0, UNBOUNDED].map(|value| map.position(value)), [0.0, 0.25, 1.0, 1.0]);
    assert_eq!(map.color(f64::NAN), ColorMap::UNDEFINED);
    assert_eq!(ColorMap::new(1.0, 16.0).logarithmic(true).position(2.0), 0.25);
    assert_eq!(ColorMap::new(3.0, 3.0).position(3.0), 0.0);
}
