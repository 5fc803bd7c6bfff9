//! What the pointer does in the scene: it moves the camera, picks elements and drags nodes.

use eframe::egui::{Color32, CursorIcon, Painter, PointerButton, Pos2, Rect, Response, Stroke, Vec2};

use super::camera::Camera;
use super::clip::Plane;
use super::document::Document;
use super::geometry::Vector;
use super::pick;
use super::scene::{Look, Scene};
use super::theme::INK;
use crate::report::display::words;

/// How near to a node the pointer must be to take hold of it, in points.
const REACH: f32 = 10.0;
/// How long the camera takes to fly to an element.
const FLIGHT_SECONDS: f64 = 0.5;
/// How many times the view is as wide as an element that it has flown to.
const SURROUNDINGS: f64 = 6.0;
/// The points of scrolling that zoom by a factor of e.
const SCROLL_PER_ZOOM: f32 = 200.0;
/// The zoom stops when the mesh's radius is this many points of the screen.
const MIN_RADIUS_POINTS: f64 = 10.0;
/// It also stops when a point of the screen is this share of the radius, which f64 can still resolve.
const MIN_POINT_RADII: f64 = 1e-11;

/// The camera's way to an element.
#[derive(Clone, Copy)]
struct Flight {
    from: Camera,
    to: Camera,
    /// The time at which it began, in seconds.
    start: f64,
}

/// A node that follows the pointer.
#[derive(Clone, Copy)]
struct NodeDrag {
    node: u32,
    /// Where the pointer and the node were when the drag began.
    pointer_start: Pos2,
    node_start: Vector,
}

/// The part of the screen that shows the scene, with its camera and what the pointer is doing there.
pub(super) struct Viewport {
    pub(super) camera: Camera,
    pub(super) rect: Rect,
    is_flat: bool,
    /// Whether the user has left the camera alone, so that the mesh should keep filling the view.
    is_fitted: bool,
    flight: Option<Flight>,
    /// The plane that was set to uncover the element of a flight.
    cut: Option<Plane>,
    drag: Option<NodeDrag>,
}

impl Viewport {
    pub(super) fn new(document: &Document) -> Self {
        let flat_axis = document.flat_axis();
        Self {
            camera: Camera::new(flat_axis),
            rect: Rect::ZERO,
            is_flat: flat_axis.is_some(),
            is_fitted: true,
            flight: None,
            cut: None,
            drag: None,
        }
    }

    pub(super) fn is_dragging_node(&self) -> bool {
        self.drag.is_some()
    }

    /// What the pointer can do now, in words.
    pub(super) fn hint(&self, look: &Look, document: &Document) -> String {
        if let Some(NodeDrag { node, .. }) = self.drag {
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
        self.is_fitted = true;
        self.flight = None;
        self.close_cut(look);
    }

    /// Removes the plane that a flight has set, unless the user has changed it since.
    fn close_cut(&mut self, look: &mut Look) {
        if look.clip == self.cut {
            look.clip = None;
        }
        self.cut = None;
    }

    /// Leaves the camera where it is, since the user has taken over.
    fn stop_automatic_moves(&mut self) {
        self.is_fitted = false;
        self.flight = None;
    }

    /// Selects an element and flies there. If it is hidden, the mesh is cut open in front of it.
    pub(super) fn fly_to(&mut self, index: usize, now: f64, document: &Document, scene: &Scene, look: &mut Look) {
        let Some(element) = document.mesh.element(index) else { return };
        let center = document.center_of(&element);
        let close = self.camera.fitted(&document.points_of(&element), self.rect);
        let whole = self.camera.fitted(&document.shown_points(), self.rect);
        let to = Camera { target: center, scale: (close.scale * SURROUNDINGS).min(whole.scale), ..close };
        self.flight = Some(Flight { from: self.camera, to, start: now });
        self.is_fitted = false;

        self.close_cut(look);
        look.selected = Some(index);
        if !scene.passes_filter(index, look) {
            look.filter = None;
        }
        let in_sight = pick::elements_at(document, &to, Vec2::ZERO);
        let nearest = in_sight.into_iter().find(|&other| scene.shows(other, look, document));
        if nearest != Some(index) {
            // Only a plane can hide an element of a flat mesh, so there it is enough to remove that.
            if !self.is_flat {
                self.cut = Some(Plane::beyond(center, to.towards_eye, to.scale));
            }
            look.clip = self.cut;
        }
    }

    /// Puts back the node that is being dragged, if there is one.
    pub(super) fn cancel_drag(&mut self, document: &mut Document) {
        if self.drag.take().is_some() {
            document.cancel_move();
        }
    }

    /// Takes one frame's input.
    pub(super) fn interact(&mut self, response: &Response, document: &mut Document, scene: &Scene, look: &mut Look) {
        let is_resized = self.rect != response.rect;
        self.rect = response.rect;
        if is_resized && self.is_fitted {
            self.camera = self.camera.fitted(&document.shown_points(), self.rect);
        }
        self.fly(response);
        self.drag_node(response, document, look);
        if !self.is_dragging_node() {
            self.navigate(response, document);
        }
        if response.clicked()
            && let Some(pointer) = response.interact_pointer_pos()
            && self.node_at(pointer, document, look).is_none()
        {
            look.selected = self.element_at(pointer, document, scene, look);
        }
    }

    /// The index of the element that is seen at a place on the screen.
    fn element_at(&self, pointer: Pos2, document: &Document, scene: &Scene, look: &Look) -> Option<usize> {
        let mut hits = pick::elements_at(document, &self.camera, pointer - self.rect.center());
        hits.retain(|&index| scene.shows(index, look, document));
        // Invalid elements are drawn through whatever is in front of them.
        let nearest_invalid = hits.iter().find(|&&index| scene.is_invalid(index));
        nearest_invalid.or(hits.first()).copied()
    }

    /// Moves the camera along its flight, if it is on one.
    fn fly(&mut self, response: &Response) {
        let Some(Flight { from, to, start }) = self.flight else { return };
        let now = response.ctx.input(|input| input.time);
        let progress = ((now - start) / FLIGHT_SECONDS).min(1.0);
        // This cubic starts and stops gently.
        let eased = progress * progress * (3.0 - 2.0 * progress);
        self.camera = from.towards(to, eased);
        if progress == 1.0 {
            self.flight = None;
        }
        response.ctx.request_repaint();
    }

    /// Orbits, pans and zooms.
    fn navigate(&mut self, response: &Response, document: &Document) {
        let before = self.camera;
        let is_shift_down = response.ctx.input(|input| input.modifiers.shift);
        if response.dragged_by(PointerButton::Primary) && !is_shift_down && !self.is_flat {
            self.camera.orbit(response.drag_delta());
        } else if response.dragged() {
            self.camera.pan(response.drag_delta());
        }

        let scroll = response.ctx.input(|input| input.smooth_scroll_delta().y);
        let pinch = response.ctx.input(|input| input.zoom_delta());
        let zoom = f64::from(pinch * (scroll / SCROLL_PER_ZOOM).exp());
        if zoom != 1.0
            && let Some(pointer) = response.hover_pos()
        {
            let radius = document.bounds().sphere().radius;
            let scale = (self.camera.scale / zoom).min(radius / MIN_RADIUS_POINTS).max(radius * MIN_POINT_RADII);
            self.camera.zoom(scale, pointer - self.rect.center());
        }
        if self.camera != before {
            self.stop_automatic_moves();
        }
    }

    /// Takes hold of a node, moves it and lets go of it.
    fn drag_node(&mut self, response: &Response, document: &mut Document, look: &Look) {
        if response.drag_started_by(PointerButton::Primary)
            && let Some(pointer) = response.ctx.input(|input| input.pointer.press_origin())
            && let Some(node) = self.node_at(pointer, document, look)
        {
            document.begin_move(node);
            self.drag = Some(NodeDrag { node, pointer_start: pointer, node_start: document.point(node) });
            self.stop_automatic_moves();
        }
        if let Some(drag) = self.drag
            && let Some(pointer) = response.interact_pointer_pos()
        {
            document.place(drag.node, self.camera.shifted(drag.node_start, pointer - drag.pointer_start));
        }
        if !response.dragged() {
            self.drag = None;
        }
    }

    /// The node of the selected element that is within reach. Of two in one place, it is the nearer to the eye.
    fn node_at(&self, pointer: Pos2, document: &Document, look: &Look) -> Option<u32> {
        let element = document.mesh.element(look.selected?)?;
        let distance = |node: u32| self.camera.project(document.point(node), self.rect).distance(pointer).round();
        let height = |node: u32| self.camera.seen(document.point(node)).height;
        let within_reach = element.nodes().iter().copied().filter(|&node| distance(node) <= REACH);
        within_reach.min_by(|&a, &b| distance(a).total_cmp(&distance(b)).then(height(b).total_cmp(&height(a))))
    }

    /// Marks the nodes that can be dragged.
    pub(super) fn paint_handles(&self, painter: &Painter, response: &Response, document: &Document, look: &Look) {
        let Some(element) = look.selected.and_then(|index| document.mesh.element(index)) else { return };
        let hovered = response.hover_pos().and_then(|pointer| self.node_at(pointer, document, look));
        let active = self.drag.map(|drag| drag.node).or(hovered);
        for &node in element.nodes() {
            let radius = if active == Some(node) { 7.0 } else { 4.5 };
            let at = self.camera.project(document.point(node), self.rect);
            painter.circle(at, radius, Color32::WHITE, Stroke::new(1.5, INK));
        }
        if active.is_some() {
            response.ctx.set_cursor_icon(if self.drag.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
    }
}
