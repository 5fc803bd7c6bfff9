//! Summaries and surveys as bytes.

use fastrand::Rng;
use meshgauge::Metric::{Condition, MinAngle, RelativeSizeSquared, Volume};
use meshgauge::generate::{Grid, Kind};
use meshgauge::{
    ElementType, Elements, Error, Family, FamilySummary, Mesh, MetricSet, MetricSummary, Outcome, Request, Summary,
    Survey,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::elements::*;
use crate::support::*;

/// Never regenerate these: every later release must read what format 1 wrote.
const SUMMARY_1: &[u8] = include_bytes!("fixtures/summary-1.json");
const SURVEY_1: &[u8] = include_bytes!("fixtures/survey-1.json");

/// Tets of volume 1, 8 and −3 with the ids 7, 8 and 9, and a line.
fn mesh() -> Mesh<'static> {
    let points =
        [[1.0, 2.0, 3.0], [4.0, 4.0, 3.0], [-3.0, 2.0, 3.0]].map(|sides| stretched(&CORNER_TET, sides)).concat();
    let tets = Elements::new(ElementType::Tet4, Vec::from_iter(0..12)).ids(&[7, 8, 9]).block("steel");
    Mesh::builder(points).elements(tets).elements(Elements::vtk(&[3], &[0, 2], &[0, 1])).build().unwrap()
}

fn summary() -> Summary {
    let request = Request::new([Volume, Condition, MinAngle, RelativeSizeSquared]).worst(2);
    reference().evaluate(&mesh(), request.require("tet:volume>0@60%".parse().unwrap())).summary
}

#[test]
fn bytes_lose_nothing() {
    let hexes = distorted(ElementType::Hex8, 50, 0.7, &mut Rng::with_seed(13));
    for scale in [1.0, 1e-200, 1e200] {
        let mesh = soup(ElementType::Hex8, &Vec::from_iter(hexes.iter().map(|hex| stretched(hex, [scale; 3]))));
        let (summary, survey) =
            (reference().evaluate(&mesh, everything()).summary, reference().evaluator.survey(&mesh).unwrap());
        assert!(Summary::from_bytes(&summary.to_bytes()).unwrap() == summary);
        assert_eq!(Survey::from_bytes(&survey.to_bytes()).unwrap(), survey);
    }
}

#[test]
fn format_1_opens_and_merges_with_the_present() {
    let mut stored = Summary::from_bytes(SUMMARY_1).unwrap();
    assert_eq!(stored.families()[0].metrics().len(), 4);
    for (old, new) in stored.families()[0].metrics().iter().zip(summary().families()[0].metrics()) {
        // The bins must keep their meaning; the last digit of a value is free to change.
        let bins = |of: &MetricSummary| (of.histogram().edges().to_vec(), of.histogram().counts().to_vec());
        assert_eq!((bins(old), old.unacceptable(), old.unbounded()), (bins(new), new.unacceptable(), new.unbounded()));
        let figures = |of: &MetricSummary| [of.min(), of.max(), of.mean(), of.variance()].map(Option::unwrap);
        approx::assert_relative_eq!(figures(old)[..], figures(new)[..], max_relative = 1e-13);
    }
    assert_eq!((stored.blocks()[0].name(), stored.skipped().next()), ("steel", Some(("line", 1))));
    stored.merge(&summary()).unwrap();
    let volume = stored.family(Family::Tet).unwrap().metric(Volume).unwrap();
    assert_eq!([volume.min(), volume.mean(), volume.max()], [-3.0, 2.0, 8.0].map(Some));
    assert_eq!(Vec::from_iter(volume.worst().iter().map(|worst| (worst.index(), worst.id()))), [(2, 9), (6, 9)]);
    assert_eq!(Survey::from_bytes(SURVEY_1).unwrap().mean_size(Family::Tet), Some(4.0));
}

fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let text = str::from_utf8(bytes).unwrap();
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1).into()
}

#[test]
fn what_is_not_a_summary_is_refused_with_the_cause() {
    let changed = |old, new| replaced(SUMMARY_1, old, new);
    for (bytes, cause) in [
        (Vec::new(), "not a serialised summary"),
        (SURVEY_1.to_vec(), "it holds a \"survey\""),
        (changed("\"format\":1", "\"format\":2"), "has format 2"),
        (changed("[\"tet\",\"volume\"]", "[\"tet\",\"area\"]"), "tet has no metric area"),
        (changed("[\"tet\",\"volume\"]", "[\"hex\",\"volume\"]"), "do not fit"),
        (changed("\"count\":3", "\"count\":4"), "do not fit"),
        (changed("\"statuses\":[2,", "\"statuses\":[3,"), "do not fit"),
        (changed("\"squares\":", "\"squares\":-"), "do not fit"),
        (changed("\"failed\":1", "\"failed\":5"), "do not fit"),
    ] {
        let error = Summary::from_bytes(&bytes).unwrap_err();
        assert!(matches!(&error, Error::InvalidSummary(message) if message.contains(cause)), "{error}, not {cause}");
    }
    assert!(Survey::from_bytes(SUMMARY_1).is_err());
    assert!(Survey::from_bytes(&replaced(SURVEY_1, "\"size\":12", "\"size\":-12")).is_err());
}

#[test]
fn damaged_bytes_never_panic() {
    let (mut rng, whole, mut accepted) = (Rng::with_seed(14), summary(), 0);
    let digits: Vec<usize> = (0..SUMMARY_1.len()).filter(|&at| SUMMARY_1[at].is_ascii_digit()).collect();
    for _ in 0..600 {
        assert!(Summary::from_bytes(&SUMMARY_1[..rng.usize(..SUMMARY_1.len() - 1)]).is_err());
        let (mut bytes, at) = (SUMMARY_1.to_vec(), digits[rng.usize(..digits.len())]);
        bytes.splice(
            at..=at,
            ["0", "9", "-1", "1e308", "4294967295", "18446744073709551615", "\u{0}"][rng.usize(..7)].bytes(),
        );
        let Ok(mut damaged) = Summary::from_bytes(&bytes) else { continue };
        accepted += 1;
        let _ = (damaged.merge(&damaged.clone()), damaged.merge(&whole), damaged.passed());
        for family in damaged.families() {
            assert!(family.invalid() <= family.count());
            for metric in family.metrics() {
                assert_eq!(metric.histogram().percentile(50.0).is_some(), metric.variance().is_some());
            }
        }
    }
    assert!(accepted > 0);
}

/// What the stored bytes hold inside their header.
fn content(bytes: &[u8]) -> Value {
    serde_json::from_slice::<Value>(bytes).unwrap()["content"].take()
}

fn format_of(bytes: &[u8]) -> Option<u64> {
    serde_json::from_slice::<Value>(bytes).unwrap()["format"].as_u64()
}

#[test]
fn serde_checks_what_from_bytes_checks() {
    fn assert_refused<T: DeserializeOwned>(sound: &Value, pointer: &str, wrong: Value) {
        assert!(serde_json::from_value::<T>(sound.clone()).is_ok());
        let mut damaged = sound.clone();
        *damaged.pointer_mut(pointer).unwrap() = wrong;
        let error = serde_json::from_value::<T>(damaged).err().unwrap().to_string();
        assert!(error.contains("do not fit"), "{pointer}: {error}");
    }
    let summary = content(SUMMARY_1);
    assert_refused::<Summary>(&summary, "/families/0/statuses/0", json!(4));
    assert_refused::<FamilySummary>(&summary["families"][0], "/statuses/0", json!(4));
    assert_refused::<MetricSummary>(&summary["families"][0]["metrics"][0], "/moments/squares", json!(-1.0));
    assert_refused::<Outcome>(&summary["outcomes"][0], "/failed", json!(5));
    assert_refused::<Survey>(&content(SURVEY_1), "/totals/2/size", json!(-12.0));
}

#[test]
fn a_block_with_other_metrics_than_its_mesh_is_refused() {
    let mut damaged = content(SUMMARY_1);
    damaged["blocks"][0]["families"][0]["metrics"].as_array_mut().unwrap().pop();
    let error = serde_json::from_value::<Summary>(damaged).unwrap_err().to_string();
    assert!(error.contains("a block has other families or metrics"), "{error}");
}

#[test]
fn a_merge_that_fails_changes_nothing() {
    let request = Request::new([Volume, RelativeSizeSquared]).worst(1).require("tet:volume>0@60%".parse().unwrap());
    let with_fewer_metrics = reference().evaluate(&mesh(), request).summary;
    let mut merged = summary();
    let error = merged.merge(&with_fewer_metrics).unwrap_err().to_string();
    assert!(error.contains("different metrics for the family tet"), "{error}");
    assert!(merged == summary());
}

#[test]
fn a_survey_names_its_families() {
    let bytes = reference().evaluator.survey(&mesh()).unwrap().to_bytes();
    assert_eq!(content(&bytes)["totals"], json!({ "tet": { "count": 3, "size": 12.0, "corner_size": 12.0 } }));
    assert_eq!(Survey::from_bytes(&bytes).unwrap(), Survey::from_bytes(SURVEY_1).unwrap());
}

#[test]
fn a_summary_is_written_in_the_earliest_format_that_holds_it() {
    assert_eq!(format_of(&summary().to_bytes()), Some(1));

    let quads = Grid::new(Kind::Quad, 4).build().unwrap();
    let of_nodes = reference().evaluate(&quads, Request::new("truncation".parse::<MetricSet>().unwrap())).summary;
    assert_eq!(format_of(&of_nodes.to_bytes()), Some(2));
    assert!(Summary::from_bytes(&of_nodes.to_bytes()).unwrap() == of_nodes);
}
