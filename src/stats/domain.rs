//! The statistics of the faces or the nodes, which have neither families nor blocks.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::metric::{have_same_metrics, merge_metrics};
use super::partial::merge_in_a_tree;
use super::{MetricAccumulator, MetricSummary, PartialSummary};
use crate::metric::{Definition, Domain, Interval, Limit};

/// Values in one parallel task. It is fixed, so that no rounding depends on the number of threads.
const TASK: usize = 1 << 14;

/// The statistics of the metrics of one domain other than the cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DomainSummary {
    pub(super) domain: Domain,
    /// The faces or nodes of the mesh, with or without values. The next piece's indices go on from here.
    pub(super) count: u64,
    pub(super) metrics: Vec<MetricSummary>,
}

impl DomainSummary {
    pub(super) fn can_merge(&self, other: &Self) -> bool {
        self.domain == other.domain && have_same_metrics(&self.metrics, &other.metrics)
    }

    /// Adds the summary of the next piece.
    pub(super) fn merge(&mut self, next: &Self, keep: usize) {
        merge_metrics(&mut self.metrics, &next.metrics, self.count, keep);
        self.count = self.count.saturating_add(next.count);
    }

    pub(super) fn is_consistent(&self) -> bool {
        self.domain != Domain::Cell && self.metrics.iter().all(|metric| metric.definition().domain() == self.domain)
    }
}

/// Turns columns of values into a [`DomainSummary`]. A column has NaN where its metric is undefined.
pub(crate) struct DomainAccumulator<'a> {
    definitions: &'a [&'static Definition],
    acceptable: &'a [Interval],
    limits: &'a [Limit],
    keep: usize,
    summary: DomainSummary,
    failures: PartialSummary,
}

impl<'a> DomainAccumulator<'a> {
    /// There is an acceptable range for each definition, and `keep` is the length of the lists of the worst.
    pub(crate) fn new(
        domain: Domain,
        definitions: &'a [&'static Definition],
        acceptable: &'a [Interval],
        limits: &'a [Limit],
        keep: usize,
    ) -> Self {
        let metrics = definitions.iter().map(|definition| MetricSummary::new(definition)).collect();
        let summary = DomainSummary { domain, count: 0, metrics };
        Self { definitions, acceptable, limits, keep, summary, failures: PartialSummary::default() }
    }

    /// Adds the next faces or nodes, with a column for each definition.
    pub(crate) fn add(&mut self, columns: &[Vec<f64>]) {
        let len = columns.first().map_or(0, Vec::len);
        let tasks: Vec<_> = (0..len).step_by(TASK).map(|start| start..len.min(start + TASK)).collect();
        let parts: Vec<_> = tasks.into_par_iter().map(|task| self.summarise(columns, task)).collect();
        let keep = self.keep;
        let merge = |total: &mut Vec<_>, later: Vec<_>| merge_metrics(total, &later, 0, keep);
        if let Some(metrics) = merge_in_a_tree(parts, &merge) {
            merge_metrics(&mut self.summary.metrics, &metrics, self.summary.count, keep);
        }
        self.summary.count += len as u64;

        for (definition, column) in self.definitions.iter().zip(columns) {
            for limit in self.limits.iter().filter(|limit| limit.metric == definition.metric()) {
                let failed = column.iter().filter(|&&value| !value.is_nan() && !limit.passes(value)).count();
                self.failures.fail(limit.requirement, failed as u64);
            }
        }
    }

    /// The statistics of a range of each column.
    fn summarise(&self, columns: &[Vec<f64>], range: Range<usize>) -> Vec<MetricSummary> {
        let mut summaries = Vec::new();
        for (position, column) in columns.iter().enumerate() {
            let values = &column[range.clone()];
            let defined: Vec<u32> = (0..values.len() as u32).filter(|&at| !values[at as usize].is_nan()).collect();
            let mut accumulator =
                MetricAccumulator::new(self.definitions[position], self.acceptable[position], self.keep);
            for offsets in defined.chunks(MetricAccumulator::ROW) {
                let row: Vec<_> = offsets.iter().map(|&offset| values[offset as usize]).collect();
                accumulator.add(&row, range.start, offsets);
            }
            summaries.push(accumulator.take());
        }
        summaries
    }

    /// The statistics of all that was added. `center` gives the position of a face or node from its index.
    pub(crate) fn finish(mut self, center: impl Fn(usize) -> [f64; 3]) -> PartialSummary {
        for metric in &mut self.summary.metrics {
            metric.worst.locate_by(&center);
        }
        PartialSummary { domains: vec![self.summary], ..self.failures }
    }
}
