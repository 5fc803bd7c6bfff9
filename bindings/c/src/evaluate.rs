//! Evaluators, requests and their results.

use std::ffi::c_int;

use meshgauge::{Error, Evaluation, Evaluator, Metric, MetricSet, Request, Summary, Survey, Values};

use crate::boundary::{Out, Result, Text, create, destructors, given, guarded, hand_over, produce, produce_array};
use crate::mesh::Source;

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_evaluator_new(
    backend: Text,
    precision: Text,
    adapter: Text,
    threads: usize,
    out: Out<Option<Box<Evaluator>>>,
) -> c_int {
    create(out, || {
        let mut builder = Evaluator::builder()
            .backend(backend.optional()?.unwrap_or("auto").parse()?)
            .precision(precision.optional()?.unwrap_or("f32").parse()?);
        if let Some(name) = adapter.optional()? {
            builder = builder.adapter(name);
        }
        Ok(if threads == 0 { builder } else { builder.threads(threads) }.build()?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_new(metrics: Text, out: Out<Option<Box<Request>>>) -> c_int {
    create(out, || Ok(Request::new(metrics.optional()?.unwrap_or("default").parse::<MetricSet>()?)))
}

/// Leaves the request as it was on an error.
fn change(request: Option<&mut Request>, changed: impl FnOnce(Request) -> Result<Request>) -> c_int {
    guarded(|| {
        let request = given(request, "the request")?;
        let changed = changed(request.clone())?;
        changed.check()?;
        *request = changed;
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_require(request: Option<&mut Request>, requirement: Text) -> c_int {
    change(request, |request| Ok(request.require(requirement.required("the requirement")?.parse()?)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_keep_values(request: Option<&mut Request>, keep: c_int) -> c_int {
    change(request, |request| Ok(request.keep_values(keep != 0)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_worst(request: Option<&mut Request>, count: usize) -> c_int {
    change(request, |request| Ok(request.worst(count)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_reference_size(request: Option<&mut Request>, size: f64) -> c_int {
    change(request, |request| Ok(request.reference_size(size)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_normal(request: Option<&mut Request>, x: f64, y: f64, z: f64) -> c_int {
    change(request, |request| Ok(request.normal([x, y, z])))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_survey(request: Option<&mut Request>, survey: Option<&Survey>) -> c_int {
    change(request, |request| Ok(request.survey(given(survey, "the survey")?.clone())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_evaluate(
    evaluator: Option<&Evaluator>,
    mesh: Option<&Source>,
    request: Option<&Request>,
    out: Out<Option<Box<Evaluation>>>,
) -> c_int {
    create(out, || {
        let (evaluator, request) = (given(evaluator, "the evaluator")?, given(request, "the request")?);
        unsafe { given(mesh, "the mesh")?.lend(|mesh| evaluator.evaluate(mesh, request)) }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_survey_new(
    evaluator: Option<&Evaluator>,
    mesh: Option<&Source>,
    out: Out<Option<Box<Survey>>>,
) -> c_int {
    create(out, || {
        let evaluator = given(evaluator, "the evaluator")?;
        unsafe { given(mesh, "the mesh")?.lend(|mesh| evaluator.survey(mesh)) }
    })
}

fn values_of(result: Option<&Evaluation>) -> Result<&Values> {
    let values = given(result, "the result")?.values.as_ref();
    Ok(values.ok_or_else(|| Error::InvalidRequest("call meshgauge_request_keep_values before evaluating".into()))?)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_values(
    result: Option<&Evaluation>,
    metric: Text,
    start: Out<*const f64>,
    len: Out<usize>,
) -> c_int {
    produce_array(start, len, || {
        let (values, metric) = (values_of(result)?, metric.required("the metric")?.parse::<Metric>()?);
        let of_nodes = || values.node_columns().find(|(own, _)| *own == metric).map(|(_, column)| column);
        let column = values.get(metric).or_else(of_nodes).ok_or_else(|| {
            Error::InvalidRequest(format!("`{metric}` was not requested, or no element of the mesh has it"))
        })?;
        Ok((column.as_ptr(), column.len()))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_statuses(
    result: Option<&Evaluation>,
    start: Out<*const u8>,
    len: Out<usize>,
) -> c_int {
    produce_array(start, len, || values_of(result).map(Values::status_codes).map(|codes| (codes.as_ptr(), codes.len())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_json(result: Option<&Evaluation>, out: Out<*const u8>) -> c_int {
    produce(out, || hand_over(given(result, "the result")?.to_json().as_bytes()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_summary(result: Option<&Evaluation>, out: Out<Option<Box<Summary>>>) -> c_int {
    create(out, || Ok(given(result, "the result")?.summary.clone()))
}

destructors!(meshgauge_evaluator_free: Evaluator, meshgauge_request_free: Request, meshgauge_result_free: Evaluation);
