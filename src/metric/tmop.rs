//! The parameters of the TMOP metrics, and each metric as data over a few base terms.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Metric;
use crate::error::{Error, Result};

/// The size of the ideal element with which the TMOP metrics compare.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// The mean size of the cells of the same dimension, or the request's reference size.
    #[default]
    Mean,
    /// Edges of length 1.
    Unit,
    /// This area or volume.
    Size(f64),
    /// An area or volume for each element, by index.
    PerElement(Arc<[f64]>),
}

/// Where in an element the TMOP metrics are sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Samples {
    /// At the corners; not at a pyramid's apex.
    #[default]
    Corners,
    /// At the 2×2 or 2×2×2 Gauss points of quads and hexes, and the corners of other families.
    Gauss,
}

/// How an element's samples become its value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aggregate {
    /// Their mean.
    #[default]
    Mean,
    /// The largest.
    Max,
}

/// Parameters of the TMOP metrics.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Tmop {
    pub(crate) target: Target,
    pub(crate) samples: Samples,
    pub(crate) aggregate: Aggregate,
    gamma: Option<f64>,
    lambda: Option<f64>,
    p: Option<f64>,
}

/// The shape terms. The first four are 2D.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Mu2,
    Mu50,
    Mu51,
    Mu58,
    Mu301,
    Mu302,
    Mu303,
    Mu304,
}

impl Shape {
    /// 2 for the terms of triangles and quads, and 3 for those of solids.
    #[cfg(test)]
    pub(super) fn dimension(self) -> usize {
        match self {
            Self::Mu2 | Self::Mu50 | Self::Mu51 | Self::Mu58 => 2,
            Self::Mu301 | Self::Mu302 | Self::Mu303 | Self::Mu304 => 3,
        }
    }
}

/// The γ, λ and p that one compound uses, as reports and stored summaries give them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Weights {
    #[serde(skip_serializing_if = "Option::is_none")]
    gamma: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lambda: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    p: Option<f64>,
}

/// A metric at a sample: `shape_weight * shape^shape_power + volume_weight * volume^volume_power`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub(crate) shape: Shape,
    pub(crate) shape_weight: f64,
    pub(crate) shape_power: f64,
    /// The k of the volume term (τᵏ − 1)²/(2τᵏ).
    pub(crate) volume: u32,
    pub(crate) volume_weight: f64,
    pub(crate) volume_power: f64,
}

impl Recipe {
    /// The plain sum of a shape term and the volume term with this k.
    fn sum(shape: Shape, k: u32) -> Self {
        Self { shape, shape_weight: 1.0, shape_power: 1.0, volume: k, volume_weight: 1.0, volume_power: 1.0 }
    }
}

impl Tmop {
    /// The ideal shape at the mean size, the mean over the corners, and each compound's own weights.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the size of the target.
    pub fn target(self, target: Target) -> Self {
        Self { target, ..self }
    }

    /// Sets the sample points.
    pub fn samples(self, samples: Samples) -> Self {
        Self { samples, ..self }
    }

    /// Sets how samples combine.
    pub fn aggregate(self, aggregate: Aggregate) -> Self {
        Self { aggregate, ..self }
    }

    /// Sets γ of the convex compounds, between 0 and 1. The default is ½.
    pub fn gamma(self, gamma: f64) -> Self {
        Self { gamma: Some(gamma), ..self }
    }

    /// Sets λ of all balanced compounds, above 0, in place of their own defaults.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda), ..self }
    }

    /// Sets p of the balanced compounds that have one, above 0, in place of their own defaults.
    pub fn p(self, p: f64) -> Self {
        Self { p: Some(p), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let positive = |value: f64| value > 0.0 && value.is_finite();
        let sizes = match &self.target {
            Target::Size(size) => std::slice::from_ref(size),
            Target::PerElement(sizes) => sizes,
            Target::Mean | Target::Unit => &[],
        };
        let cause = if let Some(gamma) = self.gamma.filter(|&gamma| !(gamma > 0.0 && gamma < 1.0)) {
            format!("gamma must lie between 0 and 1, not {gamma}")
        } else if let Some(lambda) = self.lambda.filter(|&lambda| !positive(lambda)) {
            format!("lambda must be positive, not {lambda}")
        } else if let Some(p) = self.p.filter(|&p| !positive(p)) {
            format!("p must be positive, not {p}")
        } else if let Some(size) = sizes.iter().find(|&&size| !positive(size)) {
            format!("a target size must be positive, not {size}")
        } else {
            return Ok(());
        };
        Err(Error::InvalidRequest(format!("TMOP: {cause}")))
    }

    /// The weights of a compound, which are the request's or else its own defaults; `None` for any other metric.
    pub(crate) fn weights(&self, metric: Metric) -> Option<Weights> {
        use Metric::*;
        let convex = Weights { gamma: Some(self.gamma.unwrap_or(0.5)), ..Weights::default() };
        let balanced = |lambda| Weights { lambda: Some(self.lambda.unwrap_or(lambda)), ..Weights::default() };
        let with_power = |lambda, p| Weights { p: Some(self.p.unwrap_or(p)), ..balanced(lambda) };
        Some(match metric {
            TmopC94 | TmopC80 | TmopC16 | TmopC53 | TmopC90 | TmopC19 => convex,
            TmopC75 | TmopC76 | TmopC49 | TmopC59 | TmopC78 | TmopC65 => convex,
            TmopB94 => balanced(1.5),
            TmopB80 => balanced(1.25),
            TmopB53 => balanced(5.0),
            TmopB90 => balanced(2.5),
            TmopB304Mu316 | TmopB304Mu318 => with_power(1.385, 1.5),
            TmopB303Mu316 => with_power(2.0, 1.0),
            TmopB303Mu318 => with_power(2.0, 2.25),
            TmopB302Mu316 | TmopB370 | TmopB328 => balanced(0.75),
            TmopB338 => balanced(31.0 / 18.0),
            TmopB301Mu318 => balanced(8.0 / 9.0),
            _ => return None,
        })
    }

    /// The recipe of a TMOP metric.
    pub(crate) fn recipe(&self, metric: Metric) -> Option<Recipe> {
        use self::Shape::*;
        use Metric::*;
        let own = self.weights(metric).unwrap_or_default();
        let gamma = own.gamma.unwrap_or(1.0);
        let lambda = own.lambda.unwrap_or(1.0);
        let p = own.p.unwrap_or(1.0);
        let sum = Recipe::sum;
        let shape_only = |shape| Recipe { volume_weight: 0.0, ..sum(shape, 1) };
        // The unused shape term still tells the metric's dimension.
        let volume_only = |shape, k| Recipe { shape_weight: 0.0, ..sum(shape, k) };
        let convex = |shape, k| Recipe { shape_weight: 1.0 - gamma, volume_weight: gamma, ..sum(shape, k) };
        Some(match metric {
            TmopMu2 => shape_only(Mu2),
            TmopMu30 => Recipe { shape_power: 2.0, ..shape_only(Mu2) },
            TmopMu50 => shape_only(Mu50),
            TmopMu51 => shape_only(Mu51),
            TmopMu58 => shape_only(Mu58),
            TmopMu56 => volume_only(Mu2, 1),
            TmopMu77 => volume_only(Mu2, 2),
            TmopMu20 => volume_only(Mu2, 3),
            TmopMu301 => shape_only(Mu301),
            TmopMu302 => shape_only(Mu302),
            TmopMu303 => shape_only(Mu303),
            TmopMu304 => shape_only(Mu304),
            TmopMu316 => volume_only(Mu301, 1),
            TmopMu318 => volume_only(Mu301, 2),
            TmopC94 => convex(Mu2, 1),
            TmopC80 => convex(Mu2, 2),
            TmopC16 => convex(Mu2, 3),
            TmopC53 => convex(Mu50, 1),
            TmopC90 => convex(Mu50, 2),
            TmopC19 => convex(Mu50, 3),
            TmopC75 => convex(Mu51, 1),
            TmopC76 => convex(Mu51, 2),
            TmopC49 => convex(Mu51, 3),
            TmopC59 => convex(Mu58, 1),
            TmopC78 => convex(Mu58, 2),
            TmopC65 => convex(Mu58, 3),
            TmopB94 => Recipe { volume_weight: lambda, ..sum(Mu2, 1) },
            TmopB80 => Recipe { shape_power: 2.0, volume_weight: lambda, ..sum(Mu2, 2) },
            TmopB53 => Recipe { volume_weight: lambda, volume_power: 2.0, ..sum(Mu50, 1) },
            TmopB90 => Recipe { volume_weight: lambda, ..sum(Mu50, 2) },
            TmopB304Mu316 => Recipe { volume_weight: lambda, volume_power: p, ..sum(Mu304, 1) },
            TmopB304Mu318 => Recipe { shape_power: p, volume_weight: lambda, ..sum(Mu304, 2) },
            TmopB303Mu316 => Recipe { shape_weight: lambda, volume_weight: p.exp2(), volume_power: p, ..sum(Mu303, 1) },
            TmopB303Mu318 => {
                Recipe { shape_weight: lambda.powf(p), shape_power: p, volume_weight: 2.0, ..sum(Mu303, 2) }
            }
            TmopB302Mu316 => Recipe { shape_weight: lambda, volume_power: 2.0, ..sum(Mu302, 1) },
            TmopB338 => Recipe { volume_weight: lambda, ..sum(Mu302, 2) },
            TmopB370 => Recipe { volume_weight: lambda, ..sum(Mu301, 1) },
            TmopB328 => Recipe { shape_weight: lambda, ..sum(Mu301, 1) },
            TmopB301Mu318 => Recipe { shape_power: 2.0, volume_weight: lambda, ..sum(Mu301, 2) },
            _ => return None,
        })
    }
}
