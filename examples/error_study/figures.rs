//! The curves: a row of charts for each family, and a column for each problem.

use crate::study::{CONVERGED, ORDERS, PREDICTORS, SHARES, SIDES, Solved, Study};
use crate::svg::{self, Axis, COLOURS, Pen, Point};

fn panels(studies: &[Study], chart: impl Fn(&Study, &Solved) -> String) -> Vec<Vec<String>> {
    let panel = |study: &Study, solved: &Solved| {
        svg::panel(&format!("{}, {}", study.kind, solved.problem), &chart(study, solved))
    };
    studies.iter().map(|study| study.solved.iter().map(|solved| panel(study, solved)).collect()).collect()
}

pub fn convergence(studies: &[Study]) -> std::io::Result<()> {
    let cases = [0, 1].map(|order| [0, 1, 2].map(|share| (order, share))).concat();
    let pen = |&(order, share): &(usize, usize)| Pen { colour: COLOURS[share], dashed: order == 0 };
    let label = |case: &(usize, usize)| format!("order {}, {:.0}%", ORDERS[case.0], 100.0 * SHARES[CONVERGED[case.1]]);
    let ticks = SIDES.map(|side| ((side as f64).log2(), side.to_string()));
    let x = Axis { name: "cells along a side".into(), ticks: ticks.into() };
    let rows = panels(studies, |_, solved| {
        let logarithms = solved.convergence.as_flattened().as_flattened().iter().map(|error| error.log10());
        let mut y = Axis::linear("relative L² error", logarithms);
        y.ticks.iter_mut().for_each(|(_, label)| label.insert_str(0, "1e"));
        let curve = |case: &(usize, usize)| {
            let errors = x.ticks.iter().zip(solved.convergence[case.0][case.1]);
            (pen(case), errors.map(|(tick, error)| [tick.0, error.log10()]).collect())
        };
        svg::chart(&x, &y, &cases.iter().map(curve).collect::<Vec<_>>())
    });
    let legend: Vec<_> = cases.iter().map(|case| (pen(case), label(case))).collect();
    svg::save("convergence.svg", "Convergence, by order and by distortion (100% is degenerate)", &legend, &rows)
}

pub fn prediction(studies: &[Study]) -> std::io::Result<()> {
    let of_metrics = [0, 1, 2, 3].map(|which| Pen { colour: COLOURS[which], dashed: false });
    let of_norms = [false, true].map(|dashed| Pen { colour: COLOURS[5], dashed });
    let pens = || of_metrics.into_iter().chain(of_norms);
    let x = Axis::linear("distortion, %", [0.0, 100.0].into_iter());
    let rows = panels(studies, |study, solved| {
        let series = (0..PREDICTORS.len()).map(|which| study.predictor(which)).chain(solved.accuracy.clone());
        let curve = |values: Vec<f64>| SHARES.iter().zip(values).map(|(share, value)| [100.0 * share, value]).collect();
        let curves: Vec<(_, Vec<Point>)> = pens().zip(series.map(curve)).collect();
        let heights = curves.iter().flat_map(|(_, points)| points).map(|point| point[1]);
        svg::chart(&x, &Axis::linear("relative to the uniform mesh", heights.chain([0.0])), &curves)
    });
    let labels = PREDICTORS.into_iter().chain(["1 / L² error", "1 / L∞ error"]).map(String::from);
    let title = format!("Accuracy and mesh quality, at order {} on {1} × {1} cells", ORDERS[1], SIDES[2]);
    svg::save("prediction.svg", &title, &pens().zip(labels).collect::<Vec<_>>(), &rows)
}
