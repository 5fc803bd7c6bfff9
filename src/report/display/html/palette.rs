//! The colours of the pictures.
//!
//! A pixel is an index into a palette of fewer than 256 colours, which has a few shades of each hue.

use crate::report::color::ColorMap;

/// The shades of each hue. Shade 0 is for edges, and the others run from the least light to the most.
pub(super) const SHADES: u8 = 12;
pub(super) const EDGE_SHADE: u8 = 0;

/// The number of hues that stand for values. They run from the worst, at 0, to the best.
pub(super) const LEVELS: u8 = 15;
/// The hue of a family that does not define the metric.
pub(super) const NEUTRAL: u8 = LEVELS;
pub(super) const INVALID: u8 = LEVELS + 1;
pub(super) const FAILING: u8 = LEVELS + 2;
/// The hue of the failing elements that the page lists.
pub(super) const WORST: u8 = LEVELS + 3;
/// The hue of the translucent body round the failing elements.
pub(super) const GHOST: u8 = LEVELS + 4;
const HUES: u8 = GHOST + 1;

/// The index of the transparent background.
pub(super) const BACKGROUND: u8 = HUES * SHADES;

/// The index of a shade of a hue.
#[inline(always)]
pub(super) const fn index(hue: u8, shade: u8) -> u8 {
    hue * SHADES + shade
}

/// The shade that an index has.
pub(super) const fn shade_of(index: u8) -> u8 {
    index % SHADES
}

/// The sRGB colour of a hue in full light.
fn color(hue: u8) -> [u8; 3] {
    match hue {
        NEUTRAL => [190, 194, 200],
        INVALID => [226, 40, 226],
        FAILING => [250, 184, 70],
        WORST => color(0),
        GHOST => [128, 140, 158],
        level => ColorMap::new(f64::from(LEVELS - 1), 0.0).color(level.into()),
    }
}

/// The same in the notation of CSS.
pub(super) fn css(hue: u8) -> String {
    let [red, green, blue] = color(hue);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// How a shade changes its hue. Both numbers are from 0 to 1.
struct Shading {
    brightness: f64,
    opacity: f64,
}

impl Shading {
    /// The ghost shows its form by its opacity, and the other hues by their brightness.
    fn of(hue: u8, shade: u8) -> Self {
        let light = f64::from(shade) / f64::from(SHADES - 1);
        let is_edge = shade == EDGE_SHADE;
        if hue == GHOST {
            Self { brightness: 1.0, opacity: if is_edge { 0.9 } else { 0.42 - 0.32 * light } }
        } else {
            Self { brightness: if is_edge { 0.42 } else { 0.58 + 0.42 * light }, opacity: 1.0 }
        }
    }
}

/// The palette as a PNG holds it.
pub(super) struct Palette {
    /// Red, green and blue for each index in turn.
    pub(super) colors: Vec<u8>,
    pub(super) opacities: Vec<u8>,
}

impl Palette {
    pub(super) fn new() -> Self {
        let mut colors = Vec::new();
        let mut opacities = Vec::new();
        for hue in 0..HUES {
            for shade in 0..SHADES {
                let Shading { brightness, opacity } = Shading::of(hue, shade);
                colors.extend(color(hue).map(|channel| (f64::from(channel) * brightness) as u8));
                opacities.push((255.0 * opacity) as u8);
            }
        }
        // The background comes last.
        colors.extend([0, 0, 0]);
        opacities.push(0);
        Self { colors, opacities }
    }
}
