//! `meshgauge metrics`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde_json::{Value, json};

use super::options::named;
use super::outputs::JsonOutput;
use super::request::metric_names;
use super::{Exit, console, outputs};
use crate::error::Result;
use crate::mesh::Family;
use crate::metric::{Better, Definition, MetricSet};
use crate::report::display::table::{BOLD, DIM, Table, paint, wrap};
use crate::report::display::words::{constant, owner, range};
use crate::report::json::SCHEMA;

#[derive(Args)]
pub(super) struct Metrics {
    /// Only these metrics or groups, with commas
    #[arg(value_name = "LIST", default_value = "all,truncation", hide_possible_values = true)]
    #[arg(value_parser = named::<MetricSet>(metric_names()))]
    metrics: MetricSet,
    /// Only the metrics of this family
    #[arg(long, value_name = "NAME", value_parser = named::<Family>(Family::ALL.iter().map(|family| family.name())))]
    family: Option<Family>,
    /// Write the catalogue as JSON; with `-`, to standard output in place of the table
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
}

impl Metrics {
    pub(super) fn run(self) -> Result<Exit> {
        let wanted = |row: &&Definition| self.family.is_none_or(|family| family == row.family());
        let mut rows: Vec<_> = self.metrics.definitions().filter(wanted).collect();
        rows.extend(self.metrics.nodal().filter(|_| self.family.is_none()));
        rows.sort_by_key(|row| row.metric());
        if rows.is_empty() {
            console::warning(&"the family defines none of these metrics");
        }
        outputs::guard(&self.json, &[])?;
        let json = || json!({"schema": SCHEMA, "metrics": rows.iter().copied().map(entry).collect::<Value>()});
        JsonOutput::open(self.json.as_deref())?.report(json, || table(&rows)).map(|()| Exit::Done)
    }
}

/// An open end of a range is null.
fn entry(row: &Definition) -> Value {
    json!({
        "name": row.metric(),
        "family": owner(row),
        "description": row.metric().description(),
        "acceptable": row.acceptable().map(|range| range.into_inner()),
        "normal": row.normal().into_inner(),
        "full": row.full().into_inner(),
        "ideal": row.ideal(),
        "better": if row.better() == Better::Higher { "higher" } else { "lower" },
        "unit": row.unit().name(),
        "source": row.source().name(),
        "default": MetricSet::default().contains(row.family(), row.metric()),
    })
}

fn table(rows: &[&Definition]) -> String {
    let mut table = Table::new("<<<<><");
    table.heading(paint(DIM, "  families"), &["acceptable", "normal", "full", "ideal", "source"]);
    for rows in rows.chunk_by(|a, b| a.metric() == b.metric()) {
        let metric = rows[0].metric();
        let name = paint(BOLD, format!("{metric} "));
        let words = [name.as_str()].into_iter().chain(metric.description().split(' '));
        table.line(wrap(words, " ", console::width() - 4).join("\n    "));
        for alike in rows.chunk_by(|a, b| cells(a) == cells(b)).flat_map(|alike| alike.chunks(2)) {
            let families: Vec<_> = alike.iter().map(|row| owner(row)).collect();
            table.row([format!("  {}", families.join(" "))].into_iter().chain(cells(alike[0])));
        }
    }
    table.render()
}

fn cells(row: &Definition) -> [String; 5] {
    [
        row.acceptable().map_or("–".into(), range),
        range(row.normal()),
        range(row.full()),
        row.ideal().map_or("–".into(), constant),
        row.source().name().into(),
    ]
}
