//! Finds the values that a `DataArray` element declares: as text, as base64 within it, or in the appended data.

use memchr::memchr3;

use super::document::Document;
use super::tree::Tag;
use crate::error::Result;
use crate::io::read::tools::binary::ByteOrder;
use crate::io::read::tools::words::{decode_name, is_blank, quoted};
use crate::io::read::vtk::array::{Array, Data};
use crate::io::read::vtk::compression::Compressor;
use crate::io::read::vtk::payload::{Layout, Payload};
use crate::io::read::vtk::scalar::Scalar;
use crate::io::read::vtk::stream::Stream;
use crate::mesh::Bytes;

const BYTE_ORDERS: [(&str, ByteOrder); 2] = [("LittleEndian", ByteOrder::Little), ("BigEndian", ByteOrder::Big)];
const HEADER_TYPES: [(&str, Scalar); 2] = [("UInt32", Scalar::U32), ("UInt64", Scalar::U64)];
const COMPRESSORS: [(&str, Compressor); 3] = [
    ("vtkZLibDataCompressor", Compressor::Zlib),
    ("vtkLZ4DataCompressor", Compressor::Lz4),
    ("vtkLZMADataCompressor", Compressor::Lzma),
];

/// The type of an array's values, if they are numbers.
pub(super) fn scalar_of(tag: &Tag) -> Option<Scalar> {
    Scalar::named(tag.attribute("type")?.as_bytes())
}

impl Document {
    /// The array of numbers that an element declares.
    pub(super) fn array(&self, tag: &Tag) -> Result<Array> {
        let scalar = scalar_of(tag).ok_or_else(|| self.bad_attribute(tag, "type", "a type of number"))?;
        self.array_of(tag, scalar)
    }

    /// The strings of an array, which has the codes of their bytes, signed or not, with a 0 after each string.
    pub(super) fn strings(&self, tag: &Tag) -> Result<Vec<String>> {
        let codes = self.array_of(tag, Scalar::I8)?.decode::<i64>()?;
        let bytes: Vec<u8> = codes.iter().map(|&code| code as u8).collect();
        let without_last_end = bytes.strip_suffix(&[0]).unwrap_or(&bytes);
        Ok(without_last_end.split(|&byte| byte == 0).map(|string| decode_name(string).into()).collect())
    }

    fn array_of(&self, tag: &Tag, scalar: Scalar) -> Result<Array> {
        let name = tag.attribute("Name").unwrap_or("Points");
        let data = if tag.has("format", "ascii") {
            let mut parts = Vec::new();
            for range in &tag.text {
                parts.extend(self.input.text().part(range.clone()).records(usize::MAX, 1));
            }
            Data::Text(parts)
        } else {
            let payload = Payload::with_header(self.stream(tag)?, self.layout()?);
            Data::Binary(payload.map_err(|cause| self.error(tag, format!("the array {} {cause}", quoted(name))))?)
        };
        let components = self.count(tag, "NumberOfComponents")?.unwrap_or(1);
        Ok(Array { input: self.input.clone(), name: name.into(), declared_at: tag.offset, scalar, components, data })
    }

    fn stream(&self, tag: &Tag) -> Result<Stream> {
        if tag.has("format", "binary") {
            Ok(Stream::base64(self.text_without_blanks(tag)))
        } else if tag.has("format", "appended") {
            self.appended_stream(tag)
        } else {
            Err(self.bad_attribute(tag, "format", "ascii, binary or appended"))
        }
    }

    /// VTK never breaks base64 into lines, so its text needs no copy. Other writers do.
    fn text_without_blanks(&self, tag: &Tag) -> Bytes<'static> {
        let file = self.input.bytes();
        if let [range] = tag.text.as_slice()
            && let Some(text) = file.slice(range.clone())
            && memchr3(b'\n', b'\r', b' ', &text).is_none()
        {
            return text;
        }
        let mut letters: Vec<u8> = Vec::new();
        for range in &tag.text {
            letters.extend(file[range.clone()].iter().filter(|&&byte| !is_blank(byte)));
        }
        Bytes::owned(letters)
    }

    fn appended_stream(&self, tag: &Tag) -> Result<Stream> {
        let none_appended = || self.error(tag, "the array is appended, but the file has no AppendedData");
        let appended = self.root.child("AppendedData").ok_or_else(none_appended)?;
        let range = appended.text.first().ok_or_else(none_appended)?;

        let bad_offset = || self.bad_attribute(tag, "offset", "within the appended data");
        let offset = range.start.saturating_add(self.count(tag, "offset")?.ok_or_else(bad_offset)?);
        let bytes = self.input.bytes().slice(offset..range.end).ok_or_else(bad_offset)?;
        Ok(if appended.has("encoding", "raw") { Stream::Raw { bytes, offset } } else { Stream::base64(bytes) })
    }

    fn layout(&self) -> Result<Layout> {
        Ok(Layout {
            order: self.choice("byte_order", &BYTE_ORDERS)?.unwrap_or(ByteOrder::Little),
            header: self.choice("header_type", &HEADER_TYPES)?.unwrap_or(Scalar::U32),
            compressor: self.choice("compressor", &COMPRESSORS)?,
        })
    }
}
