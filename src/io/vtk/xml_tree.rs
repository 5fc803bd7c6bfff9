//! The elements of a VTK XML file, with their text left where it lies.

use std::ops::Range;

use memchr::memmem;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::error::Result;
use crate::io::input::Input;
use crate::io::text::{decode_name, is_blank, quoted};

/// VTK's own files nest 8 deep.
const MAX_DEPTH: usize = 64;
/// The closing tags after appended data are within so many bytes of the end.
const TAIL: usize = 4096;

#[derive(Default)]
pub(super) struct Tag {
    pub(super) name: String,
    /// Where it starts in the file.
    pub(super) offset: usize,
    attributes: Vec<(String, String)>,
    /// The text directly within it, without the blanks around. For appended data, all after the `_`.
    pub(super) text: Vec<Range<usize>>,
    pub(super) children: Vec<Tag>,
}

impl Tag {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    }

    /// Whether an attribute has this value, in any letter case.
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
        let children = self.child(child).into_iter().flat_map(|child| &child.children);
        children.filter(|tag| tag.is("DataArray") || tag.is("Array"))
    }

    fn new(input: &Input, start: &BytesStart<'_>, offset: usize) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| input.error_in_line(offset, format!("bad XML: {cause}")))?;
            let raw = decode_name(&attribute.value);
            let value = quick_xml::escape::unescape(&raw).map_or_else(|_| raw.to_string(), String::from);
            attributes.push((decode_name(attribute.key.as_ref()).into(), value));
        }
        Ok(Self { name: decode_name(start.name().as_ref()).into(), offset, attributes, ..Self::default() })
    }

    fn add_text(&mut self, bytes: &[u8], range: Range<usize>) {
        let text = &bytes[range.clone()];
        let filled = |byte: &u8| !is_blank(*byte);
        if let Some((first, last)) = text.iter().position(filled).zip(text.iter().rposition(filled)) {
            self.text.push(range.start + first..range.start + last + 1);
        }
    }
}

/// The root element. Parsing stops at appended data, which is not XML.
pub(super) fn parse(input: &Input) -> Result<Tag> {
    let bytes: &[u8] = input.bytes();
    let mut reader = Reader::from_reader(bytes);
    reader.config_mut().allow_dangling_amp = true;
    let mut open: Vec<Tag> = Vec::new();
    loop {
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|cause| {
            let cause: String = cause.to_string().chars().take(200).collect();
            input.error_in_line(reader.error_position() as usize, format!("the XML is cut or wrong: {cause}"))
        })?;
        let end = reader.buffer_position() as usize;
        let closed = match (event, open.last_mut()) {
            (Event::Start(start), Some(root)) if start.name().as_ref().eq_ignore_ascii_case(b"AppendedData") => {
                root.children.push(Tag { text: vec![appended(input, end)?], ..Tag::new(input, &start, offset)? });
                return Ok(open.swap_remove(0));
            }
            (Event::Start(start), _) => {
                open.push(Tag::new(input, &start, offset)?);
                if open.len() > MAX_DEPTH {
                    return Err(input.error_in_line(offset, format!("the XML nests more than {MAX_DEPTH} deep")));
                }
                None
            }
            (Event::Empty(start), _) => Some(Tag::new(input, &start, offset)?),
            (Event::End(_), _) => open.pop(),
            (Event::Text(_), Some(tag)) => {
                tag.add_text(bytes, offset..end);
                None
            }
            (Event::CData(_), Some(tag)) => {
                tag.add_text(bytes, offset + "<![CDATA[".len()..end - "]]>".len());
                None
            }
            (Event::Eof, within) => {
                let what = within
                    .map_or("a VTKFile element".into(), |tag| format!("the end of {}", quoted(tag.name.as_bytes())));
                return Err(input.error_in_line(end, format!("expected {what}, but the file ends: it may be cut")));
            }
            _ => None,
        };
        match (closed, open.last_mut()) {
            (Some(tag), Some(parent)) => parent.children.push(tag),
            (Some(root), None) => return Ok(root),
            (None, _) => {}
        }
    }
}

/// The appended data that follows the tag that ends at `start`.
fn appended(input: &Input, start: usize) -> Result<Range<usize>> {
    let bytes: &[u8] = input.bytes();
    let tail = bytes.len().saturating_sub(TAIL).max(start);
    let Some(end) = memmem::rfind(&bytes[tail..].to_ascii_lowercase(), b"</vtkfile>").map(|at| tail + at) else {
        return Err(input.error_at_byte(bytes.len(), "the file ends within its appended data: it may be cut"));
    };
    let end = memmem::rfind(&bytes[tail..end], b"</AppendedData>").map_or(end, |at| tail + at);
    let mut text = input.text().part(start..end);
    if text.is_done() {
        return Ok(end..end);
    }
    if text.rest()[0] == b'_' {
        Ok(text.offset() + 1..end)
    } else {
        Err(text.expected("\"_\" before the appended data"))
    }
}
