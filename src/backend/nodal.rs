//! Metrics of nodes, which need the cells round each node and so take a pass of their own.

use std::ops::Range;

use rayon::prelude::*;

use super::cpu::TASK;
use crate::error::{Error, Result};
use crate::kernels::node::{NodeValues, truncation};
use crate::mesh::topology::Fans;
use crate::mesh::{Family, Mesh};
use crate::metric::{Definition, Limit, Metric};
use crate::plan::Request;
use crate::stats::{MetricAccumulator, PartialSummary, Survey};

pub(crate) struct NodeJob<'a> {
    pub(crate) mesh: &'a Mesh<'a>,
    pub(crate) fans: Fans,
    /// 1 where cells run counter-clockwise, else −1.
    pub(crate) orientation: f64,
    definitions: Vec<&'static Definition>,
    limits: Vec<Limit>,
    keep: usize,
}

/// The place of a metric among [`NodeValues`].
fn place(metric: Metric) -> usize {
    metric as usize - Metric::TruncationFirstX as usize
}

/// Says why a mesh, or the pieces surveyed, cannot have the metrics of nodes that are requested.
pub(crate) fn check(request: &Request, survey: &Survey) -> Result<()> {
    let Some(definition) = request.metrics.nodal().next() else { return Ok(()) };
    let solid = Family::ALL.iter().find(|family| family.dimension() == 3 && survey.has(**family));
    let fault = match solid {
        Some(family) => format!("this one has {family} elements"),
        None if !survey.has(Family::Tri) && !survey.has(Family::Quad) => "this one has neither".into(),
        None if !survey.is_planar() => "the nodes of this one do not all have the same z".into(),
        None => return Ok(()),
    };
    let metric = definition.metric();
    Err(Error::InvalidRequest(format!("`{metric}` needs a mesh of triangles and quads in the xy plane, but {fault}")))
}

impl<'a> NodeJob<'a> {
    /// `None` unless a metric of nodes is requested.
    pub(crate) fn new(mesh: &'a Mesh<'a>, request: &Request, survey: Option<&Survey>) -> Option<Self> {
        let definitions: Vec<_> = request.metrics.nodal().collect();
        let limits = request.requirements.iter().zip(0..).filter_map(|(requirement, at)| requirement.node_limit(at));
        let normal = request.normal.or_else(|| survey?.normal());
        (!definitions.is_empty()).then(|| Self {
            mesh,
            fans: Fans::of(mesh),
            orientation: if normal.is_some_and(|normal| normal[2] < 0.0) { -1.0 } else { 1.0 },
            definitions,
            limits: limits.collect(),
            keep: request.worst,
        })
    }

    /// One node in plain f64.
    pub(crate) fn measure(&self, node: usize) -> NodeValues {
        let position = |node: u32| self.mesh.point(node as usize).map_or([0.0; 2], |[x, y, _]| [x, y]);
        truncation::errors(node as u32, self.fans.around(node), position, self.orientation)
    }

    /// Consecutive nodes, on the current rayon pool.
    pub(crate) fn measure_all(&self, nodes: Range<usize>) -> Vec<NodeValues> {
        nodes.into_par_iter().with_min_len(1 << 10).map(|node| self.measure(node)).collect()
    }

    /// Whether the shaders' error could put a value on the wrong side of a requirement's limit.
    #[cfg(feature = "gpu")]
    pub(crate) fn is_near_a_limit(&self, values: &NodeValues) -> bool {
        self.limits.iter().any(|limit| {
            let value = values[place(limit.metric)];
            (limit.sign * value - limit.least).abs() <= 2e-4 * value.max(1.0)
        })
    }

    /// An empty column for each metric requested.
    pub(crate) fn columns(&self) -> Vec<(Metric, Vec<f64>)> {
        self.definitions.iter().map(|definition| (definition.metric(), Vec::new())).collect()
    }

    pub(crate) fn append(columns: &mut [(Metric, Vec<f64>)], values: &[NodeValues]) {
        for (metric, column) in columns {
            column.extend(values.iter().map(|own| own[place(*metric)]));
        }
    }

    /// The statistics of consecutive nodes, from the node `first`.
    pub(crate) fn summarise(&self, first: usize, values: &[NodeValues]) -> PartialSummary {
        let tasks = values.par_chunks(TASK).enumerate();
        let parts = tasks.map(|(task, values)| self.summarise_task(first + task * TASK, values)).collect();
        PartialSummary::merge_all(parts, self.keep)
    }

    /// The statistics of no node.
    pub(crate) fn empty(&self) -> PartialSummary {
        self.summarise_task(0, &[])
    }

    fn summarise_task(&self, first: usize, values: &[NodeValues]) -> PartialSummary {
        let defined: Vec<u32> = (0..).zip(values).filter(|(_, own)| !own[0].is_nan()).map(|(at, _)| at).collect();
        let value = |metric: Metric, offset: u32| values[offset as usize][place(metric)];
        let mut partial = PartialSummary::default();
        for &definition in &self.definitions {
            let mut tally = MetricAccumulator::new(definition, self.keep);
            for offsets in defined.chunks(MetricAccumulator::ROW) {
                let row: Vec<_> = offsets.iter().map(|&offset| value(definition.metric(), offset)).collect();
                tally.add(&row, first, offsets);
            }
            partial.nodal.push(tally.take());
        }
        for limit in &self.limits {
            let failed = defined.iter().filter(|&&offset| !limit.passes(value(limit.metric, offset)));
            partial.fail(limit.requirement, failed.count() as u64);
        }
        partial
    }
}
