//! `meshgauge conform`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::{Reading, Resources, named};
use super::outputs::JsonOutput;
use super::{Exit, outputs};
use crate::backend::Precision;
use crate::conformance::{Conformance, Deviation, Report, Trial};
use crate::error::{Error, Result};
use crate::escape::printable;
use crate::mesh::Family;
use crate::metric::Metric;
use crate::report::display::table::{BAD, BOLD, DIM, GOOD, Table, paint};

#[derive(Args)]
pub(super) struct Conform {
    /// A mesh to check, in place of the built-in hard elements
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Write the report as JSON; with `-`, to standard output in place of the usual one
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
    /// Check only the adapters whose name or interface holds this text
    #[arg(long, value_name = "TEXT")]
    adapter: Option<String>,
    /// Check only this arithmetic [default: all that each adapter has]
    #[arg(long, value_parser = named::<Precision>(["f32", "f64"]))]
    precision: Option<Precision>,
    /// The seed of the built-in elements
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "file")]
    seed: u64,
    /// Built-in elements of each linear type in each of six meshes [default: 600]
    #[arg(long, value_name = "N", conflicts_with = "file", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    elements: Option<u32>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

impl Conform {
    pub(super) fn run(&self) -> Result<Exit> {
        outputs::guard(&self.json, self.file.as_slice())?;
        let json = JsonOutput::open(self.json.as_deref())?;
        let report = self.resources.confine(|| self.check())?;
        json.report(|| report.json(), || text(&report))?;
        Ok(if report.passed() { Exit::Done } else { Exit::Failed })
    }

    fn check(&self) -> Result<Report> {
        let settings = self.adapter.iter().fold(Conformance::new().seed(self.seed), Conformance::adapter);
        let settings = self.precision.into_iter().fold(settings, Conformance::precision);
        let settings = self.elements.into_iter().fold(settings, |settings, count| settings.elements(count as usize));
        let Some(path) = &self.file else { return settings.run() };
        let file = self.reading.open(path, &self.resources)?;
        outputs::guard(&self.json, file.files())?;
        let report = settings.run_on(&file)?;
        if report.passed() && report.trials.iter().all(|trial| trial.elements == 0) {
            return Err(Error::BadFile { path: path.clone(), place: None, cause: "no element can be measured".into() });
        }
        Ok(report)
    }
}

fn text(report: &Report) -> String {
    let details: String = report.trials.iter().map(details).collect();
    let mut table = Table::new("<<>>>><");
    table.heading(paint(DIM, "adapter"), &["", "worst error", "allowed", "elements", "rechecked", ""]);
    for trial in &report.trials {
        let worst = trial.deviations.iter().map(|deviation| deviation.error).fold(0.0, f64::max);
        table.row([
            printable(&trial.adapter).to_string(),
            format!("{} {}", trial.api, trial.precision),
            format!("{worst:.1e}"),
            format!("{:e}", trial.tolerance),
            trial.elements.to_string(),
            format!("{:.2}%", 100.0 * trial.rechecked as f64 / trial.elements.max(1) as f64),
            if trial.passed() { paint(GOOD, "passed") } else { paint(BAD, "FAILED") },
        ]);
    }
    details + &table.render()
}

/// The worst error of each metric and family, then what failed.
fn details(trial: &Trial) -> String {
    let has = |family: &&Family| trial.deviations.iter().any(|deviation| deviation.family == **family);
    let families: Vec<_> = Family::ALL.iter().filter(has).collect();
    let mut table = Table::new("<>>>>>>>");
    table.heading(paint(DIM, "worst error"), &families.iter().map(|family| family.name()).collect::<Vec<_>>());
    for name in ["status"].into_iter().chain(Metric::ALL.iter().map(|metric| metric.name())) {
        let cell =
            |family: &&Family| match trial.deviations.iter().find(|row| (row.family, row.name) == (**family, name)) {
                Some(row) if row.failures > 0 => paint(BAD, format!("!{:.1e}", row.error)),
                Some(row) if row.error == 0.0 => "0".into(),
                Some(row) => format!("{:.1e}", row.error),
                None => String::new(),
            };
        if trial.deviations.iter().any(|row| row.name == name) {
            table.row([name.to_string()].into_iter().chain(families.iter().map(cell)));
        }
    }
    let title = paint(BOLD, format!("{} ({}), {}", printable(&trial.adapter), trial.api, trial.precision));
    let faults = trial.faults.iter().map(|fault| format!("{}\n", printable(fault)));
    let failures: String = trial.deviations.iter().filter_map(failure).chain(faults).collect();
    format!("{title}\n{}{failures}\n", table.render())
}

fn failure(Deviation { family, name, failures, example, .. }: &Deviation) -> Option<String> {
    let example = example.as_ref()?;
    let mesh = if example.mesh.is_empty() { String::new() } else { format!(" of the mesh \"{}\"", example.mesh) };
    Some(format!(
        "{family} {name} fails on {failures} elements. The worst is {:e} in place of {:e}, for element {}{mesh}, the {}\n  {:?}\n",
        example.value, example.reference, example.index, example.element_type, example.nodes
    ))
}
