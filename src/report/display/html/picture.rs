//! Pictures of a mesh, drawn on the CPU as its values stream by, in memory that does not grow with it.

use rayon::prelude::*;

use super::camera::{Camera, TASK};
use super::palette;
use super::palette::{BACKGROUND, FAILING, GHOST, INVALID, LEVELS, NEUTRAL, WORST};
use super::raster::{Canvas, HEIGHT, Paint, SHADES, WIDTH};
use crate::error::Result;
use crate::evaluate::{Evaluator, Values};
use crate::io::write::chunk::OutputChunk;
use crate::io::write::criteria::Criteria;
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::{Better, Definition, Status};
use crate::plan::Request;
use crate::report::display::bars::Axis;
use crate::report::display::findings;
use crate::stats::Summary;

/// The metric that colours the mesh.
pub(super) struct Colouring {
    pub(super) definition: &'static Definition,
    axis: Axis,
    /// Where on the way from worst to best the middle colour lies: at the acceptable limit, if there is one.
    pivot: f64,
}

impl Colouring {
    pub(super) fn of(summary: &Summary) -> Option<Self> {
        let definition = findings::headline(summary)?.definition();
        let axis = Axis::of(summary.families().iter().filter_map(|family| family.metric(definition.metric())));
        let even = Self { definition, axis, pivot: 0.5 };
        let ends = definition.acceptable().map(|range| [*range.start(), *range.end()].map(|end| even.goodness(end)));
        let limit = ends.map(|[low, high]| low.min(high)).filter(|limit| (0.02..0.98).contains(limit));
        Some(Self { pivot: limit.unwrap_or(even.pivot), ..even })
    }

    /// Turns a share of the axis into a share of the way from worst to best, and back.
    fn oriented(&self, fraction: f64) -> f64 {
        if self.definition.better() == Better::Higher { fraction } else { 1.0 - fraction }
    }

    fn goodness(&self, value: f64) -> f64 {
        self.oriented(self.axis.fraction(value))
    }

    /// The values of the first, the middle and the last colour.
    pub(super) fn ticks(&self) -> [f64; 3] {
        [0.0, self.pivot, 1.0].map(|goodness| self.axis.value(self.oriented(goodness)))
    }

    fn hue(&self, value: f64) -> u8 {
        let past = self.goodness(value) - self.pivot;
        let along = 0.5 + 0.5 * past / if past < 0.0 { self.pivot } else { 1.0 - self.pivot };
        match value {
            _ if value.is_nan() => NEUTRAL,
            _ if self.definition.is_unbounded(value) => 0,
            _ => ((along * f64::from(LEVELS)) as u8).min(LEVELS - 1),
        }
    }
}

pub(super) struct View {
    pub(super) camera: Camera,
    /// Every element.
    surface: Canvas,
    /// Only those that fail.
    failing: Canvas,
}

pub(super) struct Pictures {
    pub(super) views: Vec<View>,
    pub(super) colouring: Option<Colouring>,
    /// The number of elements that fail.
    pub(super) failing: u64,
    criteria: Criteria,
    /// The indices of the elements that stand out among those, rising.
    worst: Vec<u64>,
}

impl Pictures {
    /// Evaluates the mesh once more, now that the range of the colours is known.
    pub(super) fn draw(
        evaluator: &Evaluator,
        pieces: &dyn Pieces,
        request: &Request,
        summary: &Summary,
        mut worst: Vec<u64>,
    ) -> Result<Self> {
        let view = |camera| View { camera, surface: Canvas::new(), failing: Canvas::new() };
        let views = Camera::views(pieces)?.into_iter().map(view).collect();
        worst.sort_unstable();
        let mut pictures =
            Self { views, colouring: Colouring::of(summary), failing: 0, criteria: Criteria::of(request), worst };
        let mut before = 0;
        evaluator.stream(pieces, &request.clone().worst(0), |mesh, values| {
            pictures.failing += pictures.add(mesh, values, before);
            before += if values.range().end == mesh.element_count() { values.range().end as u64 } else { 0 };
            Ok(())
        })?;
        Ok(pictures)
    }

    /// Draws some elements of a piece that `before` cells precede, and counts those that fail.
    fn add(&self, mesh: &Mesh<'_>, values: &Values, before: u64) -> u64 {
        let (cells, fails) = (values.range(), self.criteria.judge(mesh, values));
        let colours = self.colouring.as_ref().and_then(|by| Some((by, values.get(by.definition.metric())?)));
        let task = |rows: &mut OutputChunk, first: usize| {
            rows.gather(mesh, cells.start + first..cells.end.min(cells.start + first + TASK), before, |_, _| true);
            let mut failing = 0;
            for (row, own) in rows.iter() {
                let (position, family) = (first + row.position, row.kind.family());
                let mut corners = [[0.0; 3]; 8];
                let corners = &mut corners[..family.corner_count()];
                corners.iter_mut().zip(own).for_each(|(at, &node)| *at = mesh.point(node as usize).unwrap_or_default());

                let invalid = values.status_codes()[position] != Status::Valid.code();
                let hue =
                    if invalid { INVALID } else { colours.map_or(NEUTRAL, |(by, column)| by.hue(column[position])) };
                let paint = Paint { layer: 3, hue, two_sided: invalid || family.dimension() == 2 };
                let fault = fails(position, family).then(|| match self.worst.binary_search(&row.index) {
                    _ if invalid => Paint { layer: 0, ..paint },
                    Ok(_) => Paint { layer: 1, hue: WORST, ..paint },
                    Err(_) => Paint { layer: 2, hue: FAILING, ..paint },
                });
                self.views.iter().for_each(|view| view.add(family, corners, paint, fault));
                failing += u64::from(fault.is_some());
            }
            failing
        };
        (0..cells.len()).into_par_iter().step_by(TASK).map_init(OutputChunk::default, task).sum()
    }
}

impl View {
    fn add(&self, family: Family, corners: &[[f64; 3]], paint: Paint, fault: Option<Paint>) {
        let mut projected = [[0.0; 3]; 8];
        let projected = &mut projected[..corners.len()];
        projected.iter_mut().zip(corners).for_each(|(at, &corner)| *at = self.camera.project(corner));
        if let Some(fault) = fault {
            let centre = [0, 1, 2].map(|axis| projected.iter().map(|at| at[axis]).sum::<f64>() / corners.len() as f64);
            self.failing.element(family, projected, fault);
            self.failing.dot(centre, fault);
        }
        // Boundary faces go behind the solids that they lie on.
        projected.iter_mut().filter(|_| family.dimension() == 2).for_each(|at| at[2] += 0.25);
        self.surface.element(family, projected, paint);
    }

    /// The mesh in its colours, as a PNG of at most `bytes`.
    pub(super) fn coloured(&self, bytes: usize) -> Vec<u8> {
        encode(|x, y| self.surface.get(x, y).map(|(index, _)| index), bytes)
    }

    /// The failing elements, seen through the rest.
    pub(super) fn see_through(&self, bytes: usize) -> Vec<u8> {
        encode(|x, y| self.failing.get(x, y).map(|(index, _)| index).or_else(|| self.ghost(x, y)), bytes)
    }

    /// The surface without the edges of elements, and with lines where its depth jumps.
    fn ghost(&self, x: usize, y: usize) -> Option<u8> {
        const JUMP: f64 = 12.0;
        let (index, depth) = self.surface.get(x, y)?;
        let near = |across: isize, down: isize| {
            let (x, y) = (x.saturating_add_signed(across), y.saturating_add_signed(down));
            self.surface.get(x.min(WIDTH - 1), y.min(HEIGHT - 1))
        };
        let behind = |at: Option<(u8, f64)>| at.map_or(f64::INFINITY, |(_, other)| other - depth);
        if behind(near(-2, 0)) + behind(near(2, 0)) > JUMP || behind(near(0, -2)) + behind(near(0, 2)) > JUMP {
            return Some(GHOST * SHADES);
        }
        let around = [(2, 0), (0, 2), (-2, 0), (0, -2), (3, 3), (-3, -3), (3, -3), (-3, 3)];
        let around = around.into_iter().filter_map(|(across, down)| Some(near(across, down)?.0));
        let shade = [index].into_iter().chain(around).map(|index| index % SHADES).find(|&shade| shade > 0);
        Some(GHOST * SHADES + shade.unwrap_or(SHADES / 2))
    }
}

/// Leaves out rows and columns until the PNG fits.
fn encode(pixel: impl Fn(usize, usize) -> Option<u8> + Sync, bytes: usize) -> Vec<u8> {
    let attempt = |step: usize| {
        let (width, height) = (WIDTH / step, HEIGHT / step);
        let index = |at: usize| pixel(at % width * step, at / width * step).unwrap_or(BACKGROUND);
        let pixels: Vec<_> = (0..width * height).into_par_iter().map(index).collect();
        let (mut png, (colours, opacities)) = (Vec::new(), palette::table());
        let mut encoder = png::Encoder::new(&mut png, width as u32, height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(colours);
        encoder.set_trns(opacities);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&pixels).and(writer.finish())).ok()?;
        Some(png).filter(|png| png.len() <= bytes)
    };
    [1, 2, 4, 8].into_iter().find_map(attempt).unwrap_or_default()
}
