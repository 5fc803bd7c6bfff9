//! The colours, the fonts and the kinds of text that all panels share.

use eframe::egui::{Color32, Context, FontId, RichText, TextStyle, Theme, Ui, vec2};

use crate::metric::Metric;

pub(super) const BACKGROUND: Color32 = Color32::WHITE;
pub(super) const INK: Color32 = Color32::from_gray(20);
pub(super) const FAINT: Color32 = Color32::from_gray(95);
pub(super) const WARNING: Color32 = Color32::from_rgb(176, 64, 0);
pub(super) const INVALID: Color32 = Color32::from_rgb(190, 0, 170);
pub(super) const SMALL: FontId = FontId::proportional(12.5);
pub(super) const BODY: FontId = FontId::proportional(14.0);
pub(super) const HEADING: FontId = FontId::proportional(16.0);

pub(super) fn apply(context: &Context) {
    context.set_theme(Theme::Light);
    context.all_styles_mut(|style| {
        style.text_styles.extend([(TextStyle::Body, BODY), (TextStyle::Button, BODY), (TextStyle::Small, SMALL)]);
        style.spacing.item_spacing = vec2(8.0, 5.0);
        style.visuals.panel_fill = Color32::from_gray(245);
        style.visuals.weak_text_color = Some(FAINT);
        style.visuals.widgets.noninteractive.fg_stroke.color = INK;
        style.visuals.widgets.inactive.fg_stroke.color = INK;
    });
}

/// What a metric means, in the characters that egui's font has.
pub(super) fn meaning(metric: Metric) -> String {
    metric.description().replace('ᵀ', "'").replace("⁻¹", "^−1")
}

pub(super) fn rgb([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// Text in the size of a heading.
pub(super) fn large(text: impl Into<String>) -> RichText {
    RichText::new(text).size(HEADING.size)
}

/// Starts a section of a panel.
pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.separator();
    ui.label(large(title).strong());
}

/// Shows a remark in small, faint letters.
pub(super) fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).small().weak());
}
