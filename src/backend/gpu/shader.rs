//! Puts shaders together from the files in `shaders/`, under a header of constants.

use super::column::LEAST_MAGNITUDE;
use super::layout::{MAX_RECIPES, MAX_ROWS, PAGE, SIZES_PER_SUM, TILE, UNBOUNDED_FROM, WORKGROUP};
use super::nodes;
use crate::backend::Precision;
use crate::kernels::bernstein::TIGHTNESS;
use crate::kernels::node::NodeValues;
use crate::kernels::wgsl::{self, ShaderFile, shader_files};
use crate::mesh::Family;
use crate::metric::{Metric, MetricMask, MetricSet, Source, Subject};

const PARAMS: &[ShaderFile] = shader_files!("common/params");
const CELLS: &[ShaderFile] = shader_files!("common/cells");
const REDUCTION: &[ShaderFile] = shader_files!("common/reduction");

/// The entry points of a family's kernel, and of the stage for curved elements before it.
#[derive(Clone, Copy)]
pub(crate) struct EntryPoints {
    pub(crate) family: &'static [ShaderFile],
    pub(crate) curved: &'static [ShaderFile],
}

impl EntryPoints {
    /// Those that take every element of a batch.
    pub(super) const BATCH: Self =
        Self { family: shader_files!("common/recheck", "entry/batch"), curved: shader_files!("entry/curved_batch") };
}

/// The text of a shader: generated constants, and files. WGSL needs no order among its declarations.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shader {
    constants: String,
    /// The bits of the error that a value may have.
    tolerance: u64,
    pub(crate) files: Vec<ShaderFile>,
}

impl Shader {
    /// The constants that every shader has, without any file.
    pub(crate) fn new(precision: Precision) -> Self {
        let is_double = precision == Precision::F64;
        // The error of a triple product of edges over the product of their lengths, and the error that a shader may
        // let pass. docs/accuracy.md says where they come from.
        let rounding = if is_double { 8e-16 } else { 4e-7 };
        let tolerance = if is_double { 2e-12 } else { 8e-5 };
        let constants = format!(
            "alias Real = {precision};
const F64 = {is_double};
const ROUNDING = {rounding:e};
const TIGHTNESS = {TIGHTNESS:e};
const WORKGROUP = {WORKGROUP}u;
const TILE = {TILE}u;
const PAGE = {PAGE}u;
const SIZES_PER_SUM = {SIZES_PER_SUM}u;
const MAX_RECIPES = {MAX_RECIPES}u;
const MAX_ROWS = {MAX_ROWS}u;
const LEAST_MAGNITUDE = {LEAST_MAGNITUDE};
const UNBOUNDED_FROM = {UNBOUNDED_FROM:e};
const SKIPPED_FROM = 1e34;
"
        );
        Self { constants, tolerance: f64::to_bits(tolerance), files: Vec::new() }
    }

    pub(crate) fn with_files(mut self, files: &[ShaderFile]) -> Self {
        self.files.extend(files);
        self
    }

    /// The same shader, which hands on whatever is not within a share of the usual tolerance.
    pub(super) fn with_share_of_tolerance(self, share: f64) -> Self {
        Self { tolerance: (f64::from_bits(self.tolerance) * share).to_bits(), ..self }
    }

    /// Adds declarations that the program has written.
    pub(crate) fn with_text(mut self, text: &str) -> Self {
        self.constants += text;
        self
    }

    fn with_constant(self, name: &str, value: impl std::fmt::Display) -> Self {
        self.with_text(&format!("const {name} = {value};\n"))
    }

    /// Adds the constant that has a metric's name and holds its row.
    fn with_row(self, metric: Metric, row: u32) -> Self {
        self.with_constant(&metric.name().to_uppercase(), format_args!("{row}u"))
    }

    /// The arithmetic, with the loader of nodes that suits the precision.
    pub(crate) fn reading_nodes(precision: Precision) -> Self {
        let loader: &[ShaderFile] = match precision {
            Precision::F32 => shader_files!("common/load/fixed"),
            Precision::F64 => shader_files!("common/load/double"),
        };
        Self::new(precision).with_files(wgsl::MATH).with_files(loader)
    }

    fn of_cells(precision: Precision) -> Self {
        Self::reading_nodes(precision).with_files(PARAMS).with_files(CELLS).with_files(wgsl::BOUNDS)
    }

    /// A family's kernel for some metrics. The driver drops the formulas of those whose slot is 0.
    pub(crate) fn of_family(family: Family, wanted: MetricMask, precision: Precision, entry: EntryPoints) -> Self {
        let is_tmop = |metric: Metric| metric.source() == Source::Tmop;
        let mut shader = Self::of_cells(precision)
            .with_constant("SOLID", family.dimension() == 3)
            .with_constant("TMOP", wanted.metrics().any(is_tmop))
            .with_constant("SLOTS", format_args!("{}u", wanted.metrics().count() + 1));
        // TMOP's metrics are recipes, which carry their slots as data.
        for &metric in Metric::ALL.iter().filter(|&&metric| !is_tmop(metric)) {
            shader = shader.with_row(metric, slot(wanted, metric));
        }
        shader.with_files(wgsl::CELL).with_files(wgsl::of_family(family)).with_files(entry.family)
    }

    /// The stage for curved elements, which serves every family.
    pub(crate) fn curved(precision: Precision, entry: EntryPoints) -> Self {
        Self::of_cells(precision).with_files(wgsl::CURVED).with_files(entry.curved)
    }

    /// The kernel of all metrics of nodes.
    pub(super) fn of_nodes(precision: Precision) -> Self {
        let mut shader = Self::reading_nodes(precision)
            .with_constant("SLOTS", format_args!("{}u", NodeValues::COUNT + 1))
            .with_constant("MEASURED", nodes::MEASURED)
            .with_constant("DOUBTED", nodes::DOUBTED)
            .with_constant("UNDEFINED", format_args!("{:e}", nodes::UNDEFINED));
        for (metric, row) in nodes::rows() {
            shader = shader.with_row(metric, row as u32);
        }
        shader.with_files(PARAMS).with_files(wgsl::NODE).with_files(shader_files!("entry/nodes"))
    }

    /// The pass that counts the failures of requirements.
    pub(super) fn limits(precision: Precision) -> Self {
        Self::new(precision).with_files(PARAMS).with_files(shader_files!("common/recheck", "entry/limits"))
    }

    /// The pass that takes moments and histograms.
    pub(super) fn summarise(precision: Precision) -> Self {
        Self::new(precision).with_files(REDUCTION).with_files(shader_files!("entry/summarise"))
    }

    /// The pass that lists the worst elements.
    pub(super) fn rank(precision: Precision) -> Self {
        Self::new(precision).with_files(REDUCTION).with_files(shader_files!("entry/rank"))
    }

    /// The pass that lists the elements beyond a bar.
    pub(super) fn collect(precision: Precision) -> Self {
        Self::new(precision).with_files(REDUCTION).with_files(shader_files!("entry/collect"))
    }

    /// The pass that adds up sizes for a survey.
    pub(super) fn add_sizes(precision: Precision) -> Self {
        Self::new(precision).with_files(PARAMS).with_files(shader_files!("entry/add_sizes"))
    }

    /// The pass that turns stored nodes into what the loaders read.
    pub(super) fn convert_nodes(precision: Precision) -> Self {
        Self::new(precision).with_files(shader_files!("entry/convert_nodes"))
    }

    /// The shaders that do not depend on the metrics, with their names.
    pub(super) fn common(precision: Precision) -> [(&'static str, Self); 8] {
        [
            ("curved", Self::curved(precision, EntryPoints::BATCH)),
            ("limits", Self::limits(precision)),
            ("reduce", Self::summarise(precision)),
            ("rank", Self::rank(precision)),
            ("collect", Self::collect(precision)),
            ("sizes", Self::add_sizes(precision)),
            ("convert", Self::convert_nodes(precision)),
            ("truncation", Self::of_nodes(precision)),
        ]
    }

    /// The whole WGSL.
    pub(crate) fn source(&self) -> String {
        let mut source = format!("const TOLERANCE = {:e};\n{}", f64::from_bits(self.tolerance), self.constants);
        for file in &self.files {
            source += file.text;
        }
        source
    }
}

/// A metric's row of values, or 0 if it is not wanted. Row 0 is the status.
pub(super) fn slot(wanted: MetricMask, metric: Metric) -> u32 {
    wanted.metrics().position(|own| own == metric).map_or(0, |position| position as u32 + 1)
}

/// The names and the WGSL of the shaders that a choice of metrics needs, for the benchmark of their
/// compiled code. It is no part of the stable interface.
#[doc(hidden)]
pub fn shader_sources(metrics: &MetricSet, precision: Precision) -> Vec<(&'static str, String)> {
    let mut shaders = Vec::new();
    for &family in Family::ALL {
        let wanted = metrics.mask(Subject::Cells(family));
        if wanted != MetricMask::EMPTY {
            shaders.push((family.name(), Shader::of_family(family, wanted, precision, EntryPoints::BATCH)));
        }
    }
    shaders.extend(Shader::common(precision));
    shaders.into_iter().map(|(name, shader)| (name, shader.source())).collect()
}
