//! Pictures of a mesh, drawn on the CPU as its values stream by, in memory that does not grow with it.

use rayon::prelude::*;

use super::camera::{CELLS_PER_TASK, Camera};
use super::coloring::Coloring;
use super::palette::{FAILING, INVALID, NEUTRAL, WORST};
use super::raster::{Layer, Paint};
use super::view::{MAX_CORNERS, View};
use crate::error::Result;
use crate::evaluate::{Evaluator, Values};
use crate::io::write::chunk::OutputChunk;
use crate::io::write::criteria::Criteria;
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::Status;
use crate::plan::Request;
use crate::stats::Summary;

/// All the views of a mesh, with what their legends need.
pub(super) struct Pictures {
    pub(super) views: Vec<View>,
    pub(super) coloring: Option<Coloring>,
    /// The number of elements that fail.
    pub(super) failing_count: u64,
    criteria: Criteria,
    /// The indices of the failing elements that the page lists, in rising order.
    listed: Vec<u64>,
}

impl Pictures {
    /// Evaluates the mesh once more, now that the range of the colours is known. The `listed` elements stand out.
    pub(super) fn draw(
        evaluator: &Evaluator,
        pieces: &dyn Pieces,
        request: &Request,
        summary: &Summary,
        mut listed: Vec<u64>,
    ) -> Result<Self> {
        listed.sort_unstable();
        let mut pictures = Self {
            views: Camera::around(pieces)?.into_iter().map(View::new).collect(),
            coloring: Coloring::of(summary),
            failing_count: 0,
            criteria: Criteria::of(request),
            listed,
        };
        let mut cells_before = 0;
        evaluator.stream(pieces, &request.clone().worst(0), |mesh, values| {
            pictures.failing_count += pictures.draw_cells(mesh, values, cells_before);
            let ends_the_piece = values.range().end == mesh.element_count();
            if ends_the_piece {
                cells_before += mesh.element_count() as u64;
            }
            Ok(())
        })?;
        Ok(pictures)
    }

    /// Draws the cells that `values` are of, and counts those that fail. Earlier pieces had `cells_before` cells.
    fn draw_cells(&self, mesh: &Mesh<'_>, values: &Values, cells_before: u64) -> u64 {
        let cells = values.range();
        let fails = self.criteria.judge(mesh, values);
        let column = self.coloring.as_ref().and_then(|coloring| values.get(coloring.definition.metric()));

        let task = |chunk: &mut OutputChunk, offset: usize| {
            let first = cells.start + offset;
            chunk.gather(mesh, first..cells.end.min(first + CELLS_PER_TASK), cells_before, |_, _| true);
            let mut failing_count = 0;
            for (element, nodes) in chunk.iter() {
                let position = offset + element.position;
                let family = element.kind.family();
                let is_invalid = values.status_codes()[position] != Status::Valid.code();
                let paint = self.paint(family, is_invalid, column.map(|column| column[position]));
                let mut failing_paint = None;
                if fails(position, family) {
                    failing_paint = Some(self.failing_paint(paint, is_invalid, element.index));
                    failing_count += 1;
                }

                let mut corners = [[0.0; 3]; MAX_CORNERS];
                let corners = &mut corners[..family.corner_count()];
                for (corner, &node) in corners.iter_mut().zip(nodes) {
                    *corner = mesh.point(node as usize).unwrap_or_default();
                }
                for view in &self.views {
                    view.draw(family, corners, paint, failing_paint);
                }
            }
            failing_count
        };
        let offsets = (0..cells.len()).into_par_iter().step_by(CELLS_PER_TASK);
        offsets.map_init(OutputChunk::default, task).sum()
    }

    /// How an element is drawn in the coloured picture.
    fn paint(&self, family: Family, is_invalid: bool, value: Option<f64>) -> Paint {
        let hue = if is_invalid {
            INVALID
        } else if let (Some(coloring), Some(value)) = (&self.coloring, value) {
            coloring.hue(value)
        } else {
            NEUTRAL
        };
        Paint { layer: Layer::Surface, hue, two_sided: is_invalid || family.dimension() == 2 }
    }

    /// How a failing element with that `paint` is drawn in the picture that shows it through the rest.
    fn failing_paint(&self, paint: Paint, is_invalid: bool, index: u64) -> Paint {
        if is_invalid {
            Paint { layer: Layer::Invalid, ..paint }
        } else if self.listed.binary_search(&index).is_ok() {
            Paint { layer: Layer::Worst, hue: WORST, ..paint }
        } else {
            Paint { layer: Layer::Failing, hue: FAILING, ..paint }
        }
    }
}
