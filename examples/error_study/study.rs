//! The runs for one kind of distorted mesh.

use std::f64::consts::FRAC_PI_2;

use meshgauge::analysis::Stiffness;
use meshgauge::generate::{Grid, Kind};
use meshgauge::{Backend, Evaluator, Family, Mesh, Metric, MetricSummary, Request, Result};
use rayon::prelude::*;

use crate::problems;
use crate::space::Norms;

pub const KINDS: [Kind; 5] = [Kind::Stretch, Kind::Shear, Kind::Skew, Kind::LargeAngle, Kind::SmallEdge];
/// The polynomial order at which the measures of quality are judged.
pub const HIGH_ORDER: usize = 4;
pub const ORDERS: [usize; 2] = [2, HIGH_ORDER];
/// The number of cells along a side of the meshes on which the measures of quality are judged.
pub const FINEST_SIDE: usize = 32;
pub const SIDES: [usize; 3] = [FINEST_SIDE / 4, FINEST_SIDE / 2, FINEST_SIDE];
/// The distortions, as shares of the one that is degenerate. The first gives the uniform mesh.
pub const DISTORTIONS: [f64; 7] = [0.0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9];
/// The distortions at which convergence is measured.
pub const CONVERGENCE_DISTORTIONS: [f64; 3] = [0.0, 0.45, 0.9];

/// An equation whose exact solution is known.
#[derive(Clone, Copy)]
pub enum Problem {
    Poisson,
    Advection,
    Mhd,
}

impl Problem {
    const ALL: [Self; 3] = [Self::Poisson, Self::Advection, Self::Mhd];

    pub fn name(self) -> &'static str {
        match self {
            Self::Poisson => "Poisson",
            Self::Advection => "advection",
            Self::Mhd => "MHD",
        }
    }

    fn fits(self, kind: Kind) -> bool {
        match self {
            Self::Poisson | Self::Advection => true,
            // The wave does not fit the periods of a sheared mesh.
            Self::Mhd => kind != Kind::Shear,
        }
    }

    /// Solves the problem on one mesh, and returns the norms of the error over those of the exact solution.
    fn relative_error(self, kind: Kind, order: usize, side: usize, distortion: f64) -> Result<Norms> {
        let mesh = distorted_mesh(kind, side, distortion)?;
        let comparison = match self {
            Self::Poisson => problems::poisson(&mesh, order),
            Self::Advection => {
                let axis = if kind == Kind::Shear { 1 } else { 0 };
                problems::advection(&mesh, order, axis)
            }
            Self::Mhd => problems::mhd(&mesh, order),
        };
        Ok(Norms { l2: comparison.error.l2 / comparison.exact.l2, max: comparison.error.max / comparison.exact.max })
    }
}

/// A measure of quality that may predict the error.
#[derive(Clone, Copy)]
pub enum Predictor {
    KnuppSizeSkew,
    TruncationFirst,
    TruncationSecond,
    Condition,
}

impl Predictor {
    pub const ALL: [Self; 4] = [Self::KnuppSizeSkew, Self::TruncationFirst, Self::TruncationSecond, Self::Condition];

    pub fn name(self) -> &'static str {
        match self {
            Self::KnuppSizeSkew => "knupp_size_skew",
            Self::TruncationFirst => "truncation_first_x",
            Self::TruncationSecond => "truncation_second_x",
            Self::Condition => "condition",
        }
    }
}

/// The worst value of each measure on one mesh.
struct Quality {
    knupp_size_skew: f64,
    truncation_first: f64,
    truncation_second: f64,
    condition: f64,
}

impl Quality {
    fn of(mesh: &Mesh<'_>) -> Result<Self> {
        let uniform_cell_area = 1.0 / mesh.element_count() as f64;
        let metrics = [Metric::KnuppSizeSkew, Metric::TruncationFirstX, Metric::TruncationSecondX];
        let request = Request::new(metrics).reference_size(uniform_cell_area);
        let summary = Evaluator::builder().backend(Backend::Cpu).build()?.evaluate(mesh, &request)?.summary;

        let quads = summary.family(Family::Quad).expect("the mesh is made of quads");
        let least = |metric| quads.metric(metric).and_then(MetricSummary::min).expect("the quads are valid");
        let largest = |metric| summary.node_metric(metric).and_then(MetricSummary::max).expect("there are inner nodes");
        Ok(Self {
            knupp_size_skew: least(Metric::KnuppSizeSkew),
            truncation_first: largest(Metric::TruncationFirstX),
            truncation_second: largest(Metric::TruncationSecondX),
            condition: Stiffness::new(HIGH_ORDER).spectrum(mesh)?.condition,
        })
    }
}

/// How the error falls as a mesh is refined, at one order and one distortion.
pub struct Convergence {
    /// The relative L² error for each of the [`SIDES`].
    pub errors: [f64; SIDES.len()],
}

/// The results of one problem on one kind of mesh.
pub struct Solved {
    pub problem: Problem,
    /// For each of the [`ORDERS`] in turn, an entry for each of the [`CONVERGENCE_DISTORTIONS`].
    pub convergence: Vec<Convergence>,
    /// For each distortion, the uniform mesh's relative L² error over this one's, at the highest order and resolution.
    pub accuracy_l2: Vec<f64>,
    /// The same ratios in the L∞ norm.
    pub accuracy_max: Vec<f64>,
}

impl Solved {
    fn new(problem: Problem, kind: Kind) -> Result<Self> {
        let error_on_finest = |distortion| problem.relative_error(kind, HIGH_ORDER, FINEST_SIDE, distortion);
        let finest: Vec<Norms> = DISTORTIONS.into_par_iter().map(error_on_finest).collect::<Result<_>>()?;

        // The runs above are the dearest, so none of them is made again.
        let l2_error = |order: usize, side: usize, distortion: f64| -> Result<f64> {
            let known = DISTORTIONS.iter().position(|&other| other == distortion);
            match known {
                Some(index) if order == HIGH_ORDER && side == FINEST_SIDE => Ok(finest[index].l2),
                _ => Ok(problem.relative_error(kind, order, side, distortion)?.l2),
            }
        };
        let mut convergence = Vec::new();
        for order in ORDERS {
            for distortion in CONVERGENCE_DISTORTIONS {
                let mut errors = [0.0; SIDES.len()];
                for (error, side) in errors.iter_mut().zip(SIDES) {
                    *error = l2_error(order, side, distortion)?;
                }
                convergence.push(Convergence { errors });
            }
        }

        let uniform = finest[0];
        Ok(Self {
            problem,
            convergence,
            accuracy_l2: finest.iter().map(|error| uniform.l2 / error.l2).collect(),
            accuracy_max: finest.iter().map(|error| uniform.max / error.max).collect(),
        })
    }
}

/// The quality of one kind of mesh at each distortion, and the errors of the problems that fit it.
pub struct Study {
    pub kind: Kind,
    qualities: Vec<Quality>,
    pub solved: Vec<Solved>,
}

impl Study {
    pub fn run(kind: Kind) -> Result<Self> {
        let quality_at = |distortion| Quality::of(&distorted_mesh(kind, FINEST_SIDE, distortion)?);
        let qualities = DISTORTIONS.into_par_iter().map(quality_at).collect::<Result<_>>()?;
        let problems = Problem::ALL.into_par_iter().filter(|problem| problem.fits(kind));
        let solved = problems.map(|problem| Solved::new(problem, kind)).collect::<Result<_>>()?;
        Ok(Self { kind, qualities, solved })
    }

    /// A measure at each distortion, scaled so that it is 1 on the uniform mesh and falls towards 0.
    pub fn prediction(&self, predictor: Predictor) -> Vec<f64> {
        let uniform = &self.qualities[0];
        let scaled = |quality: &Quality| match predictor {
            Predictor::KnuppSizeSkew => quality.knupp_size_skew,
            Predictor::TruncationFirst => 1.0 / (1.0 + quality.truncation_first),
            Predictor::TruncationSecond => uniform.truncation_second / quality.truncation_second,
            Predictor::Condition => uniform.condition / quality.condition,
        };
        self.qualities.iter().map(scaled).collect()
    }
}

fn distorted_mesh(kind: Kind, side: usize, distortion: f64) -> Result<Mesh<'static>> {
    let amount_is_an_angle = matches!(kind, Kind::Shear | Kind::Skew);
    let degenerate_amount = if amount_is_an_angle { FRAC_PI_2 } else { 1.0 };
    Grid::new(kind, side).amount(distortion * degenerate_amount).build()
}
