//! The mesh that is being edited, with its history.

use std::path::{Path, PathBuf};

use super::vector::{Vector, distance, extent, mean};
use crate::error::Result;
use crate::io;
use crate::mesh::{Element, Mesh};

/// A node with its other position: the one before the move, or after it once it is undone.
#[derive(Clone, Copy)]
struct Move {
    node: u32,
    other: Vector,
}

pub(super) struct Document {
    /// The elements, with the nodes as they were read.
    pub(super) mesh: Mesh<'static>,
    /// The file that was opened, then those that it includes.
    files: Vec<PathBuf>,
    points: Vec<Vector>,
    /// The nodes of measured elements; a file may hold others, far away.
    used: Vec<bool>,
    bounds: [Vector; 2],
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
        let mut used = vec![false; points.len()];
        for element in (0..mesh.element_count()).filter_map(|index| mesh.element(index)) {
            element.nodes().iter().for_each(|&node| used[node as usize] = true);
        }
        let shown = || points.iter().zip(&used).filter(|(_, used)| **used);
        let spans = [0, 1, 2].map(|axis| extent(shown().map(|(point, _)| point[axis])));
        let bounds = [0, 1].map(|end| spans.map(|span| span[end]));
        Self { mesh, files, points, used, bounds, history: Vec::new(), done: 0, saved: Some(0), moved: Vec::new() }
    }

    pub(super) fn path(&self) -> &Path {
        self.files.first().map_or(Path::new("mesh"), PathBuf::as_path)
    }

    pub(super) fn name(&self) -> String {
        self.path().file_name().unwrap_or_default().to_string_lossy().into()
    }

    pub(super) fn is_input(&self, path: &Path) -> bool {
        let same = |input: &PathBuf| input.is_file() && same_file::is_same_file(input, path).unwrap_or(false);
        path.is_file() && self.files.iter().any(same)
    }

    pub(super) fn point(&self, node: u32) -> Vector {
        self.points[node as usize]
    }

    pub(super) fn shown_points(&self) -> Vec<Vector> {
        self.points.iter().zip(&self.used).filter_map(|(&point, &used)| used.then_some(point)).collect()
    }

    pub(super) fn points_of(&self, element: &Element) -> Vec<Vector> {
        element.nodes().iter().map(|&node| self.point(node)).collect()
    }

    /// The mean of the corners.
    pub(super) fn center_of(&self, element: &Element) -> Vector {
        mean(&self.points_of(element)[..element.element_type().family().corner_count()])
    }

    /// A box round every position that a shown node has had.
    pub(super) fn bounds(&self) -> [Vector; 2] {
        self.bounds
    }

    /// The centre and the radius of a sphere round that box.
    pub(super) fn sphere(&self) -> (Vector, f64) {
        let radius = distance(self.bounds[0], self.bounds[1]) / 2.0;
        (mean(&self.bounds), if radius > 0.0 { radius } else { 1.0 })
    }

    /// The axis along which a 2D mesh has no extent.
    pub(super) fn flat_axis(&self) -> Option<usize> {
        let [low, high] = self.bounds;
        (0..3).rev().find(|&axis| high[axis] - low[axis] <= 1e-9 * self.sphere().1)
    }

    /// Starts a step of the history, to which the next calls of [`place`](Self::place) belong.
    pub(super) fn begin_move(&mut self, node: u32) {
        self.history.truncate(self.done);
        self.saved = self.saved.filter(|&saved| saved <= self.done);
        self.history.push(Move { node, other: self.point(node) });
        self.done += 1;
    }

    pub(super) fn place(&mut self, node: u32, at: Vector) {
        if at == self.point(node) || !at.iter().all(|part| part.is_finite()) {
            return;
        }
        self.points[node as usize] = at;
        let [low, high] = self.bounds;
        self.bounds = [[0, 1, 2].map(|axis| low[axis].min(at[axis])), [0, 1, 2].map(|axis| high[axis].max(at[axis]))];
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
    pub(super) fn current(&self) -> Result<Mesh<'_>> {
        self.mesh.with_points(&self.points)
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<()> {
        io::write_vtu(path, &self.current()?)?;
        self.saved = Some(self.done);
        Ok(())
    }
}
