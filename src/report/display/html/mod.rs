//! One self-contained page, with no script, to attach to a design review.

mod blocks;
mod camera;
mod charts;
mod figures;
mod palette;
mod picture;
mod raster;
mod worst;

use std::fmt::Write;
use std::path::Path;

use quick_xml::escape::escape;

use self::picture::Pictures;
use super::verdict::{Level, Verdict};
use super::{verdict, words};
use crate::error::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::mesh::Pieces;
use crate::plan::Request;
use crate::stats::Summary;

/// Every table has a most rows and every name a most characters, and the pictures take what is left of this.
const MAX_BYTES: usize = 1_950_000;
const MAX_REQUIREMENTS: usize = 100;
const MAX_WARNINGS: usize = 20;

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
    let indices = listed.iter().filter(|row| row.fails).map(|row| row.element.index()).collect();
    let pictures = Pictures::draw(evaluator, pieces, request, summary, indices)?;
    let metric = pictures.colouring.as_ref().map(|colouring| colouring.definition.metric());

    let top = [head(evaluation, file), conclusion(summary), warnings(&evaluation.warnings)].concat();
    let tables = [worst::section(summary, &listed), charts::section(summary), blocks::section(summary, metric)];
    let rest = tables.concat() + &footer(evaluation);
    let figures = figures::section(&pictures, summary, &listed, MAX_BYTES.saturating_sub(top.len() + rest.len()));
    Ok(top + &figures + &rest)
}

/// Text that did not come from meshgauge itself.
fn foreign(text: &str, most: usize) -> String {
    escape(words::foreign(text, most)).into()
}

fn block_name(name: &str) -> String {
    escape(words::block_name(name, 80)).into()
}

fn table(head: &str, rows: &str) -> String {
    format!("<div class=table><table><thead><tr>{head}<tbody>{rows}</table></div>")
}

fn head(evaluation: &Evaluation, file: &Path) -> String {
    // The folders say nothing to those who are sent the page.
    let name = foreign(&file.file_name().unwrap_or_default().to_string_lossy(), 200);
    format!(
        "<!doctype html>\n<html lang=en><meta charset=utf-8>\
         <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\
         <meta name=viewport content='width=device-width, initial-scale=1'>\
         <title>{name}: mesh quality</title><style>{}</style>\
         <main><header><p class=faint>Mesh quality</p><h1>{name}</h1><p>{}</p></header>",
        include_str!("style.css"),
        foreign(&words::contents(&evaluation.summary).join(" · "), 1000)
    )
}

fn conclusion(summary: &Summary) -> String {
    let Verdict { level, word, sentences } = Verdict::of(summary);
    let class = match level {
        Level::Good => "good",
        Level::Doubtful => "doubtful",
        Level::Bad => "bad",
    };
    let sentences: String = sentences.iter().map(|sentence| format!("<p>{}</p>", escape(sentence))).collect();
    let mut html =
        format!("<section id=verdict><div class='banner {class}'><strong>{word}</strong><div>{sentences}</div></div>");
    let mut outcomes: Vec<_> = summary.outcomes().iter().collect();
    outcomes.sort_by_key(|outcome| outcome.passed());
    let mut rows = String::new();
    for outcome in outcomes.into_iter().take(MAX_REQUIREMENTS) {
        let (class, mark) = if outcome.passed() { ("good", "✓ holds") } else { ("bad", "✗ fails") };
        let (requirement, tally) = (foreign(&outcome.requirement().to_string(), 100), verdict::tally(outcome));
        _ = write!(
            rows,
            "<tr><td class='text {class}'><b>{mark}</b><td class=text><code>{requirement}</code><td class=text>{}",
            escape(tally)
        );
    }
    if !rows.is_empty() {
        html += &table("<th class=text>Result<th class=text>Requirement<th class=text>Elements", &rows);
    }
    html + "</section>"
}

fn warnings(warnings: &[String]) -> String {
    let mut items: Vec<_> = warnings.iter().take(MAX_WARNINGS).map(|warning| foreign(warning, 400)).collect();
    items.extend((warnings.len() > MAX_WARNINGS).then(|| format!("and {} more", warnings.len() - MAX_WARNINGS)));
    if items.is_empty() { String::new() } else { format!("<ul id=warnings><li>{}</ul>", items.join("<li>")) }
}

fn footer(evaluation: &Evaluation) -> String {
    let parameters = &evaluation.summary.parameters;
    let parameters = (!parameters.is_empty()).then(|| {
        format!(
            "<details><summary>Parameters</summary><code>{}</code></details>",
            foreign(&parameters.to_string(), 4000)
        )
    });
    format!(
        "<footer>{}<p>meshgauge {} · {}</p></footer></main></html>\n",
        parameters.unwrap_or_default(),
        env!("CARGO_PKG_VERSION"),
        foreign(&words::backend(evaluation), 200)
    )
}
