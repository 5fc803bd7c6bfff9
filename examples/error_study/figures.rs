//! The two figures that the study draws. Each has a row of charts for each kind of mesh, and a column for each problem.

use crate::study::{
    CONVERGENCE_DISTORTIONS, DISTORTIONS, FINEST_SIDE, HIGH_ORDER, ORDERS, Predictor, SIDES, Solved, Study,
};
use crate::svg::{self, Axis, BLACK, COLOURS, Curve, LegendEntry, Pen, Tick};

/// Draws the error against the number of cells, for each order and distortion.
pub fn save_convergence(studies: &[Study]) -> std::io::Result<()> {
    // The entries are in the order of `Solved::convergence`.
    let mut legend = Vec::new();
    for order in ORDERS {
        for (distortion, colour) in CONVERGENCE_DISTORTIONS.into_iter().zip(COLOURS) {
            let pen = Pen { colour, dashed: order != HIGH_ORDER };
            legend.push(LegendEntry { pen, label: format!("order {order}, {:.0}%", 100.0 * distortion) });
        }
    }
    let rows = panels(studies, |_, solved| convergence_chart(solved, &legend));
    svg::save("convergence.svg", "Convergence, by order and by distortion (100% is degenerate)", &legend, &rows)
}

/// Both axes are logarithmic, so that a curve's slope shows its order of convergence.
fn convergence_chart(solved: &Solved, legend: &[LegendEntry]) -> String {
    let ticks = SIDES.map(|side| Tick { value: (side as f64).log2(), label: side.to_string() });
    let mut curves = Vec::new();
    for (series, entry) in solved.convergence.iter().zip(legend) {
        let points = ticks.iter().zip(series.errors).map(|(tick, error)| [tick.value, error.log10()]).collect();
        curves.push(Curve { pen: entry.pen, points });
    }
    let x_axis = Axis { name: "cells along a side".into(), ticks: ticks.into() };
    let mut y_axis = Axis::linear("relative L² error", heights(&curves));
    for tick in &mut y_axis.ticks {
        tick.label.insert_str(0, "1e");
    }
    svg::chart(&x_axis, &y_axis, &curves)
}

/// Draws the accuracy against the distortion, beside what each measure of quality predicts.
pub fn save_prediction(studies: &[Study]) -> std::io::Result<()> {
    let mut legend = Vec::new();
    for (predictor, colour) in Predictor::ALL.into_iter().zip(COLOURS) {
        legend.push(LegendEntry { pen: Pen::solid(colour), label: predictor.name().into() });
    }
    legend.push(LegendEntry { pen: Pen::solid(BLACK), label: "1 / L² error".into() });
    legend.push(LegendEntry { pen: Pen { colour: BLACK, dashed: true }, label: "1 / L∞ error".into() });

    let rows = panels(studies, |study, solved| prediction_chart(study, solved, &legend));
    let title = format!("Accuracy and mesh quality, at order {HIGH_ORDER} on {FINEST_SIDE} × {FINEST_SIDE} cells");
    svg::save("prediction.svg", &title, &legend, &rows)
}

fn prediction_chart(study: &Study, solved: &Solved, legend: &[LegendEntry]) -> String {
    let predictions = Predictor::ALL.map(|predictor| study.prediction(predictor));
    let all_series = predictions.iter().chain([&solved.accuracy_l2, &solved.accuracy_max]);
    let mut curves = Vec::new();
    for (values, entry) in all_series.zip(legend) {
        let points = DISTORTIONS.iter().zip(values).map(|(distortion, &value)| [100.0 * distortion, value]).collect();
        curves.push(Curve { pen: entry.pen, points });
    }
    let x_axis = Axis::linear("distortion, %", [0.0, 100.0]);
    let y_axis = Axis::linear("relative to the uniform mesh", heights(&curves).chain([0.0]));
    svg::chart(&x_axis, &y_axis, &curves)
}

fn heights(curves: &[Curve]) -> impl Iterator<Item = f64> {
    curves.iter().flat_map(|curve| &curve.points).map(|&[_, y]| y)
}

/// Makes a panel with a chart for each problem of each study.
fn panels(studies: &[Study], chart: impl Fn(&Study, &Solved) -> String) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for study in studies {
        let mut row = Vec::new();
        for solved in &study.solved {
            let title = format!("{}, {}", study.kind, solved.problem.name());
            row.push(svg::panel(&title, &chart(study, solved)));
        }
        rows.push(row);
    }
    rows
}
