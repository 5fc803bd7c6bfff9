//! The pictures on the page, with their legends.

use super::coloring::Coloring;
use super::palette::{FAILING, INVALID, LEVELS, NEUTRAL, WORST};
use super::pictures::Pictures;
use super::raster::{HEIGHT, WIDTH};
use super::worst::ListedElement;
use super::{annotations, palette};
use crate::report::display::verdict::invalid_count;
use crate::report::display::words::{constant, counted};
use crate::stats::Summary;

/// Two figures for each view. Their PNGs take at most `max_bytes` of the page.
pub(super) fn section(
    pictures: &Pictures,
    summary: &Summary,
    listed: &[ListedElement<'_>],
    max_bytes: usize,
) -> String {
    // Base64 takes four bytes for three.
    let bytes_each = max_bytes / 4 * 3 / (2 * pictures.views.len());
    let color_legend = color_legend(pictures.coloring.as_ref(), summary);
    let failure_legend = failure_legend(pictures.failing_count, summary);

    let mut html = String::from("<section id=pictures><h2>Mesh</h2>");
    if pictures.views.len() > 1 {
        html += "<label class=turn><input type=checkbox id=turn> Show the other side</label>";
    }
    for (view, side) in pictures.views.iter().zip(["front", "back"]) {
        let (colored, see_through) = rayon::join(|| view.colored_png(bytes_each), || view.see_through_png(bytes_each));
        let axes = annotations::axes(&view.camera);
        let marks = annotations::marks(&view.camera, listed);
        html += &format!("<div class='view {side}'>");
        html += &figure(&colored, "The mesh, coloured by quality", &axes, &color_legend);
        html += &figure(&see_through, "The failing elements, seen through the mesh", &marks, &failure_legend);
        html += "</div>";
    }
    html + "</section>"
}

/// A picture with some SVG over it, and a caption.
fn figure(png: &[u8], description: &str, overlay: &str, caption: &str) -> String {
    let data = base64_simd::STANDARD.encode_to_string(png);
    format!(
        "<figure><div class=picture><img alt='{description}' src='data:image/png;base64,{data}'>\
         <svg viewBox='0 0 {WIDTH} {HEIGHT}' aria-hidden=true>{overlay}</svg></div>\
         <figcaption>{caption}</figcaption></figure>"
    )
}

fn swatch(hue: u8) -> String {
    format!("<i style='background:{}'></i>", palette::css(hue))
}

/// An entry of a legend.
fn key(hue: u8, meaning: &str) -> String {
    format!("<span>{}{meaning}</span>", swatch(hue))
}

/// The entry for invalid elements, if there are any.
fn invalid_key(summary: &Summary) -> String {
    if invalid_count(summary) > 0 { key(INVALID, "invalid") } else { String::new() }
}

/// The caption of the coloured picture.
fn color_legend(coloring: Option<&Coloring>, summary: &Summary) -> String {
    let mut keys = invalid_key(summary);
    let Some(coloring) = coloring else { return format!("<b>The mesh</b><p class=keys>{keys}</p>") };
    let metric = coloring.definition.metric();
    if summary.families().iter().any(|family| family.metric(metric).is_none()) {
        keys += &key(NEUTRAL, "not evaluated");
    }
    let scale: String = (0..LEVELS).map(swatch).collect();
    let ticks = coloring.ticks().map(|value| format!("<span>{}</span>", constant(value))).concat();
    format!(
        "<b>Coloured by <code>{metric}</code></b><div class=scale>{scale}</div><div class=ticks>{ticks}</div>\
         <p class=keys>{keys}</p>"
    )
}

/// The caption of the picture of the failing elements.
fn failure_legend(failing_count: u64, summary: &Summary) -> String {
    let failure = if summary.outcomes().is_empty() { "outside an acceptable range" } else { "fails a requirement" };
    if failing_count == 0 {
        return format!("<b>No element is invalid or {failure}</b>");
    }
    let mut keys = invalid_key(summary);
    if failing_count > invalid_count(summary) {
        keys += &key(WORST, "listed below");
        keys += &key(FAILING, failure);
    }
    format!("<b>{}, seen through the rest</b><p class=keys>{keys}</p>", counted(failing_count, "failing element"))
}
