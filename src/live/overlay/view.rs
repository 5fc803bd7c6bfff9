//! What the overlay shows, and from where.

use std::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};

use super::faces::NONE;
use crate::error::{Error, Result};
use crate::live::GpuMesh;
use crate::live::gpu_mesh::{Region, value_row};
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

/// A view as the shaders read it. It is `View` in `shaders/live/view.wgsl`, where its fields are explained.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct ViewUniform {
    pub(super) choice: Choice,
    camera: [[f32; 4]; 4],
    colors: [u8; 16],
    forward: [f32; 3],
    edges: u32,
    center_low: [u32; 4],
    center_high: [u32; 4],
    pub(super) cell_count: u32,
    pub(super) face_count: u32,
    pub(super) linear_output: u32,
    unused: u32,
}

/// The fields of a [`ViewUniform`] that decide which faces are drawn.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Choice {
    plane: [f32; 4],
    least_shown: f32,
    greatest_shown: f32,
    filtering: u32,
    first_value: u32,
    highlight: u32,
    invalid_on_top: u32,
    unused: [u32; 2],
}

/// The coefficients of `ax + by + cz + d`, such as a plane or a row of the camera.
type AffineForm = [f64; 4];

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

    /// The view of a mesh as the shaders need it, but for the fields that only the overlay knows.
    pub(super) fn uniform(&self, mesh: &GpuMesh) -> Result<ViewUniform> {
        let region = &mesh.on_device.region;
        let rows: [AffineForm; 4] = transposed(self.camera).map(|row| in_shader_coordinates(row, region));
        let [right, up, ..] = rows;
        let [x, y, z] = region.encode(region.center);
        Ok(ViewUniform {
            choice: self.choice(mesh)?,
            camera: transposed(rows).map(|column| column.map(narrowed)),
            colors: self.colors.to_bytes(),
            forward: line_of_sight(right, up),
            edges: self.edges.into(),
            center_low: [x.low, y.low, z.low, 0],
            center_high: [x.high, y.high, z.high, 0],
            ..ViewUniform::zeroed()
        })
    }

    fn choice(&self, mesh: &GpuMesh) -> Result<Choice> {
        let mut choice = Choice {
            first_value: self.first_value(mesh)?,
            highlight: self.highlight.and_then(|index| index.try_into().ok()).unwrap_or(NONE),
            invalid_on_top: self.invalid_on_top.into(),
            ..Choice::zeroed()
        };
        if let Some(plane) = self.clip {
            choice.plane = normalized(in_shader_coordinates(plane, &mesh.on_device.region));
        }
        if let Some(range) = &self.filter {
            choice.filtering = true.into();
            choice.least_shown = narrowed(*range.start());
            choice.greatest_shown = narrowed(*range.end());
        }
        Ok(choice)
    }

    /// The word of the mesh's results at which the metric's values start, or [`NONE`] if no cell has the metric.
    fn first_value(&self, mesh: &GpuMesh) -> Result<u32> {
        let state = mesh.state();
        if let Some(column) = state.column_of(self.metric) {
            return Ok(mesh.on_device.sizes.row_start(value_row(column)) as u32);
        }
        if !state.request.metrics.definitions().any(|definition| definition.metric() == self.metric) {
            return Err(Error::InvalidRequest(format!("{} cannot be shown, since it was not requested", self.metric)));
        }
        Ok(NONE)
    }
}

/// Rewrites a form for the shaders' positions, which are in mesh units and are taken from the middle of the mesh.
fn in_shader_coordinates([a, b, c, d]: AffineForm, region: &Region) -> AffineForm {
    let unit = region.units.unit;
    let [x, y, z] = region.center;
    [a * unit, b * unit, c * unit, a * x + b * y + c * z + d]
}

fn transposed(matrix: [[f64; 4]; 4]) -> [[f64; 4]; 4] {
    std::array::from_fn(|position| matrix.map(|line| line[position]))
}

/// The unit vector along which neither of the screen's coordinates changes, which is their cross product.
fn line_of_sight(right: AffineForm, up: AffineForm) -> [f32; 3] {
    let x = right[1] * up[2] - right[2] * up[1];
    let y = right[2] * up[0] - right[0] * up[2];
    let z = right[0] * up[1] - right[1] * up[0];
    let [x, y, z, _] = normalized([x, y, z, 0.0]);
    [x, y, z]
}

/// Scales a form so that `(a, b, c)` is a unit vector, unless it is zero.
fn normalized(form: AffineForm) -> [f32; 4] {
    let [a, b, c, _] = form;
    let length = a.hypot(b).hypot(c).max(f64::MIN_POSITIVE);
    form.map(|coefficient| narrowed(coefficient / length))
}

/// The nearest finite f32.
fn narrowed(number: f64) -> f32 {
    number.clamp(f32::MIN.into(), f32::MAX.into()) as f32
}
