//! `meshgauge eval`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Args, ValueHint};

use super::options::{Computing, Reading, Resources};
use super::outputs::JsonOutput;
use super::progress::Bar;
use super::request::RequestOptions;
use super::{Exit, console, outputs};
use crate::error::{Error, Result};
use crate::evaluate::{Evaluation, Evaluator};
use crate::io::{Format, MeshFile, OutputFile, ValuesWriter};
use crate::metric::Domain;
use crate::plan::Request;
use crate::report::display::terminal::Layout;
use crate::report::display::{html, terminal};
use crate::report::{json, non_cell_domains};
use crate::stats::Summary;

/// The options of `meshgauge eval`.
#[derive(Args)]
pub(super) struct Eval {
    // An option only because other commands take this one's place.
    #[arg(help = format!("The mesh: {}", Format::titles()))]
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Write each element's values (.vtu, .csv) or a report to hand on (.html); may be repeated
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    output: Vec<PathBuf>,
    /// Write only the elements that are invalid or fail a requirement, or without requirements are outside an
    /// acceptable range (.vtu, .csv); may be repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    failing: Vec<PathBuf>,
    /// Write the report as JSON; with `-`, to standard output in place of the usual one
    #[arg(long, value_name = "PATH|-", value_hint = ValueHint::FilePath)]
    json: Option<PathBuf>,
    /// Print the statistics of each block too; the JSON always has them
    #[arg(long)]
    blocks: bool,
    #[command(flatten)]
    request: RequestOptions,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    computing: Computing,
    #[command(flatten)]
    resources: Resources,
}

impl Eval {
    pub(super) fn run(&self) -> Result<Exit> {
        self.resources.confine(|| self.evaluate_and_report())
    }

    fn path(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new(""))
    }

    /// Refuses outputs that would replace one of these files, or each other.
    fn guard_outputs(&self, inputs: &[PathBuf]) -> Result<()> {
        outputs::guard(self.output.iter().chain(&self.failing).chain(&self.json), inputs)
    }

    fn evaluate_and_report(&self) -> Result<Exit> {
        let request = self.request.build()?;
        self.guard_outputs(&[self.file.as_slice(), self.request.files()].concat())?;
        let files = OutputFiles::create(self, &request)?;
        let json_output = JsonOutput::open(self.json.as_deref())?;

        let evaluation = self.evaluate(request, files)?;

        console::warnings(&evaluation.warnings);
        let name = self.path().to_string_lossy();
        let layout = Layout { width: console::width(), all_worst: self.request.worst.is_some(), by_block: self.blocks };
        json_output.report(
            || json::Report::of_evaluation(&evaluation, Some(&name)),
            || terminal::render(&evaluation, &name, &layout),
        )?;
        Ok(if evaluation.summary.passed() { Exit::Done } else { Exit::Failed })
    }

    /// Reads and evaluates the mesh, and writes the files.
    fn evaluate(&self, request: Request, mut files: OutputFiles) -> Result<Evaluation> {
        let evaluator = self.computing.evaluator(&self.resources).build()?;

        let bar = Bar::start("reading");
        let reading_began = Instant::now();
        let mesh = self.reading.open(self.path(), &self.resources)?;
        let reading_time = reading_began.elapsed();
        // Only now are its includes and pieces known.
        self.guard_outputs(mesh.files())?;

        bar.stage("evaluating");
        let request = request.on_progress(bar.follower("evaluating"));
        let mut evaluation = evaluate_into(&mut files.writers, &evaluator, &mesh, &request)?;
        evaluation.seconds.read += reading_time.as_secs_f64();
        if let Some(warning) = no_metric_applies(&evaluation.summary) {
            evaluation.warnings.push(warning);
        }

        let writing_began = Instant::now();
        if !files.pages.is_empty() {
            bar.stage("drawing");
            let request = request.on_progress(bar.follower("drawing"));
            let page = html::page(&evaluator, &mesh, &request, &evaluation, self.path())?;
            for file in files.pages {
                outputs::save(file, &page)?;
            }
        }
        bar.stage("writing");
        for writer in files.writers {
            writer.finish()?;
        }
        evaluation.seconds.write += writing_began.elapsed().as_secs_f64();
        Ok(evaluation)
    }
}

/// Evaluates a mesh, and hands its values to the writers as they come.
fn evaluate_into(
    writers: &mut [ValuesWriter],
    evaluator: &Evaluator,
    mesh: &MeshFile,
    request: &Request,
) -> Result<Evaluation> {
    if writers.is_empty() {
        return evaluator.evaluate(mesh, request);
    }
    evaluator.stream(mesh, request, |piece, values| {
        for writer in writers.iter_mut() {
            writer.write(piece, values)?;
        }
        Ok(())
    })
}

/// The warning that no metric of the request is defined for the mesh, if that is so.
fn no_metric_applies(summary: &Summary) -> Option<String> {
    if Domain::ALL.iter().any(|&domain| summary.metrics_of(domain).next().is_some()) {
        return None;
    }
    let families: Vec<_> = summary.families().iter().map(|family| family.family().name()).collect();
    Some(format!(
        "no requested metric is defined for the elements of this mesh ({}); `meshgauge metrics` lists those that are",
        families.join(", ")
    ))
}

/// The files of `--output` and `--failing`. They are created before any work, so that a bad path fails at once.
#[derive(Default)]
struct OutputFiles {
    writers: Vec<ValuesWriter>,
    pages: Vec<OutputFile>,
}

impl OutputFiles {
    fn create(options: &Eval, request: &Request) -> Result<Self> {
        let mut files = Self::default();
        for path in &options.output {
            match outputs::extension(path).as_str() {
                "vtu" => files.writers.push(ValuesWriter::vtu(path)?),
                "csv" => files.writers.push(csv_writer(path, request)?),
                "html" | "htm" => files.pages.push(OutputFile::create(path)?),
                _ => return Err(wrong_extension(path, ".vtu, .csv or .html; for JSON, use --json")),
            }
        }
        for path in &options.failing {
            let writer = match outputs::extension(path).as_str() {
                "vtu" => ValuesWriter::vtu(path)?,
                "csv" => csv_writer(path, request)?,
                _ => return Err(wrong_extension(path, ".vtu or .csv")),
            };
            files.writers.push(writer.only_failing(request));
        }
        Ok(files)
    }
}

/// Opens a `.csv`, with a warning if it cannot hold all that is requested.
fn csv_writer(path: &Path, request: &Request) -> Result<ValuesWriter> {
    for domain in non_cell_domains() {
        if request.metrics().of_domain(domain).next().is_some() {
            console::warning(&format!("a .csv has a row for each element; only a .vtu holds the metrics of {domain}s"));
        }
    }
    ValuesWriter::csv(path)
}

fn wrong_extension(path: &Path, known: &str) -> Error {
    Error::InvalidRequest(format!("{}: the name must end in {known}", path.display()))
}
