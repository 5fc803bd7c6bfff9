//! `meshgauge bench`.
//!
//! `timing` evaluates ever larger `Samples` on the CPU and on each adapter, for as long as each one's share of the time
//! lasts. That gives a `Report` with a `Measurement` for each backend and choice of metrics, which is the JSON as it
//! stands, and which `text` sets as tables.

mod report;
mod samples;
mod text;
mod timing;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};

use super::options::{Resources, named};
use super::outputs::JsonOutput;
use super::progress::Bar;
use super::{Exit, outputs};
use crate::backend::Precision;
use crate::backend::gpu::{Adapter, adapters};
use crate::error::{Error, Result};
use crate::mesh::Family;
use crate::metric::MetricSet;
use crate::plan::Request;

// The options of `meshgauge bench`. A doc comment here would replace the command's own help.
#[derive(Args)]
pub(super) struct Bench {
    /// The metrics of one row, with commas; may be repeated
    #[arg(short, long, value_name = "LIST", default_values = ["scaled_jacobian", "default", "verdict"])]
    metrics: Vec<String>,
    /// Time only the adapters whose name or interface holds this text
    #[arg(long, value_name = "TEXT")]
    adapter: Option<String>,
    /// The arithmetic of the shaders
    #[arg(long, default_value_t, value_parser = named::<Precision>(["f32", "f64"]))]
    precision: Precision,
    /// About how long to take, besides compiling
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=3600))]
    seconds: u64,
    /// Write the figures as JSON; with `-`, to standard output in place of the tables
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
    #[command(flatten)]
    resources: Resources,
}

/// A choice of metrics, under the name by which the user gave it.
struct Choice {
    name: String,
    request: Request,
}

impl Bench {
    pub(super) fn run(&self) -> Result<Exit> {
        outputs::guard(&self.json, &[])?;
        let choices = self.metrics.iter().map(|name| Choice::named(name)).collect::<Result<Vec<_>>>()?;
        let json = JsonOutput::open(self.json.as_deref())?;
        let adapters = match &self.adapter {
            Some(text) => Adapter::matching(Some(text))?,
            None => adapters(),
        };
        let settings = timing::Settings {
            choices,
            precision: self.precision,
            memory_limit: self.resources.memory_limit(),
            time: Duration::from_secs(self.seconds),
        };
        let bar = Bar::start("timing");
        let report = self.resources.confine(|| timing::run(&settings, &adapters))?;
        drop(bar);
        json.report(|| &report, || text::of(&report))?;
        Ok(if report.backends.iter().any(|backend| backend.error.is_some()) { Exit::Failed } else { Exit::Done })
    }
}

impl Choice {
    fn named(name: &str) -> Result<Self> {
        let metrics: MetricSet = name.parse()?;
        if metrics.of(Family::Hex).next().is_none() || metrics.nodal().next().is_some() {
            return Err(Error::InvalidRequest(format!("the benchmark is of hexes, and cannot time `{name}`")));
        }
        Ok(Self { name: name.into(), request: Request::new(metrics) })
    }
}
