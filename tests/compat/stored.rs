//! Summaries and surveys that the release stored open whole, and merge with those of today.

use std::fs;
use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use meshgauge::{Backend, Evaluator, Family, Summary, Survey};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::release::cases::{Case, cases};

fn stored(case: &Case, extension: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compat/release/stored");
    let bytes = fs::read(folder.join(format!("{}.{extension}", case.name))).unwrap();
    if !extension.ends_with(".gz") {
        return bytes;
    }
    let mut unpacked = Vec::new();
    GzDecoder::new(&bytes[..]).read_to_end(&mut unpacked).unwrap();
    unpacked
}

fn parsed(text: impl AsRef<[u8]>) -> Value {
    serde_json::from_slice(text.as_ref()).unwrap()
}

fn stored_summary(case: &Case) -> Summary {
    Summary::from_bytes(&stored(case, "summary.gz")).unwrap_or_else(|error| panic!("{}: {error}", case.name))
}

fn stored_survey(case: &Case) -> Survey {
    Survey::from_bytes(&stored(case, "survey")).unwrap_or_else(|error| panic!("{}: {error}", case.name))
}

/// Everything in the release's report must be in today's, to the last bit. Objects may have gained keys.
fn assert_includes(today: &Value, release: &Value, path: &str) {
    match (today, release) {
        (Value::Object(today), Value::Object(release)) => {
            for (key, value) in release {
                let found = today.get(key).unwrap_or_else(|| panic!("{path}/{key} is gone"));
                assert_includes(found, value, &format!("{path}/{key}"));
            }
        }
        (Value::Array(today), Value::Array(release)) => {
            assert_eq!(today.len(), release.len(), "the length of {path}");
            for (index, (found, value)) in today.iter().zip(release).enumerate() {
                assert_includes(found, value, &format!("{path}/{index}"));
            }
        }
        // A warning is a sentence for people, and may be worded anew.
        (Value::String(_), Value::String(_)) if path.contains("/warnings/") => {}
        _ => assert_eq!(today, release, "{path}"),
    }
}

#[test]
fn summaries_give_the_reports_of_the_release() {
    for case in cases() {
        let alone = stored_summary(&case);
        let mut doubled = alone.clone();
        doubled.merge(&alone).unwrap();
        let reports = parsed(stored(&case, "report.gz"));
        assert_includes(&parsed(alone.to_json()), &reports["alone"], case.name);
        assert_includes(&parsed(doubled.to_json()), &reports["doubled"], case.name);
    }
}

#[test]
fn surveys_give_the_mean_sizes_of_the_release() {
    for case in cases() {
        let survey = stored_survey(&case);
        let means: Value = Family::ALL.iter().map(|&family| (family.name(), json!(survey.mean_size(family)))).collect();
        assert_includes(&means, &parsed(stored(&case, "report.gz"))["mean_sizes"], case.name);
    }
}

#[test]
fn nothing_is_lost_by_storing_them_again() {
    for case in cases() {
        let summary = stored_summary(&case);
        assert!(Summary::from_bytes(&summary.to_bytes()).unwrap() == summary, "{}", case.name);
        let survey = stored_survey(&case);
        assert_eq!(Survey::from_bytes(&survey.to_bytes()).unwrap(), survey, "{}", case.name);
    }
}

/// As when some ranks of a job have been upgraded, or an old result is extended.
#[test]
fn they_merge_with_those_of_today() {
    let evaluator = Evaluator::builder().backend(Backend::Reference).build().unwrap();
    for case in cases() {
        let survey = stored_survey(&case);
        assert_eq!(evaluator.survey(&case.mesh).unwrap(), survey, "{}", case.name);

        let today = evaluator.evaluate(&case.mesh, &case.request.clone().survey(survey)).unwrap().summary;
        let mut merged = stored_summary(&case);
        merged.merge(&today).unwrap_or_else(|error| panic!("{}: {error}", case.name));
        assert_includes(&parsed(merged.to_json()), &parsed(stored(&case, "report.gz"))["doubled"], case.name);
    }
}

#[track_caller]
fn assert_deserializes<T: DeserializeOwned + PartialEq>(written: &Value, expected: &[T]) {
    let found: Vec<T> = serde_json::from_str(&written.to_string()).unwrap();
    assert!(found == expected, "{written}");
}

/// A user may have stored a summary, a survey or any public part of one with serde.
#[test]
fn serde_reads_them_and_their_parts() {
    for case in cases() {
        let written = parsed(stored(&case, "survey"))["content"].take();
        assert_deserializes(&json!([written]), &[stored_survey(&case)]);

        let written = parsed(stored(&case, "summary.gz"))["content"].take();
        let summary = stored_summary(&case);
        assert_deserializes(&json!([written]), std::slice::from_ref(&summary));
        assert_deserializes(&written["families"], summary.families());
        assert_deserializes(&written["blocks"], summary.blocks());
        assert_deserializes(&written["outcomes"], summary.outcomes());
        assert_deserializes(written.get("nodal").unwrap_or(&json!([])), summary.node_metrics());
        for (index, family) in summary.families().iter().enumerate() {
            let metrics = &written["families"][index]["metrics"];
            assert_deserializes(metrics, family.metrics());
            for (index, metric) in family.metrics().iter().enumerate() {
                assert_deserializes(&metrics[index]["worst"], metric.worst());
            }
        }
    }
}
