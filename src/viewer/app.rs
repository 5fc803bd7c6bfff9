//! The application: its state, and the layout of its panels.

use eframe::egui::{
    Button, CentralPanel, Color32, ComboBox, Context, Frame, Key, Label, Modifiers, Panel, Popup, Pos2, Rect, RichText,
    Sense, Ui, UiBuilder, pos2,
};

use super::clip::Plane;
use super::device::Graphics;
use super::document::Document;
use super::histogram::Histogram;
use super::inspector::Inspector;
use super::saving::Saving;
use super::scale::Scale;
use super::scene::{Look, Scene};
use super::theme::{BACKGROUND, WARNING, meaning, note, section};
use super::vector::{AXES, Vector};
use super::viewport::Viewport;
use super::{Settings, clip, legend, statistics, theme};
use crate::error::{Error, Result};
use crate::mesh::Family;
use crate::metric::{Definition, Metric};
use crate::report::display::words;

pub(super) struct App {
    document: Document,
    scene: Scene,
    look: Look,
    viewport: Viewport,
    histogram: Histogram,
    inspector: Inspector,
    saving: Saving,
    scene_only: bool,
    /// What went wrong last. The window stays open, so that edits can still be saved.
    failure: Option<Error>,
}

fn families(document: &Document) -> impl Iterator<Item = Family> {
    Family::ALL.iter().copied().filter(|&family| document.mesh.count(family) > 0)
}

/// The metrics that some element of the mesh has.
fn metrics(document: &Document) -> impl Iterator<Item = Metric> {
    let is_defined = |&metric: &Metric| families(document).any(|family| Definition::find(family, metric).is_some());
    Metric::ALL.iter().copied().filter(is_defined)
}

impl App {
    /// Checks the settings against the mesh, before a window or a device is opened.
    pub(super) fn first_metric(document: &Document, settings: &Settings) -> Result<Metric> {
        let refuse = |cause: String| Error::InvalidRequest(format!("{}: {cause}", document.path().display()));
        let any = metrics(document).next().ok_or_else(|| refuse("there is no element that can be measured".into()))?;
        let wanted = settings.metric.unwrap_or(Metric::ScaledJacobian);
        if settings.clip_axis.is_some() && settings.clip_axis == document.flat_axis() {
            Err(refuse("the mesh is flat along that axis, so it cannot be cut across it".into()))
        } else if metrics(document).any(|metric| metric == wanted) {
            Ok(wanted)
        } else if settings.metric.is_none() {
            Ok(any)
        } else {
            let names: Vec<_> = families(document).map(Family::name).collect();
            Err(refuse(format!("{wanted} is not a metric of its elements ({})", names.join(", "))))
        }
    }

    pub(super) fn new(
        context: &Context,
        graphics: Graphics,
        document: Document,
        metric: Metric,
        settings: &Settings,
    ) -> Result<Self> {
        theme::apply(context);
        let scene = Scene::new(graphics, &document, metric)?;
        let viewport = Viewport::new(&document);
        let look = Look {
            scale: Scale::of(scene.statistics(), metric),
            filter: settings.filter.clone(),
            clip: settings.clip_axis.map(|axis| Plane::halving(AXES[axis], &document, &viewport.camera)),
            edges: true,
            selected: None,
        };
        Ok(Self {
            inspector: Inspector::new(scene.state().survey())?,
            document,
            scene,
            look,
            viewport,
            histogram: Histogram::default(),
            saving: Saving::default(),
            scene_only: settings.scene_only,
            failure: None,
        })
    }

    /// Waits until the device has taken every move, and reports what has failed.
    pub(super) fn settle(&mut self) -> Result<()> {
        self.failure.take().map_or_else(|| self.scene.wait(), Err)
    }

    pub(super) fn project(&self, point: Vector) -> Pos2 {
        self.viewport.camera.project(point, self.viewport.rect)
    }

    fn attempt(&mut self, result: Result<()>) {
        self.failure = result.err().or(self.failure.take());
    }

    /// One frame.
    pub(super) fn show(&mut self, ui: &mut Ui) {
        let shown = |app: &Self| (app.scene.statistics().revision(), app.scene.has_doubts(), app.look.clone());
        let before = shown(self);
        if !self.scene_only {
            self.shortcuts(ui);
            Panel::top("tools").show(ui, |ui| self.tools(ui));
            Panel::bottom("hints").show(ui, |ui| self.hints(ui));
            Panel::left("mesh").exact_size(310.0).resizable(false).show(ui, |ui| self.side(ui));
        }
        let white = Frame::new().fill(BACKGROUND);
        let column = Panel::right("legend").exact_size(if self.scene_only { 200.0 } else { 260.0 });
        column.resizable(false).show_separator_line(!self.scene_only).frame(white.inner_margin(10)).show(ui, |ui| {
            self.legend_and_element(ui);
        });
        CentralPanel::default().frame(white).show(ui, |ui| self.stage(ui));
        self.saving.show(ui.ctx(), &mut self.document);
        // The panels were laid out before the scene took its input and its statistics.
        if before != shown(self) || (!self.scene.is_settled() && self.failure.is_none()) {
            ui.ctx().request_repaint();
        }
    }

    fn shortcuts(&mut self, ui: &Ui) {
        if self.saving.is_open() || Popup::is_any_open(ui.ctx()) {
            return;
        }
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::NONE, Key::Escape) && !self.viewport.cancel_drag(&mut self.document) {
            self.look.selected = None;
        }
        if self.viewport.is_dragging_node() {
            return;
        }
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y) {
            self.document.redo();
        }
        if pressed(Modifiers::COMMAND, Key::Z) {
            self.document.undo();
        }
        if pressed(Modifiers::COMMAND, Key::S) {
            self.saving.open(&self.document);
        }
        if pressed(Modifiers::NONE, Key::F) {
            self.viewport.fit(&self.document, &mut self.look);
        }
    }

    fn tools(&mut self, ui: &mut Ui) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            let mut button =
                |enabled, name, keys| ui.add_enabled(enabled, Button::new(name)).on_hover_text(keys).clicked();
            if button(true, "Save as…", "Ctrl+S") {
                self.saving.open(&self.document);
            }
            if button(self.document.can_undo(), "Undo", "Ctrl+Z") {
                self.document.undo();
            }
            if button(self.document.can_redo(), "Redo", "Ctrl+Y") {
                self.document.redo();
            }
            if button(true, "Fit view", "F") {
                self.viewport.fit(&self.document, &mut self.look);
            }
            ui.checkbox(&mut self.look.edges, "Edges");
            if self.document.is_edited() {
                ui.colored_label(WARNING, "Unsaved edits");
            } else if let Some(path) = self.saving.written() {
                ui.add(Label::new(format!("Saved as {path}")).truncate());
            }
        });
        ui.add_space(1.0);
    }

    fn hints(&self, ui: &mut Ui) {
        match &self.failure {
            Some(error) => _ = ui.colored_label(WARNING, format!("What is shown may be out of date: {error}")),
            None => note(ui, self.viewport.hint(&self.look, &self.document)),
        }
    }

    fn side(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        self.metric_menu(ui);
        self.histogram.show(ui, &self.scene, &mut self.look);
        statistics::table(ui, self.scene.statistics(), self.look.scale.metric);
        section(ui, "Clipping plane");
        clip::controls(ui, &mut self.look.clip, &self.document, &self.viewport.camera);
        section(ui, "Worst elements");
        if let Some(index) = statistics::worst_list(ui, &self.scene, &self.look) {
            let now = ui.input(|input| input.time);
            self.viewport.fly_to(index, now, &self.document, &self.scene, &mut self.look);
        }
    }

    fn metric_menu(&mut self, ui: &mut Ui) {
        let mut chosen = self.look.scale.metric;
        let menu = ComboBox::from_id_salt("metric").selected_text(RichText::new(chosen.name()).size(16.0));
        menu.width(ui.available_width()).height(520.0).show_ui(ui, |ui| {
            let mut metrics: Vec<_> = metrics(&self.document).collect();
            metrics.sort_by_key(|metric| metric.name());
            for metric in metrics {
                ui.selectable_value(&mut chosen, metric, metric.name()).on_hover_text(meaning(metric));
            }
        });
        if chosen != self.look.scale.metric {
            let switched = self.scene.set_metric(chosen);
            if switched.is_ok() {
                (self.look.scale, self.look.filter) = (Scale::of(self.scene.statistics(), chosen), None);
            }
            self.attempt(switched);
        }
        note(ui, meaning(self.look.scale.metric));
    }

    fn legend_and_element(&mut self, ui: &mut Ui) {
        let bar_height = (ui.available_height() * if self.scene_only { 0.45 } else { 0.25 }).min(320.0);
        legend::show(ui, bar_height, &self.look, &self.scene);
        if let Some(index) = self.look.selected {
            ui.separator();
            let shown = self.inspector.show(ui, &self.document, index, self.look.scale.metric);
            self.attempt(shown);
        }
    }

    /// The scene, with its caption above it.
    fn stage(&mut self, ui: &mut Ui) {
        let (caption, view) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + 56.0);
        let response = ui.allocate_rect(view, Sense::click_and_drag());
        self.viewport.interact(&response, &mut self.document, &self.scene, &mut self.look);
        if !self.viewport.is_dragging_node() {
            let followed = self.scene.follow_folds(self.look.scale.metric);
            self.attempt(followed);
        }

        let camera = self.viewport.camera.matrix(view.size(), self.document.sphere());
        let size = [view.width(), view.height()].map(|side| (side * ui.pixels_per_point()).round() as u32);
        let painter = ui.painter_at(view);
        let picture = self.scene.frame(&mut self.document, &self.look, camera, size);
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        self.attempt(picture.map(|texture| _ = painter.image(texture, view, whole, Color32::WHITE)));
        self.viewport.paint_handles(&painter, &response, &self.document, &self.look);
        ui.scope_builder(UiBuilder::new().max_rect(caption.shrink2([14.0, 8.0].into())), |ui| self.caption(ui));
    }

    fn caption(&self, ui: &mut Ui) {
        let counts: Vec<_> = families(&self.document)
            .map(|family| format!("{} {family}", words::count(self.document.mesh.count(family))))
            .collect();
        ui.add(Label::new(RichText::new(format!("{}  ·  {}", self.document.name(), counts.join(", ")))).truncate());
        ui.add(Label::new(statistics::validity(self.scene.statistics())).truncate());
    }
}
