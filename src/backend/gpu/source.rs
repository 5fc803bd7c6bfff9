//! Puts shaders together from the files in `shaders/`, under a header of constants.

use super::device::Access;
use super::device::Access::{Read, Uniform, Write};
use super::layout::{MAX_LIMITS, MAX_RECIPES, MAX_ROWS, TILE, WORKGROUP};
use super::reduction::LEAST_MAGNITUDE;
use crate::backend::Precision;
use crate::kernels::bernstein::TIGHTNESS;
use crate::mesh::Family;
use crate::metric::{Definition, Metric, MetricSet, Source};

use crate::kernels::wgsl;

fn text(files: &[wgsl::ShaderFile]) -> String {
    files.iter().map(|file| file.text).collect()
}

macro_rules! files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl")), "\n"),*) };
}

/// A shader, apart from its precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shader {
    /// A family's kernel for the metrics of a bitmask.
    Batch(Family, u128),
    Curved,
    Reduce,
    /// The metrics of nodes.
    Truncation,
    /// Like `Batch` and `Curved`, for the changed elements of a resident mesh.
    Live(Family, u128),
    LiveCurved,
    /// Moves the nodes of a resident mesh.
    Place,
    /// Picks the faces that the overlay draws.
    PickFaces,
    DrawFaces,
}

impl Shader {
    pub(crate) fn source(self, precision: Precision) -> String {
        match self {
            Self::Batch(family, wanted) => kernel(family, wanted, precision) + files!("entry/batch"),
            Self::Curved => prelude(precision) + &text(wgsl::CURVED) + files!("entry/curved_batch"),
            Self::Reduce => header(precision) + files!("entry/reduce"),
            Self::Truncation => prelude(precision) + files!("kernels/node/truncation"),
            Self::Live(family, wanted) => {
                kernel(family, wanted, precision) + files!("live/edits", "live/changed", "live/measure")
            }
            Self::LiveCurved => {
                prelude(precision) + &text(wgsl::CURVED) + files!("live/edits", "live/changed", "live/curved")
            }
            Self::Place => header(precision) + files!("live/edits", "live/place"),
            Self::PickFaces => overlay(precision) + files!("live/pick_faces"),
            Self::DrawFaces => overlay(precision) + files!("live/draw_faces"),
        }
    }

    /// By binding number.
    pub(crate) fn bindings(self) -> &'static [Access] {
        match self {
            Self::Batch(..) | Self::Curved => &[Uniform, Read, Read, Write, Write, Read, Write],
            Self::Reduce => &[Uniform, Read, Write, Write, Write, Write],
            Self::Live(..) | Self::LiveCurved => &[Uniform, Read, Read, Write, Write, Read, Read, Write, Read, Uniform],
            Self::Place => &[Uniform, Write, Write, Read, Read, Write, Read],
            Self::PickFaces => &[Uniform, Read, Read, Read, Write, Read, Write, Write],
            Self::DrawFaces => &[Uniform, Read, Read, Read, Read],
            Self::Truncation => &[Uniform, Read, Read, Write],
        }
    }

    pub(crate) fn entry_points(self) -> &'static [&'static str] {
        match self {
            Self::Reduce => &["summarise", "rank"],
            Self::Place => &["place_all", "place_listed"],
            Self::PickFaces => &["judge_cells", "pick_faces"],
            Self::DrawFaces => &["corner", "solid", "ghost", "on_top"],
            _ => &["main"],
        }
    }
}

/// The error of a triple product of edges over the product of their lengths, and the error that a
/// shader may let pass. docs/accuracy.md says where they come from.
fn rounding_and_tolerance(precision: Precision) -> [f64; 2] {
    if precision == Precision::F64 { [8e-16, 2e-12] } else { [4e-7, 8e-5] }
}

fn header(precision: Precision) -> String {
    let [rounding, tolerance] = rounding_and_tolerance(precision);
    let double = precision == Precision::F64;
    format!(
        "alias Real = {precision};
const F64 = {double};
const ROUNDING = {rounding:e};
const TOLERANCE = {tolerance:e};
const TIGHTNESS = {TIGHTNESS:e};
const WORKGROUP = {WORKGROUP}u;
const TILE = {TILE}u;
const MAX_RECIPES = {MAX_RECIPES}u;
const MAX_LIMITS = {MAX_LIMITS}u;
const MAX_ROWS = {MAX_ROWS}u;
const LEAST_MAGNITUDE = {LEAST_MAGNITUDE};
"
    )
}

/// What every shader that reads nodes starts with.
fn prelude(precision: Precision) -> String {
    let loader = if precision == Precision::F64 { files!("common/load/double") } else { files!("common/load/fixed") };
    header(precision) + &text(wgsl::MATH) + files!("common/bindings") + &text(wgsl::BOUNDS) + loader
}

fn overlay(precision: Precision) -> String {
    header(precision)
        + &crate::report::color::ColorMap::wgsl()
        + files!("kernels/math", "common/load/fixed", "live/view")
}

/// A metric's row of values, or 0 if it is not wanted. Row 0 is the status.
pub(super) fn slot(wanted: u128, metric: Metric) -> u32 {
    let bit = 1 << metric as u32;
    if wanted & bit == 0 { 0 } else { 1 + (wanted & (bit - 1)).count_ones() }
}

/// The function that gives a slot's acceptable range, rounded inwards to f32.
fn acceptable_ranges(family: Family, wanted: u128) -> String {
    let range = |&metric: &Metric| {
        let (low, high) =
            Definition::find(family, metric).filter(|_| slot(wanted, metric) > 0)?.acceptable()?.into_inner();
        let [low, high] = [low, -high.min(1e30)]
            .map(|end| if f64::from(end as f32) < end { (end as f32).next_up() } else { end as f32 });
        Some(format!("    if slot == {}u {{ return Two({low:e}, {:e}); }}\n", slot(wanted, metric), -high))
    };
    let ranges: String = Metric::ALL.iter().filter_map(range).collect();
    format!("fn acceptable(slot: u32) -> Two {{\n{ranges}    return Two(-1e30, 1e30);\n}}\n")
}

/// A family's `measure`, without an entry point.
fn kernel(family: Family, wanted: u128, precision: Precision) -> String {
    let is_tmop = |metric| Definition::find(family, metric).is_some_and(|row| row.source() == Source::Tmop);
    let tmop = Metric::ALL.iter().any(|&metric| slot(wanted, metric) > 0 && is_tmop(metric));
    let (solid, slots) = (family.dimension() == 3, wanted.count_ones() + 1);
    let mut source = prelude(precision);
    source += &format!("const SOLID = {solid};\nconst TMOP = {tmop};\nconst SLOTS = {slots}u;\n");
    for &metric in Metric::ALL.iter().filter(|metric| !metric.name().starts_with("tmop_")) {
        source += &format!("const {} = {}u;\n", metric.name().to_uppercase(), slot(wanted, metric));
    }
    source += &acceptable_ranges(family, wanted);
    source += &text(wgsl::CELL);
    source += &text(wgsl::of_family(family));
    source
}

/// The names and the WGSL of the shaders that a choice of metrics needs, for the benchmark of their
/// compiled code. It is no part of the stable interface.
#[doc(hidden)]
pub fn shader_sources(metrics: &MetricSet, precision: Precision) -> Vec<(&'static str, String)> {
    let wanted = |family| metrics.of(family).fold(0, |bits, row| bits | 1 << row.metric() as u32);
    let families = Family::ALL.iter().filter(|&&family| wanted(family) != 0);
    let kernels = families.map(|&family| (family.name(), Shader::Batch(family, wanted(family))));
    let shaders =
        kernels.chain([("curved", Shader::Curved), ("reduce", Shader::Reduce), ("truncation", Shader::Truncation)]);
    shaders.map(|(name, shader)| (name, shader.source(precision))).collect()
}
