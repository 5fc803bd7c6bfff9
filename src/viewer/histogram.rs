//! The histogram, on which the user selects the range of values to show.

use std::ops::RangeInclusive;

use eframe::egui::{
    Align2, Button, Color32, CursorIcon, Painter, Pos2, Rect, Response, RichText, Sense, Shape, Stroke, Ui, pos2, vec2,
};

use super::scale::Scale;
use super::scene::{Look, Scene};
use super::theme::{FAINT, INK, SMALL, note, rgb};
use crate::report::display::words;

const BAR_COUNT: usize = 40;
/// The height of the plot with its labels. This and the other lengths are in points.
const HEIGHT: f32 = 104.0;
const LABEL_HEIGHT: f32 = 18.0;
/// The least distance from the middle of the limit's label to the labels of the ends.
const LABEL_CLEARANCE: f32 = 14.0;
/// The height of the lowest bar, and of the room above the tallest.
const MIN_BAR_HEIGHT: f32 = 3.0;

/// The number of elements in each bar. They are counted from the values, since the bins of the statistics line up
/// neither with the bars nor with the filter.
#[derive(Default)]
pub(super) struct Histogram {
    counted: Option<Counted>,
    bars: Vec<u64>,
    /// The number of elements that pass the filter.
    in_filter: u64,
}

/// All that the counts depend on, so that they are taken again only when it changes.
#[derive(PartialEq)]
struct Counted {
    revision: u64,
    scale: Scale,
    filter: Option<RangeInclusive<f64>>,
}

/// A range in words, such as `up to 0.5`.
pub(super) fn describe(range: &RangeInclusive<f64>) -> String {
    let if_finite = |end: f64| end.is_finite().then(|| words::constant(end));
    match (if_finite(*range.start()), if_finite(*range.end())) {
        (Some(low), Some(high)) => format!("from {low} to {high}"),
        (Some(low), None) => format!("from {low} up"),
        (None, Some(high)) => format!("up to {high}"),
        (None, None) => "of any size".into(),
    }
}

/// A count of elements with the range of their values.
fn describe_count(count: u64, range: &RangeInclusive<f64>) -> String {
    format!("{} {}", words::counted(count, "element"), describe(range))
}

impl Histogram {
    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene, look: &mut Look) {
        let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::click_and_drag());
        let plot = area.with_max_y(area.bottom() - LABEL_HEIGHT);
        select(ui, &response, plot, look);
        self.count(scene, look);
        if let Some(pointer) = response.hover_pos() {
            let bar = bar_under(pointer, plot);
            let text = describe_count(self.bars[bar], &values_of(bar, bar, &look.scale));
            response.on_hover_cursor(CursorIcon::Crosshair).on_hover_text(text);
        }

        self.paint_bars(ui.painter(), plot, &look.scale);
        if let Some(range) = &look.filter {
            veil_outside(ui.painter(), plot, &look.scale, range);
        }
        paint_axis(ui.painter(), plot, &look.scale);

        if let Some(range) = &look.filter {
            ui.label(RichText::new(describe_count(self.in_filter, range)).small());
        } else {
            note(ui, "Drag across the bars to see only those elements.");
        }
        ui.horizontal(|ui| buttons(ui, scene, look));
    }

    fn count(&mut self, scene: &Scene, look: &Look) {
        let Look { scale, filter, .. } = look;
        let revision = scene.statistics().revision();
        let wanted = Some(Counted { revision, scale: scale.clone(), filter: filter.clone() });
        if self.counted == wanted {
            return;
        }
        *self = Self { counted: wanted, bars: vec![0; BAR_COUNT], in_filter: 0 };
        let values = scene.state().values(scale.metric).unwrap_or_default();
        for value in values.iter().filter(|value| !value.is_nan()) {
            self.bars[bar_at(scale.position(*value))] += 1;
            self.in_filter += u64::from(filter.as_ref().is_some_and(|range| range.contains(value)));
        }
    }

    fn paint_bars(&self, painter: &Painter, plot: Rect, scale: &Scale) {
        painter.rect_filled(plot, 0.0, Color32::WHITE);
        let tallest = self.bars.iter().copied().max().unwrap_or(1) as f32;
        for (bar, &count) in self.bars.iter().enumerate() {
            if count == 0 {
                continue;
            }
            // The bad tail matters most, and one element among a million must still show.
            let share = (count as f32 / tallest).sqrt();
            let height = MIN_BAR_HEIGHT + (plot.height() - 2.0 * MIN_BAR_HEIGHT) * share;
            let left = x_at(plot, bar as f32 / BAR_COUNT as f32);
            let right = x_at(plot, (bar + 1) as f32 / BAR_COUNT as f32);
            let rect = Rect::from_x_y_ranges(left..=right - 1.0, plot.bottom() - height..=plot.bottom());
            let middle_value = scale.value((bar as f32 + 0.5) / BAR_COUNT as f32);
            painter.rect_filled(rect, 0.0, rgb(scale.colors().color(middle_value)));
        }
    }
}

/// Greys out the values that a filter hides.
fn veil_outside(painter: &Painter, plot: Rect, scale: &Scale, filter: &RangeInclusive<f64>) {
    let veil = Color32::from_rgba_unmultiplied(215, 215, 215, 190);
    painter.rect_filled(plot.with_max_x(x_at(plot, scale.position(*filter.start()))), 0.0, veil);
    painter.rect_filled(plot.with_min_x(x_at(plot, scale.position(*filter.end()))), 0.0, veil);
}

/// Paints the base line with the values at its ends, and the limit of what is acceptable.
fn paint_axis(painter: &Painter, plot: Rect, scale: &Scale) {
    painter.hline(plot.x_range(), plot.bottom(), Stroke::new(1.0, FAINT));
    let label = |value: f64, align| {
        let at = pos2(x_at(plot, scale.position(value)), plot.bottom() + 2.0);
        painter.text(at, align, words::constant(value), SMALL, INK)
    };
    let low_label = label(scale.low, Align2::LEFT_TOP);
    let high_label = label(scale.high, Align2::RIGHT_TOP);

    if let Some(limit) = scale.limit()
        && (scale.low..=scale.high).contains(&limit)
    {
        let x = x_at(plot, scale.position(limit));
        let ends = [pos2(x, plot.top()), pos2(x, plot.bottom())];
        painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, INK), 4.0, 3.0));
        if (low_label.right() + LABEL_CLEARANCE..high_label.left() - LABEL_CLEARANCE).contains(&x) {
            label(limit, Align2::CENTER_TOP);
        }
    }
}

/// Shows the buttons that set the filter and the scale.
fn buttons(ui: &mut Ui, scene: &Scene, look: &mut Look) {
    if let Some(limit) = look.scale.limit() {
        let side = if look.scale.higher_is_better() { "below" } else { "above" };
        if ui.button(format!("Only {side} {}", words::constant(limit))).clicked() {
            look.filter = Some(worse_than(limit, &look.scale));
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
}

/// The values on the bad side of a limit. It is left out in single precision, in which the shaders compare.
fn worse_than(limit: f64, scale: &Scale) -> RangeInclusive<f64> {
    let limit = limit as f32;
    if scale.higher_is_better() {
        f64::NEG_INFINITY..=limit.next_down().into()
    } else {
        limit.next_up().into()..=f64::INFINITY
    }
}

/// Sets the filter to the bars that a drag covers, or to the one that is clicked.
fn select(ui: &Ui, response: &Response, plot: Rect, look: &mut Look) {
    if (response.dragged() || response.clicked())
        && let Some(pointer) = response.interact_pointer_pos()
    {
        let origin = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        let from = bar_under(origin, plot);
        let to = bar_under(pointer, plot);
        look.filter = Some(values_of(from.min(to), from.max(to), &look.scale));
    }
}

/// Where on the screen a position on the scale lies.
fn x_at(plot: Rect, position: f32) -> f32 {
    plot.left() + plot.width() * position
}

/// The bar at a position on the scale, or the nearest one.
fn bar_at(position: f32) -> usize {
    ((position * BAR_COUNT as f32) as usize).min(BAR_COUNT - 1)
}

fn bar_under(pointer: Pos2, plot: Rect) -> usize {
    bar_at((pointer.x - plot.left()) / plot.width())
}

/// The values of a run of bars. The outermost hold all that lies beyond the scale.
fn values_of(first: usize, last: usize, scale: &Scale) -> RangeInclusive<f64> {
    let start_of = |bar: usize| match bar {
        0 => f64::NEG_INFINITY,
        BAR_COUNT.. => f64::INFINITY,
        _ => scale.value(bar as f32 / BAR_COUNT as f32),
    };
    start_of(first)..=start_of(last + 1)
}
