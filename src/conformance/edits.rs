//! The sequence of edits that a resident mesh is put through. It takes every way by which a node can move.

use crate::mesh::Mesh;

pub(super) type Point = [f64; 3];

/// How far a node is nudged, in widths of the mesh.
const NUDGE: f64 = 0.01;
/// A distance in widths of the mesh that is well beyond the reach of a resident mesh.
const FAR_AWAY: f64 = 100.0;
/// A node more than this many widths outside the mesh's bounds is certainly beyond that reach.
const REACH: f64 = 8.0;

/// The way by which the new positions reach the device.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// `move_nodes`, in f64.
    Moved,
    /// `read_nodes`, from a vertex buffer.
    Read(VertexLayout),
    /// `read_all_nodes`, from a vertex buffer that holds every node.
    ReadAll(VertexLayout),
}

/// Where the positions lie in a vertex buffer.
#[derive(Clone, Copy)]
pub(super) struct VertexLayout {
    /// The number of f32 coordinates of a node: 3, or 2 where z is 0.
    pub(super) axes: usize,
    /// In bytes.
    pub(super) offset: usize,
    pub(super) stride: usize,
}

/// Some nodes that move at the same time.
pub(super) struct Edit {
    /// What the edit does, to follow "after".
    pub(super) name: &'static str,
    pub(super) route: Route,
    pub(super) moves: Vec<Move>,
}

/// A node's new position.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) node: u32,
    pub(super) position: Point,
    /// Whether the node leaves its place among its neighbours, so that its elements may no longer be easy.
    pub(super) distorts: bool,
}

/// A mesh as it was before any edit.
pub(super) struct Home {
    pub(super) points: Vec<Point>,
    low: Point,
    high: Point,
    /// The longest side of its bounds.
    pub(super) width: f64,
}

impl Home {
    pub(super) fn of(mesh: &Mesh<'_>) -> Self {
        let [low, high] = mesh.bounds();
        let width = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
        Self { points: (0..mesh.node_count()).filter_map(|node| mesh.point(node)).collect(), low, high, width }
    }

    /// Whether a position is no number or so far away that its elements must be marked as doubted.
    pub(super) fn is_beyond_reach(&self, position: Point) -> bool {
        let margin = REACH * self.width;
        (0..3).any(|axis| !(self.low[axis] - margin..=self.high[axis] + margin).contains(&position[axis]))
    }

    pub(super) fn edits(&self) -> Vec<Edit> {
        let is_at_zero_height = self.low[2] == 0.0 && self.high[2] == 0.0;
        let packed = VertexLayout { axes: 3, offset: 0, stride: 12 };
        // An odd stride puts positions at every alignment.
        let unaligned = VertexLayout { axes: if is_at_zero_height { 2 } else { 3 }, offset: 261, stride: 19 };

        let home = |node: usize| self.placed(node, self.points[node]);
        let nudged = |node: usize| self.displaced(node, self.points[node], NUDGE);
        let seldom_nudged = |node: usize| if node.is_multiple_of(13) { nudged(node) } else { home(node) };
        let sheared = |node: usize| self.placed(node, self.sheared(node));
        let sheared_and_nudged = |node: usize| self.displaced(node, self.sheared(node), -NUDGE);
        let far_away = |node: usize| {
            let distance = if node.is_multiple_of(2) { FAR_AWAY } else { -FAR_AWAY };
            self.displaced(node, self.sheared(node), distance)
        };
        let lost = |node: usize| match node % 5 {
            0 => self.displaced(node, self.sheared(node), f64::NAN),
            1 => self.displaced(node, self.sheared(node), f64::NEG_INFINITY),
            2 => self.without_height(node, self.sheared(node)),
            _ => far_away(node),
        };
        // The steps are primes, so that the nodes fall on every corner and are displaced along every axis.
        vec![
            self.edit("moving all nodes, most of them to where they are", Route::Moved, 1, seldom_nudged),
            self.edit("moving listed nodes back", Route::Moved, 13, home),
            self.edit("reading listed nodes from a vertex buffer", Route::Read(unaligned), 11, nudged),
            self.edit("reading a sheared mesh from a vertex buffer", Route::ReadAll(packed), 1, sheared),
            self.edit("finding the nodes that moved in it", Route::ReadAll(unaligned), 17, sheared_and_nudged),
            self.edit("reading nodes that are far away or no numbers", Route::Read(packed), 29, lost),
            self.edit("moving nodes far away", Route::Moved, 37, far_away),
            self.edit("moving all nodes back", Route::Moved, 1, home),
            self.edit("stretching runs of nodes along one axis each", Route::Moved, 1, |node| self.stretched(node)),
        ]
    }

    /// An edit of every `step`th node.
    fn edit(&self, name: &'static str, route: Route, step: usize, move_of: impl Fn(usize) -> Move) -> Edit {
        Edit { name, route, moves: (0..self.points.len()).step_by(step).map(move_of).collect() }
    }

    fn placed(&self, node: usize, position: Point) -> Move {
        Move { node: node as u32, position, distorts: false }
    }

    /// A move by so many widths along one axis only, which the device must notice too.
    fn displaced(&self, node: usize, mut position: Point, widths: f64) -> Move {
        position[node % self.axes()] += widths * self.width;
        Move { node: node as u32, position, distorts: true }
    }

    /// A move along an axis that many consecutive nodes share, so that whole elements change along that axis only.
    fn stretched(&self, node: usize) -> Move {
        const RUN: usize = 100;
        let axis = node / RUN % self.axes();
        let mut position = self.points[node];
        position[axis] += (position[axis] - self.low[axis]) / 7.0;
        Move { node: node as u32, position, distorts: true }
    }

    /// The number of axes along which nodes are moved. A flat mesh stays flat.
    fn axes(&self) -> usize {
        if self.low[2] == self.high[2] { 2 } else { 3 }
    }

    /// A z that is no number. The device holds it as 0, so in a mesh at that height only the node's mark changes.
    fn without_height(&self, node: usize, [x, y, _]: Point) -> Move {
        Move { node: node as u32, position: [x, y, f64::NAN], distorts: true }
    }

    /// A node's position under an affine map, which changes every element and leaves easy ones easy.
    fn sheared(&self, node: usize) -> Point {
        let [x, y, z] = self.points[node];
        [x + (y - self.low[1]) / 8.0, y + (x - self.low[0]) / 16.0, z]
    }
}
