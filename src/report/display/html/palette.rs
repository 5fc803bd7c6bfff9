//! The colours of the pictures.

use super::raster::SHADES;
use crate::report::color::ColorMap;

/// The hues from 0 run from the worst value to the best.
pub(super) const LEVELS: u8 = 15;
/// For a family that does not define the metric.
pub(super) const NEUTRAL: u8 = LEVELS;
pub(super) const INVALID: u8 = LEVELS + 1;
pub(super) const FAILING: u8 = LEVELS + 2;
pub(super) const WORST: u8 = LEVELS + 3;
/// The translucent body round the failing elements.
pub(super) const GHOST: u8 = LEVELS + 4;
/// The palette index of the transparent background.
pub(super) const BACKGROUND: u8 = (GHOST + 1) * SHADES;

fn colour(hue: u8) -> [f64; 3] {
    match hue {
        NEUTRAL => [190.0, 194.0, 200.0],
        INVALID => [226.0, 40.0, 226.0],
        FAILING => [250.0, 184.0, 70.0],
        WORST => colour(0),
        GHOST => [128.0, 140.0, 158.0],
        _ => ColorMap::new(f64::from(LEVELS - 1), 0.0).color(hue.into()).map(f64::from),
    }
}

pub(super) fn css(hue: u8) -> String {
    let [red, green, blue] = colour(hue).map(|part| part as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The colour and the opacity of each palette index.
pub(super) fn table() -> (Vec<u8>, Vec<u8>) {
    let (mut colours, mut opacities) = (Vec::new(), Vec::new());
    for (hue, shade) in (0..BACKGROUND).map(|index| (index / SHADES, index % SHADES)) {
        let light = f64::from(shade) / f64::from(SHADES - 1);
        let (brightness, opacity) = match (hue, shade) {
            (GHOST, 0) => (1.0, 0.9),
            (GHOST, _) => (1.0, 0.42 - 0.32 * light),
            (_, 0) => (0.42, 1.0),
            _ => (0.58 + 0.42 * light, 1.0),
        };
        colours.extend(colour(hue).map(|part| (part * brightness) as u8));
        opacities.push((255.0 * opacity) as u8);
    }
    colours.extend([0; 3]);
    opacities.push(0);
    (colours, opacities)
}
