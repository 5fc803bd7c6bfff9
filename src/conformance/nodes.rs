//! The check of the metrics of nodes: values, statistics and requirements.

use std::borrow::Borrow;
use std::sync::Arc;

use super::check::{Check, Findings, Label, WITHOUT_VALUES};
use super::reference;
use super::requirements::{self, Sample};
use super::statistics::MetricTally;
use super::values::{Pair, enter_errors, error, error_floor};
use crate::backend::gpu::Gpu;
use crate::error::Result;
use crate::evaluate::{Evaluation, Evaluator, Values};
use crate::mesh::{Family, Mesh};
use crate::metric::{Definition, MetricSet};
use crate::plan::{NodePlan, Request};
use crate::stats::Survey;

/// Whether the surveyed mesh can have metrics of nodes.
pub(super) fn are_defined(survey: &Survey) -> bool {
    NodePlan::new(&Request::new(MetricSet::truncation()), survey).is_ok()
}

/// Evaluates the nodes of one piece twice, with their values and for their statistics alone. `M` owns or borrows it.
pub(super) struct NodeCheck<M> {
    label: Label,
    mesh: M,
    /// The report lists metrics by family, so those of nodes go under the quads, or the triangles if there are none.
    listed_under: Family,
    request: Request,
    reference: Evaluation,
    is_easy: bool,
}

impl<'m, M: Borrow<Mesh<'m>>> NodeCheck<M> {
    /// The survey is that of all pieces.
    pub(super) fn new(name: &'static str, mesh: M, survey: &Survey) -> Result<Self> {
        let request = Request::new(MetricSet::truncation()).survey(survey.clone());
        Ok(Self {
            label: Label::new(name, &request.metrics()),
            listed_under: if survey.has(Family::Quad) { Family::Quad } else { Family::Tri },
            reference: with_values(&reference::evaluator()?, mesh.borrow(), &request)?,
            mesh,
            request,
            is_easy: false,
        })
    }

    /// Says that the shaders must measure nearly all of the nodes themselves.
    pub(super) fn easy(self) -> Self {
        Self { is_easy: true, ..self }
    }

    /// Adds so many requirements.
    pub(super) fn with_requirements(mut self, count: usize) -> Result<Self> {
        let mut samples = Vec::new();
        for (definition, column) in columns(&self.reference) {
            if let Some(sample) = Sample::new(definition.metric().to_string(), definition, column.iter().copied()) {
                samples.push(sample);
            }
        }
        for requirement in requirements::near_values(&samples, count)? {
            self.request = self.request.require(requirement);
        }
        self.reference = with_values(&reference::evaluator()?, self.mesh.borrow(), &self.request)?;
        Ok(self)
    }

    fn compare_values(&self, findings: &mut Findings<'_>, definition: &Definition, found: &[f64], expected: &[f64]) {
        let metric = definition.metric();
        let floor = error_floor(definition);
        findings.expect_equal(format_args!("the number of nodes with {metric}"), found.len(), expected.len());
        let pairs = found.iter().zip(expected).enumerate().map(|(index, (&value, &reference))| Pair {
            index,
            value,
            reference,
            error: error(value, reference, floor),
        });
        if let Some(Pair { index, value, reference, .. }) =
            enter_errors(findings, self.listed_under, metric.name(), pairs)
        {
            findings.fault(format_args!("{metric} at node {index} is {value:?}, not {reference:?}"));
        }
    }
}

fn with_values(evaluator: &Evaluator, mesh: &Mesh<'_>, request: &Request) -> Result<Evaluation> {
    evaluator.evaluate(mesh, &request.clone().keep_values(true))
}

/// Each metric of nodes with its values.
fn columns(evaluation: &Evaluation) -> impl Iterator<Item = (&'static Definition, &[f64])> {
    let columns = evaluation.values.iter().flat_map(Values::node_columns);
    columns.filter_map(|(metric, column)| Some((evaluation.summary.node_metric(metric)?.definition(), column)))
}

impl<'m, M: Borrow<Mesh<'m>>> Check for NodeCheck<M> {
    fn label(&self) -> &Label {
        &self.label
    }

    fn run(&self, gpu: &Arc<Gpu>, findings: &mut Findings<'_>) -> Result<()> {
        let mesh = self.mesh.borrow();
        let evaluator = Evaluator::on(gpu.clone());
        let found = with_values(&evaluator, mesh, &self.request)?;
        let without_values = evaluator.evaluate(mesh, &self.request)?;
        let summaries = [(&found.summary, ""), (&without_values.summary, WITHOUT_VALUES)];

        findings.expect_equal(
            "the number of metrics of nodes",
            columns(&found).count(),
            columns(&self.reference).count(),
        );
        for ((definition, values), (_, references)) in columns(&found).zip(columns(&self.reference)) {
            self.compare_values(findings, definition, values, references);
            let mut tally = MetricTally::new(definition, self.request.worst);
            for (node, &value) in values.iter().enumerate() {
                if !value.is_nan() {
                    tally.add(node, value);
                }
            }
            for (summary, source) in summaries {
                let subject = format!("{}{source}", definition.metric());
                match summary.node_metric(definition.metric()) {
                    Some(statistics) => tally.compare(findings, statistics, &subject),
                    None => findings.fault(format_args!("the statistics of {subject} are missing")),
                }
            }
        }
        for (summary, source) in summaries {
            for (found, expected) in summary.outcomes().iter().zip(self.reference.summary.outcomes()) {
                let quantity = format_args!("the number that fail '{}'{source}", expected.requirement());
                findings.expect_equal(quantity, found.failed(), expected.failed());
            }
        }
        if self.is_easy {
            findings.expect_few_doubted(found.backend.rechecked, mesh.node_count() as u64, "nodes");
        }
        Ok(())
    }
}
