//! The evaluator, and what it returns.

use std::sync::Arc;

use meshgauge::{Domain, Metric, Values};
use pyo3::prelude::*;

use crate::background;
use crate::column::Column;
use crate::errors::{exception, parse};
use crate::request::Request;
use crate::source::{CancellableSource, Source};
use crate::summary::{Summary, Survey};

/// The parts from which Python makes a `meshgauge.Result`.
#[pyclass(frozen, get_all, module = "meshgauge._native")]
pub struct Evaluation {
    statistics: Py<Summary>,
    /// The JSON report.
    report: String,
    /// Each metric's name and values. There are none unless the request keeps them.
    columns: Vec<(&'static str, Py<Column>)>,
    statuses: Option<Py<Column>>,
}

/// Each metric's values, and each cell's status, in vectors that can be given away.
struct OwnedValues {
    columns: Vec<(Metric, Vec<f64>)>,
    statuses: Vec<u8>,
}

impl OwnedValues {
    /// Moves the columns of cells. The library only lends those of other domains, so they are copied.
    fn new(values: Values) -> Self {
        let mut copied = Vec::new();
        for &domain in Domain::ALL {
            if domain != Domain::Cell {
                copied.extend(values.columns_of(domain).map(|(metric, column)| (metric, column.to_vec())));
            }
        }
        let (mut columns, statuses) = values.into_columns();
        columns.append(&mut copied);
        Self { columns, statuses }
    }
}

/// What the work in the background finds. It has no Python objects, since those need the GIL.
struct Findings {
    summary: meshgauge::Summary,
    report: String,
    values: Option<OwnedValues>,
}

impl Findings {
    fn into_python(self, py: Python<'_>) -> PyResult<Evaluation> {
        let mut columns = Vec::new();
        let mut statuses = None;
        if let Some(values) = self.values {
            for (metric, column) in values.columns {
                columns.push((metric.name(), Py::new(py, Column::of_values(column))?));
            }
            statuses = Some(Py::new(py, Column::of_status_codes(values.statuses))?);
        }
        Ok(Evaluation { statistics: Py::new(py, Summary(self.summary))?, report: self.report, columns, statuses })
    }
}

/// The library's evaluator, which work in the background shares.
#[pyclass(frozen, module = "meshgauge._native")]
pub struct Evaluator(Arc<meshgauge::Evaluator>);

#[pymethods]
impl Evaluator {
    #[new]
    fn new(backend: &str, precision: &str, adapter: Option<String>, memory_limit: Option<u64>) -> PyResult<Self> {
        let mut builder = meshgauge::Evaluator::builder().backend(parse(backend)?).precision(parse(precision)?);
        if let Some(name) = adapter {
            builder = builder.adapter(name);
        }
        if let Some(bytes) = memory_limit {
            builder = builder.memory_limit(bytes);
        }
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
        let evaluator = self.0.clone();
        let source = source.clone();
        let request = request.0.clone();
        let findings = background::run(py, threads, progress, move |task| {
            let pieces = CancellableSource { source, task: task.clone() };
            let request = request.on_progress(move |progress| task.report(progress));
            let evaluation = evaluator.evaluate(&pieces, &request)?;
            let report = evaluation.to_json();
            Ok(Findings { summary: evaluation.summary, report, values: evaluation.values.map(OwnedValues::new) })
        })?;
        findings.into_python(py)
    }

    fn survey(&self, py: Python<'_>, source: &Source, threads: Option<usize>) -> PyResult<Survey> {
        let evaluator = self.0.clone();
        let source = source.clone();
        background::run(py, threads, None, move |task| {
            evaluator.survey(&CancellableSource { source, task }).map(Survey)
        })
    }
}
