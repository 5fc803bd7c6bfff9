//! Exodus II. Ids are those of the element number map, and element blocks are the blocks.

mod netcdf;

use std::ops::Range;
use std::slice::from_ref;

use super::draft::{HEX_UPRIGHTS_FIRST, ParsedMesh, WEDGE_UPRIGHTS_FIRST, cell_of, counted_node};
use super::input::Input;
use super::text::{decode_name, not_finite};
use crate::error::Result;
use crate::mesh::{Cell, ElementType, Family, Mesh, Polytope, Skipped};
use netcdf::Container;

/// Values read at a time.
const SLAB: usize = 1 << 20;
/// What netCDF gives for a real that was never written.
const FILL_VALUE: f64 = 9.969_209_968_386_869e36;
const ID_MAP: &str = "elem_num_map";

/// After the edges come the centre, then the faces at -z, +z, -x, +x, -y and +y.
const HEX27: &[u8] =
    &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 23, 24, 25, 26, 21, 22, 20];

pub(super) fn recognises(bytes: &[u8]) -> bool {
    netcdf::recognises(bytes)
}

pub(super) fn read(input: &Input) -> Result<Mesh<'static>> {
    let mut reader = Reader { input, file: Container::open(input)?, draft: ParsedMesh::new(input), axes: 0 };
    reader.read_nodes()?;
    for (number, name) in (1..).zip(reader.block_names()?) {
        reader.read_block(number, &name)?;
    }
    let found = reader.draft.cell_count();
    match reader.file.dimension("num_elem")? {
        Some(announced) if announced != found => {
            Err(input.error(format!("num_elem is {announced}, but the blocks hold {found} elements")))
        }
        _ => reader.draft.finish(),
    }
}

struct Reader<'a> {
    input: &'a Input,
    file: Container<'a>,
    draft: ParsedMesh<'a>,
    axes: usize,
}

fn slabs(rows: usize, width: usize) -> impl Iterator<Item = Range<usize>> {
    let step = (SLAB / width.max(1)).max(1);
    (0..rows).step_by(step).map(move |first| first..rows.min(first + step))
}

impl Reader<'_> {
    /// Coordinates are in one variable for each axis, or in the rows of `coord`.
    fn read_nodes(&mut self) -> Result<()> {
        const SEPARATE: [&str; 3] = ["coordx", "coordy", "coordz"];
        let (count, is_joined);
        (self.axes, count, is_joined) =
            match (self.file.shape("coordx")?.as_deref(), self.file.shape("coord")?.as_deref()) {
                (Some(&[count]), _) => {
                    let present = if self.file.shape("coordz")?.is_some() { 3 } else { 2 };
                    (self.file.dimension("num_dim")?.unwrap_or(present), count, false)
                }
                (_, Some(&[axes, count])) => (axes, count, true),
                _ => {
                    return Err(self
                        .input
                        .error("this netCDF or HDF5 file is not an Exodus mesh: it has no coord or coordx"));
                }
            };
        if !(1..=3).contains(&self.axes) {
            return Err(self.input.error(format!("the dimension is {}, not 1, 2 or 3", self.axes)));
        }
        for nodes in slabs(count, 1) {
            self.draft.make_room(nodes.len())?;
            self.draft.points.resize(nodes.end, [0.0; 3]);
            for (axis, separate) in SEPARATE.into_iter().enumerate().take(self.axes) {
                let values = match is_joined {
                    true => self.file.reals("coord", &[axis..axis + 1, nodes.clone()])?,
                    false => self.file.reals(separate, from_ref(&nodes))?,
                };
                for (node, value) in nodes.clone().zip(values) {
                    if !value.is_finite() || value == FILL_VALUE {
                        let cause = if value == FILL_VALUE {
                            "a coordinate was never written".into()
                        } else {
                            not_finite(value)
                        };
                        let (name, index) = if is_joined { ("coord", axis * count + node) } else { (separate, node) };
                        return Err(self.file.error_at(name, index, format!("node {}: {cause}", node + 1)));
                    }
                    self.draft.points[node][axis] = value;
                }
            }
        }
        Ok(())
    }

    /// Each block's name, or else `block` and its id.
    fn block_names(&self) -> Result<Vec<String>> {
        let (count, ids) = match self.file.shape("eb_prop1")?.as_deref() {
            Some(&[count]) if count > 0 => (count, Some("eb_prop1")),
            _ => (self.file.dimension("num_el_blk")?.unwrap_or(0), None),
        };
        // Even a block with no elements takes a few bytes that do not compress.
        if count > self.input.bytes().len() {
            return Err(self.input.error(format!("{count} blocks are more than the file can hold")));
        }
        let ids = ids
            .map_or_else(|| Ok((1..=count as i64).collect()), |name| self.file.integers(name, from_ref(&(0..count))))?;
        let (width, letters) = match self.file.shape("eb_names")?.as_deref() {
            Some(&[_, width]) if width > 0 => (width, self.file.characters("eb_names")?),
            _ => (1, Vec::new()),
        };
        let mut names =
            letters.chunks(width).map(|row| row.split(|&byte| byte == 0).next().unwrap_or(row).trim_ascii());
        let name = |id| {
            names
                .next()
                .filter(|name| !name.is_empty())
                .map_or_else(|| format!("block {id}"), |name| decode_name(name).into())
        };
        Ok(ids.into_iter().map(name).collect())
    }

    fn read_block(&mut self, number: usize, name: &str) -> Result<()> {
        let variable = format!("connect{number}");
        let (count, width, cell) = match self.file.shape(&variable)?.as_deref() {
            Some(&[count, width]) => (count, width, self.cell(&variable, width)?),
            // Polygons have one long list of nodes, polyhedra a list of faces, and empty blocks nothing.
            other => {
                let kind = if other.is_some() { Polytope::Polygon } else { Polytope::Polyhedron };
                let list = if other.is_some() { variable.clone() } else { format!("facconn{number}") };
                let count = self.file.dimension(&format!("num_el_in_blk{number}"))?.unwrap_or(0);
                if count > self.file.shape(&list)?.map_or(0, |shape| shape.iter().product()) {
                    return Err(self.input.error(format!("{name} has {count} elements, but no {variable} for them")));
                }
                (count, 0, Cell::Polytope(kind))
            }
        };
        let order = match cell {
            Cell::Measured(ElementType::Hex20) => HEX_UPRIGHTS_FIRST,
            Cell::Measured(ElementType::Hex27) => HEX27,
            Cell::Measured(ElementType::Wedge15 | ElementType::Wedge18) => WEDGE_UPRIGHTS_FIRST,
            _ => &[],
        };
        let (has_map, mut nodes) = (self.file.shape(ID_MAP)?.is_some(), Vec::new());
        for rows in slabs(count, width) {
            let block = self.draft.block(name);
            let places = self.draft.cell_count()..self.draft.cell_count() + rows.len();
            let ids = match has_map {
                true => self.file.integers(ID_MAP, from_ref(&places))?,
                false => places.map(|place| place as i64 + 1).collect(),
            };
            let first = rows.start * width;
            let numbers = if width == 0 { Vec::new() } else { self.file.integers(&variable, &[rows, 0..width])? };
            for (row, id) in ids.into_iter().enumerate() {
                nodes.clear();
                for (index, &number) in (first + row * width..).zip(&numbers[row * width..][..width]) {
                    let fault = |cause| self.file.error_at(&variable, index, format!("{name}, element {id}: {cause}"));
                    nodes.push(counted_node(number, 1, self.draft.points.len()).map_err(fault)?);
                }
                self.draft.add_reordered(cell, &nodes, order, Some(id), block)?;
            }
        }
        Ok(())
    }

    /// Only the first three letters of a type count; the number of nodes tells the rest.
    fn cell(&mut self, variable: &str, nodes: usize) -> Result<Cell> {
        let name = self.file.text_attribute(variable, "elem_type").unwrap_or_default().trim().to_ascii_uppercase();
        let family = match (name.get(..3).unwrap_or_default(), nodes) {
            ("SHE", 2) | ("BAR" | "BEA" | "TRU" | "EDG" | "ROD" | "LIN" | "SPR", _) => {
                return Ok(Cell::Skipped(Skipped::Line));
            }
            ("SHE", 3) if self.axes < 3 => return Ok(Cell::Skipped(Skipped::Line)),
            ("SPH" | "CIR" | "POI" | "NOD", _) => return Ok(Cell::Skipped(Skipped::Vertex)),
            ("TRI", _) | ("SHE", 3 | 6 | 7) => Family::Tri,
            ("QUA" | "SHE", _) => Family::Quad,
            ("TET", _) => Family::Tet,
            ("PYR", _) => Family::Pyramid,
            ("WED" | "PRI", _) => Family::Wedge,
            ("KNI", _) => Family::Knife,
            ("HEX", _) => Family::Hex,
            _ => {
                self.draft.warn(&format!("elements of type {name:?} are not measured"));
                return Ok(Cell::Skipped(Skipped::Other));
            }
        };
        cell_of(family, nodes)
            .ok_or_else(|| self.input.error(format!("{variable} has {nodes} nodes an element, too few for {name}")))
    }
}
