//! Just enough SVG for a grid of line charts and meshes.
//!
//! Each function returns a piece of SVG. A [`chart`] or any other drawing goes into a [`panel`], and [`save`] lays the
//! panels out in rows. Positions are in pixels from a panel's upper left corner.

use std::path::PathBuf;

pub type Point = [f64; 2];

/// Okabe and Ito's colours, which the colour-blind can tell apart.
pub const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
pub const BLACK: &str = "#000000";

const PANEL_WIDTH: f64 = 300.0;
const PANEL_HEIGHT: f64 = 240.0;
// These are the edges of a chart's drawing area within its panel.
const LEFT: f64 = 58.0;
const RIGHT: f64 = 286.0;
const TOP: f64 = 30.0;
const BOTTOM: f64 = 198.0;
/// The room above the panels, for the title and the legend.
const HEADER_HEIGHT: f64 = 58.0;
const MARGIN: f64 = 14.0;
const GRID_LINE: &str = "stroke='#ddd'";

/// How a curve is drawn.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: &'static str,
    pub dashed: bool,
}

impl Pen {
    pub fn solid(colour: &'static str) -> Self {
        Self { colour, dashed: false }
    }

    fn attributes(self) -> String {
        let dashes = if self.dashed { "5 3" } else { "none" };
        format!("fill='none' stroke='{}' stroke-width='1.5' stroke-dasharray='{dashes}'", self.colour)
    }
}

/// A line through points, which are in the units of a chart's axes.
#[derive(Clone)]
pub struct Curve {
    pub pen: Pen,
    pub points: Vec<Point>,
}

/// What a pen stands for.
pub struct LegendEntry {
    pub pen: Pen,
    pub label: String,
}

/// A labelled value on an axis.
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// An axis of a chart, which runs from its first tick to its last.
pub struct Axis {
    pub name: String,
    pub ticks: Vec<Tick>,
}

impl Axis {
    /// An axis with round ticks that span the values.
    pub fn linear(name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let mut low = f64::MAX;
        let mut high = f64::MIN;
        for value in values {
            low = low.min(value);
            high = high.max(value);
        }
        let step = round_step(high - low);
        // The small terms keep rounding from adding a decimal or a tick.
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let first = (low / step + 1e-6).floor() as i32;
        let last = (high / step - 1e-6).ceil() as i32;

        let mut ticks = Vec::new();
        for multiple in first..=last {
            let value = f64::from(multiple) * step;
            ticks.push(Tick { value, label: format!("{value:.decimals$}") });
        }
        Self { name: name.into(), ticks }
    }

    /// The pixel at which a value lies, if the axis runs from the pixel `start` to the pixel `end`.
    fn place(&self, value: f64, start: f64, end: f64) -> f64 {
        let low = self.ticks[0].value;
        let high = self.ticks[self.ticks.len() - 1].value;
        let fraction = (value - low) / (high - low);
        start + (end - start) * fraction
    }
}

/// The least of 1, 2 and 5 times a power of ten that covers a span in five steps.
fn round_step(span: f64) -> f64 {
    const MAX_STEPS: f64 = 5.0;
    let power = 10_f64.powf((span / MAX_STEPS).log10().floor());
    let candidates = [power, 2.0 * power, 5.0 * power];
    candidates.into_iter().find(|step| span <= MAX_STEPS * step).unwrap_or(10.0 * power)
}

fn text([x, y]: Point, anchor: &str, content: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{content}</text>")
}

pub fn path(points: impl IntoIterator<Item = Point>, attributes: &str) -> String {
    let points: String = points.into_iter().map(|[x, y]| format!(" {x:.1} {y:.1}")).collect();
    format!("<path d='M{points}' {attributes}/>")
}

/// A panel with this title and content.
pub fn panel(title: &str, content: &str) -> String {
    let title = text([(LEFT + RIGHT) / 2.0, 20.0], "middle", title);
    format!("<g font-weight='bold'>{title}</g>{content}")
}

/// Curves with a dot at each point; a curve of one point gets a ring.
pub fn chart(x_axis: &Axis, y_axis: &Axis, curves: &[Curve]) -> String {
    let mut svg = axes(x_axis, y_axis);
    let place = |&[x, y]: &Point| [x_axis.place(x, LEFT, RIGHT), y_axis.place(y, BOTTOM, TOP)];
    for Curve { pen, points } in curves {
        svg += &path(points.iter().map(place), &pen.attributes());
        let is_ring = points.len() == 1;
        let radius = if is_ring { 5.0 } else { 1.2 };
        let fill = if is_ring { "none" } else { pen.colour };
        for [x, y] in points.iter().map(place) {
            svg += &format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' fill='{fill}' stroke='{}'/>", pen.colour);
        }
    }
    svg
}

/// The names of the axes, and a grid line with a label for each tick.
fn axes(x_axis: &Axis, y_axis: &Axis) -> String {
    let x_name = text([(LEFT + RIGHT) / 2.0, BOTTOM + 30.0], "middle", &x_axis.name);
    let y_name = text([-(TOP + BOTTOM) / 2.0, 16.0], "middle", &y_axis.name);
    let mut svg = format!("{x_name}<g transform='rotate(-90)'>{y_name}</g>");
    for tick in &x_axis.ticks {
        let x = x_axis.place(tick.value, LEFT, RIGHT);
        svg += &path([[x, TOP], [x, BOTTOM]], GRID_LINE);
        svg += &text([x, BOTTOM + 15.0], "middle", &tick.label);
    }
    for tick in &y_axis.ticks {
        let y = y_axis.place(tick.value, BOTTOM, TOP);
        svg += &path([[LEFT, y], [RIGHT, y]], GRID_LINE);
        svg += &text([LEFT - 5.0, y + 4.0], "end", &tick.label);
    }
    svg
}

/// The entries side by side, each as a stroke of its pen and a label.
fn legend_row(legend: &[LegendEntry]) -> String {
    const CHARACTER_WIDTH: f64 = 6.0;
    let mut svg = String::new();
    let mut x = MARGIN;
    for LegendEntry { pen, label } in legend {
        svg += &path([[x, 44.0], [x + 22.0, 44.0]], &pen.attributes());
        svg += &text([x + 27.0, 48.0], "start", label);
        x += 45.0 + CHARACTER_WIDTH * label.chars().count() as f64;
    }
    svg
}

/// Writes rows of panels under a title and a legend, into the folder that the command line names, or the current one.
pub fn save(name: &str, title: &str, legend: &[LegendEntry], rows: &[Vec<String>]) -> std::io::Result<()> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = PANEL_WIDTH * columns as f64;
    let height = HEADER_HEIGHT + PANEL_HEIGHT * rows.len() as f64;
    let title = text([MARGIN, 24.0], "start", title);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='11'><rect width='100%' height='100%' fill='white'/>\
         <g font-size='15'>{title}</g>\n"
    );
    svg += &legend_row(legend);
    for (row, panels) in rows.iter().enumerate() {
        for (column, panel) in panels.iter().enumerate() {
            let x = PANEL_WIDTH * column as f64;
            let y = HEADER_HEIGHT + PANEL_HEIGHT * row as f64;
            svg += &format!("<g transform='translate({x} {y})'>{panel}</g>\n");
        }
    }
    svg += "</svg>\n";

    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    std::fs::create_dir_all(&folder)?;
    let file = folder.join(name);
    std::fs::write(&file, svg)?;
    println!("wrote {}", file.display());
    Ok(())
}
