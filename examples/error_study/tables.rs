//! The two tables that the study prints.

use crate::statistics::{chi_squared, order};
use crate::study::{CONVERGENCE_DISTORTIONS, DISTORTIONS, FINEST_SIDE, HIGH_ORDER, ORDERS, Predictor, SIDES, Study};

/// The χ² below which Lowrie, Lukin and Shumlak speak of a correlation.
const CORRELATED: f64 = 0.25;
/// Measures whose χ² agree to this share, which is but for rounding, share the first place.
const TIE: f64 = 1e-9;

/// Prints the order of convergence of each problem on each kind of mesh.
pub fn print_orders(studies: &[Study]) {
    let [_, coarse_side, fine_side] = SIDES;
    println!(
        "Order of the L² error from {coarse_side} to {fine_side} cells a side, by distortion (100% is degenerate)\n"
    );
    print!("{:24}", "");
    for polynomial_order in ORDERS {
        for distortion in CONVERGENCE_DISTORTIONS {
            let heading = format!("p={polynomial_order} {:.0}%", 100.0 * distortion);
            print!("{heading:>10}");
        }
    }
    println!("   error at p={HIGH_ORDER} grows by");

    for study in studies {
        for solved in &study.solved {
            print!("{:13}{:11}", study.kind, solved.problem.name());
            for series in &solved.convergence {
                let [_, coarse, fine] = series.errors;
                print!("{:10.2}", order(coarse, fine));
            }
            let growth = solved.accuracy_l2[DISTORTIONS.len() - 1].recip();
            println!("{growth:11.2}");
        }
    }
}

/// A measure's column in the table of χ², with its record so far.
struct Column {
    name: &'static str,
    rows_where_best: usize,
    rows_correlated: usize,
}

/// Prints how well each measure predicts each problem's accuracy, in each norm.
pub fn print_chi_squared(studies: &[Study]) {
    println!(
        "\nχ² of each measure against the inverse error, at p={HIGH_ORDER} on {FINEST_SIDE} × {FINEST_SIDE} cells; \
         * is the best"
    );
    println!("`constant` is a measure that sees no distortion.\n");
    let names = Predictor::ALL.map(Predictor::name).into_iter().chain(["constant"]);
    let mut columns: Vec<_> = names.map(|name| Column { name, rows_where_best: 0, rows_correlated: 0 }).collect();
    print_row("", &columns, columns.iter().map(|column| format!("{} ", column.name)));

    for study in studies {
        let mut predictions = Predictor::ALL.map(|predictor| study.prediction(predictor)).to_vec();
        predictions.push(vec![1.0; DISTORTIONS.len()]);
        for solved in &study.solved {
            for (norm, accuracy) in [("L²", &solved.accuracy_l2), ("L∞", &solved.accuracy_max)] {
                let cells = score(accuracy, &predictions, &mut columns);
                print_row(&format!("{:13}{:11}{norm}", study.kind, solved.problem.name()), &columns, cells);
            }
        }
    }

    print_row("rows where best", &columns, columns.iter().map(|column| format!("{} ", column.rows_where_best)));
    let label = format!("rows below {CORRELATED}");
    print_row(&label, &columns, columns.iter().map(|column| format!("{} ", column.rows_correlated)));
    println!();
}

/// Returns a row's cell for each prediction, and adds the row to each column's record.
fn score(accuracy: &[f64], predictions: &[Vec<f64>], columns: &mut [Column]) -> Vec<String> {
    let values: Vec<_> = predictions.iter().map(|expected| chi_squared(accuracy, expected)).collect();
    let least = values.iter().copied().fold(f64::MAX, f64::min);
    let mut cells = Vec::new();
    for (value, column) in values.into_iter().zip(columns) {
        let is_best = value <= least * (1.0 + TIE);
        column.rows_where_best += usize::from(is_best);
        column.rows_correlated += usize::from(value < CORRELATED);
        let mark = if is_best { '*' } else { ' ' };
        cells.push(format!("{value:.3}{mark}"));
    }
    cells
}

fn print_row(label: &str, columns: &[Column], cells: impl IntoIterator<Item = String>) {
    let mut row = format!("{label:27}");
    for (cell, column) in cells.into_iter().zip(columns) {
        let width = column.name.len().max(8) + 2;
        row += &format!("{cell:>width$}");
    }
    println!("{}", row.trim_end());
}
