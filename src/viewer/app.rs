//! The application: its state, and the layout of its panels.

use eframe::egui::{
    Button, CentralPanel, Color32, ComboBox, Context, Frame, Key, Label, Modifiers, Panel, Popup, Pos2, Rect, Sense,
    Ui, UiBuilder, pos2,
};

use super::clip::Plane;
use super::device::Graphics;
use super::document::Document;
use super::geometry::{AXES, Vector};
use super::histogram::Histogram;
use super::inspector::Inspector;
use super::saving::Saving;
use super::scale::Scale;
use super::scene::{Look, Scene};
use super::theme::{BACKGROUND, WARNING, large, meaning, note, section};
use super::viewport::Viewport;
use super::{Settings, clip, legend, statistics, theme, worst};
use crate::error::{Error, Result};
use crate::mesh::Family;
use crate::metric::Metric;
use crate::report::display::words;

/// The width of the panel with the figures. This and the other lengths are in points.
const SIDE_WIDTH: f32 = 310.0;
/// The width of the legend's panel, which is narrower if it never has to hold an element's values.
const LEGEND_WIDTH: f32 = 260.0;
const LEGEND_ONLY_WIDTH: f32 = 200.0;
const MAX_COLOR_BAR_HEIGHT: f32 = 320.0;
const CAPTION_HEIGHT: f32 = 56.0;
const MENU_HEIGHT: f32 = 520.0;

/// All that the viewer keeps from one frame to the next.
pub(super) struct App {
    document: Document,
    scene: Scene,
    look: Look,
    viewport: Viewport,
    histogram: Histogram,
    inspector: Inspector,
    saving: Saving,
    /// Whether all but the scene and its legend is left out.
    scene_only: bool,
    /// What went wrong last. The window stays open, so that edits can still be saved.
    failure: Option<Error>,
}

/// What the panels show of the scene and of the user's choices, which tells whether they are out of date.
#[derive(PartialEq)]
struct PanelContents {
    revision: u64,
    has_doubts: bool,
    look: Look,
}

impl App {
    /// Checks the settings against the mesh, before a window or a device is opened, and returns the metric to show.
    pub(super) fn first_metric(document: &Document, settings: &Settings) -> Result<Metric> {
        let refuse = |cause: &str| Err(Error::InvalidRequest(format!("{}: {cause}", document.path().display())));
        let metrics = document.metrics();
        let Some(&fallback) = metrics.first() else {
            return refuse("there is no element that can be measured");
        };
        if let Some(axis) = settings.clip_axis {
            if axis >= AXES.len() {
                return refuse(&format!("there is no axis {axis} to cut across"));
            }
            if Some(axis) == document.flat_axis() {
                return refuse("the mesh is flat along that axis, so it cannot be cut across it");
            }
        }
        match settings.metric {
            Some(wanted) if metrics.contains(&wanted) => Ok(wanted),
            Some(wanted) => {
                let names: Vec<_> = document.families().map(Family::name).collect();
                refuse(&format!("{wanted} is not a metric of its elements ({})", names.join(", ")))
            }
            None if metrics.contains(&Metric::ScaledJacobian) => Ok(Metric::ScaledJacobian),
            None => Ok(fallback),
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
        match self.failure.take() {
            Some(error) => Err(error),
            None => self.scene.wait(),
        }
    }

    /// Where a position in the mesh's space is on the screen.
    pub(super) fn project(&self, point: Vector) -> Pos2 {
        self.viewport.camera.project(point, self.viewport.rect)
    }

    fn keep_failure(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.failure = Some(error);
        }
    }

    /// Runs one frame.
    pub(super) fn show(&mut self, ui: &mut Ui) {
        let before = self.panel_contents();
        if !self.scene_only {
            self.shortcuts(ui);
            Panel::top("tools").show(ui, |ui| self.toolbar(ui));
            Panel::bottom("hints").show(ui, |ui| self.status_bar(ui));
            Panel::left("mesh").exact_size(SIDE_WIDTH).resizable(false).show(ui, |ui| self.side_panel(ui));
        }
        let plain = Frame::new().fill(BACKGROUND);
        Panel::right("legend")
            .exact_size(if self.scene_only { LEGEND_ONLY_WIDTH } else { LEGEND_WIDTH })
            .resizable(false)
            .show_separator_line(!self.scene_only)
            .frame(plain.inner_margin(10))
            .show(ui, |ui| self.legend_panel(ui));
        CentralPanel::default().frame(plain).show(ui, |ui| self.scene_panel(ui));
        self.saving.show(ui.ctx(), &mut self.document);

        // The panels were laid out before the scene took its input and its statistics.
        let panels_are_stale = before != self.panel_contents();
        let awaits_device = !self.scene.is_settled() && self.failure.is_none();
        if panels_are_stale || awaits_device {
            ui.ctx().request_repaint();
        }
    }

    fn panel_contents(&self) -> PanelContents {
        PanelContents {
            revision: self.scene.statistics().revision(),
            has_doubts: self.scene.has_doubts(),
            look: self.look.clone(),
        }
    }

    fn shortcuts(&mut self, ui: &Ui) {
        if self.saving.is_open() || Popup::is_any_open(ui.ctx()) {
            return;
        }
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::NONE, Key::Escape) {
            if self.viewport.is_dragging_node() {
                self.viewport.cancel_drag(&mut self.document);
            } else {
                self.look.selected = None;
            }
        }
        if self.viewport.is_dragging_node() {
            return;
        }
        // egui would also take Ctrl+Shift+Z for Ctrl+Z, so it is asked for first.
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

    fn toolbar(&mut self, ui: &mut Ui) {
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

    fn status_bar(&self, ui: &mut Ui) {
        if let Some(error) = &self.failure {
            ui.colored_label(WARNING, format!("What is shown may be out of date: {error}"));
        } else {
            note(ui, self.viewport.hint(&self.look, &self.document));
        }
    }

    fn side_panel(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        self.metric_menu(ui);
        self.histogram.show(ui, &self.scene, &mut self.look);
        statistics::table(ui, self.scene.statistics(), self.look.scale.metric);
        section(ui, "Clipping plane");
        clip::controls(ui, &mut self.look.clip, &self.document, &self.viewport.camera);
        section(ui, "Worst elements");
        if let Some(index) = worst::show(ui, &self.scene, &self.look) {
            let now = ui.input(|input| input.time);
            self.viewport.fly_to(index, now, &self.document, &self.scene, &mut self.look);
        }
    }

    fn metric_menu(&mut self, ui: &mut Ui) {
        let mut chosen = self.look.scale.metric;
        let menu = ComboBox::from_id_salt("metric").selected_text(large(chosen.name()));
        menu.width(ui.available_width()).height(MENU_HEIGHT).show_ui(ui, |ui| {
            let mut metrics = self.document.metrics();
            metrics.sort_by_key(|metric| metric.name());
            for metric in metrics {
                ui.selectable_value(&mut chosen, metric, metric.name()).on_hover_text(meaning(metric));
            }
        });
        if chosen != self.look.scale.metric {
            match self.scene.set_metric(chosen) {
                Ok(()) => {
                    self.look.scale = Scale::of(self.scene.statistics(), chosen);
                    self.look.filter = None;
                }
                Err(error) => self.failure = Some(error),
            }
        }
        note(ui, meaning(self.look.scale.metric));
    }

    /// Shows the legend, and below it the selected element.
    fn legend_panel(&mut self, ui: &mut Ui) {
        let bar_share = if self.scene_only { 0.45 } else { 0.25 };
        let bar_height = (ui.available_height() * bar_share).min(MAX_COLOR_BAR_HEIGHT);
        legend::show(ui, bar_height, &self.look, &self.scene);
        if let Some(index) = self.look.selected {
            ui.separator();
            let shown = self.inspector.show(ui, &self.document, index, self.look.scale.metric);
            self.keep_failure(shown);
        }
    }

    /// Shows the scene, with its caption above it.
    fn scene_panel(&mut self, ui: &mut Ui) {
        let (caption, view) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + CAPTION_HEIGHT);
        let response = ui.allocate_rect(view, Sense::click_and_drag());
        self.viewport.interact(&response, &mut self.document, &self.scene, &mut self.look);
        if !self.viewport.is_dragging_node() {
            let followed = self.scene.follow_folds(self.look.scale.metric);
            self.keep_failure(followed);
        }

        let camera = self.viewport.camera.matrix(view.size(), self.document.bounds().sphere());
        let size = [view.width(), view.height()].map(|side| (side * ui.pixels_per_point()).round() as u32);
        let painter = ui.painter_at(view);
        match self.scene.frame(&mut self.document, &self.look, camera, size) {
            Ok(texture) => {
                let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
                painter.image(texture, view, whole_texture, Color32::WHITE);
            }
            Err(error) => self.failure = Some(error),
        }
        self.viewport.paint_handles(&painter, &response, &self.document, &self.look);
        ui.scope_builder(UiBuilder::new().max_rect(caption.shrink2([14.0, 8.0].into())), |ui| self.caption(ui));
    }

    fn caption(&self, ui: &mut Ui) {
        let count_of = |family| format!("{} {family}", words::count(self.document.mesh.count(family)));
        let counts: Vec<_> = self.document.families().map(count_of).collect();
        ui.add(Label::new(format!("{}  ·  {}", self.document.name(), counts.join(", "))).truncate());
        ui.add(Label::new(statistics::validity(self.scene.statistics())).truncate());
    }
}
