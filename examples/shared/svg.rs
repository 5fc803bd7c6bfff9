//! Just enough SVG for a grid of line charts and meshes.

use std::fmt::Write;
use std::path::PathBuf;

pub type Point = [f64; 2];

/// Okabe and Ito's colours, which the colour-blind can tell apart.
pub const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"];
const PANEL: Point = [300.0, 240.0];
/// The corners of the drawing area within a panel.
const LOWER_LEFT: Point = [58.0, 198.0];
const UPPER_RIGHT: Point = [286.0, 30.0];
const HEADER: f64 = 58.0;

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: &'static str,
    pub dashed: bool,
}

impl Pen {
    fn attributes(self) -> String {
        let dashes = if self.dashed { "5 3" } else { "none" };
        format!("fill='none' stroke='{}' stroke-width='1.5' stroke-dasharray='{dashes}'", self.colour)
    }
}

/// The ticks are positions with labels, and the outer two are the axis's ends.
pub struct Axis {
    pub name: String,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Round ticks that span the values.
    pub fn linear(name: &str, values: impl Iterator<Item = f64> + Clone) -> Self {
        let (low, high) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
        let exponent = ((high - low) / 5.0).log10().floor();
        let steps = [1.0, 2.0, 5.0].map(|step| step * 10_f64.powf(exponent));
        let step = steps.into_iter().find(|step| high - low <= 5.0 * step).unwrap_or(10.0 * steps[0]);
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let ticks =
            ((low / step + 1e-6).floor() as i32..=(high / step - 1e-6).ceil() as i32).map(|at| f64::from(at) * step);
        Self { name: name.into(), ticks: ticks.map(|at| (at, format!("{at:.decimals$}"))).collect() }
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.ticks[0].0) / (self.ticks[self.ticks.len() - 1].0 - self.ticks[0].0)
    }
}

pub fn text([x, y]: Point, anchor: &str, content: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{content}</text>")
}

pub fn path(points: impl IntoIterator<Item = Point>, attributes: &str) -> String {
    let points: String = points.into_iter().map(|[x, y]| format!(" {x:.1} {y:.1}")).collect();
    format!("<path d='M{points}' {attributes}/>")
}

/// A panel with this title and content.
pub fn panel(title: &str, content: &str) -> String {
    format!(
        "<g font-weight='bold'>{}</g>{content}",
        text([(LOWER_LEFT[0] + UPPER_RIGHT[0]) / 2.0, 20.0], "middle", title)
    )
}

/// Curves with a dot at each point; a curve of one point gets a ring.
pub fn chart(x: &Axis, y: &Axis, curves: &[(Pen, Vec<Point>)]) -> String {
    let ([left, bottom], [right, top]) = (LOWER_LEFT, UPPER_RIGHT);
    let place =
        |point: &Point| [left + (right - left) * x.fraction(point[0]), bottom + (top - bottom) * y.fraction(point[1])];
    let mut svg = text([(left + right) / 2.0, bottom + 30.0], "middle", &x.name);
    _ = write!(svg, "<g transform='rotate(-90)'>{}</g>", text([-(top + bottom) / 2.0, 16.0], "middle", &y.name));
    for (at, label) in &x.ticks {
        let [at, _] = place(&[*at, 0.0]);
        svg.extend([path([[at, top], [at, bottom]], "stroke='#ddd'"), text([at, bottom + 15.0], "middle", label)]);
    }
    for (at, label) in &y.ticks {
        let [_, at] = place(&[0.0, *at]);
        svg.extend([path([[left, at], [right, at]], "stroke='#ddd'"), text([left - 5.0, at + 4.0], "end", label)]);
    }
    for (pen, points) in curves {
        svg += &path(points.iter().map(place), &pen.attributes());
        let (radius, fill) = if points.len() == 1 { (5.0, "none") } else { (1.2, pen.colour) };
        for [x, y] in points.iter().map(place) {
            _ = write!(svg, "<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' fill='{fill}' stroke='{}'/>", pen.colour);
        }
    }
    svg
}

/// Writes rows of panels under a title and a legend, into the folder that the command line names, or the current one.
pub fn save(name: &str, title: &str, legend: &[(Pen, String)], rows: &[Vec<String>]) -> std::io::Result<()> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let (width, height) = (PANEL[0] * columns as f64, HEADER + PANEL[1] * rows.len() as f64);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='11'><rect width='100%' height='100%' fill='white'/>\
         <g font-size='15'>{}</g>\n",
        text([14.0, 24.0], "start", title)
    );
    let mut x = 14.0;
    for (pen, label) in legend {
        svg.extend([path([[x, 44.0], [x + 22.0, 44.0]], &pen.attributes()), text([x + 27.0, 48.0], "start", label)]);
        x += 45.0 + 6.0 * label.chars().count() as f64;
    }
    for (row, panels) in rows.iter().enumerate() {
        for (column, panel) in panels.iter().enumerate() {
            let (x, y) = (PANEL[0] * column as f64, HEADER + PANEL[1] * row as f64);
            _ = writeln!(svg, "<g transform='translate({x} {y})'>{panel}</g>");
        }
    }
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or_default());
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join(name), svg + "</svg>\n")?;
    println!("wrote {}", folder.join(name).display());
    Ok(())
}
