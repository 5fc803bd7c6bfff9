//! The metrics of nodes, in plain f64.

use std::ops::Range;

use rayon::prelude::*;

use crate::kernels::node::{self, Fan, NodeValues};
use crate::plan::NodeJob;

/// Fewer nodes are not worth a parallel task.
const LEAST_TASK: usize = 1 << 10;

pub(crate) fn measure_node(job: &NodeJob<'_>, node: usize) -> NodeValues {
    let corners = job.fans.around(node);
    if corners.is_empty() {
        return NodeValues::UNDEFINED;
    }
    let origin = job.mesh.point(node).unwrap_or_default();
    node::measure_node(&Fan { mesh: job.mesh, origin, corners, orientation: job.plan.orientation })
}

/// Measures consecutive nodes on the current rayon pool.
pub(crate) fn measure_nodes(job: &NodeJob<'_>, nodes: Range<usize>) -> Vec<NodeValues> {
    nodes.into_par_iter().with_min_len(LEAST_TASK).map(|node| measure_node(job, node)).collect()
}
