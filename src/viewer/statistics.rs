//! The figures of the whole mesh.

use eframe::egui::{Grid, RichText, Ui};

use super::scale::summaries;
use super::theme::{INK, INVALID, large};
use crate::live::Statistics;
use crate::metric::Metric;
use crate::report::display::words;
use crate::stats::FamilySummary;

/// The counts of invalid elements, such as `2 inverted, 0 degenerate, 1 folded`.
pub(super) fn validity(statistics: &Statistics) -> RichText {
    let families = statistics.families();
    let inverted: u64 = families.iter().map(FamilySummary::inverted).sum();
    let degenerate: u64 = families.iter().map(FamilySummary::degenerate).sum();
    let mut text = format!("{} inverted, {} degenerate", words::count(inverted), words::count(degenerate));
    if families.iter().any(|family| family.folded().is_some()) {
        let folded: u64 = families.iter().filter_map(FamilySummary::folded).sum();
        text += &format!(", {} folded", words::count(folded));
    }
    large(text).color(if statistics.invalid() > 0 { INVALID } else { INK })
}

/// Shows a line of figures for each family that has the metric.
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
