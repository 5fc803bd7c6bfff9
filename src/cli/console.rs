//! Standard output and standard error. Styles reach only a terminal, and not under `NO_COLOR`.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

use anstyle::Style;

use crate::error::{Error, Result};
use crate::escape::printable;
use crate::report::display::table::{BAD, DOUBTFUL};

/// Writes to standard output. A reader that has gone away, such as `head`, is no error.
pub(super) fn print(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::Io { path: "standard output".into(), cause }),
        _ => Ok(()),
    }
}

/// The columns that a report may fill.
pub(super) fn width() -> usize {
    terminal_size::terminal_size_of(std::io::stdout()).map_or(80, |(columns, _)| usize::from(columns.0).clamp(60, 110))
}

pub(super) fn warning(message: &dyn Display) {
    tell("warning", DOUBTFUL.bold(), message);
}

pub(super) fn error(message: &dyn Display) {
    tell("error", BAD.bold(), message);
}

fn tell(kind: &str, style: Style, message: &dyn Display) {
    _ = writeln!(anstream::stderr(), "{style}{kind}:{style:#} {}", printable(&message.to_string()));
}
