//! Summaries and surveys: their figures, their bytes, and merging.

use std::ffi::c_int;

use meshgauge::{Error, Family, FamilySummary, Metric, Summary, Survey};

use crate::boundary::{Out, Text, array, create, destructors, given, guarded, hand_over, produce, produce_array};

/// `meshgauge_counts`.
#[derive(Default)]
#[repr(C)]
struct Counts {
    elements: u64,
    inverted: u64,
    degenerate: u64,
    folded: i64,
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

fn or_minus_one(count: Option<u64>) -> i64 {
    count.map_or(-1, |count| count as i64)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_counts(summary: Option<&Summary>, family: Text, out: Out<Counts>) -> c_int {
    let counts = |family: &FamilySummary| Counts {
        elements: family.count(),
        inverted: family.inverted(),
        degenerate: family.degenerate(),
        folded: or_minus_one(family.folded()),
    };
    produce(out, || {
        let family = family.required("the family")?.parse()?;
        Ok(given(summary, "the summary")?.family(family).map(counts).unwrap_or_default())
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
        let (summary, metric) = (given(summary, "the summary")?, metric.required("the metric")?.parse::<Metric>()?);
        let found = if metric.is_nodal() {
            summary.node_metric(metric)
        } else {
            summary.family(family.required("the family")?.parse::<Family>()?).and_then(|family| family.metric(metric))
        };
        let found =
            found.ok_or_else(|| Error::InvalidRequest(format!("the summary has no `{metric}` of this family")))?;
        let [min, max, mean, variance] =
            [found.min(), found.max(), found.mean(), found.variance()].map(|figure| figure.unwrap_or(f64::NAN));
        Ok(Statistics {
            min,
            max,
            mean,
            variance,
            unacceptable: or_minus_one(found.unacceptable()),
            unbounded: found.unbounded(),
            worst_index: or_minus_one(found.worst().first().map(|worst| worst.index())),
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_passed(summary: Option<&Summary>, out: Out<c_int>) -> c_int {
    produce(out, || Ok(given(summary, "the summary")?.passed().into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn meshgauge_summary_json(summary: Option<&Summary>, out: Out<*const u8>) -> c_int {
    produce(out, || hand_over(given(summary, "the summary")?.to_json().as_bytes()))
}

/// Exports what summaries and surveys both have.
macro_rules! travelling {
    ($kind:ty, $what:literal, $to_bytes:ident, $from_bytes:ident, $merge:ident, $add:expr) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $to_bytes(own: Option<&$kind>, start: Out<*const u8>, len: Out<usize>) -> c_int {
            produce_array(start, len, || {
                let bytes = given(own, $what)?.to_bytes();
                Ok((hand_over(&bytes)?, bytes.len()))
            })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $from_bytes(start: *const u8, len: usize, out: Out<Option<Box<$kind>>>) -> c_int {
            create(out, || Ok(<$kind>::from_bytes(unsafe { array(start, len, "the bytes") }?)?))
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $merge(own: *mut $kind, next: *const $kind) -> c_int {
            guarded(|| {
                // A copy, since the two may be the same.
                let next = given(unsafe { next.as_ref() }, $what)?.clone();
                Ok($add(given(unsafe { own.as_mut() }, $what)?, &next)?)
            })
        }
    };
}

fn merge_surveys(own: &mut Survey, other: &Survey) -> meshgauge::Result<()> {
    own.merge(other);
    Ok(())
}

travelling!(
    Summary,
    "the summary",
    meshgauge_summary_to_bytes,
    meshgauge_summary_from_bytes,
    meshgauge_summary_merge,
    Summary::merge
);
travelling!(
    Survey,
    "the survey",
    meshgauge_survey_to_bytes,
    meshgauge_survey_from_bytes,
    meshgauge_survey_merge,
    merge_surveys
);
destructors!(meshgauge_summary_free: Summary, meshgauge_survey_free: Survey);
