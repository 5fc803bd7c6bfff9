//! The pass over the nodes of a piece.

use super::run::{Piece, Run};
use crate::backend::cpu;
use crate::error::Result;
use crate::kernels::node::NodeValues;
use crate::mesh::Pieces;
use crate::mesh::topology::Fans;
use crate::metric::Domain;
use crate::plan::{NodeJob, NodePlan};
use crate::stats::{DomainAccumulator, PartialSummary, Survey};

impl<P: Pieces + ?Sized> Run<'_, P> {
    /// Measures the nodes of a piece, if a metric of nodes is requested.
    pub(super) async fn evaluate_nodes(&mut self, piece: Piece<'_>) -> Result<PartialSummary> {
        let mesh = piece.mesh;
        let outline = Survey::outline(mesh);
        let Some(plan) = NodePlan::new(self.request, self.survey.as_ref().unwrap_or(&outline))? else {
            return Ok(PartialSummary::default());
        };
        if self.pieces.piece_count() > 1 {
            self.log.warn("the truncation errors leave out the nodes between pieces, as if on the boundary".into());
        }
        let job = NodeJob { mesh, plan, fans: self.evaluator.threads.install(|| Fans::of(mesh)) };
        let plan = &job.plan;
        let mut accumulator =
            DomainAccumulator::new(Domain::Node, &plan.definitions, &plan.acceptable, &plan.limits, self.request.worst);
        // A piece without nodes has its columns too.
        self.keep_columns(plan, &columns_of(plan, &[]));
        for nodes in self.slabs(mesh.node_count()) {
            let measured = match self.nodes_in_shaders(&job, nodes.clone()).await? {
                Some(measured) => measured,
                None => self.evaluator.threads.install(|| cpu::measure_nodes(&job, nodes)),
            };
            let columns = columns_of(plan, &measured);
            self.evaluator.threads.install(|| accumulator.add(&columns));
            self.keep_columns(plan, &columns);
            self.request.report_progress(self.progress(piece.number, 0.0))?;
        }
        Ok(accumulator.finish(|node| mesh.point(node).unwrap_or_default()))
    }

    fn keep_columns(&mut self, plan: &NodePlan, columns: &[Vec<f64>]) {
        let Some(values) = &mut self.values else { return };
        for (definition, column) in plan.definitions.iter().zip(columns) {
            values.append(definition.metric(), column);
        }
    }
}

/// A column for each metric of the plan.
fn columns_of(plan: &NodePlan, nodes: &[NodeValues]) -> Vec<Vec<f64>> {
    let column = |metric| nodes.iter().map(|values| values.get(metric)).collect();
    plan.definitions.iter().map(|definition| column(definition.metric())).collect()
}
