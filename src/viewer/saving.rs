//! The dialogs that save the mesh, and that keep edits from being lost.

use std::path::Path;

use eframe::egui::{Button, Context, Id, Key, Modal, TextEdit, Ui, ViewportCommand};

use super::document::Document;
use super::theme::WARNING;

#[derive(Default)]
pub(super) struct Saving {
    dialog: Option<Dialog>,
    /// The path in the dialog, which stays for the next time.
    path: String,
    /// The path of the last save, which may be written again without a question.
    written: Option<String>,
    failure: Option<String>,
    /// Whether the user is on the way out.
    closing: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Dialog {
    Save,
    Unsaved,
}

impl Saving {
    pub(super) fn open(&mut self, document: &Document) {
        if self.path.is_empty() {
            let stem = document.path().file_stem().unwrap_or_default().to_string_lossy();
            self.path = document.path().with_file_name(format!("{stem}-edited.vtu")).to_string_lossy().into();
        }
        (self.dialog, self.failure) = (Some(Dialog::Save), None);
    }

    pub(super) fn is_open(&self) -> bool {
        self.dialog.is_some()
    }

    pub(super) fn written(&self) -> Option<&str> {
        self.written.as_deref()
    }

    pub(super) fn show(&mut self, context: &Context, document: &mut Document) {
        let may_close = !document.is_edited() || (self.closing && self.dialog.is_none());
        if context.input(|input| input.viewport().close_requested()) && !may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            (self.dialog, self.closing) = (Some(Dialog::Unsaved), true);
        }
        let Some(dialog) = self.dialog else { return };
        let modal = Modal::new(Id::unique("saving")).show(context, |ui| {
            ui.set_width(460.0);
            match dialog {
                Dialog::Save => self.ask_for_path(ui, document),
                Dialog::Unsaved => self.ask_about_edits(ui, document),
            }
        });
        if modal.should_close() {
            (self.dialog, self.closing) = (None, false);
        } else if self.closing && self.dialog.is_none() {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    fn ask_about_edits(&mut self, ui: &mut Ui, document: &Document) {
        ui.heading("The mesh has unsaved edits");
        ui.horizontal(|ui| {
            if ui.button("Save…").clicked() {
                self.open(document);
            }
            if ui.button("Discard and close").clicked() {
                self.dialog = None;
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    }

    fn ask_for_path(&mut self, ui: &mut Ui, document: &mut Document) {
        ui.heading("Save as .vtu");
        ui.label("It will hold the nodes and the measured elements, with their ids and blocks, and no other data.");
        let entered = ui.input(|input| input.key_pressed(Key::Enter));
        let field = ui.add(TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY).return_key(None));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        if field.changed() {
            self.failure = None;
        }
        let path = Path::new(&self.path);
        let is_vtu = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("vtu"));
        let replaces = path.exists() && self.written.as_ref() != Some(&self.path);
        let (allowed, warning) = match () {
            () if !is_vtu => (false, "The name must end in .vtu."),
            () if document.is_input(path) => (false, "This is an input, and will not be overwritten."),
            () if replaces => (true, "This file exists."),
            () => (true, ""),
        };
        ui.colored_label(WARNING, self.failure.as_deref().unwrap_or(warning));
        ui.horizontal(|ui| {
            let button = ui.add_enabled(allowed, Button::new(if allowed && replaces { "Replace" } else { "Save" }));
            // Replacing takes a press of its own button, never a habitual Enter.
            if button.clicked() || (entered && field.has_focus() && allowed && !replaces) {
                match document.save(Path::new(&self.path)) {
                    Ok(()) => (self.dialog, self.written) = (None, Some(self.path.clone())),
                    Err(error) => self.failure = Some(error.to_string()),
                }
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    }
}
