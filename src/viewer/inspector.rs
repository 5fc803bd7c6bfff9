//! The id and the values of the selected element, measured in double precision.

use eframe::egui::{Grid, RichText, ScrollArea, Ui};

use super::document::Document;
use super::theme::{INK, INVALID, WARNING, meaning, note};
use crate::error::Result;
use crate::evaluate::ElementGauge;
use crate::metric::{Definition, Metric, MetricSet, Status};
use crate::plan::Request;
use crate::report::display::words;
use crate::stats::Survey;

pub(super) struct Inspector {
    gauge: ElementGauge,
}

impl Inspector {
    pub(super) fn new(survey: &Survey) -> Result<Self> {
        Ok(Self { gauge: ElementGauge::new(Request::new(MetricSet::all()).survey(survey.clone()))? })
    }

    /// The metric on show comes first.
    pub(super) fn show(&mut self, ui: &mut Ui, document: &Document, index: usize, shown: Metric) -> Result<()> {
        let Some(element) = document.mesh.element(index) else { return Ok(()) };
        let family = element.element_type().family();
        let measured = self.gauge.measure(element.element_type(), &document.points_of(&element))?;
        let status = measured.status();
        ui.horizontal(|ui| {
            ui.label(RichText::new(format!("Element {}", element.id())).size(16.0).strong());
            ui.colored_label(if status == Status::Valid { INK } else { INVALID }, status.name());
        });
        let block = &document.mesh.block_names()[element.block()];
        let block = if block.is_empty() { String::new() } else { format!(", block {}", words::foreign(block, 40)) };
        note(ui, format!("{}, index {index}{block}", element.element_type()));
        note(ui, format!("centre {}", words::position(document.center_of(&element))));
        let metrics = [shown].into_iter().chain(Metric::ALL.iter().copied().filter(|&metric| metric != shown));
        let values = metrics.filter_map(|metric| Some((Definition::find(family, metric)?, measured.get(metric)?)));
        ScrollArea::vertical().id_salt("values").auto_shrink(false).show(ui, |ui| {
            Grid::new("values").num_columns(2).striped(true).spacing([12.0, 2.0]).show(ui, |ui| {
                for (row, value) in values {
                    ui.label(row.metric().name()).on_hover_text(meaning(row.metric()));
                    let outside = words::unacceptable(row).filter(|_| !row.accepts(value));
                    let color = if row.accepts(value) { INK } else { WARNING };
                    let mark = if outside.is_some() { " !" } else { "" };
                    let label = ui.colored_label(color, words::value(row, value) + mark);
                    outside.map(|side| label.on_hover_text(format!("Not acceptable: {side}")));
                    ui.end_row();
                }
            });
        });
        Ok(())
    }
}
