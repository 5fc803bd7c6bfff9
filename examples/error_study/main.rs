//! Does quality predict error? The experiment of Lowrie, Lukin and Shumlak: three problems are solved with
//! spectral elements on five families of distorted meshes, and the errors compared with four measures of quality.
//!
//!     cargo run --release --example error_study [FOLDER]

mod figures;
mod problems;
mod space;
mod statistics;
mod stepping;
mod study;
#[path = "../shared/svg.rs"]
mod svg;

use rayon::prelude::*;

use crate::statistics::{chi_squared, order};
use crate::study::{CONVERGED, KINDS, ORDERS, PREDICTORS, SHARES, SIDES, Study};

/// The χ² below which the paper speaks of a correlation.
const CORRELATED: f64 = 0.25;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let studies: Vec<_> = KINDS.into_par_iter().map(Study::run).collect::<Result<_, _>>()?;
    print_orders(&studies);
    print_chi_squared(&studies);
    figures::convergence(&studies)?;
    Ok(figures::prediction(&studies)?)
}

fn print_orders(studies: &[Study]) {
    println!(
        "Order of the L² error from {} to {} cells a side, by distortion (100% is degenerate)\n",
        SIDES[1], SIDES[2]
    );
    let heading = |p| CONVERGED.map(|share| format!("{:>10}", format!("p={p} {:.0}%", 100.0 * SHARES[share]))).concat();
    println!("{:24}{}   error at p={} grows by", "", ORDERS.map(heading).concat(), ORDERS[1]);
    for (kind, solved) in studies.iter().flat_map(|study| study.solved.iter().map(|solved| (study.kind, solved))) {
        let orders =
            solved.convergence.as_flattened().iter().map(|errors| format!("{:10.2}", order(errors[1], errors[2])));
        let growth = solved.accuracy[0][SHARES.len() - 1].recip();
        println!("{kind:13}{:11}{}{growth:11.2}", solved.problem, orders.collect::<String>());
    }
}

fn print_chi_squared(studies: &[Study]) {
    println!(
        "\nχ² of each measure against the inverse error, at p={} on {1} × {1} cells; * is the best",
        ORDERS[1], SIDES[2]
    );
    println!("`constant` is a measure that sees no distortion.\n");
    let names = [&PREDICTORS[..], &["constant"]].concat();
    let print_row = |label: &str, cells: &[String]| {
        let cells = cells.iter().zip(&names).map(|(cell, name)| format!("{cell:>0$}", name.len().max(8) + 2));
        println!("{label:27}{}", cells.collect::<String>().trim_end());
    };
    print_row("", &names.iter().map(|name| format!("{name} ")).collect::<Vec<_>>());
    let (mut best_in, mut correlated_in) = (vec![0; names.len()], vec![0; names.len()]);
    for study in studies {
        let mut predictors: Vec<_> = (0..PREDICTORS.len()).map(|which| study.predictor(which)).collect();
        predictors.push(vec![1.0; SHARES.len()]);
        for solved in &study.solved {
            for (norm, accuracy) in ["L²", "L∞"].into_iter().zip(&solved.accuracy) {
                let values: Vec<_> = predictors.iter().map(|expected| chi_squared(accuracy, expected)).collect();
                // Measures that agree but for rounding share the first place.
                let best = values.iter().copied().fold(f64::MAX, f64::min) * (1.0 + 1e-9);
                let cell = |(which, &value): (usize, &f64)| {
                    best_in[which] += usize::from(value <= best);
                    correlated_in[which] += usize::from(value < CORRELATED);
                    format!("{value:.3}{}", if value <= best { '*' } else { ' ' })
                };
                let cells: Vec<_> = values.iter().enumerate().map(cell).collect();
                print_row(&format!("{:13}{:11}{norm}", study.kind, solved.problem), &cells);
            }
        }
    }
    for (label, counts) in [("rows where best".into(), best_in), (format!("rows below {CORRELATED}"), correlated_in)] {
        print_row(&label, &counts.iter().map(|count| format!("{count} ")).collect::<Vec<_>>());
    }
    println!();
}
