//! Where results go, and the checks that keep them off the input.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::console;
use crate::error::{Error, Result};
use crate::io::OutputFile;
use crate::report::json;

/// The bytes of JSON that are gathered for one write.
const JSON_BUFFER: usize = 1 << 16;

/// Refuses outputs that would replace an input or each other.
pub(super) fn guard<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>, inputs: &[PathBuf]) -> Result<()> {
    let mut taken = Vec::new();
    for output in outputs {
        if is_standard_output(output) {
            continue;
        }
        let refusal = |cause: &str| Error::InvalidRequest(format!("{}: {cause}", output.display()));
        if inputs.iter().any(|input| is_same_regular_file(input, output)) {
            return Err(refusal("this is an input, and will not be overwritten"));
        }
        let resolved = resolve(output);
        if taken.contains(&resolved) {
            return Err(refusal("this is named for two outputs"));
        }
        taken.push(resolved);
    }
    Ok(())
}

fn is_same_regular_file(one: &Path, other: &Path) -> bool {
    // Files are opened to be compared, and opening a pipe would wait.
    other.is_file() && one.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

/// The same path for every way to name a file, which need not exist.
fn resolve(path: &Path) -> PathBuf {
    match path.canonicalize() {
        Ok(resolved) => resolved,
        Err(_) => resolve_by_folder(path).unwrap_or_else(|| path.into()),
    }
}

fn resolve_by_folder(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    let folder = absolute.parent()?.canonicalize().ok()?;
    Some(folder.join(path.file_name()?))
}

/// The extension of a file's name in lower case; empty if it has none.
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-" || path.as_os_str() == "/dev/stdout"
}

/// The destination of `--json PATH|-`.
pub(super) enum JsonOutput {
    Nowhere,
    StandardOutput,
    File(OutputFile),
}

impl JsonOutput {
    /// Fails before any work is done if the file cannot be written.
    pub(super) fn open(path: Option<&Path>) -> Result<Self> {
        match path {
            None => Ok(Self::Nowhere),
            Some(path) if is_standard_output(path) => Ok(Self::StandardOutput),
            Some(path) => OutputFile::create(path).map(Self::File),
        }
    }

    /// Writes the JSON where it is wanted, and the text for people unless the JSON takes its place.
    pub(super) fn report<T: Serialize>(self, record: impl FnOnce() -> T, text: impl FnOnce() -> String) -> Result<()> {
        match self {
            Self::Nowhere => console::print(&text()),
            Self::StandardOutput => console::print_with(|out| write_json(out, &record())),
            Self::File(mut file) => {
                write_json(&mut file, &record()).map_err(|cause| file.error(cause))?;
                file.commit()?;
                console::print(&text())
            }
        }
    }
}

fn write_json(out: &mut dyn Write, record: &impl Serialize) -> std::io::Result<()> {
    json::write(BufWriter::with_capacity(JSON_BUFFER, out), record)
}

/// Writes the whole of a file, and puts it in its place.
pub(super) fn save(mut file: OutputFile, text: &str) -> Result<()> {
    file.write_all(text.as_bytes()).map_err(|cause| file.error(cause))?;
    file.commit()
}
