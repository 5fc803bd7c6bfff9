//! Gmsh's MSH format, versions 2, 4.0 and 4.1, as text or binary.

mod fields;
mod model;
mod types;
mod v2;
mod v4;

use memchr::memchr_iter;

use self::fields::{Binary, Fields};
use self::model::Model;
use self::v4::Entities;
use super::binary::ByteOrder;
use super::input::Input;
use super::text::{Scanner, decode_name, is_blank, quoted};
use crate::error::Result;
use crate::mesh::Mesh;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    // Comments may come first. Nastran's comments start with `$` too.
    let start = bytes[..bytes.len().min(1 << 16)].trim_ascii_start();
    let mut lines = start.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii);
    start.starts_with(b"$") && lines.any(|line| line.eq_ignore_ascii_case(b"$MeshFormat"))
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    if text.accept("$NOD") {
        return Err(text.error("version 1 of the MSH format cannot be read; save the mesh as version 4.1 or 2.2"));
    }
    let (mut encoding, mut model, mut has_elements) = (None, Model::default(), false);
    while !text.is_done() {
        let before = text;
        let Some([b'$', word @ ..]) = text.word() else {
            return Err(before.expected(if encoding.is_none() {
                "Gmsh's $MeshFormat"
            } else {
                "a section such as $Nodes"
            }));
        };
        let name = decode_name(&word[..word.len().min(256)]);
        let lower = name.to_ascii_lowercase();
        match (lower.as_str(), &mut encoding) {
            ("meshformat", _) => encoding = Some(Encoding::read(&mut text)?),
            ("physicalnames", _) => read_names(&mut text, &mut model)?,
            ("nodes" | "parametricnodes" | "elements" | "entities" | "partitionedentities", Some(encoding)) => {
                encoding.section(&lower, &mut text, &mut model)?;
                has_elements |= lower == "elements";
            }
            ("nodes" | "elements", None) => return Err(before.expected("$MeshFormat")),
            _ => skip_section(&mut text, word)?,
        }
        text.expect(&format!("$End{name}"))?;
    }
    if !has_elements {
        return Err(text.expected("an $Elements section"));
    }
    model.into_mesh()
}

/// How the sections after `$MeshFormat` are written.
struct Encoding {
    /// `None` in version 2.
    entities: Option<Entities>,
    /// The byte order and the bytes of a `size_t`; `None` for text.
    binary: Option<(ByteOrder, usize)>,
}

impl Encoding {
    fn read(text: &mut Scanner<'_>) -> Result<Self> {
        let entities = match text.float("the version of the format")? {
            2.0..3.0 => None,
            version @ 4.0..4.2 => Some(Entities::new(version < 4.05)),
            version => {
                return Err(
                    text.error(format!("version {version} of the MSH format cannot be read; 2.2, 4.0 and 4.1 can"))
                );
            }
        };
        let (binary, width) = (text.int("0 for text or 1 for binary")? != 0, text.size("the size of a number")?);
        if !binary {
            return Ok(Self { entities, binary: None });
        }
        if width != 8 && (width != 4 || entities.is_none()) {
            return Err(text.error(format!("binary numbers of {width} bytes cannot be read")));
        }
        text.line();
        let order = match text.rest() {
            [1, 0, 0, 0, ..] => ByteOrder::Little,
            [0, 0, 0, 1, ..] => ByteOrder::Big,
            _ => return Err(text.error("expected the binary number 1, which tells the byte order")),
        };
        text.seek(text.offset() + 4);
        Ok(Self { entities, binary: Some((order, width)) })
    }

    /// Reads a section whose name, in lower case, has just been read.
    fn section(&mut self, name: &str, text: &mut Scanner<'_>, model: &mut Model) -> Result<()> {
        let input = text.input();
        // Version 2 gives its counts as text even in binary files.
        let count = if self.entities.is_none() { text.size("a count")? } else { 0 };
        match self.binary {
            None if self.entities.is_none() && name == "elements" => v2::text_elements(model, text, count),
            None => self.records(name, input, text, count, model),
            Some((order, size_width)) => {
                text.line();
                let mut fields = Binary { cursor: input.binary(order).at(text.offset()), size_width };
                match (&self.entities, name) {
                    (None, "elements") => v2::binary_elements(model, input, &mut fields, count)?,
                    _ => self.records(name, input, &mut fields, count, model)?,
                }
                text.seek(fields.offset());
                Ok(())
            }
        }
    }

    fn records(
        &mut self,
        name: &str,
        input: &Input,
        fields: &mut impl Fields,
        count: usize,
        model: &mut Model,
    ) -> Result<()> {
        match (&mut self.entities, name) {
            (None, "nodes" | "parametricnodes") => v2::nodes(model, input, fields, count, name != "nodes"),
            (Some(entities), "nodes") => entities.nodes(model, input, fields),
            (Some(entities), "elements") => entities.elements(model, input, fields),
            (Some(entities), "entities" | "partitionedentities") => entities.read(fields, name != "entities"),
            _ => Err(fields.error("this section does not belong to the file's version of the format")),
        }
    }
}

fn read_names(text: &mut Scanner<'_>, model: &mut Model) -> Result<()> {
    for _ in 0..text.size("the number of physical names")? {
        let mut line = text.filled_line().ok_or_else(|| text.expected("a physical name"))?;
        let first = line.int("the dimension of a physical group")?;
        // Version 2.0 gives no dimension.
        let (dimensions, tag) = match line.peek_word() {
            Some([b'"', ..]) => (0..=3, first),
            _ => (first..=first, line.int("a physical tag")?),
        };
        let name = line.rest().trim_ascii();
        let name = name.strip_prefix(b"\"").and_then(|name| name.strip_suffix(b"\"")).unwrap_or(name);
        if !name.is_empty() {
            model.names.extend(dimensions.map(|dimension| ((dimension, tag), decode_name(name).into())));
        }
    }
    Ok(())
}

/// Goes to the end of a section that says nothing about the mesh.
fn skip_section(text: &mut Scanner<'_>, name: &[u8]) -> Result<()> {
    let (rest, end) = (text.rest(), [b"$End", name].concat());
    let is_end = |&at: &usize| {
        rest[at..].split_at_checked(end.len()).is_some_and(|(word, after)| {
            word.eq_ignore_ascii_case(&end) && after.first().is_none_or(|&byte| is_blank(byte))
        })
    };
    let found = memchr_iter(b'$', rest).find(is_end);
    let at = found.ok_or_else(|| text.error(format!("the section has no {}: the file may be cut", quoted(&end))))?;
    text.seek(text.offset() + at);
    Ok(())
}
