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

/// The spaces between two columns.
const GAP: usize = 2;

/// Text between the escape sequences that start and end a style.
pub(crate) fn paint(style: Style, text: impl std::fmt::Display) -> String {
    format!("{style}{text}{style:#}")
}

/// The columns that text takes on a terminal.
pub(crate) fn width(text: &str) -> usize {
    anstream::adapter::strip_str(text).map(UnicodeWidthStr::width).sum()
}

/// Joins pieces into lines of at most `max_width` columns. A longer piece has a line to itself.
pub(crate) fn wrap(
    pieces: impl IntoIterator<Item = impl AsRef<str>>,
    separator: &str,
    max_width: usize,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let piece = piece.as_ref();
        if let Some(line) = lines.last_mut()
            && width(line) + width(separator) + width(piece) <= max_width
        {
            line.push_str(separator);
            line.push_str(piece);
        } else {
            lines.push(piece.into());
        }
    }
    lines
}

/// Rows of styled text, whose columns are as wide as their widest cells.
pub(crate) struct Table {
    alignments: Vec<Alignment>,
    lines: Vec<TableLine>,
}

/// The side of its column to which a cell keeps.
#[derive(Clone, Copy)]
enum Alignment {
    Left,
    Right,
}

/// One line of a [`Table`].
enum TableLine {
    /// A cell for each column, or for the first few.
    Cells(Vec<String>),
    /// Text that takes no part in the columns.
    Text(String),
}

impl Table {
    /// `alignments` has a character for each column, as in a format string: `<` for left and `>` for right.
    pub(crate) fn new(alignments: &str) -> Self {
        let alignment = |symbol| if symbol == '>' { Alignment::Right } else { Alignment::Left };
        Self { alignments: alignments.chars().map(alignment).collect(), lines: Vec::new() }
    }

    /// Adds a row of cells.
    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.lines.push(TableLine::Cells(cells.into_iter().collect()));
    }

    /// Adds a row of a title, styled by the caller, and the names of the other columns.
    pub(crate) fn heading(&mut self, title: String, names: &[&str]) {
        let mut cells = vec![title];
        for name in names {
            cells.push(paint(DIM, name));
        }
        self.row(cells);
    }

    /// Adds text that runs across the columns.
    pub(crate) fn line(&mut self, text: String) {
        self.lines.push(TableLine::Text(text));
    }

    fn column_widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.alignments.len()];
        for line in &self.lines {
            let TableLine::Cells(cells) = line else { continue };
            for (widest, cell) in widths.iter_mut().zip(cells) {
                *widest = width(cell).max(*widest);
            }
        }
        widths
    }

    /// The width of all columns with the gaps between them.
    pub(crate) fn width(&self) -> usize {
        let mut total = 0;
        for column_width in self.column_widths() {
            if column_width > 0 {
                total += column_width + GAP;
            }
        }
        total.saturating_sub(GAP)
    }

    /// The table as lines of text. Empty columns are left out.
    pub(crate) fn render(&self) -> String {
        let widths = self.column_widths();
        let mut text = String::new();
        for line in &self.lines {
            match line {
                TableLine::Text(line) => text += line,
                TableLine::Cells(cells) => self.render_cells(&mut text, cells, &widths),
            }
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        text
    }

    fn render_cells(&self, text: &mut String, cells: &[String], widths: &[usize]) {
        for (column, cell) in cells.iter().take(widths.len()).enumerate() {
            if widths[column] == 0 {
                continue;
            }
            let padding = widths[column] - width(cell);
            _ = match self.alignments[column] {
                Alignment::Left => write!(text, "{cell}{:padding$}{:GAP$}", "", ""),
                Alignment::Right => write!(text, "{:padding$}{cell}{:GAP$}", "", ""),
            };
        }
    }
}
