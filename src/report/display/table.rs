//! Aligned columns of styled text.

use std::fmt::Write;

use anstyle::{Ansi256Color, Style};
use unicode_width::UnicodeWidthStr;

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
// The terminal's own yellow cannot be read on white, nor its red on black; these can on both.
pub(crate) const GOOD: Style = Ansi256Color(35).on_default();
pub(crate) const DOUBTFUL: Style = Ansi256Color(172).on_default();
pub(crate) const BAD: Style = Ansi256Color(196).on_default();

const GAP: usize = 2;

pub(crate) fn paint(style: Style, text: impl std::fmt::Display) -> String {
    format!("{style}{text}{style:#}")
}

/// The columns that text takes on a terminal.
pub(crate) fn width(text: &str) -> usize {
    anstream::adapter::strip_str(text).map(UnicodeWidthStr::width).sum()
}

/// Joins pieces into lines of at most `most` columns; a longer piece has a line to itself.
pub(crate) fn wrap(pieces: impl IntoIterator<Item = impl AsRef<str>>, separator: &str, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let piece = piece.as_ref();
        match lines.last_mut() {
            Some(line) if width(line) + width(separator) + width(piece) <= most => line.extend([separator, piece]),
            _ => lines.push(piece.into()),
        }
    }
    lines
}

pub(crate) struct Table {
    /// `<` or `>` for each column.
    alignments: &'static str,
    rows: Vec<Row>,
}

enum Row {
    Cells(Vec<String>),
    /// Takes no part in the columns.
    Line(String),
}

impl Table {
    /// `alignments` has `<` or `>` for each column.
    pub(crate) fn new(alignments: &'static str) -> Self {
        Self { alignments, rows: Vec::new() }
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(Row::Cells(cells.into_iter().collect()));
    }

    /// A row of a title, styled by the caller, and the names of the other columns.
    pub(crate) fn heading(&mut self, title: String, names: &[&str]) {
        self.row([title].into_iter().chain(names.iter().map(|name| paint(DIM, name))));
    }

    pub(crate) fn line(&mut self, line: String) {
        self.rows.push(Row::Line(line));
    }

    fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.alignments.len()];
        for row in &self.rows {
            let Row::Cells(cells) = row else { continue };
            widths.iter_mut().zip(cells).for_each(|(most, cell)| *most = width(cell).max(*most));
        }
        widths
    }

    pub(crate) fn width(&self) -> usize {
        self.widths().into_iter().filter(|&width| width > 0).map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
    }

    /// Empty columns are left out.
    pub(crate) fn render(&self) -> String {
        let (widths, mut text) = (self.widths(), String::new());
        for row in &self.rows {
            match row {
                Row::Line(line) => text += line,
                Row::Cells(cells) => {
                    let columns = cells.iter().zip(&widths).zip(self.alignments.chars());
                    for ((cell, &room), alignment) in columns.filter(|&((_, &room), _)| room > 0) {
                        let spare = room - width(cell);
                        let (before, after) = if alignment == '>' { (spare, GAP) } else { (0, spare + GAP) };
                        _ = write!(text, "{:before$}{cell}{:after$}", "", "");
                    }
                }
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text
    }
}
