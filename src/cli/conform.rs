//! `meshgauge conform`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::options::{Reading, Resources, named};
use super::outputs::JsonOutput;
use super::{Exit, outputs};
use crate::backend::Precision;
use crate::conformance::{Conformance, Deviation, Example, FILE_PLACEHOLDER, Report, Trial, shell_word};
use crate::error::{Error, Result};
use crate::escape::printable;
use crate::mesh::Family;
use crate::metric::Metric;
use crate::report::display::table::{BAD, BOLD, DIM, GOOD, Table, paint};

// The options of `meshgauge conform`. A doc comment here would replace the command's own help.
#[derive(Args)]
pub(super) struct Conform {
    /// A mesh to check, in place of the built-in ones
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
    /// The seed of the built-in meshes
    #[arg(long, value_name = "N", default_value_t = 0, conflicts_with = "file")]
    seed: u64,
    /// Hard elements of each linear type in each of six meshes [default: 600]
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

    fn settings(&self) -> Conformance {
        let mut settings = Conformance::new().seed(self.seed);
        if let Some(adapter) = &self.adapter {
            settings = settings.adapter(adapter);
        }
        if let Some(precision) = self.precision {
            settings = settings.precision(precision);
        }
        if let Some(count) = self.elements {
            settings = settings.elements(count as usize);
        }
        settings
    }

    fn check(&self) -> Result<Report> {
        match &self.file {
            Some(path) => self.check_file(path),
            None => self.settings().run(),
        }
    }

    fn check_file(&self, path: &Path) -> Result<Report> {
        let file = self.reading.open(path, &self.resources)?;
        outputs::guard(&self.json, file.files())?;
        let mut report = self.settings().run_on(&file)?;
        if report.passed() && report.trials.iter().all(|trial| trial.elements == 0) {
            return Err(Error::BadFile { path: path.into(), place: None, cause: "no element can be measured".into() });
        }
        let mut arguments = self.reading.flags();
        let name = path.to_string_lossy();
        if name.starts_with('-') {
            arguments.push("--".into());
        }
        arguments.push(shell_word(&name));
        for trial in &mut report.trials {
            if let Some(command) = trial.repeat.strip_suffix(FILE_PLACEHOLDER) {
                trial.repeat = format!("{command}{}", arguments.join(" "));
            }
        }
        Ok(report)
    }
}

/// The details of each trial, then a table with a line for each.
fn text(report: &Report) -> String {
    let mut text = String::new();
    for trial in &report.trials {
        text += &paint(BOLD, format!("{} ({}), {}", printable(&trial.adapter), trial.api, trial.precision));
        text += &format!("\n{}{}\n", worst_errors(trial), failures(trial));
    }
    text + &overview(report)
}

fn overview(report: &Report) -> String {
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
    table.render()
}

/// A table of the worst errors, with a row for each metric and a column for each family.
fn worst_errors(trial: &Trial) -> String {
    let is_present = |family: &Family| trial.deviations.iter().any(|deviation| deviation.family == *family);
    let families: Vec<Family> = Family::ALL.iter().copied().filter(is_present).collect();
    let mut table = Table::new("<>>>>>>>");
    table.heading(paint(DIM, "worst error"), &families.iter().map(|family| family.name()).collect::<Vec<_>>());
    for name in ["status"].into_iter().chain(Metric::ALL.iter().map(|metric| metric.name())) {
        let deviations: Vec<&Deviation> = trial.deviations.iter().filter(|deviation| deviation.name == name).collect();
        if deviations.is_empty() {
            continue;
        }
        let mut row = vec![name.to_string()];
        for &family in &families {
            let deviation = deviations.iter().find(|deviation| deviation.family == family);
            row.push(deviation.map_or(String::new(), |deviation| error_text(deviation)));
        }
        table.row(row);
    }
    table.render()
}

fn error_text(deviation: &Deviation) -> String {
    if deviation.failures > 0 {
        paint(BAD, format!("!{:.1e}", deviation.error))
    } else if deviation.error == 0.0 {
        "0".into()
    } else {
        format!("{:.1e}", deviation.error)
    }
}

/// What failed, and how to see it again; nothing for a trial that passed.
fn failures(trial: &Trial) -> String {
    if trial.passed() {
        return String::new();
    }
    let mut text: String = trial.deviations.iter().filter_map(wrong_value).collect();
    for fault in &trial.faults {
        text += &format!("{}\n", printable(fault));
    }
    text + &format!("To repeat this: {}\n", printable(&trial.repeat))
}

/// The element with the worst error of a metric, if it fails.
fn wrong_value(deviation: &Deviation) -> Option<String> {
    let Deviation { family, name, failures, .. } = deviation;
    let Example { mesh, request, index, element_type, nodes, value, reference } = deviation.example.as_ref()?;
    let mesh = if mesh.is_empty() { String::new() } else { format!(" of the mesh \"{mesh}\"") };
    Some(format!(
        "{family} {name} fails on {failures} elements. The worst is {value:e} in place of {reference:e}, \
         for element {index}{mesh} {request}, the {element_type}\n  {nodes:?}\n"
    ))
}
