//! The list of the worst elements of all families.

use eframe::egui::{Button, RichText, ScrollArea, Ui};

use super::scale::Scale;
use super::scene::{Look, Scene, WORST_COUNT};
use super::theme::{INK, INVALID, note};
use crate::live::State;
use crate::mesh::Family;
use crate::metric::Status;
use crate::report::display::words;
use crate::stats::{FamilySummary, RankedElement};

/// One line of the list.
struct WorstEntry<'a> {
    family: Family,
    element: &'a RankedElement,
    is_invalid: bool,
    /// This rises as the value gets worse, and is least if the family does not have the metric.
    badness: f64,
    /// What makes the element invalid, and its value.
    text: String,
}

impl<'a> WorstEntry<'a> {
    fn new(element: &'a RankedElement, family: &FamilySummary, state: &State, scale: &Scale) -> Self {
        let index = element.index() as usize;
        let fault = state.status(index).filter(|&status| status != Status::Valid);
        let mut texts = Vec::new();
        if let Some(status) = fault {
            texts.push(status.name().to_string());
        }

        let mut badness = f64::MIN;
        if let Some(summary) = family.metric(scale.metric)
            && let Some(values) = state.values(scale.metric)
        {
            let value = values[index];
            texts.push(words::value(summary.definition(), value));
            badness = if summary.definition().is_unbounded(value) {
                f64::MAX
            } else if scale.higher_is_better() {
                -value
            } else {
                value
            };
        }
        Self { family: family.family(), element, is_invalid: fault.is_some(), badness, text: texts.join("   ") }
    }
}

/// The invalid elements and then the others, each with the worst value first.
fn entries<'a>(scene: &'a Scene, scale: &Scale) -> Vec<WorstEntry<'a>> {
    let mut entries = Vec::new();
    for family in scene.statistics().families() {
        for (_, element) in family.invalid_elements() {
            entries.push(WorstEntry::new(element, family, scene.state(), scale));
        }
        if let Some(summary) = family.metric(scale.metric) {
            for element in summary.worst() {
                entries.push(WorstEntry::new(element, family, scene.state(), scale));
            }
        }
    }
    // An invalid element may also have one of the worst values.
    entries.sort_by_key(|entry| entry.element.index());
    entries.dedup_by_key(|entry| entry.element.index());
    entries.sort_by(|a, b| b.is_invalid.cmp(&a.is_invalid).then(b.badness.total_cmp(&a.badness)));
    entries.truncate(WORST_COUNT);
    entries
}

/// Shows the list, and returns the index of the element that was clicked.
pub(super) fn show(ui: &mut Ui, scene: &Scene, look: &Look) -> Option<usize> {
    let entries = entries(scene, &look.scale);
    let unlisted = scene.statistics().invalid().saturating_sub(entries.len() as u64);
    let mut clicked = None;
    ScrollArea::vertical().id_salt("worst").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for WorstEntry { family, element, is_invalid, text, .. } in entries {
            let index = element.index() as usize;
            let button = Button::selectable(look.selected == Some(index), format!("{family} {}", element.id()));
            let text = RichText::new(text).color(if is_invalid { INVALID } else { INK });
            if ui.add_sized([ui.available_width() - 10.0, 20.0], button.right_text(text)).clicked() {
                clicked = Some(index);
            }
        }
        if unlisted > 0 {
            note(ui, format!("and {} more that are invalid", words::count(unlisted)));
        }
    });
    clicked
}
