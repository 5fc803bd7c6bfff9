//! What the pointer does in the scene: it moves the camera, picks elements and drags nodes.

use eframe::egui::{Color32, CursorIcon, Painter, PointerButton, Pos2, Rect, Response, Stroke};

use super::camera::Camera;
use super::clip::Plane;
use super::document::Document;
use super::pick;
use super::scene::{Look, Scene};
use super::theme::INK;
use super::vector::Vector;
use crate::report::display::words;

/// How near to a node the pointer must be to take hold of it, in points.
const REACH: f32 = 10.0;
const FLIGHT_SECONDS: f64 = 0.5;
/// How many times the view is as wide as an element that it has flown to.
const SURROUNDINGS: f64 = 6.0;

struct Flight {
    from: Camera,
    to: Camera,
    start: f64,
}

/// A node that follows the pointer.
#[derive(Clone, Copy)]
struct Grip {
    node: u32,
    pointer: Pos2,
    from: Vector,
}

pub(super) struct Viewport {
    pub(super) camera: Camera,
    pub(super) rect: Rect,
    is_flat: bool,
    /// Whether the user has left the camera alone, so that the mesh should keep filling the view.
    is_fitted: bool,
    flight: Option<Flight>,
    /// The plane that was set to uncover the goal of a flight.
    cut: Option<Plane>,
    grip: Option<Grip>,
}

impl Viewport {
    pub(super) fn new(document: &Document) -> Self {
        let flat_axis = document.flat_axis();
        let (camera, is_flat) = (Camera::new(flat_axis), flat_axis.is_some());
        Self { camera, rect: Rect::ZERO, is_flat, is_fitted: true, flight: None, cut: None, grip: None }
    }

    pub(super) fn is_dragging_node(&self) -> bool {
        self.grip.is_some()
    }

    pub(super) fn hint(&self, look: &Look, document: &Document) -> String {
        if let Some(Grip { node, .. }) = self.grip {
            let at = words::position(document.point(node));
            return format!("The node is at {at}.  Esc puts it back.");
        }
        let click = match look.selected {
            Some(_) => "Drag a white dot: move that node",
            None => "Click an element: see its values and move its nodes",
        };
        let drag = if self.is_flat { "Drag: pan" } else { "Drag: orbit   ·   Right or Shift drag: pan" };
        format!("{click}   ·   {drag}   ·   Scroll: zoom")
    }

    /// Shows the whole mesh again.
    pub(super) fn fit(&mut self, document: &Document, look: &mut Look) {
        self.camera = self.camera.fitted(&document.shown_points(), self.rect);
        (self.is_fitted, self.flight) = (true, None);
        self.close_cut(look);
    }

    fn close_cut(&mut self, look: &mut Look) {
        let cut = self.cut.take();
        look.clip.take_if(|plane| Some(*plane) == cut);
    }

    /// Selects an element and flies there. If it is hidden, the mesh is cut open in front of it.
    pub(super) fn fly_to(&mut self, index: usize, now: f64, document: &Document, scene: &Scene, look: &mut Look) {
        let Some(element) = document.mesh.element(index) else { return };
        let center = document.center_of(&element);
        let close = self.camera.fitted(&document.points_of(&element), self.rect);
        let whole = self.camera.fitted(&document.shown_points(), self.rect);
        let to = Camera { target: center, scale: (close.scale * SURROUNDINGS).min(whole.scale), ..close };
        self.close_cut(look);
        look.selected = Some(index);
        if !scene.shows(index, &Look { clip: None, ..look.clone() }, document) {
            look.filter = None;
        }
        let front = pick::elements_at(document, &to, Default::default());
        if front.into_iter().find(|&other| scene.shows(other, look, document)) != Some(index) {
            let plane = Plane::through(center, to.axes[2]);
            self.cut = (!self.is_flat).then_some(Plane { offset: plane.offset + to.scale, ..plane });
            look.clip = self.cut;
        }
        (self.flight, self.is_fitted) = (Some(Flight { from: self.camera, to, start: now }), false);
    }

    /// Puts back the node that is being dragged, if there is one.
    pub(super) fn cancel_drag(&mut self, document: &mut Document) -> bool {
        self.grip.take().map(|_| document.cancel_move()).is_some()
    }

    pub(super) fn interact(&mut self, response: &Response, document: &mut Document, scene: &Scene, look: &mut Look) {
        if std::mem::replace(&mut self.rect, response.rect) != response.rect && self.is_fitted {
            self.camera = self.camera.fitted(&document.shown_points(), self.rect);
        }
        self.fly(response);
        self.drag_node(response, document, look);
        if self.grip.is_none() {
            self.navigate(response, document);
        }
        let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) else { return };
        if self.node_at(pointer, document, look).is_none() {
            let mut hits = pick::elements_at(document, &self.camera, pointer - self.rect.center());
            hits.retain(|&index| scene.shows(index, look, document));
            // Invalid elements are drawn through whatever is in front of them.
            look.selected = hits.iter().find(|&&index| scene.is_invalid(index)).or(hits.first()).copied();
        }
    }

    fn fly(&mut self, response: &Response) {
        let Some(Flight { from, to, start }) = self.flight else { return };
        let share = ((response.ctx.input(|input| input.time) - start) / FLIGHT_SECONDS).min(1.0);
        self.camera = from.towards(to, share * share * (3.0 - 2.0 * share));
        self.flight.take_if(|_| share == 1.0);
        response.ctx.request_repaint();
    }

    fn navigate(&mut self, response: &Response, document: &Document) {
        let before = self.camera;
        let (shift, scroll, pinch) =
            response.ctx.input(|input| (input.modifiers.shift, input.smooth_scroll_delta().y, input.zoom_delta()));
        if response.dragged_by(PointerButton::Primary) && !shift && !self.is_flat {
            self.camera.orbit(response.drag_delta());
        } else if response.dragged() {
            self.camera.pan(response.drag_delta());
        }
        let factor = f64::from(pinch * (scroll / 200.0).exp());
        if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
            let radius = document.sphere().1;
            let scale = (self.camera.scale / factor).min(radius / 10.0).max(radius * 1e-11);
            self.camera.zoom(scale, pointer - self.rect.center());
        }
        if self.camera != before {
            (self.is_fitted, self.flight) = (false, None);
        }
    }

    fn drag_node(&mut self, response: &Response, document: &mut Document, look: &Look) {
        if response.drag_started_by(PointerButton::Primary)
            && let Some(pointer) = response.ctx.input(|input| input.pointer.press_origin())
            && let Some(node) = self.node_at(pointer, document, look)
        {
            document.begin_move(node);
            self.grip = Some(Grip { node, pointer, from: document.point(node) });
            (self.is_fitted, self.flight) = (false, None);
        }
        if let (Some(grip), Some(pointer)) = (self.grip, response.interact_pointer_pos()) {
            document.place(grip.node, self.camera.shifted(grip.from, pointer - grip.pointer));
        }
        self.grip.take_if(|_| !response.dragged());
    }

    /// The node of the selected element that is within reach; of two in one place, the nearer to the eye.
    fn node_at(&self, pointer: Pos2, document: &Document, look: &Look) -> Option<u32> {
        let element = document.mesh.element(look.selected?)?;
        let away = |node: u32| self.camera.project(document.point(node), self.rect).distance(pointer).round();
        let height = |node: u32| self.camera.seen(document.point(node))[2];
        let near = element.nodes().iter().copied().filter(|&node| away(node) <= REACH);
        near.min_by(|&a, &b| away(a).total_cmp(&away(b)).then(height(b).total_cmp(&height(a))))
    }

    /// Marks the nodes that can be dragged.
    pub(super) fn paint_handles(&self, painter: &Painter, response: &Response, document: &Document, look: &Look) {
        let Some(element) = look.selected.and_then(|index| document.mesh.element(index)) else { return };
        let hovered = response.hover_pos().and_then(|pointer| self.node_at(pointer, document, look));
        let active = self.grip.map(|grip| grip.node).or(hovered);
        for &node in element.nodes() {
            let radius = if active == Some(node) { 7.0 } else { 4.5 };
            let at = self.camera.project(document.point(node), self.rect);
            painter.circle(at, radius, Color32::WHITE, Stroke::new(1.5, INK));
        }
        if active.is_some() {
            response.ctx.set_cursor_icon(if self.grip.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
    }
}
