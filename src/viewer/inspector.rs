//! The id and the values of the selected element, measured in double precision.

use eframe::egui::{Grid, ScrollArea, Ui};

use super::document::Document;
use super::theme::{INK, INVALID, WARNING, large, meaning, note};
use crate::error::Result;
use crate::evaluate::ElementGauge;
use crate::metric::{Definition, Metric, MetricSet, Status};
use crate::plan::Request;
use crate::report::display::words;
use crate::stats::Survey;

/// The most letters of a block's name that are shown.
const MAX_BLOCK_NAME_LEN: usize = 40;

/// The panel that measures one element with every metric.
pub(super) struct Inspector {
    gauge: ElementGauge,
}

impl Inspector {
    pub(super) fn new(survey: &Survey) -> Result<Self> {
        Ok(Self { gauge: ElementGauge::new(Request::new(MetricSet::all()).survey(survey.clone()))? })
    }

    /// Shows the element at an index. The metric of the colours, `shown`, comes first among its values.
    pub(super) fn show(&mut self, ui: &mut Ui, document: &Document, index: usize, shown: Metric) -> Result<()> {
        let Some(element) = document.mesh.element(index) else { return Ok(()) };
        let family = element.element_type().family();
        let measured = self.gauge.measure(element.element_type(), &document.points_of(&element))?;
        let status = measured.status();
        ui.horizontal(|ui| {
            ui.label(large(format!("Element {}", element.id())).strong());
            ui.colored_label(if status == Status::Valid { INK } else { INVALID }, status.name());
        });

        let mut description = format!("{}, index {index}", element.element_type());
        let block = &document.mesh.block_names()[element.block()];
        if !block.is_empty() {
            description += &format!(", block {}", words::foreign(block, MAX_BLOCK_NAME_LEN));
        }
        note(ui, description);
        note(ui, format!("centre {}", words::position(document.center_of(&element))));

        let mut metrics = vec![shown];
        metrics.extend(Metric::ALL.iter().filter(|&&metric| metric != shown));
        ScrollArea::vertical().id_salt("values").auto_shrink(false).show(ui, |ui| {
            Grid::new("values").num_columns(2).striped(true).spacing([12.0, 2.0]).show(ui, |ui| {
                for metric in metrics {
                    if let Some(definition) = Definition::find(family, metric)
                        && let Some(value) = measured.get(metric)
                    {
                        value_line(ui, definition, value);
                    }
                }
            });
        });
        Ok(())
    }
}

/// Shows a metric's name and value, with a mark if the value is outside its acceptable range.
fn value_line(ui: &mut Ui, definition: &Definition, value: f64) {
    let metric = definition.metric();
    ui.label(metric.name()).on_hover_text(meaning(metric));
    let text = words::value(definition, value);
    if definition.accepts(value) {
        ui.colored_label(INK, text);
    } else if let Some(side) = words::unacceptable(definition) {
        ui.colored_label(WARNING, text + " !").on_hover_text(format!("Not acceptable: {side}"));
    } else {
        ui.colored_label(WARNING, text);
    }
    ui.end_row();
}
