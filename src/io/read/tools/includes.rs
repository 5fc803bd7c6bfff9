//! Puts included files in the place of the lines that name them.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use super::folder::Member;
use super::input::Input;
use super::text::Scanner;
use crate::error::Result;

const MAX_DEPTH: usize = 64;
/// Files that were already included may be included again this often in all.
const MAX_REPEATS: usize = 10_000;
/// Those repeats may have this many bytes in all.
const MAX_REPEATED_BYTES: usize = 256 << 20;

/// A part of one file.
pub(crate) struct Span {
    input: Input,
    range: Range<usize>,
}

impl Span {
    pub(crate) fn text(&self) -> Scanner<'_> {
        self.input.text().part(self.range.clone())
    }
}

/// A request for another file.
#[derive(Clone)]
pub(crate) struct Include {
    /// The offset of the line that makes it.
    pub(crate) line: usize,
    /// The text whose place the file takes.
    pub(crate) replaces: Range<usize>,
    pub(crate) name: String,
}

/// Lists the requests of one file, in order.
type FindIncludes = fn(Scanner<'_>) -> Result<Vec<Include>>;

/// The text of a file and of all that it includes, in reading order.
pub(crate) fn expand(root: &Input, find_includes: FindIncludes) -> Result<Vec<Span>> {
    let mut expansion = Expansion {
        root,
        find_includes,
        spans: Vec::new(),
        being_read: Vec::from_iter(root.identity()),
        scanned: HashMap::new(),
        repeats: 0,
        repeated_bytes: 0,
    };
    expansion.splice(&ScannedFile { input: root.clone(), includes: find_includes(root.text())? })?;
    Ok(expansion.spans)
}

/// A file whose requests have been found.
#[derive(Clone)]
struct ScannedFile {
    input: Input,
    includes: Vec<Include>,
}

/// A walk through the includes of a deck, with the counts that keep it finite. Files are known by their identities.
struct Expansion<'a> {
    root: &'a Input,
    find_includes: FindIncludes,
    spans: Vec<Span>,
    /// The files that the walk is within, outermost first.
    being_read: Vec<PathBuf>,
    scanned: HashMap<PathBuf, ScannedFile>,
    repeats: usize,
    repeated_bytes: usize,
}

impl Expansion<'_> {
    /// Adds the spans of a file, with those of each file that it includes in their place.
    fn splice(&mut self, file: &ScannedFile) -> Result<()> {
        let input = &file.input;
        let mut start = 0;
        for include in &file.includes {
            self.spans.push(Span { input: input.clone(), range: start..include.replaces.start });
            self.enter(input, include)?;
            start = include.replaces.end;
        }
        self.spans.push(Span { input: input.clone(), range: start..input.bytes().len() });
        Ok(())
    }

    /// Follows one request of the file `from`.
    fn enter(&mut self, from: &Input, include: &Include) -> Result<()> {
        let name = &include.name;
        let refuse = |cause: String| from.error_in_line(include.line, format!("cannot include {name:?}: {cause}"));
        let member = self.locate(from, name);
        let identity = member.identity().map_err(|cause| refuse(cause.to_string()))?;
        if self.being_read.contains(&identity) {
            return Err(refuse("it is already being read, so the includes form a cycle".into()));
        }
        if self.being_read.len() > MAX_DEPTH {
            return Err(refuse(format!("includes are nested more than {MAX_DEPTH} deep")));
        }

        let file = if let Some(file) = self.scanned.get(&identity).cloned() {
            self.count_repeat(&file.input).map_err(refuse)?;
            file
        } else {
            let input = member.open().map_err(|cause| refuse(cause.to_string()))?;
            let includes = (self.find_includes)(input.text())?;
            let file = ScannedFile { input, includes };
            self.scanned.insert(identity.clone(), file.clone());
            file
        };

        self.being_read.push(identity);
        self.splice(&file)?;
        self.being_read.pop();
        Ok(())
    }

    /// Solvers look for a file in the job's folder, and some also beside the file that names it.
    fn locate(&self, from: &Input, name: &str) -> Member {
        let in_job_folder = self.root.folder().find(name);
        if in_job_folder.exists() {
            return in_job_folder;
        }
        let beside = [name, &format!("{name}.gz")].map(|name| from.folder().find(name));
        beside.into_iter().find(Member::exists).unwrap_or(in_job_folder)
    }

    /// Counts a file that is included again. The error is a cause.
    fn count_repeat(&mut self, input: &Input) -> Result<(), String> {
        self.repeats += 1;
        self.repeated_bytes += input.bytes().len();
        if self.repeats > MAX_REPEATS || self.repeated_bytes > MAX_REPEATED_BYTES {
            let mebibytes = MAX_REPEATED_BYTES >> 20;
            return Err(format!(
                "the same files are included again more than {MAX_REPEATS} times or for {mebibytes} MiB"
            ));
        }
        Ok(())
    }
}
