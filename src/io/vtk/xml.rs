//! VTK's XML formats, serial and parallel.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use memchr::{memchr3, memmem};

use super::array::{Array, Data};
use super::attributes::{Attributes, BLOCK_NAMES, GHOST_TYPE};
use super::dataset::{CellList, POLY_TYPES, Types, check_points};
use super::grid::{Grid, Image, Nodes, from_extent};
use super::payload::{Compressor, Layout, Payload, Stream};
use super::scalar::Scalar;
use super::xml_tree::Tag;
use super::{CURRENT_WEDGES, Kind, dataset, xml_tree};
use crate::error::{Error, Result};
use crate::io::binary::ByteOrder;
use crate::io::file::Piece;
use crate::io::input::{Input, io_error};
use crate::io::text::{decode_name, is_blank, parse_float, parse_int, quoted};
use crate::mesh::{Bytes, Mesh};

pub(in crate::io) const EXTENSIONS: &[&str] =
    &["vtu", "vtp", "vts", "vtr", "vti", "pvtu", "pvtp", "pvts", "pvtr", "pvti"];

pub(in crate::io) fn recognises(bytes: &[u8]) -> bool {
    let start = bytes[..bytes.len().min(1 << 14)].trim_ascii_start();
    start.starts_with(b"<") && memmem::find(start, b"<VTKFile").is_some()
}

pub(in crate::io) fn pieces(input: &Input) -> Result<Vec<Piece>> {
    let document = Arc::new(Document::parse(input)?);
    let mut pieces: Vec<Piece> = Vec::new();
    for (index, tag) in document.pieces.iter().enumerate() {
        if !document.parallel {
            let document = document.clone();
            pieces.push(Box::new(move || document.mesh(&document.pieces[index])));
        } else if let Some(source) = tag.attribute("Source").filter(|source| !source.is_empty()) {
            let (input, path) = (input.clone(), input.beside(source));
            // Better now than after hours of work on the pieces before it.
            if let Err(cause) = path.metadata() {
                return Err(document.error(tag, format!("the piece {}", io_error(&path, cause))));
            }
            input.depend_on(&path);
            pieces.push(Box::new(move || read_source(&input, &path)));
        }
    }
    Ok(pieces)
}

/// The mesh in one of the files that a parallel file lists.
fn read_source(parent: &Input, path: &Path) -> Result<Mesh<'static>> {
    let document = Document::parse(&parent.include(path)?)?;
    match document.pieces.as_slice() {
        _ if document.parallel => Err(document.input.error("a piece of a parallel file cannot be a parallel file")),
        [only] => document.mesh(only),
        several => Mesh::join(several.iter().map(|piece| document.mesh(piece))),
    }
}

const KINDS: [(&str, Kind); 5] = [
    ("UnstructuredGrid", Kind::Unstructured),
    ("PolyData", Kind::Polygonal),
    ("StructuredGrid", Kind::Structured),
    ("RectilinearGrid", Kind::Rectilinear),
    ("ImageData", Kind::Image),
];

struct Document {
    input: Input,
    /// Without the data set.
    root: Tag,
    /// Without its pieces.
    dataset: Tag,
    pieces: Vec<Tag>,
    kind: Kind,
    parallel: bool,
}

impl Document {
    fn parse(input: &Input) -> Result<Self> {
        let mut root = xml_tree::parse(input)?;
        let find = |tag: &Tag| {
            let forms =
                KINDS.iter().flat_map(|&(name, kind)| [(name.into(), kind, false), (format!("P{name}"), kind, true)]);
            forms.into_iter().find(|(name, ..)| tag.is(name))
        };
        let found = root.children.iter().enumerate().find_map(|(position, tag)| Some((position, find(tag)?)));
        let Some((position, (_, kind, parallel))) = found.filter(|_| root.is("VTKFile")) else {
            let held = quoted(root.attribute("type").unwrap_or(&root.name).as_bytes());
            let known = KINDS.map(|(name, _)| name).join(", ");
            return Err(
                input.error_in_line(root.offset, format!("expected a VTKFile with one of {known}, found {held}"))
            );
        };
        if root.has(CURRENT_WEDGES.0, CURRENT_WEDGES.1) {
            input.declare_current_wedges();
        }
        let mut dataset = root.children.remove(position);
        let pieces = dataset.children.extract_if(.., |tag| tag.is("Piece")).collect();
        Ok(Self { input: input.clone(), root, dataset, pieces, kind, parallel })
    }

    fn mesh(&self, piece: &Tag) -> Result<Mesh<'static>> {
        let extent =
            || self.numbers(piece, "Extent", parse_int)?.ok_or_else(|| self.error(piece, "the piece has no Extent"));
        let nodes = match self.kind {
            Kind::Unstructured | Kind::Polygonal => return self.unstructured(piece),
            _ if from_extent(extent()?).1.contains(&0) => Nodes::Image(Image::default()),
            Kind::Structured => Nodes::Stored(self.nth_array(piece, "Points", 0)?),
            Kind::Rectilinear => {
                let axis = |axis| self.nth_array(piece, "Coordinates", axis);
                Nodes::Rectilinear(Box::new([axis(0)?, axis(1)?, axis(2)?]))
            }
            Kind::Image => Nodes::Image(self.image(from_extent(extent()?).0)?),
        };
        let mut attributes = self.attributes(piece)?;
        let flags = piece.arrays("PointData").find(|tag| tag.has("Name", GHOST_TYPE));
        attributes.point_ghosts = flags.map(|tag| self.array(tag)).transpose()?;
        Grid { size: from_extent(extent()?).1, declared_at: piece.offset, nodes }.build(&self.input, &attributes)
    }

    fn image(&self, first: [i64; 3]) -> Result<Image> {
        let default = Image::default();
        Ok(Image {
            origin: self.numbers(&self.dataset, "Origin", parse_float)?.unwrap_or(default.origin),
            spacing: self.numbers(&self.dataset, "Spacing", parse_float)?.unwrap_or(default.spacing),
            direction: self.numbers(&self.dataset, "Direction", parse_float)?.unwrap_or(default.direction),
            first,
        })
    }

    fn unstructured(&self, piece: &Tag) -> Result<Mesh<'static>> {
        let node_count = self.count(piece, "NumberOfPoints")?.unwrap_or(0);
        let points = (node_count > 0).then(|| self.nth_array(piece, "Points", 0)).transpose()?;
        points.iter().try_for_each(|points| check_points(points, node_count))?;
        let names: &[_] =
            if matches!(self.kind, Kind::Polygonal) { &["Verts", "Lines", "Polys", "Strips"] } else { &["Cells"] };
        let mut lists = Vec::new();
        for (&list, code) in names.iter().zip(POLY_TYPES) {
            let len @ 1.. = self.count(piece, &format!("NumberOf{list}"))?.unwrap_or(0) else { continue };
            let named = |name| {
                let tag = piece.arrays(list).find(|tag| tag.has("Name", name));
                self.array(tag.ok_or_else(|| self.error(piece, format!("the piece has no {name:?} array in {list}")))?)
            };
            let types = if list == "Cells" { Types::Each(named("types")?.into()) } else { Types::All(code) };
            lists.push(CellList { len, types, offsets: Some(named("offsets")?), connectivity: named("connectivity")? });
        }
        let attributes = if lists.is_empty() { Attributes::default() } else { self.attributes(piece)? };
        dataset::build(&self.input, points.as_ref(), &lists, &attributes)
    }

    fn attributes(&self, piece: &Tag) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        let global_ids = piece.child("CellData").and_then(|data| data.attribute("GlobalIds"));
        for tag in piece.arrays("CellData").filter(|tag| scalar_of(tag).is_some()) {
            let name = tag.attribute("Name");
            attributes.offer(name.unwrap_or_default(), name.is_some() && name == global_ids, || self.array(tag))?;
        }
        let names =
            self.dataset.arrays("FieldData").find(|tag| tag.has("Name", BLOCK_NAMES) && tag.has("type", "String"));
        if let Some(tag) = names {
            // Characters, signed or not, with a 0 after each string.
            let bytes: Vec<_> =
                self.array_of(tag, Scalar::I8)?.decode::<i64>()?.iter().map(|&code| code as u8).collect();
            let strings = bytes.strip_suffix(&[0]).unwrap_or(&bytes).split(|&byte| byte == 0);
            attributes.block_names = strings.map(|name| decode_name(name).into()).collect();
        }
        Ok(attributes)
    }

    fn nth_array(&self, piece: &Tag, child: &str, position: usize) -> Result<Array> {
        let tag = piece.arrays(child).nth(position);
        self.array(tag.ok_or_else(|| self.error(piece, format!("the piece lacks an array in {child}")))?)
    }

    fn array(&self, tag: &Tag) -> Result<Array> {
        self.array_of(tag, scalar_of(tag).ok_or_else(|| self.bad_attribute(tag, "type", "a type of number"))?)
    }

    fn array_of(&self, tag: &Tag, scalar: Scalar) -> Result<Array> {
        let name = tag.attribute("Name").unwrap_or("Points");
        let data = if tag.has("format", "ascii") {
            let words = |range: &Range<usize>| self.input.text().part(range.clone()).records(usize::MAX, 1);
            Data::Text(tag.text.iter().flat_map(words).collect())
        } else {
            let payload = Payload::with_header(self.stream(tag)?, self.layout()?);
            Data::Binary(
                payload.map_err(|cause| self.error(tag, format!("the array {} {cause}", quoted(name.as_bytes()))))?,
            )
        };
        let components = self.count(tag, "NumberOfComponents")?.unwrap_or(1);
        Ok(Array { input: self.input.clone(), name: name.into(), declared_at: tag.offset, scalar, components, data })
    }

    fn stream(&self, tag: &Tag) -> Result<Stream> {
        let bytes = self.input.bytes();
        if tag.has("format", "binary") {
            let unbroken = |text: &Bytes<'_>| memchr3(b'\n', b'\r', b' ', text).is_none();
            let whole =
                if let [range] = tag.text.as_slice() { bytes.slice(range.clone()).filter(unbroken) } else { None };
            // VTK never breaks base64 into lines, but others do.
            let letters = tag.text.iter().flat_map(|range| &bytes[range.clone()]).filter(|&&byte| !is_blank(byte));
            return Ok(Stream::Base64(whole.unwrap_or_else(|| Bytes::owned(letters.copied().collect())), 0));
        }
        if !tag.has("format", "appended") {
            return Err(self.bad_attribute(tag, "format", "ascii, binary or appended"));
        }
        let appended = self.root.child("AppendedData").and_then(|data| Some((data, data.text.first()?)));
        let (data, range) =
            appended.ok_or_else(|| self.error(tag, "the array is appended, but the file has no AppendedData"))?;
        let start = self.count(tag, "offset")?.map(|offset| range.start.saturating_add(offset));
        let stored = start.and_then(|start| Some((bytes.slice(start..range.end)?, start)));
        let (stored, start) = stored.ok_or_else(|| self.bad_attribute(tag, "offset", "within the appended data"))?;
        Ok(if data.has("encoding", "raw") { Stream::Raw(stored, start) } else { Stream::Base64(stored, 0) })
    }

    fn layout(&self) -> Result<Layout> {
        let compressors = [
            ("vtkZLibDataCompressor", Some(Compressor::Zlib)),
            ("vtkLZ4DataCompressor", Some(Compressor::Lz4)),
            ("vtkLZMADataCompressor", Some(Compressor::Lzma)),
        ];
        Ok(Layout {
            order: self.choice(
                "byte_order",
                &[("LittleEndian", ByteOrder::Little), ("BigEndian", ByteOrder::Big)],
                ByteOrder::Little,
            )?,
            header: self.choice("header_type", &[("UInt32", Scalar::U32), ("UInt64", Scalar::U64)], Scalar::U32)?,
            compressor: self.choice("compressor", &compressors, None)?,
        })
    }

    /// The meaning of an attribute of the root.
    fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)], default: T) -> Result<T> {
        if self.root.attribute(name).is_none_or(str::is_empty) {
            return Ok(default);
        }
        choices.iter().find(|(value, _)| self.root.has(name, value)).map(|&(_, meaning)| meaning).ok_or_else(|| {
            self.bad_attribute(
                &self.root,
                name,
                &choices.iter().map(|(value, _)| *value).collect::<Vec<_>>().join(" or "),
            )
        })
    }

    fn count(&self, tag: &Tag, name: &str) -> Result<Option<usize>> {
        Ok(self.numbers(tag, name, |word| parse_int(word)?.try_into().ok())?.map(|[count]| count))
    }

    /// An attribute of `N` numbers, if it is there.
    fn numbers<T, const N: usize>(
        &self,
        tag: &Tag,
        name: &str,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Option<[T; N]>> {
        let Some(text) = tag.attribute(name) else { return Ok(None) };
        let values = text.split_ascii_whitespace().map(|word| parse(word.as_bytes())).collect::<Option<Vec<_>>>();
        let wanted = || if N == 1 { "a count".into() } else { format!("{N} numbers") };
        values
            .and_then(|values| values.try_into().ok())
            .map(Some)
            .ok_or_else(|| self.bad_attribute(tag, name, &wanted()))
    }

    fn bad_attribute(&self, tag: &Tag, name: &str, wanted: &str) -> Error {
        let found = tag.attribute(name).map_or("missing".into(), |value| quoted(value.as_bytes()));
        self.error(tag, format!("the attribute {name} should be {wanted}, but is {found}"))
    }

    fn error(&self, tag: &Tag, cause: impl AsRef<str>) -> Error {
        self.input.error_in_line(tag.offset, cause)
    }
}

fn scalar_of(tag: &Tag) -> Option<Scalar> {
    Scalar::named(tag.attribute("type")?.as_bytes())
}
