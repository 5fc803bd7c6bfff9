//! The two pictures that one camera takes.

use rayon::prelude::*;

use super::camera::Camera;
use super::palette;
use super::palette::{BACKGROUND, EDGE_SHADE, GHOST, Palette, SHADES};
use super::raster::{Canvas, HEIGHT, Paint, Pixel, Projected, WIDTH};
use crate::mesh::Family;

/// The corners of a hex, which has the most.
pub(super) const MAX_CORNERS: usize = 8;
/// How far surfaces are pushed back, in pixels, so that boundary faces go behind the solids that they lie on.
const SURFACE_SETBACK: f64 = 0.25;
/// The ghost has a line where the second difference of its depth is above this, in pixels.
const DEPTH_JUMP: f64 = 12.0;

/// The mesh as one camera sees it.
pub(super) struct View {
    pub(super) camera: Camera,
    /// Every element.
    surface: Canvas,
    /// Only those that fail.
    failing: Canvas,
}

impl View {
    pub(super) fn new(camera: Camera) -> Self {
        Self { camera, surface: Canvas::new(), failing: Canvas::new() }
    }

    /// Draws an element. One that fails has a second paint, for the picture that shows it through the rest.
    pub(super) fn draw(&self, family: Family, corners: &[[f64; 3]], paint: Paint, failing_paint: Option<Paint>) {
        let mut projected = [Projected::default(); MAX_CORNERS];
        let projected = &mut projected[..corners.len()];
        for (point, &corner) in projected.iter_mut().zip(corners) {
            *point = self.camera.project(corner);
        }
        if let Some(failing_paint) = failing_paint {
            self.failing.draw_element(family, projected, failing_paint);
            self.failing.draw_dot(centre(projected), failing_paint);
        }
        if family.dimension() == 2 {
            for point in projected.iter_mut() {
                point.depth += SURFACE_SETBACK;
            }
        }
        self.surface.draw_element(family, projected, paint);
    }

    /// The mesh in its colours, as a PNG.
    pub(super) fn colored_png(&self, max_bytes: usize) -> Vec<u8> {
        let palette_index = |column, row| match self.surface.get(column, row) {
            Some(pixel) => pixel.palette_index,
            None => BACKGROUND,
        };
        encode_within(max_bytes, palette_index)
    }

    /// The failing elements, seen through the rest, as a PNG.
    pub(super) fn see_through_png(&self, max_bytes: usize) -> Vec<u8> {
        let palette_index = |column, row| match self.failing.get(column, row) {
            Some(pixel) => pixel.palette_index,
            None => self.ghost(column, row),
        };
        encode_within(max_bytes, palette_index)
    }

    /// The palette index of the surface as a translucent body. It has lines at its outlines, and none between elements.
    fn ghost(&self, column: usize, row: usize) -> u8 {
        let Some(pixel) = self.surface.get(column, row) else { return BACKGROUND };
        let neighbour = |across: isize, down: isize| {
            let column = column.saturating_add_signed(across).min(WIDTH - 1);
            let row = row.saturating_add_signed(down).min(HEIGHT - 1);
            self.surface.get(column, row)
        };

        let behind = |other: Option<Pixel>| other.map_or(f64::INFINITY, |other| other.depth - pixel.depth);
        let is_outline = behind(neighbour(-2, 0)) + behind(neighbour(2, 0)) > DEPTH_JUMP
            || behind(neighbour(0, -2)) + behind(neighbour(0, 2)) > DEPTH_JUMP;
        if is_outline {
            return palette::index(GHOST, EDGE_SHADE);
        }

        // A pixel on the edge of an element takes the shade of a face nearby.
        for (across, down) in [(0, 0), (2, 0), (0, 2), (-2, 0), (0, -2), (3, 3), (-3, -3), (3, -3), (-3, 3)] {
            let Some(nearby) = neighbour(across, down) else { continue };
            let shade = palette::shade_of(nearby.palette_index);
            if shade != EDGE_SHADE {
                return palette::index(GHOST, shade);
            }
        }
        palette::index(GHOST, SHADES / 2)
    }
}

/// The mean of some points.
fn centre(points: &[Projected]) -> Projected {
    let count = points.len() as f64;
    Projected {
        x: points.iter().map(|point| point.x).sum::<f64>() / count,
        y: points.iter().map(|point| point.y).sum::<f64>() / count,
        depth: points.iter().map(|point| point.depth).sum::<f64>() / count,
    }
}

/// Makes a PNG from the palette index at each column and row, leaving out more and more of them until it fits.
fn encode_within(max_bytes: usize, palette_index: impl Fn(usize, usize) -> u8 + Sync) -> Vec<u8> {
    for step in [1, 2, 4, 8] {
        let width = WIDTH / step;
        let height = HEIGHT / step;
        let sample = |position: usize| palette_index(position % width * step, position / width * step);
        let pixels: Vec<u8> = (0..width * height).into_par_iter().map(sample).collect();
        if let Ok(png) = encode(&pixels, width, height)
            && png.len() <= max_bytes
        {
            return png;
        }
    }
    Vec::new()
}

fn encode(pixels: &[u8], width: usize, height: usize) -> Result<Vec<u8>, png::EncodingError> {
    let palette = Palette::new();
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.colors);
    encoder.set_trns(palette.opacities);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(png)
}
