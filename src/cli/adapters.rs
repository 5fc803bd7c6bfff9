//! `meshgauge adapters`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde_json::{Value, json};

use super::outputs::JsonOutput;
use super::{Exit, outputs};
use crate::backend::Precision;
use crate::backend::gpu::Adapter;
use crate::error::Result;
use crate::escape::printable;
use crate::report::display::table::{DIM, Table, paint};
use crate::report::json::SCHEMA;

#[derive(Args)]
pub(super) struct Adapters {
    /// Write the list as JSON; with `-`, to standard output in place of the table
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
}

impl Adapters {
    pub(super) fn run(self) -> Result<Exit> {
        outputs::guard(&self.json, &[])?;
        let adapters = crate::backend::gpu::adapters();
        let auto = adapters.iter().find(|adapter| !adapter.is_software());
        let entry = |adapter: &Adapter| {
            json!({
                "name": adapter.name(),
                "api": adapter.api(),
                "driver": adapter.driver(),
                "software": adapter.is_software(),
                "f64": adapter.supports(Precision::F64),
            })
        };
        let json = || json!({"schema": SCHEMA, "adapters": adapters.iter().map(entry).collect::<Value>(), "auto": auto.map(Adapter::name)});
        JsonOutput::open(self.json.as_deref())?.report(json, || text(&adapters, auto)).map(|()| Exit::Done)
    }
}

fn text(adapters: &[Adapter], auto: Option<&Adapter>) -> String {
    let Some(first) = adapters.first() else { return "No GPU adapter was found. `auto` takes the CPU.\n".into() };
    let mut table = Table::new("<<<<");
    table.heading(paint(DIM, "adapter"), &["interface", "kind", "precision"]);
    for adapter in adapters {
        let kind = if adapter.is_software() { "software" } else { "hardware" };
        let precision = if adapter.supports(Precision::F64) { "f32, f64" } else { "f32" };
        table.row([&printable(adapter.name()), adapter.api(), kind, precision].map(String::from));
    }
    let auto = auto.map_or("the CPU, since there is no hardware GPU".into(), |adapter| {
        format!("{} where the work repays opening it, else the CPU", printable(adapter.name()))
    });
    format!(
        "{}\n`auto` takes {auto}.\n`--backend gpu` takes {} ({}).\n",
        table.render(),
        printable(first.name()),
        first.api()
    )
}
