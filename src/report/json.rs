//! The JSON report.

mod layout;

use std::fmt::Write;

use serde_json::{Map, Value, json};

pub(crate) use self::layout::to_text;
use crate::escape::is_command;
use crate::evaluate::Evaluation;
use crate::stats::{FamilySummary, MetricSummary, Outcome, RankedElement, Summary};

/// Raised only when a key is renamed, removed or changes its meaning.
pub(crate) const SCHEMA: u32 = 1;
const PERCENTILES: [u32; 7] = [1, 5, 25, 50, 75, 95, 99];

impl Evaluation {
    /// The report that `meshgauge --json` writes, with a `file` of null.
    pub fn to_json(&self) -> String {
        of_evaluation(self, None)
    }
}

impl Summary {
    /// The report that `meshgauge --json` writes, with `file`, `backend` and `seconds` null, and
    /// only those warnings that follow from the statistics.
    pub fn to_json(&self) -> String {
        with_blocks(&of_summary(self), self)
    }
}

pub(crate) fn of_evaluation(evaluation: &Evaluation, file: Option<&str>) -> String {
    let Evaluation { summary, backend, warnings, seconds, .. } = evaluation;
    let mut report = of_summary(summary);
    report["file"] = json!(file);
    report["backend"] = json!({
        "kind": backend.kind.name(),
        "adapter": backend.adapter,
        "software": backend.software,
        "precision": backend.precision.name(),
        "rechecked": backend.rechecked,
        "instruction_set": backend.instruction_set,
        "threads": backend.threads,
    });
    report["warnings"] = json!(warnings);
    report["seconds"] =
        json!({"read": seconds.read, "setup": seconds.setup, "evaluate": seconds.evaluate, "write": seconds.write});
    if let Some(device) = seconds.device {
        report["seconds"]["device"] = json!(device);
    }
    with_blocks(&report, summary)
}

/// Puts the blocks into the text one at a time: there may be a hundred thousand, and a tree of values is large.
fn with_blocks(report: &Value, summary: &Summary) -> String {
    const KEY: &str = "\n  \"blocks\": [";
    let mut text = to_text(report);
    let rest = text.split_off(text.find(KEY).map_or(text.len(), |start| start + KEY.len()));
    for (position, block) in summary.blocks().iter().enumerate() {
        text += if position == 0 { "\n    " } else { ",\n    " };
        let fields = [("name", json!(block.name())), ("families", families(block.families(), false))];
        append(&mut text, &Value::from_iter(fields), 2);
    }
    text + "\n  " + &rest
}

/// All but the blocks.
fn of_summary(summary: &Summary) -> Value {
    let mut report = json!({
        "schema": SCHEMA,
        "file": null,
        "nodes": summary.node_count(),
        "cells": summary.element_count(),
        "ghosts": summary.ghost_count(),
        "backend": null,
        "passed": summary.passed(),
        "requirements": summary.outcomes().iter().map(outcome).collect::<Value>(),
        "parameters": summary.parameters,
        "families": families(summary.families(), true),
        "blocks": [],
        "skipped": summary.skipped().collect::<Value>(),
        "warnings": summary.caveats(),
        "seconds": null,
    });
    for own in summary.node_metrics() {
        let mut entry = metric(own, true);
        entry["count"] = json!(own.count());
        entry["undefined"] = json!(summary.count_of(own.definition().domain()).saturating_sub(own.count()));
        report["node_metrics"][own.metric().name()] = entry;
    }
    report
}

fn outcome(outcome: &Outcome) -> Value {
    json!({
        "requirement": outcome.requirement().to_string(),
        "passed": outcome.passed(),
        "tested": outcome.tested(),
        "failed": outcome.failed(),
    })
}

fn families(families: &[FamilySummary], histograms: bool) -> Value {
    let family = |family: &FamilySummary| {
        let mut entry = json!({"count": family.count(), "inverted": family.inverted()});
        if let Some(folded) = family.folded() {
            entry["folded"] = json!(folded);
        }
        entry["degenerate"] = json!(family.degenerate());
        entry["higher_order"] = json!(family.higher_order());
        entry["corners_only"] = json!(family.corners_only());
        entry["invalid_elements"] =
            family.invalid_elements().map(|(status, at)| element(at, "status", json!(status))).collect();
        entry["metrics"] = family.metrics().iter().map(|own| (own.metric().name(), metric(own, histograms))).collect();
        (family.family().name(), entry)
    };
    families.iter().map(family).collect()
}

fn metric(metric: &MetricSummary, with_histogram: bool) -> Value {
    let histogram = metric.histogram();
    let percentile = |percent: u32| {
        let (value, resolution) = histogram.percentile(percent.into())?;
        Some((format!("p{percent}"), json!({"value": value, "resolution": resolution})))
    };
    let mut entry = json!({
        "min": metric.min(),
        "max": metric.max(),
        "mean": metric.mean(),
        "variance": metric.variance(),
        "acceptable": metric.definition().acceptable().map(|range| range.into_inner()),
        "unacceptable": metric.unacceptable(),
        "unbounded": metric.unbounded(),
        "percentiles": PERCENTILES.into_iter().filter_map(percentile).collect::<Map<_, _>>(),
    });
    if with_histogram {
        entry["histogram"] = json!({"edges": histogram.edges(), "counts": histogram.counts()});
    }
    entry["worst"] = metric.worst().iter().map(|worst| element(worst, "value", json!(worst.value()))).collect();
    entry
}

fn element(element: &RankedElement, key: &str, value: Value) -> Value {
    json!({"index": element.index(), "id": element.id(), key: value, "center": element.center()})
}

fn is_flat(value: &Value) -> bool {
    match value {
        Value::Array(items) => !items.iter().any(|item| item.is_object() || item.is_array()),
        Value::Object(fields) => fields.values().all(|field| !field.is_object() && is_flat(field)),
        _ => true,
    }
}

fn append(text: &mut String, value: &Value, depth: usize) {
    let (brackets, items): (_, Vec<_>) = match value {
        Value::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
        Value::Object(fields) => (['{', '}'], fields.iter().map(|(key, field)| (Some(key), field)).collect()),
        Value::String(string) => return append_string(text, string),
        _ => return text.push_str(&value.to_string()),
    };
    let flat = is_flat(value);
    let new_line = |depth: usize| if flat { String::new() } else { format!("\n{}", "  ".repeat(depth)) };
    let indent = new_line(depth + 1);
    text.push(brackets[0]);
    for (position, (key, item)) in items.into_iter().enumerate() {
        if position > 0 {
            text.push_str(if flat { ", " } else { "," });
        }
        text.push_str(&indent);
        if let Some(key) = key {
            append_string(text, key);
            text.push_str(": ");
        }
        append(text, item, depth + 1);
    }
    _ = write!(text, "{}{}", new_line(depth), brackets[1]);
}

/// Also escapes the control characters that JSON allows, since a terminal obeys them.
fn append_string(text: &mut String, string: &str) {
    for character in json!(string).to_string().chars() {
        if is_command(character) { _ = write!(text, "\\u{:04x}", character as u32) } else { text.push(character) }
    }
}
