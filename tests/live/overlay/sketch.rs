//! The picture that the overlay should draw, worked out from the geometry of its faces.

use meshgauge::live::ColorMap;

use crate::host::PIXELS;

/// Red, green and blue in sRGB, from 0 to 255.
pub type Color = [f64; 3];

const GHOST: Color = [0.55 * 255.0, 0.58 * 255.0, 0.63 * 255.0];

/// How a cell is filled.
#[derive(Clone, Copy)]
pub enum Fill {
    Plain([u8; 3]),
    Invalid,
    /// A valid cell of this colour that is doubted.
    Doubted([u8; 3]),
    DoubtedInvalid,
}

impl Fill {
    /// Stripes are 3 pixels in every 10 along a diagonal, and dots are 2 by 2 pixels in every 6 by 6.
    pub fn at(self, column: usize, row: usize) -> Color {
        let is_on_dot = column % 6 < 2 && row % 6 < 2;
        let is_on_stripe = (column + row) % 10 < 3;
        match self {
            Self::Doubted(_) | Self::DoubtedInvalid if is_on_dot => [0.15 * 255.0; 3],
            Self::Invalid | Self::DoubtedInvalid if is_on_stripe => [0.0; 3],
            Self::Invalid | Self::DoubtedInvalid => ColorMap::INVALID.map(f64::from),
            Self::Plain(color) | Self::Doubted(color) => color.map(f64::from),
        }
    }
}

/// A pixel whose centre lies in a face.
struct Pixel {
    column: usize,
    row: usize,
    /// The distance from its centre to the nearest edge, in pixels.
    to_edge: f64,
    /// How strongly it shows an ordinary edge, from 0 to 1.
    edge: f64,
    /// The light on the face, from 0.68 to 1.
    light: f64,
}

impl Pixel {
    /// The share of the pixel that a line of this half width along the edges covers.
    fn cover(&self, half_width: f64) -> f64 {
        (half_width + 0.5 - self.to_edge).clamp(0.0, 1.0)
    }
}

/// A picture on white, seen through [`CAMERA`](crate::host::CAMERA). Faces are triangles or parallelograms, and are
/// painted from back to front.
pub struct Sketch {
    /// A pixel whose centre lies exactly on an edge has no colour, since it may belong to either side.
    pixels: Vec<Option<Color>>,
    has_edges: bool,
    /// How far a pixel may be off. A device may round to 8 bits before it blends, as well as after.
    tolerance: f64,
}

impl Sketch {
    pub fn new() -> Self {
        Self { pixels: vec![Some([255.0; 3]); PIXELS * PIXELS], has_edges: true, tolerance: 1.0 }
    }

    pub fn without_edges() -> Self {
        Self { has_edges: false, ..Self::new() }
    }

    /// Paints an opaque face.
    pub fn solid(self, face: &[[f64; 3]], fill: Fill) -> Self {
        self.paint(face, |pixel, _| {
            let shade = pixel.light * (1.0 - 0.65 * pixel.edge);
            fill.at(pixel.column, pixel.row).map(|part| part * shade)
        })
    }

    /// Paints a face of a cell that the filter leaves out.
    pub fn ghost(self, face: &[[f64; 3]]) -> Self {
        self.blend(face, |pixel| (GHOST, 0.07 + 0.3 * (1.0 - pixel.light) + 0.12 * pixel.edge))
    }

    /// Paints a face of an invalid cell that shows through what is in front of it.
    pub fn on_top(self, face: &[[f64; 3]]) -> Self {
        self.blend(face, |pixel| {
            let edge = pixel.cover(1.0);
            let color = mix(Fill::Invalid.at(pixel.column, pixel.row), ColorMap::INVALID.map(f64::from), edge);
            (color, 0.6 + 0.4 * edge)
        })
    }

    /// Paints a face of the highlighted cell.
    pub fn outline(self, face: &[[f64; 3]], fill: Fill) -> Self {
        let opacity = if matches!(fill, Fill::Invalid) { 0.6 } else { 0.0 };
        self.blend(face, |pixel| {
            let line = pixel.cover(2.0);
            let color = mix(fill.at(pixel.column, pixel.row), ColorMap::HIGHLIGHT.map(f64::from), line);
            (color, opacity + (1.0 - opacity) * line)
        })
    }

    /// Leaves open the colours of the pixels outside a rectangle.
    pub fn only_in(mut self, rectangle: &[[f64; 3]; 4]) -> Self {
        let [[left, bottom, _], _, [right, top, _], _] = *rectangle;
        for (position, pixel) in self.pixels.iter_mut().enumerate() {
            let x = (position % PIXELS) as f64 / PIXELS as f64;
            let y = 1.0 - (position / PIXELS) as f64 / PIXELS as f64;
            if !(left..right).contains(&x) || !(bottom..top).contains(&y) {
                *pixel = None;
            }
        }
        self
    }

    /// Checks every pixel of a picture.
    #[track_caller]
    pub fn assert_is(&self, picture: &[[u8; 3]]) {
        assert_eq!(picture.len(), self.pixels.len());
        for (position, (found, expected)) in picture.iter().zip(&self.pixels).enumerate() {
            let Some(expected) = expected else { continue };
            let is_near = |part: usize| (f64::from(found[part]) - expected[part].round()).abs() <= self.tolerance;
            let column = position % PIXELS;
            let row = position / PIXELS;
            assert!((0..3).all(is_near), "{found:?} for {expected:.1?} in column {column} of row {row}");
        }
    }

    fn blend(mut self, face: &[[f64; 3]], color_and_opacity: impl Fn(&Pixel) -> (Color, f64)) -> Self {
        self.tolerance = 2.0;
        self.paint(face, |pixel, behind| {
            let (color, opacity) = color_and_opacity(pixel);
            mix(behind, color, opacity)
        })
    }

    fn paint(mut self, face: &[[f64; 3]], color: impl Fn(&Pixel, Color) -> Color) -> Self {
        let side = PIXELS as f64;
        let corners: Vec<[f64; 2]> = face.iter().map(|&[x, y, _]| [x * side, (1.0 - y) * side]).collect();
        let edges: Vec<Edge> = (0..corners.len()).map(|first| Edge::of(&corners, first)).collect();
        let least_width = edges.iter().map(|edge| edge.width).fold(f64::INFINITY, f64::min);
        // Edges fade in smoothly as faces grow from 2 to 10 pixels.
        let growth = ((least_width - 2.0) / 8.0).clamp(0.0, 1.0);
        let fade = if self.has_edges { growth * growth * (3.0 - 2.0 * growth) } else { 0.0 };
        let light = 0.68 + 0.32 * cosine_to_camera(face);

        for (position, slot) in self.pixels.iter_mut().enumerate() {
            let column = position % PIXELS;
            let row = position / PIXELS;
            let centre = [column as f64 + 0.5, row as f64 + 0.5];
            let to_edge = edges.iter().map(|edge| edge.distance(centre)).fold(f64::INFINITY, f64::min);
            if to_edge.abs() < 1e-3 {
                *slot = None;
            } else if to_edge > 0.0 {
                let edge = fade * (1.0 - to_edge).max(0.0);
                *slot = slot.map(|behind| color(&Pixel { column, row, to_edge, edge, light }, behind));
            }
        }
        self
    }
}

/// One edge of a face in the picture.
struct Edge {
    start: [f64; 2],
    /// The unit normal that points into the face.
    inwards: [f64; 2],
    /// How far the face reaches from the edge.
    width: f64,
}

impl Edge {
    fn of(corners: &[[f64; 2]], first: usize) -> Self {
        let [start, end, beyond] = [0, 1, 2].map(|step| corners[(first + step) % corners.len()]);
        let [dx, dy] = [0, 1].map(|axis| end[axis] - start[axis]);
        let normal = [-dy, dx].map(|part| part / dx.hypot(dy));
        let reach = Self { start, inwards: normal, width: 0.0 }.distance(beyond);
        Self { start, inwards: normal.map(|part| part * reach.signum()), width: reach.abs() }
    }

    fn distance(&self, point: [f64; 2]) -> f64 {
        (0..2).map(|axis| (point[axis] - self.start[axis]) * self.inwards[axis]).sum()
    }
}

/// The cosine of the angle between a flat face's normal and the z axis.
fn cosine_to_camera(face: &[[f64; 3]]) -> f64 {
    let [u, v] = [1, 2].map(|corner| [0, 1, 2].map(|axis| face[corner][axis] - face[0][axis]));
    let [x, y, z] = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| u[a] * v[b] - u[b] * v[a]);
    z.abs() / x.hypot(y).hypot(z)
}

fn mix(from: Color, to: Color, share: f64) -> Color {
    [0, 1, 2].map(|part| from[part] + (to[part] - from[part]) * share)
}
