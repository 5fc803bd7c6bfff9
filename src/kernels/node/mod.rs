//! The formulas of nodes, which take a pass of their own since they need the cells round each node.
//!
//! [`measure_node`] hands a node's [`Fan`] to each formula, which [puts](NodeValues::put) its values. There are few
//! such metrics, so all of them are computed whenever one is wanted.

mod fan;
mod truncation;

pub(crate) use fan::Fan;

use crate::metric::{Metric, Subject};

/// The values of every metric of nodes at one node; NaN where one is undefined.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeValues([f64; Self::COUNT]);

/// Each metric's position among [`NodeValues`].
const POSITIONS: [usize; Metric::COUNT] = Subject::Nodes.positions();

impl NodeValues {
    pub(crate) const COUNT: usize = Subject::Nodes.metric_count();
    pub(crate) const UNDEFINED: Self = Self([f64::NAN; Self::COUNT]);

    pub(crate) fn get(&self, metric: Metric) -> f64 {
        self.0[POSITIONS[metric as usize]]
    }

    pub(crate) fn put(&mut self, metric: Metric, value: f64) {
        self.0[POSITIONS[metric as usize]] = value;
    }
}

/// Measures a node whose cells close round it.
pub(crate) fn measure_node(fan: &Fan<'_>) -> NodeValues {
    let mut values = NodeValues::UNDEFINED;
    truncation::truncation_errors(fan, &mut values);
    values
}
