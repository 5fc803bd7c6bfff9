//! Requests and evaluators.

use std::sync::Arc;

use meshgauge::{Aggregate, Error, Metric, MetricSet, Samples, Target, Values};
use pyo3::prelude::*;

use crate::arrays::{Column, Held};
use crate::background;
use crate::errors::{exception, parse};
use crate::source::{Awaited, Source};
use crate::summary::{Summary, Survey};

/// `meshgauge.Tmop`.
#[derive(FromPyObject)]
struct Tmop {
    target: TmopTarget,
    samples: String,
    aggregate: String,
    gamma: Option<f64>,
    lambda_: Option<f64>,
    p: Option<f64>,
}

#[derive(FromPyObject)]
enum TmopTarget {
    Named(String),
    PerElement(Held<f64>),
    Size(f64),
}

fn either<T>(what: &str, name: &str, [first, second]: [(&str, T); 2]) -> PyResult<T> {
    let message = format!("TMOP: unknown {what} {name:?}; choose from {}, {}", first.0, second.0);
    let found = [first, second].into_iter().find(|(known, _)| *known == name);
    found.map(|(_, choice)| choice).ok_or_else(|| exception(Error::InvalidRequest(message)))
}

impl Tmop {
    fn parameters(&self) -> PyResult<meshgauge::Tmop> {
        let target = match &self.target {
            TmopTarget::Named(name) => either("target", name, [("mean", Target::Mean), ("unit", Target::Unit)])?,
            TmopTarget::PerElement(sizes) => Target::PerElement(sizes.as_slice().into()),
            TmopTarget::Size(size) => Target::Size(*size),
        };
        let samples = either("samples", &self.samples, [("corners", Samples::Corners), ("gauss", Samples::Gauss)])?;
        let aggregate = either("aggregate", &self.aggregate, [("mean", Aggregate::Mean), ("max", Aggregate::Max)])?;
        let tmop = meshgauge::Tmop::new().target(target).samples(samples).aggregate(aggregate);
        let tmop = self.gamma.into_iter().fold(tmop, meshgauge::Tmop::gamma);
        let tmop = self.lambda_.into_iter().fold(tmop, meshgauge::Tmop::lambda);
        Ok(self.p.into_iter().fold(tmop, meshgauge::Tmop::p))
    }
}

/// The attributes of `meshgauge._options.Settings` that a request is made from.
#[derive(FromPyObject)]
struct Wanted<'py> {
    values: bool,
    worst: usize,
    reference_size: Option<f64>,
    normal: Option<[f64; 3]>,
    tmop: Tmop,
    survey: Option<Bound<'py, Survey>>,
}

#[pyclass(frozen, module = "meshgauge._native")]
pub struct Request(meshgauge::Request);

#[pymethods]
impl Request {
    #[new]
    fn new(metrics: &str, requirements: Vec<String>, wanted: Wanted<'_>) -> PyResult<Self> {
        use meshgauge::Request;
        let request = Request::new(parse::<MetricSet>(metrics)?).keep_values(wanted.values).worst(wanted.worst);
        let request = wanted.reference_size.into_iter().fold(request, Request::reference_size);
        let request = wanted.normal.into_iter().fold(request, Request::normal);
        let request = wanted.survey.iter().map(|survey| survey.get().0.clone()).fold(request, Request::survey);
        let mut request = request.tmop(wanted.tmop.parameters()?);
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
    let of_nodes = || exception(Error::InvalidRequest(format!("`{metric}` is a metric of nodes, not of cells")));
    if metric.is_nodal() { Err(of_nodes()) } else { Ok(metric.name()) }
}

/// The statistics, the JSON report, each metric's values, and the statuses.
type Evaluation = (Summary, String, Vec<(&'static str, Column)>, Option<Column>);

fn columns(values: Values) -> (Vec<(&'static str, Column)>, Column) {
    let of_nodes: Vec<_> = values.node_columns().map(|(metric, column)| (metric, column.to_vec())).collect();
    let (of_cells, statuses) = values.into_columns();
    let named = of_cells.into_iter().chain(of_nodes).map(|(metric, column)| (metric.name(), Column::of_values(column)));
    (named.collect(), Column::of_codes(statuses))
}

#[pyclass(frozen, module = "meshgauge._native")]
pub struct Evaluator(Arc<meshgauge::Evaluator>);

#[pymethods]
impl Evaluator {
    #[new]
    fn new(backend: &str, precision: &str, adapter: Option<String>, memory_limit: Option<u64>) -> PyResult<Self> {
        let builder = meshgauge::Evaluator::builder().backend(parse(backend)?).precision(parse(precision)?);
        let builder = adapter.into_iter().fold(builder, meshgauge::EvaluatorBuilder::adapter);
        let builder = memory_limit.into_iter().fold(builder, meshgauge::EvaluatorBuilder::memory_limit);
        Ok(Self(Arc::new(builder.build().map_err(exception)?)))
    }

    fn evaluate(
        &self,
        py: Python<'_>,
        source: &Source,
        request: &Request,
        threads: Option<usize>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Evaluation> {
        let (evaluator, source, request) = (self.0.clone(), source.clone(), request.0.clone());
        background::run(py, threads, progress, move |link| {
            let pieces = Awaited(source, link.clone());
            let mut found = evaluator.evaluate(&pieces, &request.on_progress(move |progress| link.report(progress)))?;
            let (report, (columns, statuses)) = (found.to_json(), found.values.take().map(columns).unzip());
            Ok((Summary(found.summary), report, columns.unwrap_or_default(), statuses))
        })
    }

    fn survey(&self, py: Python<'_>, source: &Source, threads: Option<usize>) -> PyResult<Survey> {
        let (evaluator, source) = (self.0.clone(), source.clone());
        background::run(py, threads, None, move |link| evaluator.survey(&Awaited(source, link)).map(Survey))
    }
}
