//! `meshgauge metrics`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde::Serialize;

use super::options::named;
use super::outputs::JsonOutput;
use super::request::metric_names;
use super::{Exit, console, outputs};
use crate::error::Result;
use crate::mesh::Family;
use crate::metric::{Better, Definition, Metric, MetricSet, Subject};
use crate::report::display::table::{BOLD, DIM, Table, paint, wrap};
use crate::report::display::words::{MISSING, constant, range};
use crate::report::json::SCHEMA;

/// The most families that share a row of the table, which keeps its first column narrow.
const MAX_FAMILIES_IN_A_ROW: usize = 2;
/// What precedes the further lines of a description.
const INDENT: &str = "    ";

/// The options of `meshgauge metrics`.
#[derive(Args)]
pub(super) struct Metrics {
    /// Only these metrics or groups, with commas [default: every metric]
    #[arg(value_name = "LIST", hide_possible_values = true)]
    #[arg(value_parser = named::<MetricSet>(metric_names()))]
    metrics: Option<MetricSet>,
    /// Only the metrics of this family
    #[arg(long, value_name = "NAME", value_parser = named::<Family>(Family::ALL.iter().map(|family| family.name())))]
    family: Option<Family>,
    /// Write the catalogue as JSON; with `-`, to standard output in place of the table
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
}

impl Metrics {
    pub(super) fn run(self) -> Result<Exit> {
        let definitions = self.definitions();
        if definitions.is_empty() {
            console::warning("the family defines none of these metrics");
        }
        outputs::guard(&self.json, &[])?;
        let output = JsonOutput::open(self.json.as_deref())?;
        output.report(|| Catalogue::of(&definitions), || table(&definitions))?;
        Ok(Exit::Done)
    }

    /// The definitions that were asked for, by metric and then by family.
    fn definitions(&self) -> Vec<&'static Definition> {
        let mut definitions = Vec::new();
        for definition in Definition::catalogue() {
            let is_named = self.metrics.is_none_or(|metrics| is_in(&metrics, definition));
            let is_of_family = self.family.is_none_or(|family| definition.subject() == Subject::Cells(family));
            if is_named && is_of_family {
                definitions.push(definition);
            }
        }
        definitions.sort_by_key(|definition| definition.metric());
        definitions
    }
}

fn is_in(metrics: &MetricSet, definition: &Definition) -> bool {
    metrics.mask(definition.subject()).contains(definition.metric())
}

/// The JSON that the command writes.
#[derive(Serialize)]
struct Catalogue {
    schema: u32,
    metrics: Vec<DefinitionRecord>,
}

impl Catalogue {
    fn of(definitions: &[&Definition]) -> Self {
        Self { schema: SCHEMA, metrics: definitions.iter().copied().map(DefinitionRecord::of).collect() }
    }
}

/// One definition in the catalogue. A range is its two ends; an open end is infinite, which is written as null.
#[derive(Serialize)]
struct DefinitionRecord {
    name: Metric,
    /// The family, or else `face` or `node`.
    family: &'static str,
    description: &'static str,
    acceptable: Option<(f64, f64)>,
    normal: (f64, f64),
    full: (f64, f64),
    ideal: Option<f64>,
    better: &'static str,
    unit: &'static str,
    source: &'static str,
    default: bool,
}

impl DefinitionRecord {
    fn of(definition: &Definition) -> Self {
        Self {
            name: definition.metric(),
            family: definition.subject().name(),
            description: definition.metric().description(),
            acceptable: definition.acceptable().map(|range| range.into_inner()),
            normal: definition.normal().into_inner(),
            full: definition.full().into_inner(),
            ideal: definition.ideal(),
            better: match definition.better() {
                Better::Higher => "higher",
                Better::Lower => "lower",
            },
            unit: definition.unit().name(),
            source: definition.source().name(),
            default: is_in(&MetricSet::default(), definition),
        }
    }
}

/// Each metric's name and description, over rows of figures. Families with the same figures share a row.
fn table(definitions: &[&Definition]) -> String {
    let mut table = Table::new("<<<<><");
    table.heading(paint(DIM, "  families"), &["acceptable", "normal", "full", "ideal", "source"]);
    for of_one_metric in definitions.chunk_by(|a, b| a.metric() == b.metric()) {
        table.line(introduction(of_one_metric[0].metric()));
        for alike in of_one_metric.chunk_by(|a, b| figures(a) == figures(b)) {
            for sharing in alike.chunks(MAX_FAMILIES_IN_A_ROW) {
                let families: Vec<_> = sharing.iter().map(|definition| definition.subject().name()).collect();
                let mut cells = vec![format!("  {}", families.join(" "))];
                cells.extend(figures(sharing[0]));
                table.row(cells);
            }
        }
    }
    table.render()
}

/// A metric's name and description, wrapped to the terminal.
fn introduction(metric: Metric) -> String {
    let name = paint(BOLD, format!("{metric} "));
    let mut words = vec![name.as_str()];
    words.extend(metric.description().split(' '));
    wrap(words, " ", console::width() - INDENT.len()).join(&format!("\n{INDENT}"))
}

/// The cells of a row from `acceptable` to `source`.
fn figures(definition: &Definition) -> [String; 5] {
    [
        definition.acceptable().map_or(MISSING.into(), range),
        range(definition.normal()),
        range(definition.full()),
        definition.ideal().map_or(MISSING.into(), constant),
        definition.source().name().into(),
    ]
}
