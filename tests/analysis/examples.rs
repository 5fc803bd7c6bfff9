//! Reduced runs of the examples.

#[path = "../../examples/balanced_tmop/optimiser.rs"]
mod optimiser;
#[path = "../../examples/error_study/problems.rs"]
mod problems;
#[path = "../../examples/error_study/space.rs"]
mod space;
#[path = "../../examples/error_study/statistics.rs"]
mod statistics;
#[path = "../../examples/error_study/stepping.rs"]
mod stepping;

use approx::assert_relative_eq;
use faer::mat;
use meshgauge::generate::{Grid, Kind};
use meshgauge::{Mesh, Metric};

use self::optimiser::{Block, SHAPE_AND_VOLUME, first_rise};
use self::space::Comparison;
use crate::support::{expected, parsed};

#[test]
#[ignore = "needs ../shared"]
fn poisson_has_the_expected_errors() {
    for entry in expected("poisson") {
        let grid = Grid::new(parsed::<String>(&entry["family"]).parse().unwrap(), parsed(&entry["n"]));
        let mesh = grid.amount(parsed(&entry["t"])).build().unwrap();
        let error = problems::poisson(&mesh, parsed(&entry["p"])).error.l2;
        assert_relative_eq!(error, parsed::<f64>(&entry["l2_error"]), max_relative = 1e-6);
    }
}

/// The L² errors on a mesh of this side and on one twice as fine.
fn errors(kind: Kind, amount: f64, side: usize, solve: impl Fn(&Mesh<'_>) -> Comparison) -> [f64; 2] {
    [side, 2 * side].map(|side| solve(&Grid::new(kind, side).amount(amount).build().unwrap()).error.l2)
}

#[test]
fn distortion_raises_the_error_but_keeps_the_order() {
    let problems: [fn(&Mesh<'_>) -> Comparison; 2] =
        [|mesh| problems::poisson(mesh, 2), |mesh| problems::advection(mesh, 2, 0)];
    for solve in problems {
        let [even, distorted] = [0.0, 0.5].map(|amount| errors(Kind::SmallEdge, amount, 8, solve));
        assert!(distorted[1] > 1.1 * even[1], "{even:?} {distorted:?}");
        for [coarse, fine] in [even, distorted] {
            assert_relative_eq!(statistics::order(coarse, fine), 3.0, epsilon = 0.5);
        }
    }
}

/// A wrong coupling or speed would leave an error of about ω times the run's length, which is 0.03.
#[test]
fn the_mhd_wave_solves_its_equations() {
    let Comparison { error, exact } = problems::mhd(&Grid::new(Kind::Skew, 4).build().unwrap(), 4);
    assert!(error.l2 < 5e-4 * exact.l2, "{error:?} {exact:?}");
    assert!(error.max < 5e-3 * exact.max, "{error:?} {exact:?}");
}

#[test]
fn the_series_takes_crank_nicolson_steps() {
    let turn: f64 = 0.04;
    let steps = 1000;
    let end = stepping::crank_nicolson(mat![[1.0], [0.0]], steps, |state| mat![[0.0, -turn], [turn, 0.0]] * state);
    let angle = f64::from(steps) * 2.0 * (turn / 2.0).atan();
    assert_relative_eq!([end[(0, 0)], end[(1, 0)]][..], [angle.cos(), angle.sin()], epsilon = 1e-12);
}

#[test]
#[ignore = "needs ../shared"]
fn chi_squared_and_the_early_stop_are_as_expected() {
    for entry in expected("chi2") {
        let [observed, expected] = ["observed", "expected"].map(|key| parsed::<Vec<f64>>(&entry[key]));
        assert_relative_eq!(statistics::chi_squared(&observed, &expected), parsed::<f64>(&entry["value"]));
    }
    for entry in expected("path_stop") {
        assert_eq!(first_rise(&parsed::<Vec<_>>(&entry["path"])), parsed::<Option<usize>>(&entry["stop_at"]));
    }
}

#[test]
fn the_balanced_mesh_lies_between_those_for_shape_and_for_volume() {
    let optimised = |metric| Block::curved(3).optimise(metric).unwrap().pop().unwrap().means(SHAPE_AND_VOLUME).unwrap();
    let [shape, balanced, volume] = [Metric::TmopMu2, Metric::TmopB94, Metric::TmopMu56].map(optimised);
    assert!(shape[0] < balanced[0] && balanced[0] < volume[0], "{shape:?} {balanced:?} {volume:?}");
    assert!(shape[1] > balanced[1] && balanced[1] > volume[1], "{shape:?} {balanced:?} {volume:?}");
}
