//! Makes a mesh from a structured grid, whose cells are implied.

use rayon::prelude::*;

use super::array::Array;
use super::attributes::Attributes;
use super::dataset::{check_points, locate_point, section};
use super::scalar::Scalar;
use crate::error::Result;
use crate::io::input::Input;
use crate::io::text::not_finite;
use crate::mesh::{Column, Mesh, Points, Section};

/// A few bytes can describe a grid of any size, so this many bytes are the limit where the caller sets none.
const IMPLIED_MEMORY: u64 = 4 << 30;
const HIDDEN_POINT: u8 = 2;
const HIDDEN_CELL: i64 = 32;

pub(super) enum Nodes {
    Stored(Array),
    /// The coordinates along each axis.
    Rectilinear(Box<[Array; 3]>),
    Image(Image),
}

pub(super) struct Image {
    pub(super) origin: [f64; 3],
    pub(super) spacing: [f64; 3],
    /// Row by row; its columns are the directions of the grid's axes.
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
        let along = [0, 1, 2].map(|axis| (self.first[axis] as f64 + index[axis] as f64) * self.spacing[axis]);
        [0, 1, 2]
            .map(|row| self.origin[row] + (0..3).map(|axis| self.direction[3 * row + axis] * along[axis]).sum::<f64>())
    }
}

pub(super) struct Grid {
    /// The number of nodes along each axis.
    pub(super) size: [usize; 3],
    /// Where the file gives the size.
    pub(super) declared_at: usize,
    pub(super) nodes: Nodes,
}

/// The first index and the number of nodes along each axis, from the lowest and highest index of each.
pub(super) fn from_extent(extent: [i64; 6]) -> ([i64; 3], [usize; 3]) {
    let size = |axis: usize| extent[2 * axis + 1].saturating_sub(extent[2 * axis]).saturating_add(1).max(0);
    ([0, 2, 4].map(|low| extent[low]), [0, 1, 2].map(|axis| size(axis).try_into().unwrap_or(usize::MAX)))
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
        let mut columns = attributes.decode(self.cell_size().iter().product())?;
        let points = self.points(input, node_count)?;
        let mut sections = [self.cells(input)?];
        if let Some(flags) = &attributes.point_ghosts {
            flags.expect_len(node_count, &format!("{node_count} points"))?;
            columns.ghosts = hide_blanked(&sections[0], &columns.ghosts, &flags.decode()?);
        }
        columns.apply(&mut sections);
        Mesh::from_sections(points.clone(), sections.into(), columns.block_names).map_err(|error| {
            let cause = error.to_string();
            let located =
                if let Nodes::Stored(array) = &self.nodes { locate_point(array, &points, &cause) } else { None };
            located.unwrap_or_else(|| input.error_in_line(self.declared_at, cause))
        })
    }

    fn cell_size(&self) -> [usize; 3] {
        self.size.map(|nodes| (nodes - 1).max(1))
    }

    fn checked_node_count(&self, input: &Input) -> Result<usize> {
        let [nx, ny, nz] = self.size;
        let too_large =
            |cause| input.error_in_line(self.declared_at, format!("a grid of {nx} x {ny} x {nz} nodes {cause}"));
        let count = nx.saturating_mul(ny).saturating_mul(nz);
        if u32::try_from(count).is_err() {
            return Err(too_large("has more than one piece of a mesh can have"));
        }
        let point_memory = match &self.nodes {
            Nodes::Stored(array) => check_points(array, count).map(|()| array.memory(array.scalar.width() as u64))?,
            _ => 24 * count as u64,
        };
        let memory = point_memory + (4 * count as u64 * self.corner_offsets().len() as u64);
        input.check_memory(memory)?;
        let allowed = input.options().memory_limit.is_some() && !input.options().limit_is_default;
        if memory > IMPLIED_MEMORY && !allowed && !matches!(self.nodes, Nodes::Stored(_)) {
            return Err(too_large("needs more than 4 GiB of memory; set a memory limit that allows it"));
        }
        Ok(count)
    }

    fn points(&self, input: &Input, count: usize) -> Result<Points<'static>> {
        let generate = |position: &(dyn Fn([usize; 3]) -> [f64; 3] + Sync)| {
            let mut points = input.allocate::<[f64; 3]>(count)?;
            points.par_iter_mut().enumerate().for_each(|(node, point)| *point = position(unflatten(node, self.size)));
            Ok(points.into())
        };
        match &self.nodes {
            Nodes::Stored(array) => array.points(),
            Nodes::Image(image) => generate(&|index| image.position(index)),
            Nodes::Rectilinear(arrays) => {
                let axes = arrays.iter().zip(self.size).map(|(array, len)| axis_coordinates(array, len));
                let axes = axes.collect::<Result<Vec<_>>>()?;
                generate(&|index| [0, 1, 2].map(|axis| axes[axis][index[axis]]))
            }
        }
    }

    /// The nodes of a cell less its first; axes that are one node thick drop out.
    fn corner_offsets(&self) -> Vec<usize> {
        let [nx, ny, _] = self.size;
        let steps: Vec<_> = [1, nx, nx * ny].into_iter().zip(self.size).filter(|&(_, len)| len > 1).collect();
        let corners = [0b000, 0b001, 0b011, 0b010, 0b100, 0b101, 0b111, 0b110];
        let offset =
            |corner: &usize| steps.iter().enumerate().map(|(axis, (step, _))| (corner >> axis & 1) * step).sum();
        corners[..1 << steps.len()].iter().map(offset).collect()
    }

    fn cells(&self, input: &Input) -> Result<Section<'static>> {
        let (offsets, cell_size, [nx, ny, _]) = (self.corner_offsets(), self.cell_size(), self.size);
        let (len, stride) = (cell_size.iter().product::<usize>(), offsets.len());
        let mut connectivity = input.allocate::<u32>(len.saturating_mul(stride))?;
        connectivity.par_chunks_mut(stride).enumerate().for_each(|(cell, nodes)| {
            let [i, j, k] = unflatten(cell, cell_size);
            nodes.iter_mut().zip(&offsets).for_each(|(node, offset)| *node = (i + nx * (j + ny * k) + offset) as u32);
        });
        // A vertex, line, quad or hexahedron.
        let code = [1, 3, 9, 12][stride.ilog2() as usize];
        let ends = Column::Regular { first: stride as i64, step: stride as i64 };
        Ok(section(len, Column::constant(code), ends, connectivity.into()))
    }
}

fn axis_coordinates(array: &Array, len: usize) -> Result<Vec<f64>> {
    array.expect_len(len, "the grid's size")?;
    let mut values = array.decode::<f64>()?;
    if array.scalar == Scalar::F32 {
        // Text has more digits than the type that it stands for.
        values.iter_mut().for_each(|value| *value = f64::from(*value as f32));
    }
    match values.iter().position(|value| !value.is_finite()) {
        Some(index) => Err(array.error_at(index, not_finite(values[index]))),
        None => Ok(values),
    }
}

/// A blanked node hides the cells around it.
fn hide_blanked(cells: &Section<'_>, ghosts: &Column<'static>, point_flags: &[u8]) -> Column<'static> {
    let stride = cells.connectivity.len() / cells.len;
    let blanked = |at: usize| point_flags[cells.connectivity.get(at) as usize] & HIDDEN_POINT != 0;
    let hidden = |cell: usize| if (cell * stride..(cell + 1) * stride).any(blanked) { HIDDEN_CELL } else { 0 };
    let flags: Vec<u8> = (0..cells.len).into_par_iter().map(|cell| (ghosts.get(cell) | hidden(cell)) as u8).collect();
    Column::of(flags.into())
}
