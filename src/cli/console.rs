//! Standard output and standard error. Styles reach only a terminal, and not under `NO_COLOR`.

use std::io::{self, ErrorKind, Write};

use anstyle::Style;

use crate::error::{Error, Result};
use crate::escape::printable;
use crate::report::display::table::{BAD, DOUBTFUL};

// The width of a report where there is no terminal, and its limits where there is one.
const DEFAULT_WIDTH: usize = 80;
const MIN_WIDTH: usize = 60;
const MAX_WIDTH: usize = 110;

/// Writes text to standard output.
pub(super) fn print(text: &str) -> Result<()> {
    print_with(|out| out.write_all(text.as_bytes()))
}

/// Lets a function write to standard output. A reader that has gone away, such as `head`, is no error.
pub(super) fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = anstream::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::Io { path: "standard output".into(), cause }),
        _ => Ok(()),
    }
}

/// The columns that a report may fill.
pub(super) fn width() -> usize {
    match terminal_size::terminal_size_of(io::stdout()) {
        Some((terminal_size::Width(columns), _)) => usize::from(columns).clamp(MIN_WIDTH, MAX_WIDTH),
        None => DEFAULT_WIDTH,
    }
}

/// Writes a warning to standard error.
pub(super) fn warning(message: &str) {
    print_diagnostic("warning", DOUBTFUL.bold(), message);
}

/// Writes each of some warnings to standard error.
pub(super) fn warnings(messages: &[String]) {
    for message in messages {
        warning(message);
    }
}

/// Writes an error to standard error.
pub(super) fn error(error: &Error) {
    print_diagnostic("error", BAD.bold(), &error.to_string());
}

fn print_diagnostic(kind: &str, style: Style, message: &str) {
    // If standard error fails, there is nowhere left to say so.
    _ = writeln!(anstream::stderr(), "{style}{kind}:{style:#} {}", printable(message));
}
