//! The elements of a VTK XML file, with their text left where it lies.

use std::ops::Range;

use memchr::memmem;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::error::{Error, Result};
use crate::io::read::tools::input::Input;
use crate::io::read::tools::words::{decode_name, is_blank, quoted};

/// VTK's own files nest 8 deep.
const MAX_DEPTH: usize = 64;
/// The closing tags after appended data are within so many bytes of the end.
const TAIL: usize = 4096;
/// A message of the XML parser may quote the file, so it is cut to so many characters.
const MAX_MESSAGE: usize = 200;

/// An XML element. Names and values are compared in any letter case.
pub(super) struct Tag {
    pub(super) name: String,
    /// Where it starts in the file.
    pub(super) offset: usize,
    attributes: Vec<Attribute>,
    /// The text directly within it, without the blanks around. For appended data, it is all after the `_`.
    pub(super) text: Vec<Range<usize>>,
    pub(super) children: Vec<Tag>,
}

/// An XML attribute, with its escapes decoded.
struct Attribute {
    name: String,
    value: String,
}

impl Tag {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let attribute = self.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))?;
        Some(attribute.value.trim())
    }

    /// Whether an attribute has this value.
    pub(super) fn has(&self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|own| own.eq_ignore_ascii_case(value))
    }

    pub(super) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub(super) fn child(&self, name: &str) -> Option<&Tag> {
        self.children.iter().find(|child| child.is(name))
    }

    /// The data arrays within the child of this name.
    pub(super) fn arrays(&self, child: &str) -> impl Iterator<Item = &Tag> + use<'_> {
        let within_child = self.child(child).map_or(&[][..], |child| &child.children);
        within_child.iter().filter(|tag| tag.is("DataArray") || tag.is("Array"))
    }

    fn new(input: &Input, start: &BytesStart<'_>, offset: usize) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| input.error_in_line(offset, format!("bad XML: {cause}")))?;
            let stored = decode_name(&attribute.value);
            // Some writers leave an ampersand unescaped.
            let value = quick_xml::escape::unescape(&stored).map_or_else(|_| stored.to_string(), String::from);
            attributes.push(Attribute { name: decode_name(attribute.key.as_ref()).into(), value });
        }
        let name = decode_name(start.name().as_ref()).into();
        Ok(Self { name, offset, attributes, text: Vec::new(), children: Vec::new() })
    }

    fn add_text(&mut self, file: &[u8], range: Range<usize>) {
        let text = &file[range.clone()];
        if let Some(first) = text.iter().position(|&byte| !is_blank(byte))
            && let Some(last) = text.iter().rposition(|&byte| !is_blank(byte))
        {
            self.text.push(range.start + first..range.start + last + 1);
        }
    }
}

/// The root element. Parsing stops at appended data, which is not XML.
pub(super) fn parse(input: &Input) -> Result<Tag> {
    let file: &[u8] = input.bytes();
    let mut reader = Reader::from_reader(file);
    reader.config_mut().allow_dangling_amp = true;
    // These are the elements that have started and not ended, outermost first.
    let mut open: Vec<Tag> = Vec::new();
    loop {
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|cause| {
            let cause: String = cause.to_string().chars().take(MAX_MESSAGE).collect();
            input.error_in_line(reader.error_position() as usize, format!("the XML is cut or wrong: {cause}"))
        })?;
        let end = reader.buffer_position() as usize;

        let mut closed = None;
        match (event, open.last_mut()) {
            (Event::Start(start), Some(parent)) if start.name().as_ref().eq_ignore_ascii_case(b"AppendedData") => {
                let data = appended_data(input, end)?;
                let mut appended = Tag::new(input, &start, offset)?;
                appended.text.push(data);
                parent.children.push(appended);
                return Ok(open.swap_remove(0));
            }
            (Event::Start(start), _) => {
                open.push(Tag::new(input, &start, offset)?);
                if open.len() > MAX_DEPTH {
                    return Err(input.error_in_line(offset, format!("the XML nests more than {MAX_DEPTH} deep")));
                }
            }
            (Event::Empty(start), _) => closed = Some(Tag::new(input, &start, offset)?),
            (Event::End(_), _) => closed = open.pop(),
            (Event::Text(_), Some(tag)) => tag.add_text(file, offset..end),
            (Event::CData(_), Some(tag)) => tag.add_text(file, offset + "<![CDATA[".len()..end - "]]>".len()),
            (Event::Eof, innermost) => return Err(ends_early(input, end, innermost.as_deref())),
            // Comments, declarations and text outside the root say nothing about the mesh.
            _ => {}
        }

        if let Some(tag) = closed {
            let Some(parent) = open.last_mut() else { return Ok(tag) };
            parent.children.push(tag);
        }
    }
}

fn ends_early(input: &Input, end: usize, innermost: Option<&Tag>) -> Error {
    let wanted = match innermost {
        Some(tag) => format!("the end of {}", quoted(&tag.name)),
        None => "a VTKFile element".into(),
    };
    input.error_in_line(end, format!("expected {wanted}, but the file ends: it may be cut"))
}

/// The appended data that follows the tag that ends at `start`. It may hold any bytes, so its end is looked for from
/// the end of the file.
fn appended_data(input: &Input, start: usize) -> Result<Range<usize>> {
    let file: &[u8] = input.bytes();
    let tail_start = file.len().saturating_sub(TAIL).max(start);
    let tail = &file[tail_start..];
    let Some(root_end) = memmem::rfind(&tail.to_ascii_lowercase(), b"</vtkfile>") else {
        return Err(input.error_at_byte(file.len(), "the file ends within its appended data: it may be cut"));
    };
    let end = tail_start + memmem::rfind(&tail[..root_end], b"</AppendedData>").unwrap_or(root_end);

    let mut text = input.text().part(start..end);
    if text.is_done() {
        Ok(end..end)
    } else if text.rest().starts_with(b"_") {
        Ok(text.offset() + 1..end)
    } else {
        Err(text.expected("\"_\" before the appended data"))
    }
}
