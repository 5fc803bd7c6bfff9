//! The report for a terminal.
//!
//! [`render`] joins its sections: a title, the `statistics` of each metric, the ids of the `invalid` elements, the
//! `worst` of the others, and the `conclusion`, which comes last so that it is next to the prompt. Each section fits
//! itself to the width in the [`Layout`]. The text always has styles; the console strips them where they are not wanted.

mod conclusion;
mod invalid;
mod statistics;
mod worst;

use super::table::{BOLD, DIM, paint, wrap};
use super::words;
use crate::evaluate::Evaluation;

/// The most characters of the file's path that are shown.
const MAX_PATH: usize = 4096;

/// How much room the report has, and how much it shows.
pub(crate) struct Layout {
    /// The terminal's columns.
    pub(crate) width: usize,
    /// Whether to show all the worst elements that were kept.
    pub(crate) all_worst: bool,
    /// Whether each block gets its own statistics.
    pub(crate) by_block: bool,
}

/// The whole report, with an empty line between its sections.
pub(crate) fn render(evaluation: &Evaluation, file: &str, layout: &Layout) -> String {
    let summary = &evaluation.summary;
    let mut sections = vec![
        title(evaluation, file, layout),
        statistics::section(summary, layout),
        invalid::section(summary, layout),
        worst::section(summary, layout),
        conclusion::section(summary, layout),
    ];
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn title(evaluation: &Evaluation, file: &str, layout: &Layout) -> String {
    let mut phrases = vec![paint(BOLD, words::foreign(file, MAX_PATH))];
    phrases.extend(words::contents(&evaluation.summary));
    phrases.push(paint(DIM, words::backend(&evaluation.backend)));
    if let Some(reason) = &evaluation.backend.reason {
        phrases.push(paint(DIM, format!("auto: {reason}")));
    }
    wrap(phrases, &paint(DIM, " · "), layout.width).join("\n") + "\n"
}
