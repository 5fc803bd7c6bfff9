//! What the keywords of a legacy file add up to.

use crate::error::{Error, Result};
use crate::io::read::tools::text::Scanner;
use crate::io::read::vtk::Kind;
use crate::io::read::vtk::array::{Array, Data};
use crate::io::read::vtk::attributes::Attributes;
use crate::io::read::vtk::grid::{Grid, Image, Nodes};
use crate::io::read::vtk::unstructured::{self, CellList, CellNodes, POLYGONAL_LISTS, Types};
use crate::mesh::Mesh;

/// The arrays and settings that have been found. Each kind of data set uses some of them.
#[derive(Default)]
pub(super) struct Dataset {
    pub(super) points: Option<Array>,
    pub(super) cells: Option<CellNodes>,
    pub(super) cell_types: Option<Array>,
    /// These are in the order of [`POLYGONAL_LISTS`].
    pub(super) polygonal_lists: [Option<CellList>; POLYGONAL_LISTS.len()],
    pub(super) grid_size: Option<GridSize>,
    /// The coordinates along each axis of a rectilinear grid.
    pub(super) coordinates: [Option<Array>; 3],
    pub(super) image: Image,
    pub(super) attributes: Attributes,
}

/// The number of nodes along each axis, with the offset at which the file gives it.
pub(super) struct GridSize {
    pub(super) nodes: [usize; 3],
    pub(super) declared_at: usize,
}

impl Dataset {
    /// Makes the mesh. `end` stands at the end of the file, where what is missing is reported.
    pub(super) fn build(mut self, kind: Kind, end: Scanner<'_>) -> Result<Mesh<'static>> {
        match kind {
            Kind::Unstructured => {
                let lists = self.take_unstructured_lists(end)?;
                self.build_listed(&lists, end)
            }
            Kind::Polygonal => {
                let lists: Vec<_> = self.polygonal_lists.iter_mut().filter_map(Option::take).collect();
                self.build_listed(&lists, end)
            }
            Kind::Structured => {
                let points = self.points.take().ok_or_else(|| missing("POINTS", end))?;
                self.build_grid(Nodes::Stored(points), end)
            }
            Kind::Rectilinear => {
                let [Some(x), Some(y), Some(z)] = std::mem::take(&mut self.coordinates) else {
                    return Err(missing("X_, Y_ and Z_COORDINATES", end));
                };
                self.build_grid(Nodes::Rectilinear(Box::new([x, y, z])), end)
            }
            Kind::Image => {
                let image = std::mem::take(&mut self.image);
                self.build_grid(Nodes::Image(image), end)
            }
        }
    }

    fn take_unstructured_lists(&mut self, end: Scanner<'_>) -> Result<Vec<CellList>> {
        match (self.cells.take(), self.cell_types.take()) {
            (None, None) => Ok(Vec::new()),
            (Some(_), None) => Err(missing("CELL_TYPES", end)),
            (None, Some(_)) => Err(missing("CELLS", end)),
            (Some(nodes), Some(types)) => {
                if is_cut_within_last_type(&types) {
                    return Err(end.expected("the second digit of a cell type"));
                }
                Ok(vec![CellList { types: Types::Each(Box::new(types)), nodes }])
            }
        }
    }

    fn build_listed(&self, lists: &[CellList], end: Scanner<'_>) -> Result<Mesh<'static>> {
        let points = self.points.as_ref().ok_or_else(|| missing("POINTS", end))?;
        unstructured::build(end.input(), Some(points), lists, &self.attributes)
    }

    fn build_grid(&self, nodes: Nodes, end: Scanner<'_>) -> Result<Mesh<'static>> {
        let size = self.grid_size.as_ref().ok_or_else(|| missing("DIMENSIONS", end))?;
        Grid { size: size.nodes, declared_at: size.declared_at, nodes }.build(end.input(), &self.attributes)
    }
}

fn missing(keyword: &str, end: Scanner<'_>) -> Error {
    end.expected(&format!("a {keyword} section"))
}

/// A text file that is cut within its last cell type would turn a quadratic cell (2x) into a set of vertices (2).
/// The sign of that is a file that ends with a lone digit, the first of the type before it.
fn is_cut_within_last_type(types: &Array) -> bool {
    let file = types.input.bytes();
    let Data::Text(parts) = &types.data else { return false };
    let Some(last_part) = parts.last().filter(|part| part.range.end == file.len()) else { return false };
    let mut words_from_end = file[last_part.range.clone()].rsplit(u8::is_ascii_whitespace);
    let last = words_from_end.next();
    let previous = words_from_end.find(|word| !word.is_empty());
    matches!((last, previous), (Some([digit]), Some([tens, _])) if digit == tens)
}
