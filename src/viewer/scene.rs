//! The mesh under edit: its picture from the GPU, and its figures from the CPU.
//!
//! The shaders cannot vouch for every element, least of all for whether a twisted one is folded. So that each number
//! on the screen is the report's, they supply the colours alone.

use std::ops::RangeInclusive;

use eframe::egui::TextureId;

use super::camera::Matrix;
use super::canvas::Canvas;
use super::clip::Plane;
use super::device::Graphics;
use super::document::Document;
use super::scale::Scale;
use crate::error::Result;
use crate::live::{CpuMesh, GpuMesh, Overlay, State, Statistics, View};
use crate::metric::{Metric, Status};
use crate::plan::Request;

/// The length of the list of the worst elements.
pub(super) const WORST_COUNT: usize = 100;

/// How the mesh is shown, whatever the camera.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Look {
    pub(super) scale: Scale,
    /// The values whose elements are solid, unless all are.
    pub(super) filter: Option<RangeInclusive<f64>>,
    pub(super) clip: Option<Plane>,
    pub(super) edges: bool,
    /// The index of the selected element.
    pub(super) selected: Option<usize>,
}

/// Two resident meshes that follow the document, and the picture of one of them.
pub(super) struct Scene {
    graphics: Graphics,
    /// This supplies the colours.
    gpu_mesh: GpuMesh,
    overlay: Overlay,
    /// Whether the shaders look for folds, and so doubt every twisted element.
    seeks_folds: bool,
    has_doubts: bool,
    /// This supplies the numbers, and always looks for folds.
    cpu_mesh: CpuMesh,
    /// A copy of the statistics of `cpu_mesh`, which can be lent without a change to it.
    statistics: Statistics,
    canvas: Option<Canvas>,
    /// What the canvas shows, unless it is out of date. A frame that changes only a panel draws no mesh.
    drawn: Option<Picture>,
}

/// All that the picture depends on, besides the mesh.
#[derive(PartialEq)]
struct Picture {
    look: Look,
    camera: Matrix,
}

/// The request for a metric. Folds are found only as a part of the Jacobian ratio.
fn request(metric: Metric, seeks_folds: bool) -> Request {
    let request = if seeks_folds { Request::new([metric, Metric::JacobianRatio]) } else { Request::new(metric) };
    request.worst(WORST_COUNT)
}

fn has_folds(statistics: &Statistics) -> bool {
    statistics.families().iter().any(|family| family.folded().is_some_and(|folded| folded > 0))
}

impl Scene {
    pub(super) fn new(graphics: Graphics, document: &Document, metric: Metric) -> Result<Self> {
        let mut cpu_mesh = CpuMesh::new(&document.mesh, &request(metric, true))?;
        let statistics = cpu_mesh.statistics().clone();
        let seeks_folds = has_folds(&statistics);
        let gpu_mesh = GpuMesh::new(&graphics.device, &graphics.queue, &document.mesh, &request(metric, seeks_folds))?;
        Ok(Self {
            overlay: Overlay::new(&gpu_mesh, Canvas::overlay_target())?,
            graphics,
            gpu_mesh,
            seeks_folds,
            has_doubts: false,
            cpu_mesh,
            statistics,
            canvas: None,
            drawn: None,
        })
    }

    /// Whether some elements are dotted, since their colour may be wrong.
    pub(super) fn has_doubts(&self) -> bool {
        self.has_doubts
    }

    pub(super) fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    pub(super) fn state(&self) -> &State {
        self.cpu_mesh.state()
    }

    /// Whether the device has taken every move.
    pub(super) fn is_settled(&self) -> bool {
        self.gpu_mesh.is_settled()
    }

    pub(super) fn set_metric(&mut self, metric: Metric) -> Result<()> {
        self.gpu_mesh.set_request(&request(metric, self.seeks_folds))?;
        self.cpu_mesh.set_request(&request(metric, true))?;
        self.statistics = self.cpu_mesh.statistics().clone();
        Ok(())
    }

    /// Has the shaders look for folds while there are some. It may compile, so it must wait for the end of a drag.
    pub(super) fn follow_folds(&mut self, metric: Metric) -> Result<()> {
        let has_folds = has_folds(&self.statistics);
        if self.seeks_folds != has_folds {
            self.seeks_folds = has_folds;
            self.drawn = None;
            self.gpu_mesh.set_request(&request(metric, has_folds))?;
        }
        Ok(())
    }

    /// Blocks until the scene [is settled](Self::is_settled).
    pub(super) fn wait(&mut self) -> Result<()> {
        self.gpu_mesh.wait()?;
        self.graphics.check()
    }

    /// Whether an element is drawn solid, by the rules of the overlay.
    pub(super) fn shows(&self, index: usize, look: &Look, document: &Document) -> bool {
        let Some(element) = document.mesh.element(index) else { return false };
        let is_unclipped = look.clip.is_none_or(|plane| plane.keeps(document.center_of(&element)));
        is_unclipped && self.passes_filter(index, look)
    }

    /// Whether the filter lets an element be solid, as it does every invalid one.
    pub(super) fn passes_filter(&self, index: usize, look: &Look) -> bool {
        let value = self.state().values(look.scale.metric).map_or(f64::NAN, |values| values[index]);
        self.is_invalid(index) || look.filter.as_ref().is_none_or(|range| range.contains(&value))
    }

    pub(super) fn is_invalid(&self, index: usize) -> bool {
        self.state().status(index).is_some_and(|status| status != Status::Valid)
    }

    /// Evaluates what has moved, and draws the mesh at a size in pixels without waiting for the device.
    pub(super) fn frame(
        &mut self,
        document: &mut Document,
        look: &Look,
        camera: Matrix,
        size: [u32; 2],
    ) -> Result<TextureId> {
        self.take_moves(document)?;
        self.has_doubts = self.gpu_mesh.statistics()?.doubted() > 0;
        // A busy device takes a move in a later frame, which must then be drawn too.
        if !self.gpu_mesh.is_settled() {
            self.drawn = None;
        }

        let canvas = self.take_canvas(size);
        let id = canvas.id;
        let mut encoder = self.graphics.device.create_command_encoder(&Default::default());
        let recorded = self.record(&mut encoder, &canvas, Picture { look: look.clone(), camera });
        // The encoder may hold an edit even after a failure, so it is always submitted.
        self.graphics.queue.submit([encoder.finish()]);
        self.canvas = Some(canvas);
        recorded?;
        self.graphics.check()?;
        Ok(id)
    }

    /// Passes the document's moves on to both meshes.
    fn take_moves(&mut self, document: &mut Document) -> Result<()> {
        let moves: Vec<_> = document.take_moved().into_iter().map(|node| (node, document.point(node))).collect();
        if !moves.is_empty() {
            self.cpu_mesh.move_nodes(&moves)?;
            self.statistics = self.cpu_mesh.statistics().clone();
            self.gpu_mesh.move_nodes(&moves)?;
        }
        Ok(())
    }

    /// The canvas of the frame before, or a new one if that has another size.
    fn take_canvas(&mut self, size: [u32; 2]) -> Canvas {
        let longest = self.graphics.device.limits().max_texture_dimension_2d;
        let size = size.map(|side| side.clamp(1, longest));
        match self.canvas.take() {
            Some(canvas) if canvas.size == size => return canvas,
            Some(canvas) => canvas.free(&self.graphics),
            None => {}
        }
        self.drawn = None;
        Canvas::new(&self.graphics, size)
    }

    /// Records the evaluation of the moves, and the drawing unless the canvas has the picture already.
    fn record(&mut self, encoder: &mut wgpu::CommandEncoder, canvas: &Canvas, picture: Picture) -> Result<()> {
        self.gpu_mesh.record(encoder)?;
        if self.drawn.as_ref() == Some(&picture) {
            return Ok(());
        }
        let look = &picture.look;
        let view = View::new(picture.camera, look.scale.metric, look.scale.colors())
            .filter(look.filter.clone())
            .clip(look.clip.map(Plane::coefficients))
            .highlight(look.selected)
            .edges(look.edges);
        self.overlay.prepare(encoder, &self.gpu_mesh, &view)?;
        self.overlay.draw(&mut canvas.begin_pass(encoder));
        self.drawn = Some(picture);
        Ok(())
    }
}
