//! The keywords of VTK's legacy format, versions 1.0 to 5.1.

mod values;

use self::values::Values;
use super::array::{Array, Data};
use super::attributes::{Attributes, BLOCK_NAMES, GHOST_TYPE};
use super::dataset::{CellList, POLY_TYPES, Types, check_points};
use super::grid::{Grid, Image, Nodes, from_extent};
use super::{Kind, dataset};
use crate::error::Result;
use crate::io::input::Input;
use crate::io::text::{Scanner, decode_name, quoted};
use crate::mesh::Mesh;

pub(in crate::io) fn recognises(bytes: &[u8]) -> bool {
    let start = bytes[..bytes.len().min(256)].to_ascii_lowercase();
    let mut words = start.split(|&byte| byte <= b' ' || byte == b'#').filter(|word| !word.is_empty());
    words.next() == Some(b"vtk") && words.next() == Some(b"datafile")
}

pub(in crate::io) fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut text = input.text();
    if !recognises(input.bytes()) {
        return Err(text.expected("\"# vtk DataFile Version\""));
    }
    text.filled_line();
    // The title may be any text, or none.
    let titles = [1, 0, 2, 3].map(|lines| {
        let mut after = text;
        (0..lines).for_each(|_| _ = after.line());
        after
    });
    let Some((binary, text)) = titles.into_iter().find_map(encoding) else {
        return Err(titles[0].expected("ASCII or BINARY, and then DATASET"));
    };
    let mut parser = Parser { values: Values { text, binary }, found: Found::default(), owner: Owner::Dataset };
    let kind = parser.kind()?;
    while !parser.values.text.is_done() {
        parser.keyword()?;
    }
    parser.found.build(kind, parser.values.text)
}

/// Whether the file is binary, and the text after the word DATASET.
fn encoding(mut text: Scanner<'_>) -> Option<(bool, Scanner<'_>)> {
    let binary = text.accept("BINARY");
    ((binary || text.accept("ASCII")) && text.accept("DATASET")).then_some((binary, text))
}

/// What the data arrays that follow belong to.
#[derive(Clone, Copy)]
enum Owner {
    Dataset,
    Points(usize),
    Cells(usize),
}

#[derive(Default)]
struct Found {
    points: Option<Array>,
    cells: Option<CellList>,
    types: Option<Array>,
    polygonal: [Option<CellList>; 4],
    /// With the offset of its line.
    size: Option<([usize; 3], usize)>,
    axes: [Option<Array>; 3],
    image: Image,
    attributes: Attributes,
}

struct Parser<'a> {
    values: Values<'a>,
    found: Found,
    owner: Owner,
}

impl Parser<'_> {
    fn kind(&mut self) -> Result<Kind> {
        let kinds = [
            ("UNSTRUCTURED_GRID", Kind::Unstructured),
            ("POLYDATA", Kind::Polygonal),
            ("STRUCTURED_GRID", Kind::Structured),
            ("RECTILINEAR_GRID", Kind::Rectilinear),
            ("STRUCTURED_POINTS", Kind::Image),
        ];
        let text = &mut self.values.text;
        let kind = kinds.iter().find(|(name, _)| text.accept(name)).map(|&(_, kind)| kind);
        kind.ok_or_else(|| text.expected(&format!("one of {}", kinds.map(|(name, _)| name).join(", "))))
    }

    fn keyword(&mut self) -> Result<()> {
        let (before, Self { values, found, .. }) = (self.values.text, &mut *self);
        let word = values.text.word().unwrap_or_default();
        let keyword = decode_name(&word[..word.len().min(32)]).to_ascii_uppercase();
        let repeated = match keyword.as_str() {
            "POINTS" => {
                let count = values.text.size("the number of points")?;
                let points = values.typed(&keyword, count, 3)?;
                check_points(&points, count)?;
                found.points.replace(points).is_some()
            }
            "CELLS" => found.cells.replace(values.cell_list(&keyword, 0)?).is_some(),
            "CELL_TYPES" => {
                let count = values.text.size("the number of cells")?;
                found.types.replace(values.numbers(&keyword, b"int", count, 1)?).is_some()
            }
            "VERTICES" | "LINES" | "POLYGONS" | "TRIANGLE_STRIPS" => {
                let list = "VLPT".find(&keyword[..1]).unwrap_or_default();
                found.polygonal[list].replace(values.cell_list(&keyword, POLY_TYPES[list])?).is_some()
            }
            "X_COORDINATES" | "Y_COORDINATES" | "Z_COORDINATES" => {
                let count = values.text.size("the number of coordinates")?;
                let axis = "XYZ".find(&keyword[..1]).unwrap_or_default();
                found.axes[axis].replace(values.typed(&keyword, count, 1)?).is_some()
            }
            _ if self.grid_setting(&keyword)? || self.attribute(&keyword)? => false,
            _ => return Err(before.expected("a keyword of the VTK format (is a count before it wrong?)")),
        };
        if repeated {
            return Err(before.expected(&format!("only one {keyword} section")));
        }
        Ok(())
    }

    fn grid_setting(&mut self, keyword: &str) -> Result<bool> {
        let (text, found) = (&mut self.values.text, &mut self.found);
        match keyword {
            "DIMENSIONS" => {
                let mut size = || text.size("a number of nodes");
                found.size = Some(([size()?, size()?, size()?], text.offset()));
            }
            "EXTENT" => {
                let mut extent = [0; 6];
                for bound in &mut extent {
                    *bound = text.int("a bound of the extent")?;
                }
                let (first, size) = from_extent(extent);
                (found.image.first, found.size) = (first, Some((size, text.offset())));
            }
            "ORIGIN" => found.image.origin = text.point()?,
            "SPACING" | "ASPECT_RATIO" => found.image.spacing = text.point()?,
            "DIRECTION" => {
                found.image.direction.copy_from_slice([text.point()?, text.point()?, text.point()?].as_flattened());
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn attribute(&mut self, keyword: &str) -> Result<bool> {
        let text = &mut self.values.text;
        match (keyword, self.owner) {
            ("POINT_DATA", _) => self.owner = Owner::Points(text.size("the number of points")?),
            ("CELL_DATA", _) => self.owner = Owner::Cells(text.size("the number of cells")?),
            ("FIELD", _) => self.field()?,
            ("METADATA", _) => self.values.metadata(0),
            (_, Owner::Points(tuples) | Owner::Cells(tuples)) => return self.data_array(keyword, tuples),
            _ if keyword.starts_with('#') => _ = text.line(),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn data_array(&mut self, keyword: &str, mut tuples: usize) -> Result<bool> {
        let color: &[u8] = if self.values.binary { b"unsigned_char" } else { b"float" };
        let name = self.values.text.word().unwrap_or_default();
        let values = &mut self.values;
        let (kind, components) = match keyword {
            "SCALARS" => values.scalars_header()?,
            "COLOR_SCALARS" => (color, values.text.size("the number of components")?),
            "LOOKUP_TABLE" => {
                tuples = values.text.size("the size of the table")?;
                (color, 4)
            }
            "TEXTURE_COORDINATES" => {
                let components = values.text.size("the number of components")?;
                (values.type_name()?, components)
            }
            "VECTORS" | "NORMALS" => (values.type_name()?, 3),
            "TENSORS" => (values.type_name()?, 9),
            "TENSORS6" => (values.type_name()?, 6),
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => (values.type_name()?, 1),
            _ => return Ok(false),
        };
        self.take(name, kind, tuples, components, keyword).map(|()| true)
    }

    fn field(&mut self) -> Result<()> {
        self.values.text.word();
        for _ in 0..self.values.text.size("the number of arrays in the field")? {
            let text = &mut self.values.text;
            let name = text.word().ok_or_else(|| text.expected("the name of an array"))?;
            if name != b"NULL_ARRAY" {
                let components = text.size(&format!("the number of components of {}", quoted(name)))?;
                let tuples = text.size("the number of tuples")?;
                let kind = self.values.type_name()?;
                self.take(name, kind, tuples, components, "FIELD")?;
            }
        }
        Ok(())
    }

    /// Passes over a data array, and keeps it if it matters.
    fn take(&mut self, name: &[u8], kind: &[u8], tuples: usize, components: usize, keyword: &str) -> Result<()> {
        let (name, attributes) = (decode_name(name), &mut self.found.attributes);
        if let Some(strings) = self.values.other(&name, kind, tuples, components)? {
            if name == BLOCK_NAMES {
                attributes.block_names = strings;
            }
            return Ok(());
        }
        let array = self.values.numbers(&name, kind, tuples, components)?;
        match self.owner {
            // Colours are bytes in binary files and fractions in text, never ids or flags.
            _ if matches!(keyword, "COLOR_SCALARS" | "LOOKUP_TABLE") => {}
            Owner::Cells(_) => attributes.offer(&name, keyword == "GLOBAL_IDS", || Ok(array))?,
            Owner::Points(_) if name == GHOST_TYPE => attributes.point_ghosts = Some(array),
            Owner::Points(_) | Owner::Dataset => {}
        }
        Ok(())
    }
}

impl Found {
    fn build(self, kind: Kind, end: Scanner<'_>) -> Result<Mesh<'static>> {
        let missing = |keyword: &str| end.expected(&format!("a {keyword} section"));
        let unstructured = |lists: &[CellList]| {
            let points = self.points.as_ref().ok_or_else(|| missing("POINTS"))?;
            dataset::build(end.input(), Some(points), lists, &self.attributes)
        };
        let nodes = match (kind, self.axes) {
            (Kind::Polygonal, _) => return unstructured(&self.polygonal.into_iter().flatten().collect::<Vec<_>>()),
            (Kind::Unstructured, _) => {
                return match (self.cells, self.types) {
                    (None, None) => unstructured(&[]),
                    (Some(cells), Some(types)) => {
                        check_last_type(&types, end)?;
                        unstructured(&[CellList { types: Types::Each(types.into()), ..cells }])
                    }
                    (Some(_), None) => Err(missing("CELL_TYPES")),
                    (None, Some(_)) => Err(missing("CELLS")),
                };
            }
            (Kind::Structured, _) => Nodes::Stored(self.points.ok_or_else(|| missing("POINTS"))?),
            (Kind::Rectilinear, [Some(x), Some(y), Some(z)]) => Nodes::Rectilinear(Box::new([x, y, z])),
            (Kind::Rectilinear, _) => return Err(missing("X_, Y_ and Z_COORDINATES")),
            (Kind::Image, _) => Nodes::Image(self.image),
        };
        let (size, declared_at) = self.size.ok_or_else(|| missing("DIMENSIONS"))?;
        Grid { size, declared_at, nodes }.build(end.input(), &self.attributes)
    }
}

/// A text file that is cut within its last cell type would turn a quadratic cell (2x) into a set of vertices (2).
fn check_last_type(types: &Array, end: Scanner<'_>) -> Result<()> {
    let Data::Text(parts) = &types.data else { return Ok(()) };
    let bytes = end.input().bytes();
    let last_part = parts.last().filter(|(range, _)| range.end == bytes.len()).map(|(range, _)| &bytes[range.clone()]);
    let mut words = last_part.unwrap_or_default().rsplit(u8::is_ascii_whitespace);
    match (words.next(), words.find(|word| !word.is_empty())) {
        (Some([last]), Some([tens, _])) if last == tens => Err(end.expected("the second digit of a cell type")),
        _ => Ok(()),
    }
}
