//! The legend, which stands to the right of the scene.

use eframe::egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};

use super::histogram::describe;
use super::scale::{AcceptableRange, Scale, value_span};
use super::scene::{Look, Scene};
use super::theme::{BODY, FAINT, HEADING, INK, SMALL, rgb};
use crate::live::Statistics;
use crate::metric::Unit;
use crate::report::color::ColorMap;
use crate::report::display::words;

/// The side of the sample beside an entry. This and the other lengths are in points.
const SWATCH: f32 = 16.0;
const BAR_WIDTH: f32 = 22.0;
/// The distance between the brackets that mark acceptable ranges beside the bar.
const BRACKET_SPACING: f32 = 7.0;
/// The least distance of a tick from the ends of the bar, whose labels it must not cover.
const TICK_CLEARANCE: f32 = 15.0;
/// The most letters of a metric's name that fit in the font of a heading.
const MAX_HEADING_LEN: usize = 20;
/// The colours of the brackets, which the colour-blind can tell apart.
const BRACKET_COLORS: [Color32; 4] =
    [INK, Color32::from_gray(175), Color32::from_rgb(0, 158, 115), Color32::from_rgb(110, 60, 170)];

/// Paints the parts of the legend, each below the one before.
struct Legend<'a> {
    painter: Painter,
    scale: &'a Scale,
    /// The top left corner of the next part.
    cursor: Pos2,
    width: f32,
}

pub(super) fn show(ui: &mut Ui, bar_height: f32, look: &Look, scene: &Scene) {
    let start = ui.cursor().min;
    let mut legend =
        Legend { painter: ui.painter().clone(), scale: &look.scale, cursor: start, width: ui.available_width() };
    legend.title();

    let acceptable = look.scale.acceptable();
    let room_for_brackets = BRACKET_SPACING * acceptable.len() as f32 + 2.0;
    let bar = Rect::from_min_size(legend.cursor + vec2(room_for_brackets, 14.0), vec2(BAR_WIDTH, bar_height));
    legend.color_bar(bar);
    legend.ticks(bar, scene.statistics());
    legend.cursor.y = bar.bottom() + 20.0;
    legend.brackets(bar, acceptable);

    legend.invalid_entry();
    if scene.has_doubts() {
        legend.doubted_entry();
    }
    legend.undefined_entry(scene.statistics());
    if let Some(range) = &look.filter {
        legend.text(0.0, format!("only values {} are solid", describe(range)), SMALL, INK);
    }
    ui.allocate_space(vec2(legend.width, legend.cursor.y - start.y));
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

    fn title(&mut self) {
        let scale = self.scale;
        let is_angle = scale.definitions.iter().any(|definition| definition.unit() == Unit::Degrees);
        let unit = if is_angle { " (°)" } else { "" };
        let font = if scale.metric.name().len() > MAX_HEADING_LEN { SMALL } else { HEADING };
        self.text(0.0, format!("{}{unit}", scale.metric), font, INK);

        let direction = if scale.higher_is_better() { "higher is better" } else { "lower is better" };
        let spacing = if scale.logarithmic { ", log scale" } else { "" };
        self.text(0.0, format!("{direction}{spacing}"), SMALL, FAINT);
    }

    /// Where on the screen a value lies along the bar.
    fn y_of(&self, value: f64, bar: Rect) -> f32 {
        bar.bottom() - bar.height() * self.scale.position(value)
    }

    fn color_bar(&self, bar: Rect) {
        const STEPS: u32 = 64;
        let colors = self.scale.colors();
        let mut gradient = Mesh::default();
        for step in 0..=STEPS {
            let position = step as f32 / STEPS as f32;
            let color = rgb(colors.color(self.scale.value(position)));
            let y = bar.bottom() - bar.height() * position;
            gradient.colored_vertex(pos2(bar.left(), y), color);
            gradient.colored_vertex(pos2(bar.right(), y), color);
        }
        for first in 0..2 * STEPS {
            gradient.add_triangle(first, first + 1, first + 2);
        }
        self.painter.add(gradient);
        self.painter.rect_stroke(bar, 0.0, Stroke::new(1.0, FAINT), StrokeKind::Outside);
    }

    /// Labels round values along the bar, and its ends, which say whether the mesh has values beyond them.
    fn ticks(&self, bar: Rect, statistics: &Statistics) {
        let scale = self.scale;
        let clear_of_ends = bar.top() + TICK_CLEARANCE..bar.bottom() - TICK_CLEARANCE;
        for value in scale.ticks() {
            if clear_of_ends.contains(&self.y_of(value, bar)) {
                self.tick(bar, value, "");
            }
        }
        let values = value_span(statistics, scale.metric);
        self.tick(bar, scale.low, if scale.starts_after(values.low) { " and below" } else { "" });
        self.tick(bar, scale.high, if scale.ends_before(values.high) { " and above" } else { "" });
    }

    fn tick(&self, bar: Rect, value: f64, suffix: &str) {
        let end = pos2(bar.right() + 5.0, self.y_of(value, bar));
        self.painter.hline(bar.right()..=end.x, end.y, Stroke::new(1.0, FAINT));
        self.painter.text(end + vec2(4.0, 0.0), Align2::LEFT_CENTER, words::constant(value) + suffix, BODY, INK);
    }

    /// Marks each acceptable range to the left of the bar, and gives it an entry.
    fn brackets(&mut self, bar: Rect, ranges: Vec<AcceptableRange>) {
        for (column, AcceptableRange { text, definition }) in ranges.into_iter().enumerate() {
            let Some(range) = definition.acceptable() else { continue };
            let stroke = Stroke::new(3.5, BRACKET_COLORS[column % BRACKET_COLORS.len()]);
            let x = bar.left() - 5.0 - BRACKET_SPACING * column as f32;
            self.painter.vline(x, self.y_of(*range.end(), bar)..=self.y_of(*range.start(), bar), stroke);
            let swatch = self.entry(text);
            self.painter.vline(swatch.center().x, swatch.y_range(), stroke);
        }
    }

    fn invalid_entry(&mut self) {
        let swatch = self.entry("inverted, degenerate or folded".into());
        self.painter.rect_filled(swatch, 0.0, rgb(ColorMap::INVALID));
        for shift in [-8.0, 0.0, 8.0] {
            let moved = swatch.translate(vec2(shift, 0.0));
            let stripe = [moved.left_bottom(), moved.right_top()];
            self.painter.with_clip_rect(swatch).line_segment(stripe, Stroke::new(2.0, Color32::BLACK));
        }
    }

    fn doubted_entry(&mut self) {
        let swatch = self.entry("colour uncertain; click for the values".into());
        self.painter.rect_filled(swatch, 0.0, Color32::from_gray(215));
        for x in [-4.0, 4.0] {
            for y in [-4.0, 4.0] {
                self.painter.circle_filled(swatch.center() + vec2(x, y), 1.6, INK);
            }
        }
    }

    /// Names the families that do not have the metric, if there are any.
    fn undefined_entry(&mut self, statistics: &Statistics) {
        let lacking = statistics.families().iter().filter(|family| family.metric(self.scale.metric).is_none());
        let names: Vec<_> = lacking.map(|family| family.family().name()).collect();
        if !names.is_empty() {
            let swatch = self.entry(format!("not defined ({})", names.join(", ")));
            self.painter.rect_filled(swatch, 0.0, rgb(ColorMap::UNDEFINED));
        }
    }
}
