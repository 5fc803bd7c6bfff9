//! Makes a mesh from one `Piece` element.

use super::arrays::scalar_of;
use super::document::Document;
use super::tree::Tag;
use crate::error::Result;
use crate::io::read::tools::words::{parse_float, parse_int};
use crate::io::read::vtk::Kind;
use crate::io::read::vtk::array::Array;
use crate::io::read::vtk::attributes::{Attributes, GHOST_TYPE};
use crate::io::read::vtk::grid::{Extent, Grid, Image, Nodes};
use crate::io::read::vtk::names::BLOCK_NAMES;
use crate::io::read::vtk::unstructured::{self, CellList, CellNodes, POLYGONAL_LISTS, Types};
use crate::mesh::Mesh;

/// The mesh of one of a document's pieces.
pub(super) fn read(document: &Document, tag: &Tag) -> Result<Mesh<'static>> {
    let piece = Piece { document, tag };
    match document.kind {
        Kind::Unstructured => piece.listed_cells(Piece::unstructured_lists),
        Kind::Polygonal => piece.listed_cells(Piece::polygonal_lists),
        Kind::Structured => piece.grid(|_| Ok(Nodes::Stored(piece.nth_array("Points", 0)?))),
        Kind::Rectilinear => piece.grid(|_| piece.rectilinear_nodes()),
        Kind::Image => piece.grid(|extent| piece.image_nodes(extent)),
    }
}

/// A `Piece` element with its document.
struct Piece<'a> {
    document: &'a Document,
    tag: &'a Tag,
}

impl Piece<'_> {
    fn listed_cells(&self, find_lists: fn(&Self) -> Result<Vec<CellList>>) -> Result<Mesh<'static>> {
        // An empty piece may lack its arrays.
        let node_count = self.number_of("Points")?;
        let mut points = None;
        if node_count > 0 {
            let array = self.nth_array("Points", 0)?;
            array.expect_points(node_count)?;
            points = Some(array);
        }
        let lists = find_lists(self)?;
        let attributes = if lists.is_empty() { Attributes::default() } else { self.attributes()? };
        unstructured::build(&self.document.input, points.as_ref(), &lists, &attributes)
    }

    fn unstructured_lists(&self) -> Result<Vec<CellList>> {
        let len = self.number_of("Cells")?;
        if len == 0 {
            return Ok(Vec::new());
        }
        let types = Types::Each(Box::new(self.named_array("Cells", "types")?));
        Ok(vec![CellList { types, nodes: self.cell_nodes("Cells", len)? }])
    }

    fn polygonal_lists(&self) -> Result<Vec<CellList>> {
        let mut lists = Vec::new();
        for list in &POLYGONAL_LISTS {
            let len = self.number_of(list.xml_element)?;
            if len > 0 {
                let nodes = self.cell_nodes(list.xml_element, len)?;
                lists.push(CellList { types: Types::All(list.cell_type), nodes });
            }
        }
        Ok(lists)
    }

    fn cell_nodes(&self, child: &str, len: usize) -> Result<CellNodes> {
        let offsets = self.named_array(child, "offsets")?;
        let connectivity = self.named_array(child, "connectivity")?;
        Ok(CellNodes { len, offsets: Some(offsets), connectivity })
    }

    fn grid(&self, find_nodes: impl FnOnce(&Extent) -> Result<Nodes>) -> Result<Mesh<'static>> {
        let bounds = self.document.numbers(self.tag, "Extent", parse_int)?;
        let extent = Extent::of_bounds(bounds.ok_or_else(|| self.document.error(self.tag, "the piece has no Extent"))?);
        // An empty piece may lack its arrays.
        let nodes = if extent.size.contains(&0) { Nodes::Image(Image::default()) } else { find_nodes(&extent)? };
        let mut attributes = self.attributes()?;
        if let Some(flags) = self.tag.arrays("PointData").find(|array| array.has("Name", GHOST_TYPE)) {
            attributes.point_ghosts = Some(self.document.array(flags)?);
        }
        Grid { size: extent.size, declared_at: self.tag.offset, nodes }.build(&self.document.input, &attributes)
    }

    fn rectilinear_nodes(&self) -> Result<Nodes> {
        let along = |axis| self.nth_array("Coordinates", axis);
        Ok(Nodes::Rectilinear(Box::new([along(0)?, along(1)?, along(2)?])))
    }

    fn image_nodes(&self, extent: &Extent) -> Result<Nodes> {
        let document = self.document;
        let default = Image::default();
        Ok(Nodes::Image(Image {
            origin: document.numbers(&document.dataset, "Origin", parse_float)?.unwrap_or(default.origin),
            spacing: document.numbers(&document.dataset, "Spacing", parse_float)?.unwrap_or(default.spacing),
            direction: document.numbers(&document.dataset, "Direction", parse_float)?.unwrap_or(default.direction),
            first: extent.first,
        }))
    }

    fn attributes(&self) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        let global_ids = self.tag.child("CellData").and_then(|data| data.attribute("GlobalIds"));
        for array in self.tag.arrays("CellData") {
            if let Some(name) = array.attribute("Name")
                && scalar_of(array).is_some()
            {
                attributes.offer(name, global_ids == Some(name), || self.document.array(array))?;
            }
        }
        let mut fields = self.document.dataset.arrays("FieldData");
        if let Some(names) = fields.find(|array| array.has("Name", BLOCK_NAMES) && array.has("type", "String")) {
            attributes.block_names = self.document.strings(names)?;
        }
        Ok(attributes)
    }

    /// The attribute `NumberOfPoints` or the like, or 0 if it is absent.
    fn number_of(&self, things: &str) -> Result<usize> {
        Ok(self.document.count(self.tag, &format!("NumberOf{things}"))?.unwrap_or(0))
    }

    fn nth_array(&self, child: &str, position: usize) -> Result<Array> {
        let missing = || self.document.error(self.tag, format!("the piece lacks an array in {child}"));
        self.document.array(self.tag.arrays(child).nth(position).ok_or_else(missing)?)
    }

    fn named_array(&self, child: &str, name: &str) -> Result<Array> {
        let missing = || self.document.error(self.tag, format!("the piece has no {name:?} array in {child}"));
        let array = self.tag.arrays(child).find(|array| array.has("Name", name));
        self.document.array(array.ok_or_else(missing)?)
    }
}
