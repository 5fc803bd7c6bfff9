//! The data set of an XML file, and the values of its elements' attributes.

use super::tree::{self, Tag};
use crate::error::{Error, Result};
use crate::io::read::tools::input::Input;
use crate::io::read::tools::words::{parse_size, quoted};
use crate::io::read::vtk::Kind;
use crate::io::read::vtk::names::{CURRENT_WEDGE_ORDER, WEDGE_ORDER};

/// The element of each kind of data set. A parallel file puts a `P` before the name.
const KINDS: [(&str, Kind); 5] = [
    ("UnstructuredGrid", Kind::Unstructured),
    ("PolyData", Kind::Polygonal),
    ("StructuredGrid", Kind::Structured),
    ("RectilinearGrid", Kind::Rectilinear),
    ("ImageData", Kind::Image),
];

/// A parsed file, of which no array has been read.
pub(super) struct Document {
    pub(super) input: Input,
    /// The `VTKFile` element, without the data set.
    pub(super) root: Tag,
    /// The data set's element, without its pieces.
    pub(super) dataset: Tag,
    pub(super) pieces: Vec<Tag>,
    pub(super) kind: Kind,
    /// Whether the pieces only name other files.
    pub(super) is_parallel: bool,
}

/// Which child of the root is the data set, and what its name says.
struct FoundDataset {
    position: usize,
    kind: Kind,
    is_parallel: bool,
}

fn find_dataset(root: &Tag) -> Option<FoundDataset> {
    if !root.is("VTKFile") {
        return None;
    }
    for (position, tag) in root.children.iter().enumerate() {
        for (name, kind) in KINDS {
            let is_parallel = tag.is(&format!("P{name}"));
            if is_parallel || tag.is(name) {
                return Some(FoundDataset { position, kind, is_parallel });
            }
        }
    }
    None
}

impl Document {
    pub(super) fn parse(input: &Input) -> Result<Self> {
        let mut root = tree::parse(input)?;
        let Some(FoundDataset { position, kind, is_parallel }) = find_dataset(&root) else {
            let found = quoted(root.attribute("type").unwrap_or(&root.name));
            let known = KINDS.map(|(name, _)| name).join(", ");
            let cause = format!("expected a VTKFile with one of {known}, found {found}");
            return Err(input.error_in_line(root.offset, cause));
        };
        if root.has(WEDGE_ORDER, CURRENT_WEDGE_ORDER) {
            input.context().declare_current_wedges();
        }
        let mut dataset = root.children.remove(position);
        let pieces = dataset.children.extract_if(.., |tag| tag.is("Piece")).collect();
        Ok(Self { input: input.clone(), root, dataset, pieces, kind, is_parallel })
    }

    /// The meaning of an attribute of the root, which must be one of the `choices` if it is there.
    pub(super) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        if self.root.attribute(name).is_none_or(str::is_empty) {
            return Ok(None);
        }
        for &(value, meaning) in choices {
            if self.root.has(name, value) {
                return Ok(Some(meaning));
            }
        }
        let values: Vec<_> = choices.iter().map(|&(value, _)| value).collect();
        Err(self.bad_attribute(&self.root, name, &values.join(" or ")))
    }

    /// An attribute that is a count, if it is there.
    pub(super) fn count(&self, tag: &Tag, name: &str) -> Result<Option<usize>> {
        let numbers = self.numbers(tag, name, parse_size)?;
        Ok(numbers.map(|[count]| count))
    }

    /// An attribute of `N` numbers, if it is there.
    pub(super) fn numbers<T, const N: usize>(
        &self,
        tag: &Tag,
        name: &str,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Option<[T; N]>> {
        let Some(text) = tag.attribute(name) else { return Ok(None) };
        let parsed: Option<Vec<T>> = text.split_ascii_whitespace().map(|word| parse(word.as_bytes())).collect();
        if let Some(numbers) = parsed
            && let Ok(numbers) = numbers.try_into()
        {
            return Ok(Some(numbers));
        }
        let wanted = if N == 1 { "a count".into() } else { format!("{N} numbers") };
        Err(self.bad_attribute(tag, name, &wanted))
    }

    pub(super) fn bad_attribute(&self, tag: &Tag, name: &str, wanted: &str) -> Error {
        let found = tag.attribute(name).map_or("missing".into(), quoted);
        self.error(tag, format!("the attribute {name} should be {wanted}, but is {found}"))
    }

    /// A fault in the line where an element starts.
    pub(super) fn error(&self, tag: &Tag, cause: impl AsRef<str>) -> Error {
        self.input.error_in_line(tag.offset, cause)
    }
}
