//! The parameters of the TMOP metrics, and each metric as data over a few base terms.

use std::sync::Arc;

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

/// A metric at a sample: `weights[0] * shape^powers[0] + weights[1] * volume^powers[1]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub(crate) dimension: usize,
    pub(crate) shape: Shape,
    /// The k of the volume term (τᵏ − 1)²/(2τᵏ).
    pub(crate) volume: u32,
    pub(crate) weights: [f64; 2],
    pub(crate) powers: [f64; 2],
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

    /// Sets γ of the convex compounds, between 0 and 1; ½ unless told.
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

    /// The γ, λ and p that a metric uses, by name.
    pub(crate) fn parameters(&self, metric: Metric) -> Vec<(&'static str, f64)> {
        use Metric::*;
        let (lambda, p) = match metric {
            TmopB94 => (1.5, None),
            TmopB80 => (1.25, None),
            TmopB53 => (5.0, None),
            TmopB90 => (2.5, None),
            TmopB304Mu316 | TmopB304Mu318 => (1.385, Some(1.5)),
            TmopB303Mu316 => (2.0, Some(1.0)),
            TmopB303Mu318 => (2.0, Some(2.25)),
            TmopB302Mu316 | TmopB370 | TmopB328 => (0.75, None),
            TmopB338 => (31.0 / 18.0, None),
            TmopB301Mu318 => (8.0 / 9.0, None),
            _ if metric.name().starts_with("tmop_c") => return vec![("gamma", self.gamma.unwrap_or(0.5))],
            _ => return Vec::new(),
        };
        let p = p.map(|own| ("p", self.p.unwrap_or(own)));
        std::iter::once(("lambda", self.lambda.unwrap_or(lambda))).chain(p).collect()
    }

    /// The recipe of a TMOP metric.
    pub(crate) fn recipe(&self, metric: Metric) -> Option<Recipe> {
        use self::Shape::*;
        use Metric::*;
        let parameters = self.parameters(metric);
        let [weight, p] = [0, 1].map(|at| parameters.get(at).map_or(1.0, |&(_, value)| value));
        let (shape_only, volume_only, convex, linear) = ([1.0, 0.0], [0.0, 1.0], [1.0 - weight, weight], [1.0; 2]);
        let (shape, volume, weights, powers) = match metric {
            TmopMu2 => (Mu2, 1, shape_only, linear),
            TmopMu30 => (Mu2, 1, shape_only, [2.0, 1.0]),
            TmopMu50 => (Mu50, 1, shape_only, linear),
            TmopMu51 => (Mu51, 1, shape_only, linear),
            TmopMu58 => (Mu58, 1, shape_only, linear),
            TmopMu56 => (Mu2, 1, volume_only, linear),
            TmopMu77 => (Mu2, 2, volume_only, linear),
            TmopMu20 => (Mu2, 3, volume_only, linear),
            TmopMu301 => (Mu301, 1, shape_only, linear),
            TmopMu302 => (Mu302, 1, shape_only, linear),
            TmopMu303 => (Mu303, 1, shape_only, linear),
            TmopMu304 => (Mu304, 1, shape_only, linear),
            TmopMu316 => (Mu301, 1, volume_only, linear),
            TmopMu318 => (Mu301, 2, volume_only, linear),
            TmopC94 => (Mu2, 1, convex, linear),
            TmopC80 => (Mu2, 2, convex, linear),
            TmopC16 => (Mu2, 3, convex, linear),
            TmopC53 => (Mu50, 1, convex, linear),
            TmopC90 => (Mu50, 2, convex, linear),
            TmopC19 => (Mu50, 3, convex, linear),
            TmopC75 => (Mu51, 1, convex, linear),
            TmopC76 => (Mu51, 2, convex, linear),
            TmopC49 => (Mu51, 3, convex, linear),
            TmopC59 => (Mu58, 1, convex, linear),
            TmopC78 => (Mu58, 2, convex, linear),
            TmopC65 => (Mu58, 3, convex, linear),
            TmopB94 => (Mu2, 1, [1.0, weight], linear),
            TmopB80 => (Mu2, 2, [1.0, weight], [2.0, 1.0]),
            TmopB53 => (Mu50, 1, [1.0, weight], [1.0, 2.0]),
            TmopB90 => (Mu50, 2, [1.0, weight], linear),
            TmopB304Mu316 => (Mu304, 1, [1.0, weight], [1.0, p]),
            TmopB304Mu318 => (Mu304, 2, [1.0, weight], [p, 1.0]),
            TmopB303Mu316 => (Mu303, 1, [weight, p.exp2()], [1.0, p]),
            TmopB303Mu318 => (Mu303, 2, [weight.powf(p), 2.0], [p, 1.0]),
            TmopB302Mu316 => (Mu302, 1, [weight, 1.0], [1.0, 2.0]),
            TmopB338 => (Mu302, 2, [1.0, weight], linear),
            TmopB370 => (Mu301, 1, [1.0, weight], linear),
            TmopB328 => (Mu301, 1, [weight, 1.0], linear),
            TmopB301Mu318 => (Mu301, 2, [1.0, weight], [2.0, 1.0]),
            _ => return None,
        };
        let dimension = if matches!(shape, Mu2 | Mu50 | Mu51 | Mu58) { 2 } else { 3 };
        Some(Recipe { dimension, shape, volume, weights, powers })
    }
}
