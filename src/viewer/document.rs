//! The mesh that is being edited, with its history.

use std::path::{Path, PathBuf};

use super::geometry::{Bounds, Vector, mean};
use crate::error::Result;
use crate::io;
use crate::mesh::{Element, Family, Mesh};
use crate::metric::{Definition, Metric};

/// The width, in radii of the mesh, up to which it counts as flat.
const FLAT_WITHIN: f64 = 1e-9;

/// A step of the history. It holds the position that its node does not have now: the one before the move, or the one
/// after it once it is undone.
#[derive(Clone, Copy)]
struct Move {
    node: u32,
    other: Vector,
}

/// A mesh from a file, with the positions that the user has given its nodes and the steps that led there.
pub(super) struct Document {
    /// The elements, with the nodes as they were read.
    pub(super) mesh: Mesh<'static>,
    /// The file that was opened, then those that it includes.
    files: Vec<PathBuf>,
    /// Where each node is now.
    points: Vec<Vector>,
    /// Whether each node belongs to a measured element. A file may hold others, far away.
    is_shown: Vec<bool>,
    bounds: Bounds,
    history: Vec<Move>,
    /// How many moves of the history are in force.
    done: usize,
    /// The value of `done` at which the mesh is that of a file, while the history leads there.
    saved: Option<usize>,
    /// The nodes that have moved since [`take_moved`](Self::take_moved).
    moved: Vec<u32>,
}

impl Document {
    pub(super) fn new(mesh: Mesh<'static>, files: Vec<PathBuf>) -> Self {
        let points: Vec<_> = (0..mesh.node_count()).filter_map(|node| mesh.point(node)).collect();
        let mut is_shown = vec![false; points.len()];
        for element in (0..mesh.element_count()).filter_map(|index| mesh.element(index)) {
            for &node in element.nodes() {
                is_shown[node as usize] = true;
            }
        }
        let mut bounds = Bounds::EMPTY;
        for (&point, &is_shown) in points.iter().zip(&is_shown) {
            if is_shown {
                bounds.include(point);
            }
        }
        Self { mesh, files, points, is_shown, bounds, history: Vec::new(), done: 0, saved: Some(0), moved: Vec::new() }
    }

    /// The families that the mesh has.
    pub(super) fn families(&self) -> impl Iterator<Item = Family> {
        Family::ALL.iter().copied().filter(|&family| self.mesh.count(family) > 0)
    }

    /// The metrics that some element of the mesh has.
    pub(super) fn metrics(&self) -> Vec<Metric> {
        let is_defined = |&metric: &Metric| self.families().any(|family| Definition::find(family, metric).is_some());
        Metric::ALL.iter().copied().filter(is_defined).collect()
    }

    pub(super) fn path(&self) -> &Path {
        self.files.first().map_or(Path::new("mesh"), PathBuf::as_path)
    }

    pub(super) fn name(&self) -> String {
        self.path().file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Whether a path leads to one of the files that were read, under any name.
    pub(super) fn is_input(&self, path: &Path) -> bool {
        let same = |input: &PathBuf| input.is_file() && same_file::is_same_file(input, path).unwrap_or(false);
        path.is_file() && self.files.iter().any(same)
    }

    pub(super) fn point(&self, node: u32) -> Vector {
        self.points[node as usize]
    }

    pub(super) fn shown_points(&self) -> Vec<Vector> {
        let nodes = (0..self.points.len()).filter(|&node| self.is_shown[node]);
        nodes.map(|node| self.points[node]).collect()
    }

    pub(super) fn points_of(&self, element: &Element) -> Vec<Vector> {
        element.nodes().iter().map(|&node| self.point(node)).collect()
    }

    /// The mean of the corners.
    pub(super) fn center_of(&self, element: &Element) -> Vector {
        mean(&self.points_of(element)[..element.element_type().family().corner_count()])
    }

    /// A box round every position that a shown node has had.
    pub(super) fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The axis along which a 2D mesh has no extent.
    pub(super) fn flat_axis(&self) -> Option<usize> {
        let tolerance = FLAT_WITHIN * self.bounds.sphere().radius;
        self.bounds.spans.iter().rposition(|span| span.width() <= tolerance)
    }

    /// Starts a step of the history, to which the next calls of [`place`](Self::place) belong.
    pub(super) fn begin_move(&mut self, node: u32) {
        self.history.truncate(self.done);
        self.saved = self.saved.filter(|&saved| saved <= self.done);
        self.history.push(Move { node, other: self.point(node) });
        self.done += 1;
    }

    /// Puts a node at a position, unless that is not finite.
    pub(super) fn place(&mut self, node: u32, at: Vector) {
        if at == self.point(node) || !at.iter().all(|coordinate| coordinate.is_finite()) {
            return;
        }
        self.points[node as usize] = at;
        self.bounds.include(at);
        if !self.moved.contains(&node) {
            self.moved.push(node);
        }
    }

    /// Takes back the step that was begun last, for good.
    pub(super) fn cancel_move(&mut self) {
        self.undo();
        self.history.truncate(self.done);
    }

    pub(super) fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub(super) fn can_redo(&self) -> bool {
        self.done < self.history.len()
    }

    pub(super) fn undo(&mut self) {
        if self.can_undo() {
            self.done -= 1;
            self.swap(self.done);
        }
    }

    pub(super) fn redo(&mut self) {
        if self.can_redo() {
            self.swap(self.done);
            self.done += 1;
        }
    }

    /// Exchanges the two positions of a step's node, which undoes or redoes it.
    fn swap(&mut self, step: usize) {
        let Move { node, other } = self.history[step];
        self.history[step].other = self.point(node);
        self.place(node, other);
    }

    pub(super) fn take_moved(&mut self) -> Vec<u32> {
        std::mem::take(&mut self.moved)
    }

    pub(super) fn is_edited(&self) -> bool {
        self.saved != Some(self.done)
    }

    /// The mesh with its nodes where they are now.
    fn current(&self) -> Result<Mesh<'_>> {
        self.mesh.with_points(&self.points)
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<()> {
        io::write_vtu(path, &self.current()?)?;
        self.saved = Some(self.done);
        Ok(())
    }
}
