//! The JSON report.
//!
//! A [`Report`] borrows from a summary, and its fields are the report's keys, in order. The records of families and
//! metrics that it holds are in `statistics`. Those of the blocks are made one at a time while the text is written,
//! since a mesh may have a hundred thousand. `layout` turns any record into text, for the other commands too.

mod layout;
mod statistics;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Serialize;

pub(crate) use self::layout::to_text;
#[cfg(feature = "cli")]
pub(crate) use self::layout::write;
use self::statistics::{Blocks, DomainRecords, FamilyRecords};
use crate::evaluate::{BackendReport, Evaluation, Seconds};
use crate::metric::Requirement;
use crate::stats::{Outcome, Parameters, Summary};

/// The version of the keys. It is raised only when one is renamed, removed or changes its meaning.
pub(crate) const SCHEMA: u32 = 1;

impl Evaluation {
    /// The report that `meshgauge --json` writes, with a `file` of null.
    pub fn to_json(&self) -> String {
        to_text(&Report::of_evaluation(self, None))
    }
}

impl Summary {
    /// The report that `meshgauge --json` writes, with `file`, `backend` and `seconds` null, and
    /// only those warnings that follow from the statistics.
    pub fn to_json(&self) -> String {
        to_text(&Report::of_summary(self))
    }
}

/// The whole report of one mesh.
#[derive(Serialize)]
pub(crate) struct Report<'a> {
    schema: u32,
    file: Option<&'a str>,
    nodes: u64,
    cells: u64,
    ghosts: u64,
    backend: Option<BackendRecord<'a>>,
    passed: bool,
    requirements: Vec<RequirementRecord<'a>>,
    parameters: &'a Parameters,
    families: FamilyRecords<'a>,
    blocks: Blocks<'a>,
    skipped: BTreeMap<&'a str, u64>,
    warnings: Cow<'a, [String]>,
    seconds: Option<SecondsRecord>,
    /// A key such as `node_metrics` for each domain that has metrics.
    #[serde(flatten)]
    non_cell_domains: DomainRecords<'a>,
}

impl<'a> Report<'a> {
    /// The statistics, with what computed them and from which file.
    pub(crate) fn of_evaluation(evaluation: &'a Evaluation, file: Option<&'a str>) -> Self {
        Self {
            file,
            backend: Some(BackendRecord::of(&evaluation.backend)),
            warnings: Cow::Borrowed(&evaluation.warnings),
            seconds: Some(SecondsRecord::of(evaluation.seconds)),
            ..Self::of_summary(&evaluation.summary)
        }
    }

    fn of_summary(summary: &'a Summary) -> Self {
        Self {
            schema: SCHEMA,
            file: None,
            nodes: summary.node_count(),
            cells: summary.element_count(),
            ghosts: summary.ghost_count(),
            backend: None,
            passed: summary.passed(),
            requirements: summary.outcomes().iter().map(RequirementRecord::of).collect(),
            parameters: &summary.parameters,
            families: statistics::families_of(summary),
            blocks: Blocks(summary.blocks()),
            skipped: summary.skipped().collect(),
            warnings: Cow::Owned(summary.caveats()),
            seconds: None,
            non_cell_domains: statistics::domains_of(summary),
        }
    }
}

/// What did the work.
#[derive(Serialize)]
struct BackendRecord<'a> {
    kind: &'static str,
    adapter: Option<&'a str>,
    software: bool,
    precision: &'static str,
    rechecked: u64,
    instruction_set: &'static str,
    threads: usize,
    reason: Option<&'a str>,
    uploaded_bytes: u64,
    read_back_bytes: u64,
}

impl<'a> BackendRecord<'a> {
    fn of(backend: &'a BackendReport) -> Self {
        Self {
            kind: backend.kind.name(),
            adapter: backend.adapter.as_deref(),
            software: backend.software,
            precision: backend.precision.name(),
            rechecked: backend.rechecked,
            instruction_set: backend.instruction_set,
            threads: backend.threads,
            reason: backend.reason.as_deref(),
            uploaded_bytes: backend.uploaded_bytes,
            read_back_bytes: backend.read_back_bytes,
        }
    }
}

/// How one requirement came out.
#[derive(Serialize)]
struct RequirementRecord<'a> {
    requirement: &'a Requirement,
    passed: bool,
    tested: u64,
    failed: u64,
}

impl<'a> RequirementRecord<'a> {
    fn of(outcome: &'a Outcome) -> Self {
        Self {
            requirement: outcome.requirement(),
            passed: outcome.passed(),
            tested: outcome.tested(),
            failed: outcome.failed(),
        }
    }
}

/// Where the time went.
#[derive(Serialize)]
struct SecondsRecord {
    read: f64,
    setup: f64,
    evaluate: f64,
    write: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    device: Option<f64>,
    waiting: f64,
}

impl SecondsRecord {
    fn of(seconds: Seconds) -> Self {
        let Seconds { read, setup, evaluate, write, device, waiting } = seconds;
        Self { read, setup, evaluate, write, device, waiting }
    }
}
