//! The legend, which stands to the right of the scene.

use eframe::egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};

use super::histogram::describe;
use super::scale::{Scale, span};
use super::scene::{Look, Scene};
use super::theme::{BODY, FAINT, INK, SMALL, rgb};
use crate::live::Statistics;
use crate::metric::Unit;
use crate::report::color::ColorMap;
use crate::report::display::words;

const SWATCH: f32 = 16.0;
/// For the ranges of families that differ. The colour-blind can tell them apart.
const BRACKETS: [Color32; 4] =
    [INK, Color32::from_gray(175), Color32::from_rgb(0, 158, 115), Color32::from_rgb(110, 60, 170)];

struct Legend<'a> {
    painter: &'a Painter,
    /// The top left corner of the next entry.
    cursor: Pos2,
    width: f32,
}

pub(super) fn show(ui: &mut Ui, bar_height: f32, look: &Look, scene: &Scene) {
    let statistics = scene.statistics();
    let (scale, painter, start) = (&look.scale, &ui.painter().clone(), ui.cursor().min);
    let mut legend = Legend { painter, cursor: start, width: ui.available_width() };
    let in_degrees = scale.definitions.iter().any(|row| row.unit() == Unit::Degrees);
    let title = format!("{}{}", scale.metric, if in_degrees { " (°)" } else { "" });
    legend.text(0.0, title, FontId::proportional(if scale.metric.name().len() > 20 { 12.5 } else { 16.0 }), INK);
    let direction = if scale.higher_is_better() { "higher is better" } else { "lower is better" };
    legend.text(0.0, format!("{direction}{}", if scale.logarithmic { ", log scale" } else { "" }), SMALL, FAINT);

    let acceptable = scale.acceptable();
    let left = legend.cursor + vec2(7.0 * acceptable.len() as f32 + 2.0, 14.0);
    let bar = Rect::from_min_size(left, vec2(22.0, bar_height));
    legend.bar(bar, scale, statistics);
    for (column, ((text, row), color)) in acceptable.into_iter().zip(BRACKETS.into_iter().cycle()).enumerate() {
        let Some(range) = row.acceptable() else { continue };
        let [bottom, top] = [range.start(), range.end()].map(|&value| height_of(value, bar, scale));
        let stroke = Stroke::new(3.5, color);
        painter.vline(bar.left() - 5.0 - 7.0 * column as f32, top..=bottom, stroke);
        let swatch = legend.entry(text);
        painter.vline(swatch.center().x, swatch.y_range(), stroke);
    }

    let swatch = legend.entry("inverted, degenerate or folded".into());
    painter.rect_filled(swatch, 0.0, rgb(ColorMap::INVALID));
    for shift in [-8.0, 0.0, 8.0].map(|across| vec2(across, 0.0)) {
        let stripe = [swatch.left_bottom() + shift, swatch.right_top() + shift];
        painter.with_clip_rect(swatch).line_segment(stripe, Stroke::new(2.0, Color32::BLACK));
    }
    if scene.has_doubts() {
        let swatch = legend.entry("colour uncertain; click for the values".into());
        painter.rect_filled(swatch, 0.0, Color32::from_gray(215));
        for [x, y] in [[-4.0, -4.0], [-4.0, 4.0], [4.0, -4.0], [4.0, 4.0]] {
            painter.circle_filled(swatch.center() + vec2(x, y), 1.6, INK);
        }
    }
    let lacking = statistics.families().iter().filter(|family| family.metric(scale.metric).is_none());
    let lacking: Vec<_> = lacking.map(|family| family.family().name()).collect();
    if !lacking.is_empty() {
        let swatch = legend.entry(format!("not defined ({})", lacking.join(", ")));
        painter.rect_filled(swatch, 0.0, rgb(ColorMap::UNDEFINED));
    }
    if let Some(range) = &look.filter {
        legend.text(0.0, format!("only values {} are solid", describe(range)), SMALL, INK);
    }
    ui.allocate_space(vec2(legend.width, legend.cursor.y - start.y));
}

fn height_of(value: f64, bar: Rect, scale: &Scale) -> f32 {
    bar.bottom() - bar.height() * scale.position(value)
}

impl Legend<'_> {
    fn text(&mut self, indent: f32, text: String, font: FontId, color: Color32) {
        let galley = self.painter.layout(text, font, color, self.width - indent);
        let height = galley.size().y;
        self.painter.galley(self.cursor + vec2(indent, 0.0), galley, color);
        self.cursor.y += height + 3.0;
    }

    /// Writes an entry, and returns the place for its swatch.
    fn entry(&mut self, text: String) -> Rect {
        let swatch = Rect::from_min_size(self.cursor, Vec2::splat(SWATCH));
        self.text(SWATCH + 6.0, text, SMALL, INK);
        self.cursor.y += 5.0;
        swatch
    }

    fn bar(&mut self, bar: Rect, scale: &Scale, statistics: &Statistics) {
        const STEPS: u32 = 64;
        let mut gradient = Mesh::default();
        for step in 0..=STEPS {
            let share = step as f32 / STEPS as f32;
            for x in [bar.left(), bar.right()] {
                let color = rgb(scale.colors().color(scale.value(share)));
                gradient.colored_vertex(pos2(x, bar.bottom() - bar.height() * share), color);
            }
        }
        (0..2 * STEPS).for_each(|first| gradient.add_triangle(first, first + 1, first + 2));
        self.painter.add(gradient);
        self.painter.rect_stroke(bar, 0.0, Stroke::new(1.0, FAINT), StrokeKind::Outside);

        let [min, max] = span(statistics, scale.metric).unwrap_or([scale.low, scale.high]);
        let ends = [
            (scale.low, if min < scale.value(-0.001) { " and below" } else { "" }),
            (scale.high, if max > scale.value(1.001) { " and above" } else { "" }),
        ];
        let is_clear = |&value: &f64| (bar.top() + 15.0..bar.bottom() - 15.0).contains(&height_of(value, bar, scale));
        for (value, beyond) in scale.ticks().into_iter().filter(is_clear).map(|value| (value, "")).chain(ends) {
            let at = pos2(bar.right() + 5.0, height_of(value, bar, scale));
            self.painter.hline(bar.right()..=at.x, at.y, Stroke::new(1.0, FAINT));
            self.painter.text(at + vec2(4.0, 0.0), Align2::LEFT_CENTER, words::constant(value) + beyond, BODY, INK);
        }
        self.cursor.y = bar.bottom() + 20.0;
    }
}
