//! The coordinates of an Exodus file.

use std::ops::Range;
use std::slice::from_ref;

use super::netcdf::{Container, slabs};
use crate::error::{Error, Result};
use crate::io::read::tools::parsed_mesh::ParsedMesh;
use crate::io::read::tools::words::not_finite;

/// What netCDF gives for a real that was never written.
const FILL_VALUE: f64 = 9.969_209_968_386_869e36;
/// Newer files have a variable for each axis.
const SEPARATE: [&str; 3] = ["coordx", "coordy", "coordz"];
/// Older files have one variable, with a row for each axis.
const JOINED: &str = "coord";

/// Adds the nodes to the mesh, and gives the number of their axes.
pub(super) fn read(file: &Container<'_>, mesh: &mut ParsedMesh<'_>) -> Result<usize> {
    let coordinates = Coordinates::find(file)?;
    let axes = coordinates.axes;
    if !(1..=3).contains(&axes) {
        return Err(file.input().error(format!("the dimension is {axes}, not 1, 2 or 3")));
    }
    for nodes in slabs(coordinates.node_count, 1) {
        mesh.reserve_points(nodes.len())?;
        mesh.points.resize(nodes.end, [0.0; 3]);
        for axis in 0..axes {
            for (node, value) in nodes.clone().zip(coordinates.along(axis, &nodes)?) {
                if !value.is_finite() || value == FILL_VALUE {
                    return Err(coordinates.bad_value(axis, node, value));
                }
                mesh.points[node][axis] = value;
            }
        }
    }
    Ok(axes)
}

/// How a file stores its coordinates.
struct Coordinates<'a> {
    file: &'a Container<'a>,
    axes: usize,
    node_count: usize,
    is_joined: bool,
}

impl<'a> Coordinates<'a> {
    fn find(file: &'a Container<'a>) -> Result<Self> {
        let separate_shape = file.shape("coordx")?;
        let joined_shape = file.shape(JOINED)?;
        if let Some(&[node_count]) = separate_shape.as_deref() {
            let axes_present = if file.shape("coordz")?.is_some() { 3 } else { 2 };
            let axes = file.dimension("num_dim")?.unwrap_or(axes_present);
            Ok(Self { file, axes, node_count, is_joined: false })
        } else if let Some(&[axes, node_count]) = joined_shape.as_deref() {
            Ok(Self { file, axes, node_count, is_joined: true })
        } else {
            Err(file.input().error("this netCDF or HDF5 file is not an Exodus mesh: it has no coord or coordx"))
        }
    }

    /// One coordinate of some nodes.
    fn along(&self, axis: usize, nodes: &Range<usize>) -> Result<Vec<f64>> {
        if self.is_joined {
            self.file.reals(JOINED, &[axis..axis + 1, nodes.clone()])
        } else {
            self.file.reals(SEPARATE[axis], from_ref(nodes))
        }
    }

    #[cold]
    fn bad_value(&self, axis: usize, node: usize, value: f64) -> Error {
        let fault = if value == FILL_VALUE { "a coordinate was never written".into() } else { not_finite(value) };
        let cause = format!("node {}: {fault}", node + 1);
        if self.is_joined {
            self.file.error_at(JOINED, axis * self.node_count + node, cause)
        } else {
            self.file.error_at(SEPARATE[axis], node, cause)
        }
    }
}
