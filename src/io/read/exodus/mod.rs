//! Exodus II. Ids are those of the element number map, and element blocks are the blocks.
//!
//! An Exodus file is a set of named arrays in a netCDF [`Container`]. They are read a slab at a time, first those of
//! the [`nodes`] and then those of the element [`blocks`]. The container hides whether the file is classic netCDF
//! or netCDF-4, which is stored as HDF5. Results, side sets and node sets are never touched.

mod blocks;
mod netcdf;
mod nodes;

use self::netcdf::Container;
use super::tools::entry::{FormatEntry, Reader, Wedges};
use super::tools::input::Input;
use super::tools::parsed_mesh::ParsedMesh;
use crate::error::Result;
use crate::mesh::Mesh;

pub(super) const FORMAT: FormatEntry = FormatEntry {
    name: "exodus",
    title: "Exodus",
    extensions: &["exo", "e", "g", "gen", "ex2", "exii", "exoii"],
    reader: Reader::Whole { recognises: netcdf::recognises, read },
    wedges: Wedges::Fixed,
};

fn read(input: &Input) -> Result<Mesh<'static>> {
    let file = Container::open(input)?;
    let mut mesh = ParsedMesh::new(input);
    let axes = nodes::read(&file, &mut mesh)?;
    blocks::read(&file, axes, &mut mesh)?;
    let found = mesh.cell_count();
    if let Some(announced) = file.dimension("num_elem")?
        && announced != found
    {
        return Err(input.error(format!("num_elem is {announced}, but the blocks hold {found} elements")));
    }
    mesh.finish()
}
