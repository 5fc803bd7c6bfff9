//! `meshgauge eval`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Args, ValueHint};

use super::options::{Computing, Reading, Resources};
use super::outputs::JsonOutput;
use super::progress::Bar;
use super::request::Wanted;
use super::{Exit, console, outputs};
use crate::error::{Error, Result};
use crate::evaluate::Evaluation;
use crate::io::{Format, OutputFile, ValuesWriter};
use crate::plan::Request;
use crate::report::display::terminal::Layout;
use crate::report::display::{html, terminal};
use crate::report::json;
use crate::stats::Summary;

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
    wanted: Wanted,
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

    fn guard(&self, inputs: &[PathBuf]) -> Result<()> {
        outputs::guard(self.output.iter().chain(&self.failing).chain(&self.json), inputs)
    }

    fn evaluate_and_report(&self) -> Result<Exit> {
        let request = self.wanted.request()?;
        self.guard(&[self.file.as_slice(), self.wanted.files()].concat())?;
        let files = Files::create(self, &request)?;
        let json = JsonOutput::open(self.json.as_deref())?;
        let evaluation = self.evaluate(request, files)?;
        evaluation.warnings.iter().for_each(|warning| console::warning(warning));
        let name = self.path().to_string_lossy();
        let layout = Layout { width: console::width(), all_worst: self.wanted.worst.is_some(), by_block: self.blocks };
        json.report_text(
            || json::of_evaluation(&evaluation, Some(&name)),
            || terminal::render(&evaluation, &name, &layout),
        )?;
        Ok(if evaluation.summary.passed() { Exit::Done } else { Exit::Failed })
    }

    fn evaluate(&self, request: Request, Files { mut writers, pages }: Files) -> Result<Evaluation> {
        let evaluator = self.computing.evaluator(&self.resources).build()?;
        let (bar, start) = (Bar::start("reading"), Instant::now());
        let mesh = self.reading.open(self.path(), &self.resources)?;
        let opening = start.elapsed();
        // Only now are its includes and pieces known.
        self.guard(mesh.files())?;

        bar.stage("evaluating");
        let request = request.on_progress(bar.follower("evaluating"));
        let mut evaluation = if writers.is_empty() {
            evaluator.evaluate(&mesh, &request)?
        } else {
            evaluator.stream(&mesh, &request, |piece, values| {
                writers.iter_mut().try_for_each(|file| file.write(piece, values))
            })?
        };
        evaluation.seconds.read += opening.as_secs_f64();
        evaluation.warnings.extend(idle_metrics(&evaluation.summary));

        let start = Instant::now();
        if !pages.is_empty() {
            bar.stage("drawing");
            let page =
                html::page(&evaluator, &mesh, &request.on_progress(bar.follower("drawing")), &evaluation, self.path())?;
            pages.into_iter().try_for_each(|file| outputs::save(file, &page))?;
        }
        bar.stage("writing");
        writers.into_iter().try_for_each(ValuesWriter::finish)?;
        evaluation.seconds.write += start.elapsed().as_secs_f64();
        Ok(evaluation)
    }
}

/// The warning that no metric of the request is defined for the mesh.
fn idle_metrics(summary: &Summary) -> Option<String> {
    (summary.node_metrics().is_empty() && summary.families().iter().all(|family| family.metrics().is_empty())).then(|| {
        let families: Vec<_> = summary.families().iter().map(|family| family.family().name()).collect();
        format!(
            "no requested metric is defined for the elements of this mesh ({}); `meshgauge metrics` lists those that are",
            families.join(", ")
        )
    })
}

/// The outputs, which are created before any work so that a bad path fails at once.
#[derive(Default)]
struct Files {
    writers: Vec<ValuesWriter>,
    pages: Vec<OutputFile>,
}

impl Files {
    fn create(options: &Eval, request: &Request) -> Result<Self> {
        let mut files = Self::default();
        let all = options.output.iter().map(|path| (path, false));
        for (path, failing) in all.chain(options.failing.iter().map(|path| (path, true))) {
            let writer = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
                Some("vtu") => ValuesWriter::vtu(path)?,
                Some("csv") => {
                    if request.metrics().nodal().next().is_some() {
                        console::warning(&"a .csv has a row for each element; only a .vtu holds the metrics of nodes");
                    }
                    ValuesWriter::csv(path)?
                }
                Some("html" | "htm") if !failing => {
                    files.pages.push(OutputFile::create(path)?);
                    continue;
                }
                _ => {
                    let known = if failing { ".vtu or .csv" } else { ".vtu, .csv or .html; for JSON, use --json" };
                    return Err(Error::InvalidRequest(format!("{}: the name must end in {known}", path.display())));
                }
            };
            files.writers.push(if failing { writer.only_failing(request) } else { writer });
        }
        Ok(files)
    }
}
