//! The histogram, on which the user selects the range of values to show.

use std::ops::RangeInclusive;

use eframe::egui::{
    Align2, Button, Color32, CursorIcon, Painter, Pos2, Rect, Response, RichText, Sense, Shape, Stroke, Ui, pos2, vec2,
};

use super::scale::Scale;
use super::scene::{Look, Scene};
use super::theme::{FAINT, INK, SMALL, note, rgb};
use crate::report::display::words;

const BARS: usize = 40;

/// Counted from the values, since the bins of the statistics line up neither with the bars nor with the filter.
#[derive(Default)]
pub(super) struct Histogram {
    counted: Option<(u64, Scale, Option<RangeInclusive<f64>>)>,
    bars: Vec<u64>,
    in_range: u64,
}

/// Such as `up to 0.5`.
pub(super) fn describe(range: &RangeInclusive<f64>) -> String {
    match [*range.start(), *range.end()].map(|end| end.is_finite().then(|| words::constant(end))) {
        [Some(low), Some(high)] => format!("from {low} to {high}"),
        [Some(low), None] => format!("from {low} up"),
        [None, Some(high)] => format!("up to {high}"),
        [None, None] => "of any size".into(),
    }
}

impl Histogram {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene, look: &mut Look) {
        let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), 104.0), Sense::click_and_drag());
        let plot = area.with_max_y(area.bottom() - 18.0);
        select(ui, &response, plot, look);
        self.count(scene, look);
        if let Some(bar) = response.hover_pos().map(|pointer| bar_at(pointer, plot)) {
            let (count, range) = (words::counted(self.bars[bar], "element"), span(bar, bar, &look.scale));
            response.on_hover_cursor(CursorIcon::Crosshair).on_hover_text(format!("{count} {}", describe(&range)));
        }
        self.paint(ui.painter(), plot, look);
        match &look.filter {
            Some(range) => {
                let text = format!("{} {}", words::counted(self.in_range, "element"), describe(range));
                ui.label(RichText::new(text).small());
            }
            None => note(ui, "Drag across the bars to see only those elements."),
        }
        ui.horizontal(|ui| {
            if let Some(limit) = look.scale.limit() {
                // The shaders compare in single precision.
                let (side, range) = match look.scale.higher_is_better() {
                    true => ("below", f64::NEG_INFINITY..=(limit as f32).next_down().into()),
                    false => ("above", (limit as f32).next_up().into()..=f64::INFINITY),
                };
                if ui.button(format!("Only {side} {}", words::constant(limit))).clicked() {
                    look.filter = Some(range);
                }
            }
            if ui.add_enabled(look.filter.is_some(), Button::new("Show all")).clicked() {
                look.filter = None;
            }
            let fitted = Scale::of(scene.statistics(), look.scale.metric);
            if look.scale.differs_from(&fitted)
                && ui.button("Rescale").on_hover_text("Fit the colours to the values as they are now").clicked()
            {
                look.scale = fitted;
            }
        });
    }

    fn count(&mut self, scene: &Scene, Look { scale, filter, .. }: &Look) {
        let wanted = Some((scene.statistics().revision(), scale.clone(), filter.clone()));
        if self.counted == wanted {
            return;
        }
        *self = Self { counted: wanted, bars: vec![0; BARS], in_range: 0 };
        for value in scene.state().values(scale.metric).unwrap_or_default().iter().filter(|value| !value.is_nan()) {
            self.bars[((scale.position(*value) * BARS as f32) as usize).min(BARS - 1)] += 1;
            self.in_range += u64::from(filter.as_ref().is_some_and(|range| range.contains(value)));
        }
    }

    fn paint(&self, painter: &Painter, plot: Rect, Look { scale, filter, .. }: &Look) {
        let x_at = |share: f32| plot.left() + plot.width() * share;
        painter.rect_filled(plot, 0.0, Color32::WHITE);
        let tallest = self.bars.iter().copied().max().unwrap_or(1) as f32;
        for (bar, &count) in self.bars.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let [left, middle, right] = [0.0, 0.5, 1.0].map(|part| (bar as f32 + part) / BARS as f32);
            // The bad tail matters most, and one element among a million must still show.
            let height = 3.0 + (plot.height() - 6.0) * (count as f32 / tallest).sqrt();
            let rect = Rect::from_x_y_ranges(x_at(left)..=x_at(right) - 1.0, plot.bottom() - height..=plot.bottom());
            painter.rect_filled(rect, 0.0, rgb(scale.colors().color(scale.value(middle))));
        }
        if let Some(range) = filter {
            let [left, right] = [range.start(), range.end()].map(|&value| x_at(scale.position(value)));
            for rest in [plot.with_max_x(left), plot.with_min_x(right)] {
                painter.rect_filled(rest, 0.0, Color32::from_rgba_unmultiplied(215, 215, 215, 190));
            }
        }
        painter.hline(plot.x_range(), plot.bottom(), Stroke::new(1.0, FAINT));
        let label = |value: f64, align| {
            let at = pos2(x_at(scale.position(value)), plot.bottom() + 2.0);
            painter.text(at, align, words::constant(value), SMALL, INK)
        };
        let free =
            label(scale.low, Align2::LEFT_TOP).right() + 14.0..label(scale.high, Align2::RIGHT_TOP).left() - 14.0;
        if let Some(limit) = scale.limit().filter(|limit| (scale.low..=scale.high).contains(limit)) {
            let x = x_at(scale.position(limit));
            let ends = [pos2(x, plot.top()), pos2(x, plot.bottom())];
            painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, INK), 4.0, 3.0));
            if free.contains(&x) {
                label(limit, Align2::CENTER_TOP);
            }
        }
    }
}

/// A drag selects whole bars, and a click one.
fn select(ui: &Ui, response: &Response, plot: Rect, look: &mut Look) {
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged() || response.clicked()) else {
        return;
    };
    let origin = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
    let [from, to] = [origin, pointer].map(|at| bar_at(at, plot));
    look.filter = Some(span(from.min(to), from.max(to), &look.scale));
}

fn bar_at(pointer: Pos2, plot: Rect) -> usize {
    (((pointer.x - plot.left()) / plot.width() * BARS as f32) as usize).min(BARS - 1)
}

/// The values of a run of bars. The outermost hold all that lies beyond the scale.
fn span(first: usize, last: usize, scale: &Scale) -> RangeInclusive<f64> {
    let edge = |bar: usize| match bar {
        0 => f64::NEG_INFINITY,
        BARS.. => f64::INFINITY,
        _ => scale.value(bar as f32 / BARS as f32),
    };
    edge(first)..=edge(last + 1)
}
