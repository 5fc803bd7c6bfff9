//! `meshgauge_result`, which is the library's `Evaluation`.

use std::ffi::c_int;
use std::ptr;

use meshgauge::{Evaluation, Metric, Summary, Values};

use crate::arguments::{Text, non_null};
use crate::failure::{Code, Failure, Result};
use crate::outputs::{Handle, Out, create, destroy, produce_array, produce_text};

fn kept_values(result: Option<&Evaluation>) -> Result<&Values> {
    match &non_null(result, "the result")?.values {
        Some(values) => Ok(values),
        None => Err(Failure::new(Code::Request, "call meshgauge_request_keep_values before evaluating")),
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_values(
    result: Option<&Evaluation>,
    metric: Text,
    start: Out<*const f64>,
    len: Out<usize>,
) -> c_int {
    produce_array(start, len, || {
        let values = kept_values(result)?;
        let metric: Metric = metric.parse("the metric")?;
        match values.columns_of(metric.domain()).find(|(kept, _)| *kept == metric) {
            Some((_, column)) => Ok(ptr::from_ref(column)),
            None => {
                let message = format!("`{metric}` was not requested, or no element of the mesh has it");
                Err(Failure::new(Code::Request, message))
            }
        }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_statuses(
    result: Option<&Evaluation>,
    start: Out<*const u8>,
    len: Out<usize>,
) -> c_int {
    produce_array(start, len, || Ok(ptr::from_ref(kept_values(result)?.status_codes())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_json(result: Option<&Evaluation>, out: Out<*const u8>) -> c_int {
    produce_text(out, || Ok(non_null(result, "the result")?.to_json()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_summary(result: Option<&Evaluation>, out: Out<Handle<Summary>>) -> c_int {
    create(out, || Ok(non_null(result, "the result")?.summary.clone()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_result_free(result: Handle<Evaluation>) {
    destroy(result);
}
