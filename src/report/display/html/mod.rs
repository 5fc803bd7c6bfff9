//! One self-contained page, with no script, to attach to a design review.
//!
//! [`page`] joins the sections: the `conclusion`, the `figures`, the table of the `worst` elements, the `charts` of the
//! metrics and the table of `blocks`. For the figures, [`Pictures`] evaluates the mesh a second time, and hands each
//! element to one or two `View`s. A view projects it with its `Camera`, and draws it on a `Canvas` in the hue that the
//! `Coloring` gives its value. The pixels are indices into the `palette`, so that the PNGs stay small.

mod annotations;
mod blocks;
mod camera;
mod charts;
mod coloring;
mod conclusion;
mod figures;
mod markup;
mod palette;
mod pictures;
mod raster;
mod view;
mod worst;

use std::path::Path;

use self::markup::escaped;
use self::pictures::Pictures;
use super::words;
use crate::error::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::mesh::Pieces;
use crate::plan::Request;
use crate::stats::Summary;

/// The size of the page. Every table and every name has a limit, and the pictures take what they leave of this.
const MAX_BYTES: usize = 1_950_000;
const MAX_WARNINGS: usize = 20;

// The most characters that are shown of each kind of text.
const MAX_NAME: usize = 200;
const MAX_WARNING: usize = 400;
const MAX_CONTENTS: usize = 1000;
const MAX_PARAMETERS: usize = 4000;

/// The page for an evaluation of this mesh and request.
pub(crate) fn page(
    evaluator: &Evaluator,
    pieces: &dyn Pieces,
    request: &Request,
    evaluation: &Evaluation,
    file: &Path,
) -> Result<String> {
    let summary = &evaluation.summary;
    let listed = worst::list(summary);
    let listed_failures = listed.iter().filter(|row| row.fails).map(|row| row.element.index()).collect();
    let pictures = Pictures::draw(evaluator, pieces, request, summary, listed_failures)?;
    let coloring_metric = pictures.coloring.as_ref().map(|coloring| coloring.definition.metric());

    let above = [head(summary, file), conclusion::section(summary), warnings(&evaluation.warnings)].concat();
    let below = [
        worst::section(summary, &listed),
        charts::section(summary),
        blocks::section(summary, coloring_metric),
        footer(evaluation),
    ]
    .concat();
    let spare_bytes = MAX_BYTES.saturating_sub(above.len() + below.len());
    let figures = figures::section(&pictures, summary, &listed, spare_bytes);
    Ok([above, figures, below].concat())
}

fn head(summary: &Summary, file: &Path) -> String {
    // The folders say nothing to those who are sent the page.
    let name = escaped(&file.file_name().unwrap_or_default().to_string_lossy(), MAX_NAME);
    let contents = escaped(&words::contents(summary).join(" · "), MAX_CONTENTS);
    let style = include_str!("style.css");
    format!(
        "<!doctype html>\n<html lang=en><meta charset=utf-8>\
         <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\
         <meta name=viewport content='width=device-width, initial-scale=1'>\
         <title>{name}: mesh quality</title><style>{style}</style>\
         <main><header><p class=faint>Mesh quality</p><h1>{name}</h1><p>{contents}</p></header>"
    )
}

fn warnings(warnings: &[String]) -> String {
    if warnings.is_empty() {
        return String::new();
    }
    let mut items = String::new();
    for warning in warnings.iter().take(MAX_WARNINGS) {
        items += &format!("<li>{}", escaped(warning, MAX_WARNING));
    }
    if warnings.len() > MAX_WARNINGS {
        items += &format!("<li>and {} more", warnings.len() - MAX_WARNINGS);
    }
    format!("<ul id=warnings>{items}</ul>")
}

fn footer(evaluation: &Evaluation) -> String {
    let parameters = &evaluation.summary.parameters;
    let details = if parameters.is_empty() {
        String::new()
    } else {
        let json = escaped(&parameters.to_string(), MAX_PARAMETERS);
        format!("<details><summary>Parameters</summary><code>{json}</code></details>")
    };
    let version = env!("CARGO_PKG_VERSION");
    let mut backend = escaped(&words::backend(&evaluation.backend), MAX_NAME);
    if let Some(reason) = &evaluation.backend.reason {
        backend += &format!(" · auto: {}", escaped(reason, MAX_PARAMETERS));
    }
    format!("<footer>{details}<p>meshgauge {version} · {backend}</p></footer></main></html>\n")
}
