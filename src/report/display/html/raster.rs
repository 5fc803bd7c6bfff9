//! Draws elements into a picture of palette indices, from any number of threads and in any order.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::palette;
use super::palette::{EDGE_SHADE, SHADES};
use crate::mesh::Family;

// The size of a picture in pixels.
pub(super) const WIDTH: usize = 1200;
pub(super) const HEIGHT: usize = 1000;
/// The depths that are told apart lie within this of 0.
pub(super) const DEPTH_RANGE: f64 = 8.0 * WIDTH as f64;

/// Edges are drawn on triangles whose area is at least this many pixels.
const MIN_AREA_WITH_EDGES: f64 = 24.0;
/// How far the line of an edge reaches into each face, in pixels.
const HALF_EDGE_WIDTH: f64 = 0.7;
/// How far a triangle reaches beyond its sides, so that rounding opens no cracks between neighbours.
const OVERLAP: f64 = 1e-6;

// A pixel's word holds, from its highest bits to its lowest, the layer, the depth and the palette index.
const LAYER_SHIFT: u32 = 30;
const DEPTH_SHIFT: u32 = 8;
const DEPTH_STEPS: u32 = 1 << (LAYER_SHIFT - DEPTH_SHIFT);
const EMPTY: u32 = u32::MAX;

/// A point in a picture. All three lengths are in pixels, and y runs downwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Projected {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) depth: f64,
}

impl Projected {
    fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, depth: self.depth - other.depth }
    }

    fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.depth - self.depth * other.y,
            y: self.depth * other.x - self.x * other.depth,
            depth: self.x * other.y - self.y * other.x,
        }
    }
}

/// An earlier layer covers a later one, whatever their depths.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layer {
    Invalid = 0,
    Worst = 1,
    Failing = 2,
    Surface = 3,
}

/// How an element is drawn.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub(super) layer: Layer,
    pub(super) hue: u8,
    /// Whether faces that turn away are drawn too, as those of surfaces and invalid solids must be.
    pub(super) two_sided: bool,
}

/// What is foremost at one place of a canvas.
#[derive(Clone, Copy)]
pub(super) struct Pixel {
    pub(super) palette_index: u8,
    pub(super) depth: f64,
}

/// A picture in the making. Each pixel keeps the least word that was offered, so the order of drawing does not matter.
pub(super) struct Canvas(Vec<AtomicU32>);

impl Canvas {
    pub(super) fn new() -> Self {
        Self((0..WIDTH * HEIGHT).map(|_| AtomicU32::new(EMPTY)).collect())
    }

    /// A pixel, if anything was drawn there.
    pub(super) fn get(&self, column: usize, row: usize) -> Option<Pixel> {
        let word = self.0[row * WIDTH + column].load(Relaxed);
        if word == EMPTY {
            return None;
        }
        let step = (word >> DEPTH_SHIFT) % DEPTH_STEPS;
        let depth = (f64::from(step) / f64::from(DEPTH_STEPS) - 0.5) * 2.0 * DEPTH_RANGE;
        Some(Pixel { palette_index: word as u8, depth })
    }

    #[inline(always)]
    fn put(&self, column: usize, row: usize, depth: f64, paint: Paint, shade: u8) {
        let step = ((depth * (0.5 / DEPTH_RANGE) + 0.5) * DEPTH_STEPS as f64) as u32;
        let step = step.min(DEPTH_STEPS - 1);
        let word = (paint.layer as u32) << LAYER_SHIFT | step << DEPTH_SHIFT | palette::index(paint.hue, shade) as u32;
        let pixel = &self.0[row * WIDTH + column];
        // Most offers lose, and a load is far cheaper than an atomic write.
        if word < pixel.load(Relaxed) {
            pixel.fetch_min(word, Relaxed);
        }
    }

    /// Draws a dot, which shows an element that is too small or too flat to cover a pixel.
    pub(super) fn draw_dot(&self, centre: Projected, paint: Paint) {
        const RADIUS: f64 = 3.5;
        const SHADE: u8 = SHADES - 3;
        for row in pixels_between(centre.y - RADIUS, centre.y + RADIUS, HEIGHT) {
            let down = row as f64 + 0.5 - centre.y;
            let half_chord = (RADIUS * RADIUS - down * down).max(0.0).sqrt();
            for column in pixels_between(centre.x - half_chord, centre.x + half_chord, WIDTH) {
                self.put(column, row, centre.depth, paint, SHADE);
            }
        }
    }

    /// Draws the faces of an element.
    pub(super) fn draw_element(&self, family: Family, corners: &[Projected], paint: Paint) {
        if paint.layer == Layer::Surface && self.hides(corners) {
            return;
        }
        for face in family.faces() {
            let corner = |position: usize| corners[face[position]];
            if face.len() == 3 {
                self.draw_triangle([corner(0), corner(1), corner(2)], LastSide::Edge, paint);
            } else {
                self.draw_triangle([corner(0), corner(1), corner(2)], LastSide::Diagonal, paint);
                self.draw_triangle([corner(2), corner(3), corner(0)], LastSide::Diagonal, paint);
            }
        }
    }

    /// Whether an element lies behind all that its box covers, as most elements of a large solid do.
    fn hides(&self, corners: &[Projected]) -> bool {
        let mut low = corners[0];
        let mut high = corners[0];
        for corner in corners {
            low = Projected { x: low.x.min(corner.x), y: low.y.min(corner.y), depth: low.depth.min(corner.depth) };
            high.x = high.x.max(corner.x);
            high.y = high.y.max(corner.y);
        }
        let columns = pixels_between(low.x, high.x, WIDTH);
        for row in pixels_between(low.y, high.y, HEIGHT) {
            for column in columns.clone() {
                let is_covered = self.get(column, row).is_some_and(|pixel| pixel.depth < low.depth - 1.0);
                if !is_covered {
                    return false;
                }
            }
        }
        true
    }

    fn draw_triangle(&self, [a, b, c]: [Projected; 3], last_side: LastSide, paint: Paint) {
        // The normal's depth is twice the area in the picture, and is positive if the outside is seen.
        let normal = b.minus(a).cross(c.minus(a));
        let is_visible = normal.depth > 0.0 || (paint.two_sided && normal.depth < 0.0);
        if !is_visible {
            return;
        }
        let orientation = normal.depth.signum();
        let sides = [Side::new(a, b, orientation), Side::new(b, c, orientation), Side::new(c, a, orientation)];

        // The line of an edge is what lies within a margin of its side. A negative margin leaves no line.
        let has_edges = normal.depth.abs() >= 2.0 * MIN_AREA_WITH_EDGES;
        let margin = |is_edge: bool| if has_edges && is_edge { HALF_EDGE_WIDTH } else { -1.0 };
        let edge_margins = [margin(true), margin(true), margin(last_side == LastSide::Edge)];

        let face_shade = shade(normal);
        let depth_per_x = -normal.x / normal.depth;
        let depth_per_y = -normal.y / normal.depth;
        for row in pixels_between(a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y), HEIGHT) {
            let y = row as f64 + 0.5;
            let covered = columns_inside(&sides, y, [-OVERLAP; 3]);
            let interior = columns_inside(&sides, y, edge_margins);
            let mut depth = a.depth + depth_per_x * (covered.start as f64 + 0.5 - a.x) + depth_per_y * (y - a.y);
            for column in covered {
                let shade = if interior.contains(&column) { face_shade } else { EDGE_SHADE };
                self.put(column, row, depth, paint, shade);
                depth += depth_per_x;
            }
        }
    }
}

/// What the side from a triangle's last corner to its first is. The other two are edges of the element.
#[derive(Clone, Copy, PartialEq)]
enum LastSide {
    Edge,
    /// The diagonal of a quadrilateral, which gets no line.
    Diagonal,
}

/// A side of a triangle, as the distance from it towards the inside: `per_x * x + per_y * y + at_origin`.
struct Side {
    per_x: f64,
    per_y: f64,
    at_origin: f64,
}

impl Side {
    /// `orientation` is 1 if the corners run clockwise in the picture, and otherwise -1.
    fn new(from: Projected, to: Projected, orientation: f64) -> Self {
        let across = to.x - from.x;
        let down = to.y - from.y;
        let scale = orientation / (across * across + down * down).sqrt();
        Self { per_x: -down * scale, per_y: across * scale, at_origin: (down * from.x - across * from.y) * scale }
    }
}

/// Those of `count` rows or columns whose centres lie from `low` to `high`.
fn pixels_between(low: f64, high: f64, count: usize) -> Range<usize> {
    let start = (low - 0.5).ceil() as usize;
    let end = (high + 0.5) as usize;
    start.min(count)..end.min(count)
}

/// The columns that, at the height `y`, are inside each side by at least its margin.
fn columns_inside(sides: &[Side; 3], y: f64, margins: [f64; 3]) -> Range<usize> {
    let mut left: f64 = 0.0;
    let mut right = WIDTH as f64;
    for (side, margin) in sides.iter().zip(margins) {
        // A point is far enough inside if `per_x * x` is at least this.
        let needed = margin - side.per_y * y - side.at_origin;
        if side.per_x == 0.0 {
            if needed > 0.0 {
                return 0..0;
            }
        } else if side.per_x < 0.0 {
            right = right.min(needed / side.per_x);
        } else {
            left = left.max(needed / side.per_x);
        }
    }
    pixels_between(left, right, WIDTH)
}

/// Light comes from over the viewer's left shoulder. A face that looks at the viewer has its full colour.
fn shade(normal: Projected) -> u8 {
    let Projected { x, y, depth } = normal;
    let length = (x * x + y * y + depth * depth).sqrt();
    let light = (0.35 * x + 0.5 * y + depth) * depth.signum() / length;
    1 + (light.clamp(0.0, 1.0) * f64::from(SHADES - 2)).round() as u8
}
