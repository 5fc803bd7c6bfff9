//! The dialogs that save the mesh, and that keep edits from being lost.

use std::path::Path;

use eframe::egui::{Button, Context, Id, Key, Modal, TextEdit, Ui, ViewportCommand};

use super::document::Document;
use super::theme::WARNING;

/// The dialog that is open, and what the user has said in those before it.
#[derive(Default)]
pub(super) struct Saving {
    dialog: Option<Dialog>,
    /// The path in the dialog, which stays for the next time.
    path: String,
    /// The path of the last save, which may be written again without a question.
    written: Option<String>,
    /// Why the last attempt to save failed.
    failure: Option<String>,
    /// Whether the user is on the way out.
    closing: bool,
}

/// A question to the user.
#[derive(Clone, Copy, PartialEq)]
enum Dialog {
    /// Asks where to save.
    Save,
    /// Asks what becomes of the edits when the window closes.
    Unsaved,
}

/// What saving to a path would do.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    /// It makes a new file, or writes again the one that was saved last.
    Free,
    /// It replaces some other file.
    Taken,
    /// It is refused, since the file is an input.
    Input,
    /// It is refused, since the name is not that of a `.vtu`.
    OtherFormat,
}

impl Destination {
    fn is_allowed(self) -> bool {
        matches!(self, Self::Free | Self::Taken)
    }

    fn warning(self) -> &'static str {
        match self {
            Self::Free => "",
            Self::Taken => "This file exists.",
            Self::Input => "This is an input, and will not be overwritten.",
            Self::OtherFormat => "The name must end in .vtu.",
        }
    }
}

impl Saving {
    /// Opens the dialog that asks where to save.
    pub(super) fn open(&mut self, document: &Document) {
        if self.path.is_empty() {
            let stem = document.path().file_stem().unwrap_or_default().to_string_lossy();
            self.path = document.path().with_file_name(format!("{stem}-edited.vtu")).to_string_lossy().into();
        }
        self.dialog = Some(Dialog::Save);
        self.failure = None;
    }

    pub(super) fn is_open(&self) -> bool {
        self.dialog.is_some()
    }

    pub(super) fn written(&self) -> Option<&str> {
        self.written.as_deref()
    }

    /// Shows the open dialog, and holds back the closing of the window while there are unsaved edits.
    pub(super) fn show(&mut self, context: &Context, document: &mut Document) {
        let may_close = !document.is_edited() || (self.closing && self.dialog.is_none());
        if context.input(|input| input.viewport().close_requested()) && !may_close {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dialog = Some(Dialog::Unsaved);
            self.closing = true;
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
            self.dialog = None;
            self.closing = false;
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
        let destination = self.destination(document);
        ui.colored_label(WARNING, self.failure.as_deref().unwrap_or(destination.warning()));
        ui.horizontal(|ui| {
            let name = if destination == Destination::Taken { "Replace" } else { "Save" };
            let button = ui.add_enabled(destination.is_allowed(), Button::new(name));
            // Replacing takes a press of its own button, never a habitual Enter.
            if button.clicked() || (entered && field.has_focus() && destination == Destination::Free) {
                self.save(document);
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    }

    fn destination(&self, document: &Document) -> Destination {
        let path = Path::new(&self.path);
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("vtu")) {
            Destination::OtherFormat
        } else if document.is_input(path) {
            Destination::Input
        } else if path.exists() && self.written.as_ref() != Some(&self.path) {
            Destination::Taken
        } else {
            Destination::Free
        }
    }

    fn save(&mut self, document: &mut Document) {
        match document.save(Path::new(&self.path)) {
            Ok(()) => {
                self.dialog = None;
                self.written = Some(self.path.clone());
            }
            Err(error) => self.failure = Some(error.to_string()),
        }
    }
}
