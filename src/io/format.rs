//! The names of formats, and how the format of a file or folder is found. The list of formats is in `read`.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::read::Format;
use super::read::tools::entry::Reader;
use super::read::tools::folder::Folder;
use super::read::tools::input::Input;
use crate::error::{Error, Result};

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        let mut formats = Self::VARIANTS.to_vec();
        formats.sort_by_key(|format| format.rank());
        formats.into_iter()
    }

    /// The name that `parse` takes, such as `gmsh`. It takes the extensions too.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The usual extensions, in lower case and without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        self.entry().extensions
    }

    /// The formats as people know them, for help text: "VTK, Gmsh, ... or OFF".
    #[cfg(feature = "cli")]
    pub(crate) fn titles() -> String {
        let mut titles: Vec<_> = Self::VARIANTS.iter().map(|format| format.entry().title).collect();
        titles.dedup();
        let last = titles.pop().unwrap_or_default();
        format!("{} or {last}", titles.join(", "))
    }

    /// The format that was asked for, else that of the content, else that of the extension.
    pub(super) fn of_file(input: &Input) -> Result<Self> {
        let by_extension = Self::of_extension(input.path());
        let by_content = || {
            // Where the content could be either of two formats, the extension decides.
            let mut candidates = by_extension.into_iter().chain(Self::all());
            candidates.find(|format| format.recognises_file(input))
        };
        let found = input.options().format.or_else(by_content).or(by_extension);
        match found {
            // A file that stands for its folder may well be empty.
            Some(format) if matches!(format.entry().reader, Reader::Folder { .. }) => Ok(format),
            _ if input.bytes().trim_ascii_start().is_empty() => Err(input.error("the file is empty")),
            Some(format) => Ok(format),
            None => {
                let known = Self::names();
                Err(input
                    .error(format!("neither the content nor the extension is that of a known mesh format ({known})")))
            }
        }
    }

    /// The format that was asked for, else the first that recognises the folder's members.
    pub(super) fn of_folder(folder: &Folder) -> Option<Self> {
        let by_members = || Self::all().find(|format| format.recognises_folder(folder));
        folder.options().format.or_else(by_members)
    }

    fn of_extension(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let unzipped = name.strip_suffix(".gz").unwrap_or(&name);
        let (_, extension) = unzipped.rsplit_once('.')?;
        Self::all().find(|format| format.extensions().contains(&extension))
    }

    fn recognises_file(self, input: &Input) -> bool {
        match self.entry().reader {
            Reader::Whole { recognises, .. } | Reader::Pieces { recognises, .. } => recognises(input),
            Reader::Folder { .. } => false,
        }
    }

    fn recognises_folder(self, folder: &Folder) -> bool {
        match self.entry().reader {
            Reader::Whole { .. } | Reader::Pieces { .. } => false,
            Reader::Folder { recognises, .. } => recognises(folder),
        }
    }

    /// The names of all formats, for a message.
    fn names() -> String {
        let names: Vec<_> = Self::all().map(Self::name).collect();
        names.join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.trim_start_matches('.').to_ascii_lowercase();
        let found = Self::all().find(|format| format.name() == lower || format.extensions().contains(&lower.as_str()));
        found
            .ok_or_else(|| Error::InvalidRequest(format!("unknown format {name:?}; the formats are {}", Self::names())))
    }
}
