//! `meshgauge_summary`.

use std::ffi::c_int;

use meshgauge::{Domain, FamilySummary, Metric, MetricSummary, Summary};

use crate::arguments::{Text, array, non_null};
use crate::failure::{Code, Failure, guarded};
use crate::outputs::{Handle, Out, copy_for_caller, create, destroy, produce, produce_array, produce_text};

/// What the header's structs hold in place of a count or an index that does not exist.
const ABSENT: i64 = -1;

fn or_absent(number: Option<u64>) -> i64 {
    number.map_or(ABSENT, |number| number as i64)
}

/// `meshgauge_counts`.
#[derive(Default)]
#[repr(C)]
struct Counts {
    elements: u64,
    inverted: u64,
    degenerate: u64,
    folded: i64,
}

impl Counts {
    fn of(family: &FamilySummary) -> Self {
        Self {
            elements: family.count(),
            inverted: family.inverted(),
            degenerate: family.degenerate(),
            folded: or_absent(family.folded()),
        }
    }
}

/// `meshgauge_statistics`.
#[derive(Default)]
#[repr(C)]
struct Statistics {
    min: f64,
    max: f64,
    mean: f64,
    variance: f64,
    unacceptable: i64,
    unbounded: u64,
    worst_index: i64,
}

impl Statistics {
    fn of(metric: &MetricSummary) -> Self {
        Self {
            min: metric.min().unwrap_or(f64::NAN),
            max: metric.max().unwrap_or(f64::NAN),
            mean: metric.mean().unwrap_or(f64::NAN),
            variance: metric.variance().unwrap_or(f64::NAN),
            unacceptable: or_absent(metric.unacceptable()),
            unbounded: metric.unbounded(),
            worst_index: or_absent(metric.worst().first().map(|worst| worst.index())),
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_counts(summary: Option<&Summary>, family: Text, out: Out<Counts>) -> c_int {
    produce(out, || {
        let family = family.parse("the family")?;
        let summary = non_null(summary, "the summary")?;
        Ok(summary.family(family).map(Counts::of).unwrap_or_default())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_statistics(
    summary: Option<&Summary>,
    family: Text,
    metric: Text,
    out: Out<Statistics>,
) -> c_int {
    produce(out, || {
        let summary = non_null(summary, "the summary")?;
        let metric: Metric = metric.parse("the metric")?;
        // Only the statistics of cells are kept by family.
        let found = if metric.domain() == Domain::Cell {
            summary.family(family.parse("the family")?).and_then(|family| family.metric(metric))
        } else {
            summary.metrics_of(metric.domain()).find(|kept| kept.metric() == metric)
        };
        match found {
            Some(found) => Ok(Statistics::of(found)),
            None => Err(Failure::new(Code::Request, format!("the summary has no `{metric}` of this family"))),
        }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_passed(summary: Option<&Summary>, out: Out<c_int>) -> c_int {
    produce(out, || Ok(non_null(summary, "the summary")?.passed().into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_json(summary: Option<&Summary>, out: Out<*const u8>) -> c_int {
    produce_text(out, || Ok(non_null(summary, "the summary")?.to_json()))
}

/// Takes pointers and not references, since the two may be the same summary.
#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_merge(summary: *mut Summary, next: *const Summary) -> c_int {
    guarded(|| {
        // SAFETY: the pointer is null or a live handle, and no mutable reference exists until the copy is made.
        let next = non_null(unsafe { next.as_ref() }, "the summary")?.clone();
        // SAFETY: the pointer is null or a live handle that no other thread uses, and `next` is now a copy.
        let summary = non_null(unsafe { summary.as_mut() }, "the summary")?;
        Ok(summary.merge(&next)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_to_bytes(
    summary: Option<&Summary>,
    start: Out<*const u8>,
    len: Out<usize>,
) -> c_int {
    produce_array(start, len, || copy_for_caller(&non_null(summary, "the summary")?.to_bytes()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_from_bytes(start: *const u8, len: usize, out: Out<Handle<Summary>>) -> c_int {
    create(out, || {
        // SAFETY: by the header's contract, `start` points to `len` bytes. The summary keeps no reference to them.
        let bytes = unsafe { array(start, len, "the bytes") }?;
        Ok(Summary::from_bytes(bytes)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_free(summary: Handle<Summary>) {
    destroy(summary);
}
