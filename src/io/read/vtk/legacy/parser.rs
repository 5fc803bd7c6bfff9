//! The keywords of a legacy file.

use super::dataset::{Dataset, GridSize};
use super::values::{ArrayHeader, Values};
use crate::error::Result;
use crate::io::read::tools::words::{decode_name, first_bytes, quoted};
use crate::io::read::vtk::attributes::GHOST_TYPE;
use crate::io::read::vtk::grid::Extent;
use crate::io::read::vtk::names::BLOCK_NAMES;
use crate::io::read::vtk::unstructured::{CellList, POLYGONAL_LISTS, Types};

/// No keyword is longer than this.
const MAX_KEYWORD: usize = 32;

/// Reads keyword after keyword into a data set.
pub(super) struct Parser<'a> {
    pub(super) values: Values<'a>,
    pub(super) dataset: Dataset,
    owner: Owner,
}

/// What the data arrays that follow belong to.
#[derive(Clone, Copy)]
enum Owner {
    Dataset,
    Points { count: usize },
    Cells { count: usize },
}

/// What came of a keyword.
enum Outcome {
    Read,
    /// It was read, but may come only once and had come before.
    Repeated,
    Unknown,
}

/// Keeps what a keyword gave, and tells whether it had come before.
fn store<T>(slot: &mut Option<T>, value: T) -> Outcome {
    if slot.replace(value).is_some() { Outcome::Repeated } else { Outcome::Read }
}

impl<'a> Parser<'a> {
    pub(super) fn new(values: Values<'a>) -> Self {
        Self { values, dataset: Dataset::default(), owner: Owner::Dataset }
    }

    /// Reads to the end of the file.
    pub(super) fn read_keywords(&mut self) -> Result<()> {
        while !self.values.text.is_done() {
            let before = self.values.text;
            let word = self.values.text.word().unwrap_or_default();
            let keyword = decode_name(first_bytes(word, MAX_KEYWORD)).to_ascii_uppercase();
            match self.read_geometry(&keyword)? {
                Outcome::Read => {}
                Outcome::Repeated => return Err(before.expected(&format!("only one {keyword} section"))),
                Outcome::Unknown => {
                    return Err(before.expected("a keyword of the VTK format (is a count before it wrong?)"));
                }
            }
        }
        Ok(())
    }

    /// Reads an array of nodes or cells, and hands any other keyword on.
    fn read_geometry(&mut self, keyword: &str) -> Result<Outcome> {
        let values = &mut self.values;
        let dataset = &mut self.dataset;
        for (list, slot) in POLYGONAL_LISTS.iter().zip(&mut dataset.polygonal_lists) {
            if keyword == list.legacy_keyword {
                let nodes = values.cell_nodes(keyword)?;
                return Ok(store(slot, CellList { types: Types::All(list.cell_type), nodes }));
            }
        }
        match keyword {
            "POINTS" => {
                let count = values.text.size("the number of points")?;
                let points = values.typed_numbers(keyword, count, 3)?;
                points.expect_points(count)?;
                Ok(store(&mut dataset.points, points))
            }
            "CELLS" => Ok(store(&mut dataset.cells, values.cell_nodes(keyword)?)),
            "CELL_TYPES" => {
                let count = values.text.size("the number of cells")?;
                Ok(store(&mut dataset.cell_types, values.ints(keyword, count)?))
            }
            "X_COORDINATES" => self.read_coordinates(keyword, 0),
            "Y_COORDINATES" => self.read_coordinates(keyword, 1),
            "Z_COORDINATES" => self.read_coordinates(keyword, 2),
            _ => self.read_grid_setting(keyword),
        }
    }

    fn read_coordinates(&mut self, keyword: &str, axis: usize) -> Result<Outcome> {
        let count = self.values.text.size("the number of coordinates")?;
        let coordinates = self.values.typed_numbers(keyword, count, 1)?;
        Ok(store(&mut self.dataset.coordinates[axis], coordinates))
    }

    /// Reads the size or the placement of a grid, and hands any other keyword on.
    fn read_grid_setting(&mut self, keyword: &str) -> Result<Outcome> {
        let text = &mut self.values.text;
        let dataset = &mut self.dataset;
        match keyword {
            "DIMENSIONS" => {
                let mut nodes = [0; 3];
                for along_axis in &mut nodes {
                    *along_axis = text.size("a number of nodes")?;
                }
                dataset.grid_size = Some(GridSize { nodes, declared_at: text.offset() });
            }
            "EXTENT" => {
                let mut bounds = [0; 6];
                for bound in &mut bounds {
                    *bound = text.int("a bound of the extent")?;
                }
                let extent = Extent::of_bounds(bounds);
                dataset.image.first = extent.first;
                dataset.grid_size = Some(GridSize { nodes: extent.size, declared_at: text.offset() });
            }
            "ORIGIN" => dataset.image.origin = text.point()?,
            "SPACING" | "ASPECT_RATIO" => dataset.image.spacing = text.point()?,
            "DIRECTION" => {
                for entry in &mut dataset.image.direction {
                    *entry = text.coordinate()?;
                }
            }
            _ => return self.read_data(keyword),
        }
        Ok(Outcome::Read)
    }

    /// Reads a keyword of the data that is attached to the mesh, or a comment.
    fn read_data(&mut self, keyword: &str) -> Result<Outcome> {
        let text = &mut self.values.text;
        match (keyword, self.owner) {
            ("POINT_DATA", _) => self.owner = Owner::Points { count: text.size("the number of points")? },
            ("CELL_DATA", _) => self.owner = Owner::Cells { count: text.size("the number of cells")? },
            ("FIELD", _) => self.read_field()?,
            ("METADATA", _) => self.values.skip_metadata(0),
            (_, Owner::Points { count } | Owner::Cells { count }) => return self.read_attribute(keyword, count),
            (_, Owner::Dataset) if keyword.starts_with('#') => {
                text.line();
            }
            (_, Owner::Dataset) => return Ok(Outcome::Unknown),
        }
        Ok(Outcome::Read)
    }

    /// Reads an array that has a tuple for each point or cell.
    fn read_attribute(&mut self, keyword: &str, tuples: usize) -> Result<Outcome> {
        let values = &mut self.values;
        let name = decode_name(values.text.word().unwrap_or_default());
        let header = |type_name, components| ArrayHeader { name: &name, type_name, tuples, components };
        // Colours are bytes in binary files and fractions in text, and never ids or flags.
        let color_type: &[u8] = if values.is_binary { b"unsigned_char" } else { b"float" };
        let header = match keyword {
            "COLOR_SCALARS" => {
                let components = values.text.size("the number of components")?;
                values.numbers(header(color_type, components))?;
                return Ok(Outcome::Read);
            }
            "LOOKUP_TABLE" => {
                let tuples = values.text.size("the size of the table")?;
                values.numbers(ArrayHeader { tuples, ..header(color_type, 4) })?;
                return Ok(Outcome::Read);
            }
            "SCALARS" => header(values.type_name()?, values.rest_of_scalars_header()?),
            "TEXTURE_COORDINATES" => {
                let components = values.text.size("the number of components")?;
                header(values.type_name()?, components)
            }
            "VECTORS" | "NORMALS" => header(values.type_name()?, 3),
            "TENSORS" => header(values.type_name()?, 9),
            "TENSORS6" => header(values.type_name()?, 6),
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => header(values.type_name()?, 1),
            _ => return Ok(Outcome::Unknown),
        };
        self.read_array(header, keyword == "GLOBAL_IDS")?;
        Ok(Outcome::Read)
    }

    /// Reads a list of arrays that each give their own size.
    fn read_field(&mut self) -> Result<()> {
        let _field_name = self.values.text.word();
        for _ in 0..self.values.text.size("the number of arrays in the field")? {
            let text = &mut self.values.text;
            let name = text.word().ok_or_else(|| text.expected("the name of an array"))?;
            if name == b"NULL_ARRAY" {
                continue;
            }
            let components = text.size(&format!("the number of components of {}", quoted(name)))?;
            let tuples = text.size("the number of tuples")?;
            let type_name = self.values.type_name()?;
            self.read_array(ArrayHeader { name: &decode_name(name), type_name, tuples, components }, false)?;
        }
        Ok(())
    }

    /// Passes over a data array, and keeps it if it matters.
    fn read_array(&mut self, header: ArrayHeader<'_>, is_global_ids: bool) -> Result<()> {
        if let Some(strings) = self.values.strings_or_bits(header)? {
            if header.name == BLOCK_NAMES {
                self.dataset.attributes.block_names = strings;
            }
            return Ok(());
        }
        let array = self.values.numbers(header)?;
        let attributes = &mut self.dataset.attributes;
        match self.owner {
            Owner::Cells { .. } => attributes.offer(header.name, is_global_ids, || Ok(array))?,
            Owner::Points { .. } if header.name == GHOST_TYPE => attributes.point_ghosts = Some(array),
            Owner::Points { .. } | Owner::Dataset => {}
        }
        Ok(())
    }
}
