//! Makes a mesh from a structured grid, whose cells are implied.

use std::array::from_fn;

use rayon::prelude::*;

use super::array::Array;
use super::attributes::Attributes;
use super::scalar::Scalar;
use super::unstructured::{Connectivity, vtk_section};
use crate::error::Result;
use crate::io::read::tools::input::{BYTES_PER_NODE, BYTES_PER_NODE_REFERENCE, Input};
use crate::io::read::tools::words::not_finite;
use crate::mesh::{Column, Mesh, Points, Section, vtk_type};

/// A few bytes can describe a grid of any size, so this many bytes are the limit where the caller sets none.
const IMPLIED_MEMORY: u64 = 4 << 30;
/// VTK's ghost flag for a blanked point.
const HIDDEN_POINT: u8 = 2;
/// VTK's ghost flag for a blanked cell.
const HIDDEN_CELL: i64 = 32;

/// The steps along each axis from a hexahedron's first corner to each. A quad, line or vertex uses the first few.
const CORNER_STEPS: [[usize; 3]; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

/// A box of nodes, numbered x first, with a cell between each two neighbours along every axis.
pub(super) struct Grid {
    /// The number of nodes along each axis.
    pub(super) size: [usize; 3],
    /// The offset at which the file gives the size.
    pub(super) declared_at: usize,
    pub(super) nodes: Nodes,
}

/// Where the nodes of a grid are.
pub(super) enum Nodes {
    Stored(Array),
    /// The arrays hold the coordinates along each axis.
    Rectilinear(Box<[Array; 3]>),
    Image(Image),
}

/// The placement of evenly spaced nodes.
pub(super) struct Image {
    pub(super) origin: [f64; 3],
    pub(super) spacing: [f64; 3],
    /// A matrix, row by row, whose columns are the directions of the grid's axes.
    pub(super) direction: [f64; 9],
    /// The index of the first node along each axis.
    pub(super) first: [i64; 3],
}

impl Default for Image {
    fn default() -> Self {
        let direction = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        Self { origin: [0.0; 3], spacing: [1.0; 3], direction, first: [0; 3] }
    }
}

impl Image {
    fn position(&self, index: [usize; 3]) -> [f64; 3] {
        let along: [f64; 3] = from_fn(|axis| (self.first[axis] as f64 + index[axis] as f64) * self.spacing[axis]);
        from_fn(|row| {
            let from_origin: f64 = (0..3).map(|axis| self.direction[3 * row + axis] * along[axis]).sum();
            self.origin[row] + from_origin
        })
    }
}

/// The node indices that a grid spans along each axis.
pub(super) struct Extent {
    pub(super) first: [i64; 3],
    pub(super) size: [usize; 3],
}

impl Extent {
    /// From the lowest and the highest index along each axis in turn.
    pub(super) fn of_bounds(bounds: [i64; 6]) -> Self {
        let first: [i64; 3] = from_fn(|axis| bounds[2 * axis]);
        let size = from_fn(|axis| {
            let nodes = bounds[2 * axis + 1].saturating_sub(first[axis]).saturating_add(1);
            usize::try_from(nodes.max(0)).unwrap_or(usize::MAX)
        });
        Self { first, size }
    }
}

/// The position along each axis of an item in a box that is filled x first.
fn unflatten(index: usize, [nx, ny, _]: [usize; 3]) -> [usize; 3] {
    [index % nx, index / nx % ny, index / nx / ny]
}

impl Grid {
    pub(super) fn build(&self, input: &Input, attributes: &Attributes) -> Result<Mesh<'static>> {
        if self.size.contains(&0) {
            return Mesh::from_sections(Vec::<[f64; 3]>::new().into(), Vec::new(), Vec::new());
        }
        let node_count = self.checked_node_count(input)?;
        let mut columns = attributes.decode(self.cells_along_axes().iter().product())?;
        let points = self.points(input, node_count)?;
        let cells = self.cells(input)?;
        if let Some(flags) = &attributes.point_ghosts {
            flags.expect_len(node_count, &format!("{node_count} points"))?;
            columns.ghosts = hide_blanked(&cells, &columns.ghosts, &flags.decode()?);
        }
        let mut sections = vec![cells];
        columns.apply(&mut sections);

        Mesh::from_sections(points.clone(), sections, columns.block_names).map_err(|error| {
            let cause = error.to_string();
            if let Nodes::Stored(array) = &self.nodes
                && let Some(located) = array.error_at_bad_point(&points, &cause)
            {
                return located;
            }
            input.error_in_line(self.declared_at, cause)
        })
    }

    fn cells_along_axes(&self) -> [usize; 3] {
        self.size.map(|nodes| (nodes - 1).max(1))
    }

    /// The number of nodes, if a mesh can have so many and there is memory for it.
    fn checked_node_count(&self, input: &Input) -> Result<usize> {
        let [nx, ny, nz] = self.size;
        let too_large =
            |cause| input.error_in_line(self.declared_at, format!("a grid of {nx} x {ny} x {nz} nodes {cause}"));
        let count = nx.saturating_mul(ny).saturating_mul(nz);
        if u32::try_from(count).is_err() {
            return Err(too_large("has more than one piece of a mesh can have"));
        }

        let point_memory = if let Nodes::Stored(array) = &self.nodes {
            array.expect_points(count)?;
            array.point_memory()
        } else {
            BYTES_PER_NODE * count as u64
        };
        // There are nearly as many cells as nodes.
        let cell_memory = BYTES_PER_NODE_REFERENCE * count as u64 * self.corner_offsets().len() as u64;
        let memory = point_memory + cell_memory;
        input.check_memory(memory)?;

        let is_implied = !matches!(self.nodes, Nodes::Stored(_));
        let caller_set_a_limit = input.options().memory_limit.is_some() && !input.options().limit_is_default;
        if is_implied && memory > IMPLIED_MEMORY && !caller_set_a_limit {
            return Err(too_large("needs more than 4 GiB of memory; set a memory limit that allows it"));
        }
        Ok(count)
    }

    fn points(&self, input: &Input, count: usize) -> Result<Points<'static>> {
        match &self.nodes {
            Nodes::Stored(array) => array.points(),
            Nodes::Image(image) => self.implied_points(input, count, |index| image.position(index)),
            Nodes::Rectilinear(arrays) => {
                let mut axes = Vec::new();
                for (array, len) in arrays.iter().zip(self.size) {
                    axes.push(axis_coordinates(array, len)?);
                }
                self.implied_points(input, count, |index| from_fn(|axis| axes[axis][index[axis]]))
            }
        }
    }

    /// The points whose `position` follows from their index along each axis.
    fn implied_points(
        &self,
        input: &Input,
        count: usize,
        position: impl Fn([usize; 3]) -> [f64; 3] + Sync,
    ) -> Result<Points<'static>> {
        let mut points = input.allocate::<[f64; 3]>(count)?;
        points.par_iter_mut().enumerate().for_each(|(node, point)| *point = position(unflatten(node, self.size)));
        Ok(points.into())
    }

    /// What must be added to a cell's first node to give each of its corners.
    fn corner_offsets(&self) -> Vec<usize> {
        // An axis that is one node thick drops out, so that a flat grid has quads.
        let mut strides = Vec::new();
        let mut stride = 1;
        for nodes in self.size {
            if nodes > 1 {
                strides.push(stride);
            }
            stride *= nodes;
        }
        let corner_count = 1 << strides.len();
        let mut offsets = Vec::new();
        for steps in &CORNER_STEPS[..corner_count] {
            offsets.push(steps.iter().zip(&strides).map(|(step, stride)| step * stride).sum());
        }
        offsets
    }

    fn cells(&self, input: &Input) -> Result<Section<'static>> {
        let [nx, ny, _] = self.size;
        let cells_along_axes = self.cells_along_axes();
        let cell_count: usize = cells_along_axes.iter().product();
        let offsets = self.corner_offsets();
        let corner_count = offsets.len();

        let mut nodes = input.allocate::<u32>(cell_count.saturating_mul(corner_count))?;
        nodes.par_chunks_mut(corner_count).enumerate().for_each(|(cell, corners)| {
            let [i, j, k] = unflatten(cell, cells_along_axes);
            let first_node = i + nx * (j + ny * k);
            for (corner, offset) in corners.iter_mut().zip(&offsets) {
                *corner = (first_node + offset) as u32;
            }
        });

        let cell_type = match corner_count {
            1 => vtk_type::VERTEX,
            2 => vtk_type::LINE,
            4 => vtk_type::QUAD,
            _ => vtk_type::HEXAHEDRON,
        };
        let ends = Column::Regular { first: corner_count as i64, step: corner_count as i64 };
        Ok(vtk_section(cell_count, Column::constant(cell_type.into()), Connectivity { ends, nodes: nodes.into() }))
    }
}

/// The `len` finite coordinates along one axis of a rectilinear grid.
fn axis_coordinates(array: &Array, len: usize) -> Result<Vec<f64>> {
    array.expect_len(len, "the grid's size")?;
    let mut values = array.decode::<f64>()?;
    for (index, value) in values.iter_mut().enumerate() {
        if array.scalar == Scalar::F32 {
            // Text has more digits than the type that it stands for.
            *value = f64::from(*value as f32);
        }
        if !value.is_finite() {
            return Err(array.error_at(index, not_finite(*value)));
        }
    }
    Ok(values)
}

/// The cells' ghost flags, with each cell hidden that has a blanked node.
fn hide_blanked(cells: &Section<'_>, ghosts: &Column<'static>, point_flags: &[u8]) -> Column<'static> {
    let corner_count = cells.connectivity.len() / cells.len;
    let is_blanked = |corner: usize| point_flags[cells.connectivity.get(corner) as usize] & HIDDEN_POINT != 0;
    let flags_of = |cell: usize| {
        let mut corners = cell * corner_count..(cell + 1) * corner_count;
        let hidden = if corners.any(is_blanked) { HIDDEN_CELL } else { 0 };
        (ghosts.get(cell) | hidden) as u8
    };
    let flags: Vec<u8> = (0..cells.len).into_par_iter().map(flags_of).collect();
    Column::of(flags.into())
}
