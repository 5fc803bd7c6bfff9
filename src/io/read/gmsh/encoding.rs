//! What `$MeshFormat` says, and the choice of a reader for each section that follows from it.

use super::fields::{BinaryFields, Fields};
use super::model::Model;
use super::{v2, v4};
use crate::error::{Error, Result};
use crate::io::read::tools::binary::ByteOrder;
use crate::io::read::tools::text::Scanner;

/// What a section holds, for those whose form depends on the encoding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Nodes,
    ParametricNodes,
    Elements,
    Entities,
    PartitionedEntities,
}

impl Content {
    pub(super) fn of_section(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "nodes" => Some(Self::Nodes),
            "parametricnodes" => Some(Self::ParametricNodes),
            "elements" => Some(Self::Elements),
            "entities" => Some(Self::Entities),
            "partitionedentities" => Some(Self::PartitionedEntities),
            _ => None,
        }
    }
}

/// How the sections after `$MeshFormat` are written.
pub(super) struct Encoding {
    version: Version,
    /// It is `None` for text.
    binary: Option<BinaryForm>,
}

/// The major version. The sections of version 4 refer to each other, so it has a reader that remembers them.
enum Version {
    Two,
    Four(v4::SectionReader),
}

/// How the machine that wrote a binary file stores its numbers.
#[derive(Clone, Copy)]
struct BinaryForm {
    order: ByteOrder,
    /// The bytes of a `size_t`.
    size_width: usize,
}

impl Encoding {
    /// Reads the body of `$MeshFormat`.
    pub(super) fn read(text: &mut Scanner<'_>) -> Result<Self> {
        let version = match text.float("the version of the format")? {
            2.0..3.0 => Version::Two,
            4.0..4.05 => Version::Four(v4::SectionReader::new(v4::Minor::Zero)),
            4.05..4.2 => Version::Four(v4::SectionReader::new(v4::Minor::One)),
            other => {
                let cause = format!("version {other} of the MSH format cannot be read; 2.2, 4.0 and 4.1 can");
                return Err(text.error(cause));
            }
        };
        let is_binary = text.int("0 for text or 1 for binary")? != 0;
        let size_width = text.size("the size of a number")?;
        if !is_binary {
            return Ok(Self { version, binary: None });
        }

        // In version 2, the width is that of a double.
        if !matches!((&version, size_width), (_, 8) | (Version::Four(_), 4)) {
            return Err(text.error(format!("binary numbers of {size_width} bytes cannot be read")));
        }
        text.line();
        let order = match text.rest() {
            [1, 0, 0, 0, ..] => ByteOrder::Little,
            [0, 0, 0, 1, ..] => ByteOrder::Big,
            _ => return Err(text.error("expected the binary number 1, which tells the byte order")),
        };
        text.advance(size_of::<i32>());
        Ok(Self { version, binary: Some(BinaryForm { order, size_width }) })
    }

    /// Reads the body of a section whose name has just been read.
    pub(super) fn read_section(
        &mut self,
        content: Content,
        text: &mut Scanner<'_>,
        model: &mut Model<'_>,
    ) -> Result<()> {
        match (&mut self.version, self.binary) {
            (Version::Two, binary) => {
                // Version 2 gives its counts as text even in binary files.
                let count = text.size("a count")?;
                match (binary, content) {
                    (None, Content::Elements) => v2::read_text_elements(model, text, count),
                    (None, _) => read_v2_nodes(content, text, count, model),
                    (Some(form), Content::Elements) => {
                        form.read(text, |fields| v2::read_binary_elements(model, fields, count))
                    }
                    (Some(form), _) => form.read(text, |fields| read_v2_nodes(content, fields, count, model)),
                }
            }
            (Version::Four(reader), None) => read_v4(reader, content, text, model),
            (Version::Four(reader), Some(form)) => form.read(text, |fields| read_v4(reader, content, fields, model)),
        }
    }
}

impl BinaryForm {
    /// Reads the binary data that starts on the next line, and moves the text past it.
    fn read(self, text: &mut Scanner<'_>, read: impl FnOnce(&mut BinaryFields<'_>) -> Result<()>) -> Result<()> {
        text.line();
        let cursor = text.input().binary(self.order).at(text.offset());
        let mut fields = BinaryFields { cursor, size_width: self.size_width };
        read(&mut fields)?;
        text.seek(fields.cursor.offset());
        Ok(())
    }
}

/// Reads a section of version 2 other than its elements, for which text and binary data need different readers.
fn read_v2_nodes(content: Content, fields: &mut impl Fields, count: usize, model: &mut Model<'_>) -> Result<()> {
    match content {
        Content::Nodes => v2::read_nodes(model, fields, count),
        Content::ParametricNodes => v2::read_parametric_nodes(model, fields, count),
        Content::Elements | Content::Entities | Content::PartitionedEntities => Err(wrong_version(fields)),
    }
}

fn read_v4(
    reader: &mut v4::SectionReader,
    content: Content,
    fields: &mut impl Fields,
    model: &mut Model<'_>,
) -> Result<()> {
    match content {
        Content::Nodes => reader.read_nodes(model, fields),
        Content::Elements => reader.read_elements(model, fields),
        Content::Entities => reader.read_entities(fields),
        Content::PartitionedEntities => reader.read_partitioned_entities(fields),
        Content::ParametricNodes => Err(wrong_version(fields)),
    }
}

fn wrong_version(fields: &impl Fields) -> Error {
    fields.error("this section does not belong to the file's version of the format")
}
