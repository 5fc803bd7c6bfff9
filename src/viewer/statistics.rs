//! The figures of the whole mesh, and the list of its worst elements.

use eframe::egui::{Button, Grid, RichText, ScrollArea, Ui};

use super::scale::{Scale, summaries};
use super::scene::{Look, Scene, WORST};
use super::theme::{INK, INVALID, note};
use crate::live::Statistics;
use crate::mesh::Family;
use crate::metric::{Definition, Metric, Status};
use crate::report::display::words;
use crate::stats::{FamilySummary, RankedElement};

/// Such as `2 inverted, 0 degenerate, 1 folded`.
pub(super) fn validity(statistics: &Statistics) -> RichText {
    let total = |of: fn(&FamilySummary) -> u64| words::count(statistics.families().iter().map(of).sum());
    let mut text =
        format!("{} inverted, {} degenerate", total(FamilySummary::inverted), total(FamilySummary::degenerate));
    if statistics.families().iter().any(|family| family.folded().is_some()) {
        text += &format!(", {} folded", total(|family| family.folded().unwrap_or(0)));
    }
    RichText::new(text).size(16.0).color(if statistics.invalid() > 0 { INVALID } else { INK })
}

pub(super) fn table(ui: &mut Ui, statistics: &Statistics, metric: Metric) {
    Grid::new("statistics").num_columns(5).min_col_width(54.0).spacing([5.0, 4.0]).show(ui, |ui| {
        for title in ["", "min", "mean", "max", "outside"] {
            ui.weak(title);
        }
        ui.end_row();
        for summary in summaries(statistics, metric) {
            ui.label(summary.definition().family().name());
            for value in [summary.min(), summary.mean(), summary.max()] {
                ui.label(words::statistic(value));
            }
            let outside = ui.label(summary.unacceptable().map_or("–".into(), words::count));
            outside.on_hover_text(format!("Outside the acceptable range, of {}", words::count(summary.count())));
            ui.end_row();
        }
    });
    let unbounded = summaries(statistics, metric).map(|summary| summary.unbounded()).sum();
    if unbounded > 0 {
        ui.label(format!("{} with an unbounded value", words::counted(unbounded, "element")));
    }
}

struct Row<'a> {
    family: Family,
    element: &'a RankedElement,
    is_invalid: bool,
    badness: f64,
    /// What makes the element invalid, and its value.
    text: String,
}

/// The invalid elements, then the others, each with the worst value first.
fn worst<'a>(scene: &'a Scene, scale: &Scale) -> Vec<Row<'a>> {
    let (state, sign) = (scene.state(), if scale.higher_is_better() { -1.0 } else { 1.0 });
    let mut rows = Vec::new();
    for family in scene.statistics().families() {
        let summary = family.metric(scale.metric);
        let ranked = summary.into_iter().flat_map(|summary| summary.worst());
        rows.extend(family.invalid_elements().map(|(_, element)| element).chain(ranked).map(|element| {
            let index = element.index() as usize;
            let fault = state.status(index).filter(|&status| status != Status::Valid);
            let value =
                summary.map(|summary| summary.definition()).zip(state.values(scale.metric).map(|all| all[index]));
            let badness =
                |(row, value): (&Definition, f64)| if row.is_unbounded(value) { f64::MAX } else { sign * value };
            let parts = [fault.map(|status| status.name().into()), value.map(|(row, value)| words::value(row, value))];
            Row {
                family: family.family(),
                element,
                is_invalid: fault.is_some(),
                badness: value.map_or(f64::MIN, badness),
                text: parts.into_iter().flatten().collect::<Vec<String>>().join("   "),
            }
        }));
    }
    rows.sort_by_key(|row| row.element.index());
    rows.dedup_by_key(|row| row.element.index());
    rows.sort_by(|a, b| b.is_invalid.cmp(&a.is_invalid).then(b.badness.total_cmp(&a.badness)));
    rows.truncate(WORST);
    rows
}

/// Returns the index of the element that was clicked.
pub(super) fn worst_list(ui: &mut Ui, scene: &Scene, look: &Look) -> Option<usize> {
    let (rows, mut clicked) = (worst(scene, &look.scale), None);
    let unlisted = scene.statistics().invalid().saturating_sub(rows.len() as u64);
    ScrollArea::vertical().id_salt("worst").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for Row { family, element, is_invalid, text, .. } in rows {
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
