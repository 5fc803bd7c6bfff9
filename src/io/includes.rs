//! Puts included files in the place of the lines that name them.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use super::input::Input;
use super::text::Scanner;
use crate::error::Result;

const MAX_DEPTH: usize = 64;
/// Files that were already included may be included again this often, and with this many bytes, in all.
const MAX_REPEATS: usize = 10_000;
const MAX_REPEATED_BYTES: usize = 256 << 20;

/// A part of one file.
pub(super) struct Span {
    input: Input,
    range: Range<usize>,
}

impl Span {
    pub(super) fn text(&self) -> Scanner<'_> {
        self.input.text().part(self.range.clone())
    }
}

/// A request for another file.
#[derive(Clone)]
pub(super) struct Include {
    /// The offset of the line that makes it.
    pub(super) line: usize,
    /// The text whose place the file takes.
    pub(super) replaces: Range<usize>,
    pub(super) name: String,
}

/// Lists the requests of one file, in order.
type Finder = fn(Scanner<'_>) -> Result<Vec<Include>>;

/// The text of a file and all that it includes, in reading order.
pub(super) fn expand(root: &Input, find: Finder) -> Result<Vec<Span>> {
    let mut expansion = Expansion {
        root,
        find,
        spans: Vec::new(),
        open: root.path().canonicalize().into_iter().collect(),
        known: HashMap::new(),
        repeats: 0,
        repeated_bytes: 0,
    };
    expansion.splice(root, &find(root.text())?)?;
    Ok(expansion.spans)
}

struct Expansion<'a> {
    root: &'a Input,
    find: Finder,
    spans: Vec<Span>,
    /// The files that are being included, outermost first.
    open: Vec<PathBuf>,
    known: HashMap<PathBuf, (Input, Vec<Include>)>,
    repeats: usize,
    repeated_bytes: usize,
}

impl Expansion<'_> {
    fn splice(&mut self, input: &Input, includes: &[Include]) -> Result<()> {
        let mut start = 0;
        for include in includes {
            self.spans.push(Span { input: input.clone(), range: start..include.replaces.start });
            start = include.replaces.end;
            self.enter(input, include)?;
        }
        self.spans.push(Span { input: input.clone(), range: start..input.bytes().len() });
        Ok(())
    }

    fn enter(&mut self, from: &Input, include: &Include) -> Result<()> {
        let name = &include.name;
        let refuse = |cause: String| from.error_in_line(include.line, format!("cannot include {name:?}: {cause}"));
        // Solvers look in the job's folder; some look beside the including file too.
        let places = [self.root.beside(name), from.beside(name), from.beside(&format!("{name}.gz"))];
        let path = places.iter().find(|path| path.exists()).unwrap_or(&places[0]);
        let identity = path.canonicalize().map_err(|cause| refuse(cause.to_string()))?;
        if self.open.contains(&identity) {
            return Err(refuse("it is already being read, so the includes form a cycle".into()));
        }
        if self.open.len() > MAX_DEPTH {
            return Err(refuse(format!("includes are nested more than {MAX_DEPTH} deep")));
        }
        let (input, includes) = if let Some(known) = self.known.get(&identity) {
            self.repeats += 1;
            self.repeated_bytes += known.0.bytes().len();
            if self.repeats > MAX_REPEATS || self.repeated_bytes > MAX_REPEATED_BYTES {
                let limits = format!("{MAX_REPEATS} times or for {} MiB", MAX_REPEATED_BYTES >> 20);
                return Err(refuse(format!("the same files are included again more than {limits}")));
            }
            known.clone()
        } else {
            let input = from.include(path).map_err(|cause| refuse(cause.to_string()))?;
            let includes = (self.find)(input.text())?;
            self.known.entry(identity.clone()).or_insert((input, includes)).clone()
        };
        self.open.push(identity);
        self.splice(&input, &includes)?;
        self.open.pop();
        Ok(())
    }
}
