//! What the overlay shows, and from where.

use std::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};

use super::faces::NONE;
use crate::error::{Error, Result};
use crate::live::GpuMesh;
use crate::metric::Metric;
use crate::report::color::ColorMap;

/// The camera, the colours and the choice of elements for an [`Overlay`](super::Overlay).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct View {
    camera: [[f64; 4]; 4],
    metric: Metric,
    colors: ColorMap,
    filter: Option<RangeInclusive<f64>>,
    clip: Option<[f64; 4]>,
    highlight: Option<usize>,
    edges: bool,
    invalid_on_top: bool,
}

/// `View` in `shaders/live/view.wgsl`.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Uniform {
    pub(super) choice: Choice,
    camera: [[f32; 4]; 4],
    colors: [u8; 16],
    forward: [f32; 3],
    edges: u32,
    /// The low and the high words of the point from which positions are taken.
    center: [[u32; 4]; 2],
    pub(super) cells: u32,
    pub(super) faces: u32,
    pub(super) linear_output: u32,
    unused: u32,
}

/// What decides which faces are drawn.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Choice {
    plane: [f32; 4],
    range: [f32; 2],
    filtering: u32,
    first_value: u32,
    highlight: u32,
    invalid_on_top: u32,
    unused: [u32; 2],
}

impl View {
    /// Colours by a metric. `camera` takes the mesh's coordinates to clip space, and is given by columns.
    /// In f64, it keeps a mesh sharp that lies far from the origin.
    pub fn new<T: Into<f64>>(camera: [[T; 4]; 4], metric: Metric, colors: ColorMap) -> Self {
        let camera = camera.map(|column| column.map(Into::into));
        Self { camera, metric, colors, filter: None, clip: None, highlight: None, edges: true, invalid_on_top: true }
    }

    /// Draws only the elements with a value in a range, and the invalid ones, inside a ghost of the rest.
    pub fn filter(self, range: Option<RangeInclusive<f64>>) -> Self {
        Self { filter: range, ..self }
    }

    /// For a plane `[a, b, c, d]`, hides the elements the mean of whose corners has `ax + by + cz + d > 0`.
    pub fn clip(self, plane: Option<[f64; 4]>) -> Self {
        Self { clip: plane, ..self }
    }

    /// Outlines the element at an index, through whatever is in front of it.
    pub fn highlight(self, index: Option<usize>) -> Self {
        Self { highlight: index, ..self }
    }

    /// Whether the edges of elements are drawn, as they are by default.
    pub fn edges(self, edges: bool) -> Self {
        Self { edges, ..self }
    }

    /// Whether invalid elements show through what is in front of them, as they do by default.
    pub fn invalid_on_top(self, invalid_on_top: bool) -> Self {
        Self { invalid_on_top, ..self }
    }

    /// The shaders take positions from the middle of the mesh, in mesh units.
    pub(super) fn uniform(&self, mesh: &GpuMesh) -> Result<Uniform> {
        let (state, space) = (mesh.state(), &mesh.resident.space);
        let column = state.metrics().binary_search(&self.metric).ok();
        if column.is_none() && !state.request.metrics.definitions().any(|row| row.metric() == self.metric) {
            return Err(Error::InvalidRequest(format!("{} cannot be shown, since it was not requested", self.metric)));
        }
        let local = |[x, y, z, w]: [f64; 4]| {
            let ([cx, cy, cz], unit) = (space.center, space.frame.unit);
            [x * unit, y * unit, z * unit, x * cx + y * cy + z * cz + w]
        };
        let rows = [0, 1, 2, 3].map(|row| local(self.camera.map(|column| column[row])));
        let [right, up, ..] = rows;
        let [x, y, z] = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| right[a] * up[b] - right[b] * up[a]);
        let [x, y, z, _] = normalized([x, y, z, 0.0]);
        let center = space.encode(space.center);
        let choice = Choice {
            plane: self.clip.map_or([0.0; 4], |plane| normalized(local(plane))),
            range: self.filter.clone().map_or([0.0; 2], |range| [*range.start(), *range.end()].map(narrowed)),
            filtering: self.filter.is_some().into(),
            first_value: column.map_or(NONE, |column| ((1 + column) * mesh.resident.row_len) as u32),
            highlight: self.highlight.and_then(|index| index.try_into().ok()).unwrap_or(NONE),
            invalid_on_top: self.invalid_on_top.into(),
            unused: [0; 2],
        };
        Ok(Uniform {
            choice,
            camera: [0, 1, 2, 3].map(|column| rows.map(|row| narrowed(row[column]))),
            colors: self.colors.to_bytes(),
            forward: [x, y, z],
            edges: self.edges.into(),
            center: [0, 1].map(|word| [center[0][word], center[1][word], center[2][word], 0]),
            ..Uniform::zeroed()
        })
    }
}

fn narrowed(number: f64) -> f32 {
    number.clamp(f32::MIN.into(), f32::MAX.into()) as f32
}

fn normalized(plane: [f64; 4]) -> [f32; 4] {
    let length = plane[0].hypot(plane[1]).hypot(plane[2]).max(f64::MIN_POSITIVE);
    plane.map(|part| narrowed(part / length))
}
