//! Draws elements into a picture of palette indices, from any number of threads and in any order.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::mesh::Family;

pub(super) const WIDTH: usize = 1200;
pub(super) const HEIGHT: usize = 1000;
/// Edges are drawn on faces whose area is at least this many pixels.
const EDGED_AREA: f64 = 24.0;
const HALF_EDGE: f64 = 0.7;

/// Right and down in pixels, and depth in the same unit.
pub(super) type Projected = [f64; 3];

/// How an element is drawn.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    /// Of 0 to 3, a lower layer covers a higher one whatever their depth.
    pub(super) layer: u32,
    pub(super) hue: u8,
    /// Whether faces that turn away are drawn too, as those of surfaces and invalid solids must be.
    pub(super) two_sided: bool,
}

/// A palette index is a hue times this, plus a shade: 0 for an edge, and higher for more light.
pub(super) const SHADES: u8 = 12;

/// Each pixel keeps the least of its candidates' layer, depth and palette index.
pub(super) struct Canvas(Vec<AtomicU32>);

const EMPTY: u32 = u32::MAX;
const DEPTH_STEPS: u32 = 1 << 22;
/// The depths that are told apart lie within this of 0.
pub(super) const DEPTH_RANGE: f64 = 8.0 * WIDTH as f64;

impl Canvas {
    pub(super) fn new() -> Self {
        Self((0..WIDTH * HEIGHT).map(|_| EMPTY.into()).collect())
    }

    /// The palette index and the depth of a pixel, if anything was drawn there.
    pub(super) fn get(&self, x: usize, y: usize) -> Option<(u8, f64)> {
        let pixel = Some(self.0[y * WIDTH + x].load(Relaxed)).filter(|&pixel| pixel != EMPTY)?;
        Some((pixel as u8, (f64::from((pixel >> 8) % DEPTH_STEPS) / f64::from(DEPTH_STEPS) - 0.5) * 2.0 * DEPTH_RANGE))
    }

    #[inline(always)]
    fn put(&self, at: usize, paint: Paint, depth: f64, shade: u8) {
        let step = ((depth * (0.5 / DEPTH_RANGE) + 0.5) * DEPTH_STEPS as f64) as u32;
        let step = if step < DEPTH_STEPS { step } else { DEPTH_STEPS - 1 };
        let pixel = paint.layer << 30 | step << 8 | (paint.hue * SHADES + shade) as u32;
        if pixel < self.0[at].load(Relaxed) {
            self.0[at].fetch_min(pixel, Relaxed);
        }
    }

    /// Draws a dot, which shows an element that is too small or too flat to cover a pixel.
    pub(super) fn dot(&self, [x, y, depth]: Projected, paint: Paint) {
        const RADIUS: f64 = 3.5;
        for row in centres(y - RADIUS, y + RADIUS, HEIGHT) {
            let half = (RADIUS * RADIUS - (row as f64 + 0.5 - y).powi(2)).max(0.0).sqrt();
            centres(x - half, x + half, WIDTH)
                .for_each(|column| self.put(row * WIDTH + column, paint, depth, SHADES - 3));
        }
    }

    pub(super) fn element(&self, family: Family, corners: &[Projected], paint: Paint) {
        if self.hides(corners, paint) {
            return;
        }
        for face in family.faces() {
            let corner = |at: usize| corners[face[at]];
            self.triangle([corner(0), corner(1), corner(2)], [true, true, face.len() == 3], paint);
            if face.len() == 4 {
                self.triangle([corner(2), corner(3), corner(0)], [true, true, false], paint);
            }
        }
    }

    /// Whether a small element lies behind all that its box covers, as most of a large solid does.
    fn hides(&self, corners: &[Projected], paint: Paint) -> bool {
        let (mut low, mut high) = (corners[0], corners[0]);
        for corner in corners {
            (low, high) =
                (std::array::from_fn(|at| low[at].min(corner[at])), std::array::from_fn(|at| high[at].max(corner[at])));
        }
        let (columns, mut rows) = (centres(low[0], high[0], WIDTH), centres(low[1], high[1], HEIGHT));
        let covered = |x, y| self.get(x, y).is_some_and(|(_, depth)| depth < low[2] - 1.0);
        paint.layer == 3 && rows.all(|y| columns.clone().all(|x| covered(x, y)))
    }

    /// `edged` says which of the sides from each corner to the next are edges of the element.
    fn triangle(&self, corners: [Projected; 3], edged: [bool; 3], paint: Paint) {
        let [a, b, c] = corners;
        let ([ux, uy, uz], [vx, vy, vz]) = ([0, 1, 2].map(|at| b[at] - a[at]), [0, 1, 2].map(|at| c[at] - a[at]));
        let normal = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
        if !(normal[2] > 0.0 || (paint.two_sided && normal[2] < 0.0)) {
            return;
        }
        // Each side as the distance from it towards the inside: [per x, per y, at the origin].
        let sides = [0, 1, 2].map(|side| {
            let (from, to) = (corners[side], corners[(side + 1) % 3]);
            let (across, down) = (to[0] - from[0], to[1] - from[1]);
            let scale = normal[2].signum() / (across * across + down * down).sqrt();
            [-down * scale, across * scale, (down * from[0] - across * from[1]) * scale]
        });
        let edged = edged.map(|edged| edged && normal[2].abs() >= 2.0 * EDGED_AREA);
        let (shade, slopes) = (shade(normal), [-normal[0] / normal[2], -normal[1] / normal[2]]);
        for row in centres(a[1].min(b[1]).min(c[1]), a[1].max(b[1]).max(c[1]), HEIGHT) {
            let y = row as f64 + 0.5;
            // The overlap keeps rounding from opening cracks between neighbours.
            let inside = span(&sides, y, [-1e-6; 3]);
            let plain = span(&sides, y, edged.map(|edged| if edged { HALF_EDGE } else { -1.0 }));
            let (mut column, end) = (inside.start, inside.end);
            let mut depth = a[2] + slopes[0] * (column as f64 + 0.5 - a[0]) + slopes[1] * (y - a[1]);
            while column < end {
                let is_plain = column >= plain.start && column < plain.end;
                self.put(row * WIDTH + column, paint, depth, if is_plain { shade } else { 0 });
                (column, depth) = (column + 1, depth + slopes[0]);
            }
        }
    }
}

/// The pixels whose centres lie in an interval.
fn centres(low: f64, high: f64, count: usize) -> std::ops::Range<usize> {
    ((low - 0.5).ceil() as usize).min(count)..((high + 0.5) as usize).min(count)
}

/// The pixels of a row that are at least a margin inside each side.
fn span(sides: &[[f64; 3]; 3], y: f64, margins: [f64; 3]) -> std::ops::Range<usize> {
    let (mut low, mut high) = (0.0, WIDTH as f64);
    for (&[per_x, per_y, constant], margin) in sides.iter().zip(margins) {
        let lacking = margin - per_y * y - constant;
        match per_x {
            0.0 if lacking > 0.0 => return 0..0,
            0.0 => {}
            ..0.0 => high = high.min(lacking / per_x),
            _ => low = f64::max(low, lacking / per_x),
        }
    }
    centres(low, high, WIDTH)
}

/// Light comes from over the viewer's left shoulder. A face that looks at the viewer has its full colour.
fn shade([x, y, z]: [f64; 3]) -> u8 {
    let lit = (0.35 * x + 0.5 * y + z) * z.signum() / (x * x + y * y + z * z).sqrt();
    1 + (lit.clamp(0.0, 1.0) * f64::from(SHADES - 2)).round() as u8
}
