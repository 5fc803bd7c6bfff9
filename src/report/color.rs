//! The colour map, for the CPU and for shaders.

use std::fmt::Write;

use crate::metric::{Better, Definition, UNBOUNDED};

/// The flag, beside the code of a status, of an element that the shaders cannot vouch for.
pub(crate) const DOUBTED: u32 = 256;

/// From good to bad.
const STOPS: [[u8; 3]; 5] = [[62, 124, 200], [150, 206, 226], [252, 228, 150], [246, 132, 60], [208, 36, 38]];

/// Colours from blue for good values through yellow to red for bad ones. There is no green, so the
/// two ends stay apart for the colour-blind.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct ColorMap {
    good: f64,
    bad: f64,
    logarithmic: bool,
}

impl ColorMap {
    /// The sRGB colour of inverted, degenerate and folded elements, which also have black stripes.
    pub const INVALID: [u8; 3] = [255, 40, 200];
    /// The sRGB colour of elements that do not have the metric.
    pub const UNDEFINED: [u8; 3] = [165, 165, 170];
    /// The sRGB colour of a highlighted element's outline.
    pub const HIGHLIGHT: [u8; 3] = [0, 0, 0];

    /// A map between two values, in either order. Those beyond them get the colours of the ends.
    pub fn new(good: f64, bad: f64) -> Self {
        Self { good, bad, logarithmic: false }
    }

    /// A map over a range of a metric, with the bad colour at its worse end.
    pub fn of(definition: &Definition, min: f64, max: f64) -> Self {
        if definition.better() == Better::Lower { Self::new(min, max) } else { Self::new(max, min) }
    }

    /// Spaces the colours by ratio, if both ends are positive.
    pub fn logarithmic(self, logarithmic: bool) -> Self {
        Self { logarithmic: logarithmic && self.good > 0.0 && self.bad > 0.0, ..self }
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.logarithmic { value.max(f64::MIN_POSITIVE).log2() } else { value }
    }

    /// Where the good end lies on the scale, and the inverse of the way to the bad one; 0 if they are equal.
    fn start_and_rate(&self) -> [f64; 2] {
        let rate = 1.0 / (self.scaled(self.bad) - self.scaled(self.good));
        if rate.is_finite() && rate != 0.0 { [self.scaled(self.good), rate] } else { [0.0; 2] }
    }

    /// Where a value lies, from 0 at the good end to 1 at the bad one, where the unbounded lie too.
    pub fn position(&self, value: f64) -> f64 {
        let [start, rate] = self.start_and_rate();
        if value.abs() >= UNBOUNDED { 1.0 } else { ((self.scaled(value) - start) * rate).clamp(0.0, 1.0) }
    }

    /// The sRGB colour of a valid element's value.
    pub fn color(&self, value: f64) -> [u8; 3] {
        if value.is_nan() {
            return Self::UNDEFINED;
        }
        let along = self.position(value) * (STOPS.len() - 1) as f64;
        let stop = (along as usize).min(STOPS.len() - 2);
        let [from, to] = [stop, stop + 1].map(|stop| STOPS[stop].map(f64::from));
        [0, 1, 2].map(|part| (from[part] + (to[part] - from[part]) * (along - stop as f64)).round() as u8)
    }

    /// The map as the WGSL structure `MeshgaugeColorMap`, for a uniform buffer.
    pub fn to_bytes(&self) -> [u8; 16] {
        let [start, rate] = self.start_and_rate().map(|number| (number.clamp(-1e38, 1e38) as f32).to_bits());
        bytemuck::cast([start, rate, self.logarithmic.into(), 0])
    }

    /// WGSL to put before a shader of your own. All its names start with `meshgauge`, and it binds nothing.
    ///
    /// ```wgsl
    /// // In sRGB. `pixel` is the fragment's position, for the stripes of invalid elements and the dots of doubted ones.
    /// fn meshgauge_color(map: MeshgaugeColorMap, value: f32, status: u32, pixel: vec2f) -> vec3f
    /// fn meshgauge_linear(srgb: vec3f) -> vec3f
    /// fn meshgauge_is_defined(value: f32) -> bool
    /// fn meshgauge_is_invalid(status: u32) -> bool
    /// fn meshgauge_is_doubted(status: u32) -> bool
    /// ```
    pub fn wgsl() -> String {
        let color = |[red, green, blue]: [u8; 3]| format!("vec3f({red}, {green}, {blue}) / 255.0");
        let mut source = format!("const MESHGAUGE_DOUBTED = {DOUBTED}u;\n");
        let named = [("INVALID", Self::INVALID), ("UNDEFINED", Self::UNDEFINED), ("HIGHLIGHT", Self::HIGHLIGHT)];
        named.into_iter().for_each(|(name, rgb)| _ = writeln!(source, "const MESHGAUGE_{name} = {};", color(rgb)));
        _ = writeln!(source, "const MESHGAUGE_STOPS = array({});", STOPS.map(color).join(", "));
        _ = writeln!(source, "const MESHGAUGE_LAST_STOP = {}u;", STOPS.len() - 1);
        source + include_str!("../../shaders/live/color.wgsl")
    }
}
