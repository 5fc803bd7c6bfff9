//! `meshgauge_request`.

use std::ffi::c_int;

use meshgauge::{MetricSet, Request, Survey};

use crate::arguments::{Text, non_null};
use crate::failure::{Result, guarded};
use crate::outputs::{Handle, Out, create, destroy};

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_new(metrics: Text, out: Out<Handle<Request>>) -> c_int {
    create(out, || Ok(Request::new(metrics.parse_or::<MetricSet>("default")?)))
}

/// The body of a function that changes a request. It works on a copy, so that an error leaves the request as it was.
fn change(request: Option<&mut Request>, apply: impl FnOnce(Request) -> Result<Request>) -> c_int {
    guarded(|| {
        let request = non_null(request, "the request")?;
        let changed = apply(request.clone())?;
        changed.check()?;
        *request = changed;
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_require(request: Option<&mut Request>, requirement: Text) -> c_int {
    change(request, |request| Ok(request.require(requirement.parse("the requirement")?)))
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
    change(request, |request| Ok(request.survey(non_null(survey, "the survey")?.clone())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_request_free(request: Handle<Request>) {
    destroy(request);
}
