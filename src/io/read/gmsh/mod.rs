//! Gmsh's MSH format, versions 2, 4.0 and 4.1, as text or binary. Physical groups are the blocks.
//!
//! A file is a list of sections, of which the first gives the [`Encoding`] of the others. The readers of [`v2`] and
//! [`v4`] take their numbers from [`fields`], which hide whether those are text or binary, and add what they find to
//! a [`Model`]. That keeps the [`nodes`] by their tags, and turns each element's physical [`groups`] into a block at
//! the end, since their names may come last. [`types`] knows what the number of an element type stands for.

mod encoding;
mod fields;
mod groups;
mod model;
mod nodes;
mod types;
mod v2;
mod v4;

use memchr::memchr_iter;

use self::encoding::{Content, Encoding};
use self::model::Model;
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::text::Scanner;
use super::tools::words::{decode_name, first_bytes, is_blank, is_line_end, quoted};
use crate::error::Result;
use crate::mesh::Mesh;

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "gmsh",
    title: "Gmsh",
    extensions: &["msh"],
    reader: Reader::Whole { recognises, read },
    wedges: Wedges::Fixed,
};

/// `$MeshFormat` is looked for in so many bytes.
const HEAD: usize = 1 << 16;
/// A section's name is cut to so many bytes, which keeps messages short.
const MAX_NAME: usize = 256;

fn recognises(input: &Input) -> bool {
    // Comments may come first. Nastran's comments start with `$` too.
    let start = first_bytes(input.bytes(), HEAD).trim_ascii_start();
    let mut lines = start.split(|&byte| is_line_end(byte)).map(<[u8]>::trim_ascii);
    start.starts_with(b"$") && lines.any(|line| line.eq_ignore_ascii_case(b"$MeshFormat"))
}

fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    if text.accept("$NOD") {
        return Err(text.error("version 1 of the MSH format cannot be read; save the mesh as version 4.1 or 2.2"));
    }
    let mut model = Model::new(input);
    let mut encoding: Option<Encoding> = None;
    let mut has_elements = false;
    while !text.is_done() {
        let before = text;
        let Some([b'$', word @ ..]) = text.word() else {
            let wanted = if encoding.is_none() { "Gmsh's $MeshFormat" } else { "a section such as $Nodes" };
            return Err(before.expected(wanted));
        };
        let name = decode_name(first_bytes(word, MAX_NAME));
        if name.eq_ignore_ascii_case("MeshFormat") {
            encoding = Some(Encoding::read(&mut text)?);
        } else if name.eq_ignore_ascii_case("PhysicalNames") {
            model.group_names.read(&mut text)?;
        } else {
            match (Content::of_section(&name), &mut encoding) {
                (Some(content), Some(encoding)) => {
                    encoding.read_section(content, &mut text, &mut model)?;
                    has_elements |= content == Content::Elements;
                }
                (Some(Content::Nodes | Content::Elements), None) => return Err(before.expected("$MeshFormat")),
                _ => skip_section(&mut text, word)?,
            }
        }
        text.expect(&format!("$End{name}"))?;
    }
    if !has_elements {
        return Err(text.expected("an $Elements section"));
    }
    model.into_mesh()
}

/// Goes to the end mark of a section that says nothing about the mesh.
fn skip_section(text: &mut Scanner<'_>, name: &[u8]) -> Result<()> {
    let end_mark = [b"$End", name].concat();
    let rest = text.rest();
    for dollar in memchr_iter(b'$', rest) {
        if let Some((word, after)) = rest[dollar..].split_at_checked(end_mark.len())
            && word.eq_ignore_ascii_case(&end_mark)
            && after.first().is_none_or(|&byte| is_blank(byte))
        {
            text.advance(dollar);
            return Ok(());
        }
    }
    Err(text.error(format!("the section has no {}: the file may be cut", quoted(&end_mark))))
}
