//! Numbers the unknowns, so that elements agree on those that they share.
//!
//! The unknowns of a quad or hex lie on a lattice with `order + 1` points along each axis. Its corners are numbered so
//! that corner `x + 2y + 4z` is at (x, y, z): bit k of a corner's number says at which end of axis k it lies.

use std::collections::HashMap;

/// Stands for a node or an unknown where there is none.
const NONE: u32 = u32::MAX;

/// A number of lattice steps along an element's edge, in the direction of the node at its other end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Walk {
    towards: u32,
    steps: u8,
}

/// A lattice point inside an edge or a face. Every element that has it describes it alike, however it is turned.
#[derive(PartialEq, Eq, Hash)]
struct SharedPoint {
    /// The lowest node of the edge or face.
    origin: u32,
    /// The node across the edge or face from the origin.
    opposite: u32,
    /// The way from the origin to the point, sorted. On an edge, the second walk leads to [`NONE`].
    walks: [Walk; 2],
}

/// Gives each node and each lattice point the next free number when it is first seen.
pub(super) struct Numbering {
    order: usize,
    of_node: Vec<u32>,
    of_shared_point: HashMap<SharedPoint, u32>,
    /// The number of unknowns so far.
    pub(super) count: u32,
}

impl Numbering {
    pub(super) fn new(nodes: usize, order: usize) -> Self {
        Self { order, of_node: vec![NONE; nodes], of_shared_point: HashMap::new(), count: 0 }
    }

    /// The unknown at a node of the mesh.
    pub(super) fn node(&mut self, node: u32) -> u32 {
        let unknown = &mut self.of_node[node as usize];
        if *unknown == NONE {
            *unknown = take_next(&mut self.count);
        }
        *unknown
    }

    /// The unknown at a lattice point of the quad or hex that has these nodes at its corners.
    pub(super) fn lattice_point(&mut self, nodes: &[u32], point: &[usize]) -> u32 {
        // These masks have a bit for each axis along which the point is at the far end, or between the ends.
        let mut far_axes = 0;
        let mut inner_axes = 0;
        for (axis, &position) in point.iter().enumerate() {
            if position == self.order {
                far_axes |= 1 << axis;
            } else if position > 0 {
                inner_axes |= 1 << axis;
            }
        }
        let all_axes = nodes.len() - 1;
        if inner_axes == 0 {
            self.node(nodes[far_axes])
        } else if inner_axes == all_axes {
            // No other element reaches a point inside this one.
            take_next(&mut self.count)
        } else {
            let shared = self.describe(nodes, point, far_axes, inner_axes);
            *self.of_shared_point.entry(shared).or_insert_with(|| take_next(&mut self.count))
        }
    }

    /// Describes a point of the edge or face that runs along `inner_axes` from the corner `far_axes`.
    fn describe(&self, nodes: &[u32], point: &[usize], far_axes: usize, inner_axes: usize) -> SharedPoint {
        let corners = (0..nodes.len()).filter(|corner| corner & !inner_axes == far_axes);
        let origin = corners.min_by_key(|&corner| nodes[corner]).unwrap_or(far_axes);

        let mut walks = [Walk { towards: NONE, steps: 0 }; 2];
        let axes = (0..point.len()).filter(|axis| inner_axes & (1 << axis) != 0);
        for (walk, axis) in walks.iter_mut().zip(axes) {
            let starts_at_far_end = origin & (1 << axis) != 0;
            let steps = if starts_at_far_end { self.order - point[axis] } else { point[axis] };
            *walk = Walk { towards: nodes[origin ^ (1 << axis)], steps: steps as u8 };
        }
        walks.sort_unstable();
        SharedPoint { origin: nodes[origin], opposite: nodes[origin ^ inner_axes], walks }
    }
}

fn take_next(count: &mut u32) -> u32 {
    let next = *count;
    *count += 1;
    next
}
