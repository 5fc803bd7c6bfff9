//! Where results go, and the checks that keep them off the input.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::console;
use crate::error::{Error, Result};
use crate::io::OutputFile;
use crate::report::json;

/// Refuses outputs that would replace an input or each other.
pub(super) fn guard<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>, inputs: &[PathBuf]) -> Result<()> {
    let mut taken = Vec::new();
    for output in outputs.into_iter().filter(|output| !is_standard_output(output)) {
        let refuse = |cause: &str| Err(Error::InvalidRequest(format!("{}: {cause}", output.display())));
        // Only regular files are opened to be compared: opening a pipe would wait.
        let same = |input: &PathBuf| input.is_file() && same_file::is_same_file(input, output).unwrap_or(false);
        if output.is_file() && inputs.iter().any(same) {
            return refuse("this is an input, and will not be overwritten");
        }
        let resolved = resolve(output);
        if taken.contains(&resolved) {
            return refuse("this is named for two outputs");
        }
        taken.push(resolved);
    }
    Ok(())
}

/// The same path for every way to name a file, which need not exist.
fn resolve(path: &Path) -> PathBuf {
    let by_folder = || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(by_folder).unwrap_or_else(|| path.into())
}

fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-" || path.as_os_str() == "/dev/stdout"
}

/// The destination of `--json PATH|-`.
pub(super) enum JsonOutput {
    Nowhere,
    Standard,
    File(OutputFile),
}

impl JsonOutput {
    /// Fails before any work is done if the file cannot be written.
    pub(super) fn open(path: Option<&Path>) -> Result<Self> {
        match path {
            None => Ok(Self::Nowhere),
            Some(path) if is_standard_output(path) => Ok(Self::Standard),
            Some(path) => OutputFile::create(path).map(Self::File),
        }
    }

    /// Writes the JSON where it is wanted, and the text for people unless the JSON takes its place.
    pub(super) fn report<T: Serialize>(self, json: impl FnOnce() -> T, text: impl FnOnce() -> String) -> Result<()> {
        self.report_text(|| json::to_text(&json()), text)
    }

    /// The same for JSON that is text already.
    pub(super) fn report_text(self, json: impl FnOnce() -> String, text: impl FnOnce() -> String) -> Result<()> {
        match self {
            Self::Standard => return console::print(&json()),
            Self::File(file) => save(file, &json())?,
            Self::Nowhere => {}
        }
        console::print(&text())
    }
}

pub(super) fn save(mut file: OutputFile, text: &str) -> Result<()> {
    file.write_all(text.as_bytes()).map_err(|cause| file.error(cause))?;
    file.commit()
}
