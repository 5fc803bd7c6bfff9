//! The mesh under edit: its picture from the GPU, and its figures from the CPU.
//!
//! The shaders cannot vouch for every element, least of all for whether a twisted one is folded. So that each number
//! on the screen is the report's, they supply the colours alone.

use std::ops::RangeInclusive;

use eframe::egui::TextureId;
use wgpu::{TextureFormat, TextureUsages};

use super::clip::Plane;
use super::device::Graphics;
use super::document::Document;
use super::scale::Scale;
use super::theme::BACKGROUND;
use crate::error::Result;
use crate::live::{CpuMesh, GpuMesh, Overlay, OverlayTarget, State, Statistics, View};
use crate::metric::Metric;
use crate::plan::Request;

/// What egui expects of a texture.
pub(super) const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
const SAMPLES: u32 = 4;
pub(super) const WORST: usize = 100;

/// How the mesh is shown, whatever the camera.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Look {
    pub(super) scale: Scale,
    pub(super) filter: Option<RangeInclusive<f64>>,
    pub(super) clip: Option<Plane>,
    pub(super) edges: bool,
    pub(super) selected: Option<usize>,
}

struct Target {
    size: [u32; 2],
    samples: wgpu::TextureView,
    depth: wgpu::TextureView,
    resolved: wgpu::TextureView,
    id: TextureId,
}

pub(super) struct Scene {
    graphics: Graphics,
    mesh: GpuMesh,
    overlay: Overlay,
    /// Whether the shaders look for folds, and so doubt every twisted element.
    seeks_folds: bool,
    has_doubts: bool,
    figures: CpuMesh,
    statistics: Statistics,
    target: Option<Target>,
    /// What the target shows. A frame that changes only a panel draws no mesh.
    drawn: Option<(Look, [[f64; 4]; 4])>,
}

fn request(metric: Metric, seeks_folds: bool) -> Request {
    Request::new([metric, if seeks_folds { Metric::JacobianRatio } else { metric }]).worst(WORST)
}

fn has_folds(statistics: &Statistics) -> bool {
    statistics.families().iter().any(|family| family.folded().is_some_and(|folded| folded > 0))
}

impl Scene {
    pub(super) fn new(graphics: Graphics, document: &Document, metric: Metric) -> Result<Self> {
        let mut figures = CpuMesh::new(&document.mesh, &request(metric, true))?;
        let statistics = figures.statistics().clone();
        let seeks_folds = has_folds(&statistics);
        let mesh = GpuMesh::new(&graphics.device, &graphics.queue, &document.mesh, &request(metric, seeks_folds))?;
        let overlay = Overlay::new(&mesh, OverlayTarget::new(COLOR, DEPTH).samples(SAMPLES))?;
        let (has_doubts, target, drawn) = (false, None, None);
        Ok(Self { graphics, mesh, overlay, seeks_folds, has_doubts, figures, statistics, target, drawn })
    }

    /// Whether some elements are dotted, since their colour may be wrong.
    pub(super) fn has_doubts(&self) -> bool {
        self.has_doubts
    }

    pub(super) fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    pub(super) fn state(&self) -> &State {
        self.figures.state()
    }

    pub(super) fn is_settled(&self) -> bool {
        self.mesh.is_settled()
    }

    pub(super) fn set_metric(&mut self, metric: Metric) -> Result<()> {
        self.mesh.set_request(&request(metric, self.seeks_folds))?;
        self.figures.set_request(&request(metric, true))?;
        self.statistics = self.figures.statistics().clone();
        Ok(())
    }

    /// Has the shaders look for folds while there are some. It may compile, so it must wait for the end of a drag.
    pub(super) fn follow_folds(&mut self, metric: Metric) -> Result<()> {
        if self.seeks_folds != has_folds(&self.statistics) {
            (self.seeks_folds, self.drawn) = (!self.seeks_folds, None);
            self.mesh.set_request(&request(metric, self.seeks_folds))?;
        }
        Ok(())
    }

    pub(super) fn wait(&mut self) -> Result<()> {
        self.mesh.wait()?;
        self.graphics.check()
    }

    /// Whether an element is drawn solid, by the rules of the overlay.
    pub(super) fn shows(&self, index: usize, look: &Look, document: &Document) -> bool {
        let Some(element) = document.mesh.element(index) else { return false };
        let value = self.state().values(look.scale.metric).map_or(f64::NAN, |values| values[index]);
        look.clip.is_none_or(|plane| plane.keeps(document.center_of(&element)))
            && (self.is_invalid(index) || look.filter.as_ref().is_none_or(|range| range.contains(&value)))
    }

    pub(super) fn is_invalid(&self, index: usize) -> bool {
        self.state().status(index).is_some_and(|status| status != crate::metric::Status::Valid)
    }

    /// Evaluates what has moved, and draws the mesh without waiting for the device.
    pub(super) fn frame(
        &mut self,
        document: &mut Document,
        look: &Look,
        camera: [[f64; 4]; 4],
        size: [u32; 2],
    ) -> Result<TextureId> {
        let moves: Vec<_> = document.take_moved().into_iter().map(|node| (node, document.point(node))).collect();
        if !moves.is_empty() {
            self.figures.move_nodes(&moves)?;
            self.statistics = self.figures.statistics().clone();
            self.mesh.move_nodes(&moves)?;
        }
        self.has_doubts = self.mesh.statistics()?.doubted() > 0;
        // A busy device takes a move in a later frame.
        if !self.mesh.is_settled() {
            self.drawn = None;
        }
        let target = self.target_of(size);
        let mut encoder = self.graphics.device.create_command_encoder(&Default::default());
        let recorded = self.mesh.record(&mut encoder).and_then(|()| self.draw(&mut encoder, &target, look, camera));
        self.graphics.queue.submit([encoder.finish()]);
        let id = self.target.insert(target).id;
        recorded?;
        self.graphics.check().map(|()| id)
    }

    fn target_of(&mut self, size: [u32; 2]) -> Target {
        let Graphics { device, renderer, .. } = &self.graphics;
        let size = size.map(|side| side.clamp(1, device.limits().max_texture_dimension_2d));
        match self.target.take() {
            Some(target) if target.size == size => return target,
            Some(target) => renderer.write().free_texture(&target.id),
            None => {}
        }
        self.drawn = None;
        let [samples, depth] =
            [COLOR, DEPTH].map(|format| self.graphics.texture(size, format, SAMPLES, TextureUsages::empty()));
        let resolved = self.graphics.texture(size, COLOR, 1, TextureUsages::TEXTURE_BINDING);
        let id = renderer.write().register_native_texture(device, &resolved, wgpu::FilterMode::Nearest);
        Target { size, samples, depth, resolved, id }
    }

    fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        target: &Target,
        look: &Look,
        camera: [[f64; 4]; 4],
    ) -> Result<()> {
        let wanted = Some((look.clone(), camera));
        if self.drawn == wanted {
            return Ok(());
        }
        let view = View::new(camera, look.scale.metric, look.scale.colors())
            .filter(look.filter.clone())
            .clip(look.clip.map(|Plane { normal: [x, y, z], offset }| [x, y, z, -offset]))
            .highlight(look.selected)
            .edges(look.edges);
        self.overlay.prepare(encoder, &self.mesh, &view)?;
        let [r, g, b, a] = BACKGROUND.to_normalized_gamma_f32().map(f64::from);
        let store = wgpu::StoreOp::Discard;
        self.overlay.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target.samples,
                depth_slice: None,
                resolve_target: Some(&target.resolved),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }), store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &target.depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        }));
        self.drawn = wanted;
        Ok(())
    }
}
