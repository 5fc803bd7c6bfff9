//! The runs for one family of distorted meshes.

use std::f64::consts::FRAC_PI_2;

use meshgauge::analysis::Stiffness;
use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, Evaluator, Family, Mesh, Metric, Request, Result};
use rayon::prelude::*;

use crate::problems;
use crate::space::Norms;

pub const KINDS: [Kind; 5] = [Kind::Stretch, Kind::Shear, Kind::Skew, Kind::LargeAngle, Kind::SmallEdge];
pub const PROBLEMS: [&str; 3] = ["Poisson", "advection", "MHD"];
pub const ORDERS: [usize; 2] = [2, 4];
pub const SIDES: [usize; 3] = [8, 16, 32];
/// The distortions, as shares of the one that is degenerate.
pub const SHARES: [f64; 7] = [0.0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9];
/// Those of them at which convergence is measured.
pub const CONVERGED: [usize; 3] = [0, 3, 6];
pub const PREDICTORS: [&str; 4] = ["knupp_size_skew", "truncation_first_x", "truncation_second_x", "condition"];

pub struct Study {
    pub kind: Kind,
    /// By share; each is 1 on the uniform mesh, and falls towards 0.
    pub predictors: Vec<[f64; 4]>,
    /// Those problems that fit the family.
    pub solved: Vec<Solved>,
}

pub struct Solved {
    pub problem: &'static str,
    /// The relative L² errors, by order, by share in `CONVERGED` and by side.
    pub convergence: [[[f64; 3]; 3]; 2],
    /// By norm and share, the uniform mesh's relative error over this one's, at the highest order and resolution.
    pub accuracy: [Vec<f64>; 2],
}

fn mesh(kind: Kind, side: usize, share: f64) -> Result<Mesh<'static>> {
    let degenerate = if matches!(kind, Kind::Shear | Kind::Skew) { FRAC_PI_2 } else { 1.0 };
    Grid::new(kind, side).amount(share * degenerate).build()
}

/// The least `knupp_size_skew` against the uniform mesh's cell, the largest Qx and qx, and the condition number.
fn quality(mesh: &Mesh<'_>) -> Result<[f64; 4]> {
    use Metric::{KnuppSizeSkew, TruncationFirstX, TruncationSecondX};
    let request = Request::new([KnuppSizeSkew, TruncationFirstX, TruncationSecondX]);
    let request = request.reference_size(1.0 / mesh.element_count() as f64);
    let summary = Evaluator::builder().backend(Backend::Cpu).build()?.evaluate(mesh, &request)?.summary;
    let knupp = summary.family(Family::Quad).and_then(|quads| quads.metric(KnuppSizeSkew)?.min());
    let [first, second] = [TruncationFirstX, TruncationSecondX].map(|metric| summary.node_metric(metric)?.max());
    let condition = Stiffness::new(ORDERS[1]).spectrum(mesh)?.condition;
    Ok([knupp, first, second, Some(condition)].map(|value| value.expect("a mesh of quads with inner nodes")))
}

fn solve(problem: &'static str, kind: Kind) -> Result<Solved> {
    let relative_error = |order: usize, side: usize, share: f64| -> Result<Norms> {
        let mesh = mesh(kind, side, share)?;
        let [error, size] = match problem {
            "Poisson" => problems::poisson(&mesh, order),
            "advection" => problems::advection(&mesh, order, usize::from(kind == Kind::Shear)),
            _ => problems::mhd(&mesh, order),
        };
        Ok([error[0] / size[0], error[1] / size[1]])
    };
    let finest: Vec<_> =
        SHARES.par_iter().map(|&share| relative_error(ORDERS[1], SIDES[2], share)).collect::<Result<_>>()?;
    let mut convergence = [[[0.0; 3]; 3]; 2];
    for (order, by_share) in ORDERS.into_iter().zip(&mut convergence) {
        for (share, by_side) in CONVERGED.into_iter().zip(by_share) {
            for (side, error) in SIDES.into_iter().zip(by_side) {
                let known = (order, side) == (ORDERS[1], SIDES[2]);
                *error = if known { finest[share] } else { relative_error(order, side, SHARES[share])? }[0];
            }
        }
    }
    let accuracy = [0, 1].map(|norm| finest.iter().map(|error| finest[0][norm] / error[norm]).collect());
    Ok(Solved { problem, convergence, accuracy })
}

impl Study {
    pub fn run(kind: Kind) -> Result<Self> {
        let qualities: Vec<_> =
            SHARES.par_iter().map(|&share| quality(&mesh(kind, SIDES[2], share)?)).collect::<Result<_>>()?;
        let [_, _, even_second, even_condition] = qualities[0];
        let scaled = |&[knupp, first, second, condition]: &[f64; 4]| {
            [knupp, 1.0 / (1.0 + first), even_second / second, even_condition / condition]
        };
        // The wave does not fit the periods of a sheared mesh.
        let problems = PROBLEMS.into_par_iter().filter(|&problem| (problem, kind) != ("MHD", Kind::Shear));
        let solved = problems.map(|problem| solve(problem, kind)).collect::<Result<_>>()?;
        Ok(Self { kind, predictors: qualities.iter().map(scaled).collect(), solved })
    }

    pub fn predictor(&self, which: usize) -> Vec<f64> {
        self.predictors.iter().map(|all| all[which]).collect()
    }
}
