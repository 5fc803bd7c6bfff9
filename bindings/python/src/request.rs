//! The library's request, from Python's keyword arguments.

use meshgauge::{Aggregate, Domain, Metric, MetricSet, Samples, Target};
use pyo3::prelude::*;

use crate::arrays::HeldArray;
use crate::errors::{exception, invalid_request, parse};
use crate::summary::Survey;

/// The attributes of a `meshgauge.Tmop`.
#[derive(FromPyObject)]
struct Tmop {
    target: TmopTarget,
    samples: String,
    aggregate: String,
    gamma: Option<f64>,
    lambda_: Option<f64>,
    p: Option<f64>,
}

/// What `Tmop.target` may be. The variants are tried in this order, since an array of one size converts to a float.
#[derive(FromPyObject)]
enum TmopTarget {
    Named(String),
    PerElement(HeldArray<f64>),
    Size(f64),
}

fn unknown_choice(what: &str, name: &str, choices: &str) -> PyErr {
    invalid_request(format!("TMOP: unknown {what} {name:?}; choose from {choices}"))
}

impl Tmop {
    fn parameters(&self) -> PyResult<meshgauge::Tmop> {
        let target = match &self.target {
            TmopTarget::Named(name) => match name.as_str() {
                "mean" => Target::Mean,
                "unit" => Target::Unit,
                other => return Err(unknown_choice("target", other, "mean, unit")),
            },
            TmopTarget::PerElement(sizes) => Target::PerElement(sizes.as_slice().into()),
            TmopTarget::Size(size) => Target::Size(*size),
        };
        let samples = match self.samples.as_str() {
            "corners" => Samples::Corners,
            "gauss" => Samples::Gauss,
            other => return Err(unknown_choice("samples", other, "corners, gauss")),
        };
        let aggregate = match self.aggregate.as_str() {
            "mean" => Aggregate::Mean,
            "max" => Aggregate::Max,
            other => return Err(unknown_choice("aggregate", other, "mean, max")),
        };
        let mut tmop = meshgauge::Tmop::new().target(target).samples(samples).aggregate(aggregate);
        if let Some(gamma) = self.gamma {
            tmop = tmop.gamma(gamma);
        }
        if let Some(lambda) = self.lambda_ {
            tmop = tmop.lambda(lambda);
        }
        if let Some(p) = self.p {
            tmop = tmop.p(p);
        }
        Ok(tmop)
    }
}

/// The attributes of a `meshgauge._options.Settings` that a request is made from.
#[derive(FromPyObject)]
struct Settings<'py> {
    values: bool,
    worst: usize,
    reference_size: Option<f64>,
    normal: Option<[f64; 3]>,
    tmop: Tmop,
    survey: Option<Bound<'py, Survey>>,
}

/// A request whose names and parameters have been checked.
#[pyclass(frozen, module = "meshgauge._native")]
pub struct Request(pub meshgauge::Request);

#[pymethods]
impl Request {
    #[new]
    fn new(metrics: &str, requirements: Vec<String>, settings: Settings<'_>) -> PyResult<Self> {
        let mut request = meshgauge::Request::new(parse::<MetricSet>(metrics)?)
            .keep_values(settings.values)
            .worst(settings.worst)
            .tmop(settings.tmop.parameters()?);
        if let Some(size) = settings.reference_size {
            request = request.reference_size(size);
        }
        if let Some(normal) = settings.normal {
            request = request.normal(normal);
        }
        if let Some(survey) = &settings.survey {
            request = request.survey(survey.get().0.clone());
        }
        for requirement in &requirements {
            request = request.require(parse(requirement)?);
        }
        request.check().map_err(exception)?;
        Ok(Self(request))
    }
}

/// The usual spelling of the name of one metric of cells.
#[pyfunction]
pub fn cell_metric(name: &str) -> PyResult<&'static str> {
    let metric: Metric = parse(name)?;
    let domain = metric.domain();
    if domain != Domain::Cell {
        return Err(invalid_request(format!("`{metric}` is a metric of {domain}s, not of cells")));
    }
    Ok(metric.name())
}
