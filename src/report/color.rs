//! The colour map, for the CPU and for shaders.

use std::fmt::Write;

use crate::metric::{Better, Definition, UNBOUNDED};

/// The flag, beside the code of a status, of an element that the shaders cannot vouch for.
pub(crate) const DOUBTED: u32 = 256;

/// The sRGB colours at even steps from good to bad. Those in between are interpolated.
const STOPS: [[u8; 3]; 5] = [[62, 124, 200], [150, 206, 226], [252, 228, 150], [246, 132, 60], [208, 36, 38]];

/// The greatest magnitude that is handed to a shader, a little below that of an f32.
const MAX_IN_SHADERS: f64 = 1e38;

/// The linear function that takes a scaled value to its position: `(value - start) * rate`.
struct Ramp {
    start: f64,
    rate: f64,
}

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
        match definition.better() {
            Better::Lower => Self::new(min, max),
            Better::Higher => Self::new(max, min),
        }
    }

    /// Spaces the colours by ratio, if both ends are positive.
    pub fn logarithmic(self, logarithmic: bool) -> Self {
        Self { logarithmic: logarithmic && self.good > 0.0 && self.bad > 0.0, ..self }
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.logarithmic { value.max(f64::MIN_POSITIVE).log2() } else { value }
    }

    /// The ramp from the good end to the bad one. If they are equal, it puts every value at 0.
    fn ramp(&self) -> Ramp {
        let start = self.scaled(self.good);
        let rate = 1.0 / (self.scaled(self.bad) - start);
        if rate.is_finite() && rate != 0.0 { Ramp { start, rate } } else { Ramp { start: 0.0, rate: 0.0 } }
    }

    /// Where a value lies, from 0 at the good end to 1 at the bad one, where the unbounded lie too.
    pub fn position(&self, value: f64) -> f64 {
        if value.abs() >= UNBOUNDED {
            return 1.0;
        }
        let Ramp { start, rate } = self.ramp();
        ((self.scaled(value) - start) * rate).clamp(0.0, 1.0)
    }

    /// The sRGB colour of a valid element's value.
    pub fn color(&self, value: f64) -> [u8; 3] {
        if value.is_nan() {
            return Self::UNDEFINED;
        }
        let in_stops = self.position(value) * (STOPS.len() - 1) as f64;
        let stop = (in_stops as usize).min(STOPS.len() - 2);
        let weight = in_stops - stop as f64;
        std::array::from_fn(|channel| {
            let from = f64::from(STOPS[stop][channel]);
            let to = f64::from(STOPS[stop + 1][channel]);
            (from + (to - from) * weight).round() as u8
        })
    }

    /// The map as the WGSL structure `MeshgaugeColorMap`, for a uniform buffer.
    pub fn to_bytes(&self) -> [u8; 16] {
        let bits = |number: f64| (number.clamp(-MAX_IN_SHADERS, MAX_IN_SHADERS) as f32).to_bits();
        let Ramp { start, rate } = self.ramp();
        let padding = 0;
        bytemuck::cast([bits(start), bits(rate), u32::from(self.logarithmic), padding])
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
        _ = writeln!(source, "const MESHGAUGE_INVALID = {};", color(Self::INVALID));
        _ = writeln!(source, "const MESHGAUGE_UNDEFINED = {};", color(Self::UNDEFINED));
        _ = writeln!(source, "const MESHGAUGE_HIGHLIGHT = {};", color(Self::HIGHLIGHT));
        _ = writeln!(source, "const MESHGAUGE_STOPS = array({});", STOPS.map(color).join(", "));
        _ = writeln!(source, "const MESHGAUGE_LAST_STOP = {}u;", STOPS.len() - 1);
        source + include_str!("../../shaders/live/color.wgsl")
    }
}
