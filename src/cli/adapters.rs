//! `meshgauge adapters`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde::Serialize;

use super::outputs::JsonOutput;
use super::{Exit, outputs};
use crate::backend::gpu::Adapter;
use crate::backend::{Precision, gpu};
use crate::error::Result;
use crate::escape::printable;
use crate::report::display::table::{DIM, Table, paint};
use crate::report::json::SCHEMA;

/// The options of `meshgauge adapters`.
#[derive(Args)]
pub(super) struct Adapters {
    /// Write the list as JSON; with `-`, to standard output in place of the table
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
}

impl Adapters {
    pub(super) fn run(self) -> Result<Exit> {
        outputs::guard(&self.json, &[])?;
        let adapters = gpu::adapters();
        let auto = adapters.iter().find(|adapter| !adapter.is_software());
        let output = JsonOutput::open(self.json.as_deref())?;
        output.report(|| AdapterList::of(&adapters, auto), || text(&adapters, auto))?;
        Ok(Exit::Done)
    }
}

/// The JSON that the command writes.
#[derive(Serialize)]
struct AdapterList<'a> {
    schema: u32,
    adapters: Vec<AdapterRecord<'a>>,
    /// The name of the adapter that `--backend auto` would take.
    auto: Option<&'a str>,
}

impl<'a> AdapterList<'a> {
    fn of(adapters: &'a [Adapter], auto: Option<&'a Adapter>) -> Self {
        Self {
            schema: SCHEMA,
            adapters: adapters.iter().map(AdapterRecord::of).collect(),
            auto: auto.map(Adapter::name),
        }
    }
}

/// One adapter in that list.
#[derive(Serialize)]
struct AdapterRecord<'a> {
    name: &'a str,
    api: &'a str,
    driver: String,
    software: bool,
    f64: bool,
}

impl<'a> AdapterRecord<'a> {
    fn of(adapter: &'a Adapter) -> Self {
        Self {
            name: adapter.name(),
            api: adapter.api(),
            driver: adapter.driver(),
            software: adapter.is_software(),
            f64: adapter.supports(Precision::F64),
        }
    }
}

/// A table of the adapters, and then which one each backend takes.
fn text(adapters: &[Adapter], auto: Option<&Adapter>) -> String {
    let Some(first) = adapters.first() else { return "No GPU adapter was found. `auto` takes the CPU.\n".into() };
    let mut table = Table::new("<<<<");
    table.heading(paint(DIM, "adapter"), &["interface", "kind", "precision"]);
    for adapter in adapters {
        let kind = if adapter.is_software() { "software" } else { "hardware" };
        let precision = if adapter.supports(Precision::F64) { "f32, f64" } else { "f32" };
        table.row([printable(adapter.name()), adapter.api().into(), kind.into(), precision.into()]);
    }
    let for_auto = match auto {
        Some(adapter) => {
            format!("{} where it is expected to be clearly faster, else the CPU", printable(adapter.name()))
        }
        None => "the CPU, since there is no hardware GPU".into(),
    };
    let for_gpu = format!("{} ({})", printable(first.name()), first.api());
    format!("{}\n`auto` takes {for_auto}.\n`--backend gpu` takes {for_gpu}.\n", table.render())
}
