//! The one pass that checks the nodes of a mesh and finds their bounds.

use rayon::prelude::*;

use super::{Points, StoredPoint, with_points};
use crate::error::{Error, Result};

/// The number of nodes in one parallel task.
const NODES_PER_TASK: usize = 1 << 16;

/// The lowest and the highest coordinates, or an error that names the first node which is not finite.
pub(super) fn checked_bounds(points: &Points<'_>) -> Result<[[f64; 3]; 2]> {
    with_points!(points, nodes => bounds_of(nodes))
}

fn bounds_of<P: StoredPoint>(nodes: &[P]) -> Result<[[f64; 3]; 2]> {
    if nodes.is_empty() {
        return Ok([[0.0; 3]; 2]);
    }
    let of_task = |nodes: &[P]| nodes.iter().map(|node| Extent::at(node.position())).fold(Extent::EMPTY, Extent::join);
    let extent = nodes.par_chunks(NODES_PER_TASK).map(of_task).reduce(|| Extent::EMPTY, Extent::join);
    if extent.all_finite {
        return Ok([extent.low, extent.high]);
    }
    let node = nodes.iter().position(|node| !is_finite(node.position())).unwrap_or_default();
    let [x, y, z] = nodes[node].position();
    let cause = format!("node {node} (counted from 0) has a coordinate that is not finite: ({x}, {y}, {z})");
    Err(Error::InvalidMesh(cause))
}

/// The box round some nodes.
#[derive(Clone, Copy)]
struct Extent {
    low: [f64; 3],
    high: [f64; 3],
    all_finite: bool,
}

impl Extent {
    const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3], all_finite: true };

    #[inline]
    fn at(position: [f64; 3]) -> Self {
        Self { low: position, high: position, all_finite: is_finite(position) }
    }

    #[inline]
    fn join(mut self, other: Self) -> Self {
        // Each of these is one instruction, which `f64::min` is not, since it must look for NaN.
        for axis in 0..3 {
            self.low[axis] = if other.low[axis] < self.low[axis] { other.low[axis] } else { self.low[axis] };
            self.high[axis] = if other.high[axis] > self.high[axis] { other.high[axis] } else { self.high[axis] };
        }
        self.all_finite &= other.all_finite;
        self
    }
}

#[inline]
fn is_finite([x, y, z]: [f64; 3]) -> bool {
    // Unlike `&&`, `&` leaves no branch in the loop over the nodes.
    x.is_finite() & y.is_finite() & z.is_finite()
}
