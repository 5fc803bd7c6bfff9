//! Does quality predict error? The experiment of Lowrie, Lukin and Shumlak: three problems are solved with
//! spectral elements on five kinds of distorted mesh, and the errors compared with four measures of quality.
//!
//!     cargo run --release --example error_study [FOLDER]
//!
//! A `Study` makes all runs for one kind of mesh. Each run solves one of the `problems` in a `Space` of spectral
//! elements. `tables` and `figures` then show the studies. `docs/experiments.md` has the results.

mod figures;
mod problems;
mod space;
mod statistics;
mod stepping;
mod study;
#[path = "../shared/svg.rs"]
mod svg;
mod tables;

use rayon::prelude::*;

use crate::study::{KINDS, Study};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let studies: Vec<_> = KINDS.into_par_iter().map(Study::run).collect::<Result<_, _>>()?;
    tables::print_orders(&studies);
    tables::print_chi_squared(&studies);
    figures::save_convergence(&studies)?;
    figures::save_prediction(&studies)?;
    Ok(())
}
