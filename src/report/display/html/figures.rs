//! The pictures on the page, with their legends and the numbers of the worst elements.

use std::fmt::Write;

use super::camera::Camera;
use super::palette;
use super::palette::{FAILING, INVALID, LEVELS, NEUTRAL, WORST};
use super::picture::{Colouring, Pictures};
use super::raster::{HEIGHT, WIDTH};
use super::worst::Listed;
use crate::report::display::words::{constant, counted};
use crate::stats::Summary;

/// The failing elements that get a number in the picture.
const MARKS: usize = 6;

/// The section, whose PNGs take at most `bytes` of the page.
pub(super) fn section(pictures: &Pictures, summary: &Summary, listed: &[Listed<'_>], bytes: usize) -> String {
    let each = bytes / 4 * 3 / (2 * pictures.views.len());
    let mut html = String::from("<section id=pictures><h2>Mesh</h2>");
    if pictures.views.len() > 1 {
        html += "<label class=turn><input type=checkbox id=turn> Show the other side</label>";
    }
    let (colours, faults) = (colour_legend(pictures.colouring.as_ref(), summary), fault_legend(pictures, summary));
    for (view, side) in pictures.views.iter().zip(["front", "back"]) {
        let (coloured, see_through) = rayon::join(|| view.coloured(each), || view.see_through(each));
        let axes = axes(&view.camera);
        _ = write!(
            html,
            "<div class='view {side}'>{}{}</div>",
            figure(&coloured, "The mesh, coloured by quality", &axes, &colours),
            figure(&see_through, "The failing elements, seen through the mesh", &marks(&view.camera, listed), &faults),
        );
    }
    html + "</section>"
}

fn figure(png: &[u8], description: &str, overlay: &str, caption: &str) -> String {
    format!(
        "<figure><div class=picture><img alt='{description}' src='data:image/png;base64,{}'>\
         <svg viewBox='0 0 {WIDTH} {HEIGHT}' aria-hidden=true>{overlay}</svg></div><figcaption>{caption}</figcaption></figure>",
        base64_simd::STANDARD.encode_to_string(png)
    )
}

/// The directions of x, y and z, in a corner.
fn axes(camera: &Camera) -> String {
    let (x, y) = (84.0, HEIGHT as f64 - 78.0);
    let axis = |(axis, name): (usize, &str)| {
        let (across, down) = (camera.frame[0][axis], camera.frame[1][axis]);
        let length = across.hypot(down);
        let [label_x, label_y] = [(x, across), (y, down)].map(|(from, step)| from + step * (48.0 + 16.0 / length));
        let line = format!("<path d='M{x} {y}l{:.0} {:.0}'/>", 48.0 * across, 48.0 * down);
        (length > 0.0).then(|| format!("{line}<text x={label_x:.0} y={label_y:.0}>{name}</text>"))
    };
    format!("<g class=axes>{}</g>", ["x", "y", "z"].into_iter().enumerate().filter_map(axis).collect::<String>())
}

/// The first failing rows of the table of worst elements, each number at the end of a line that keeps it off the others.
fn marks(camera: &Camera, listed: &[Listed<'_>]) -> String {
    const REACH: f64 = 80.0;
    let failing = listed.iter().zip(1..).filter(|(row, _)| row.fails).take(MARKS);
    let spots: Vec<_> = failing.map(|(row, number)| (camera.project(row.element.center()), number)).collect();
    let mut taken: Vec<_> = spots.iter().map(|&([x, y, _], _)| [x, y]).collect();
    let (mut lines, mut labels) = (String::new(), String::new());
    for &([x, y, _], number) in &spots {
        let place = |turn: u8| {
            let (sin, cos) = (f64::from(turn) * 30.0 - 60.0).to_radians().sin_cos();
            [(x + REACH * cos).clamp(24.0, WIDTH as f64 - 24.0), (y + REACH * sin).clamp(24.0, HEIGHT as f64 - 24.0)]
        };
        let room = |at: &[f64; 2]| taken.iter().map(|other| (at[0] - other[0]).hypot(at[1] - other[1]) as u32).min();
        let Some([to_x, to_y]) = (0..12).rev().map(place).max_by_key(room) else { continue };
        taken.push([to_x, to_y]);
        _ = write!(lines, "<path d='M{x:.0} {y:.0}L{to_x:.0} {to_y:.0}'/>");
        _ = write!(labels, "<circle cx={to_x:.0} cy={to_y:.0} r='20'/><text x={to_x:.0} y={to_y:.0}>{number}</text>");
    }
    format!("<g class=marks>{lines}{labels}</g>")
}

fn swatch(hue: u8, meaning: &str) -> String {
    format!("<span><i style='background:{}'></i>{meaning}</span>", palette::css(hue))
}

fn invalid_swatch(summary: &Summary) -> Option<String> {
    summary.families().iter().any(|family| family.invalid() > 0).then(|| swatch(INVALID, "invalid"))
}

fn colour_legend(colouring: Option<&Colouring>, summary: &Summary) -> String {
    let mut keys = Vec::from_iter(invalid_swatch(summary));
    let Some(colouring) = colouring else { return format!("<b>The mesh</b><p class=keys>{}</p>", keys.concat()) };
    let metric = colouring.definition.metric();
    let undefined = summary.families().iter().any(|family| family.metric(metric).is_none());
    keys.extend(undefined.then(|| swatch(NEUTRAL, "not evaluated")));
    let steps: String = (0..LEVELS).map(|hue| format!("<i style='background:{}'></i>", palette::css(hue))).collect();
    let tick = |value| format!("<span>{}</span>", constant(value));
    format!(
        "<b>Coloured by <code>{metric}</code></b><div class=scale>{steps}</div><div class=ticks>{}</div><p class=keys>{}</p>",
        colouring.ticks().map(tick).concat(),
        keys.concat()
    )
}

fn fault_legend(pictures: &Pictures, summary: &Summary) -> String {
    let (none, fault) = match summary.outcomes() {
        [] => ("No element is invalid or outside an acceptable range", "outside an acceptable range"),
        _ => ("No element is invalid or fails a requirement", "fails a requirement"),
    };
    if pictures.failing == 0 {
        return format!("<b>{none}</b>");
    }
    let mut keys = Vec::from_iter(invalid_swatch(summary));
    if pictures.failing > summary.families().iter().map(|family| family.invalid()).sum() {
        keys.extend([swatch(WORST, "listed below"), swatch(FAILING, fault)]);
    }
    format!(
        "<b>{}, seen through the rest</b><p class=keys>{}</p>",
        counted(pictures.failing, "failing element"),
        keys.concat()
    )
}
