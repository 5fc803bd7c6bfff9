//! The options that say what to evaluate.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};

use super::options::named;
use crate::error::{Error, Place, Result};
use crate::metric::{Aggregate, Metric, MetricSet, Requirement, Samples, Target, Tmop};
use crate::plan::Request;

/// The names of the groups and of the metrics.
pub(super) fn metric_names() -> impl Iterator<Item = &'static str> {
    MetricSet::group_names().chain(Metric::ALL.iter().map(|metric| metric.name()))
}

/// The options from which a [`Request`] is built.
#[derive(Args)]
#[command(next_help_heading = "Metrics")]
pub(super) struct RequestOptions {
    /// Metric names or the groups default, verdict, tmop, all and truncation, with commas; see `meshgauge metrics`
    #[arg(short, long, value_name = "LIST", default_value = "default", hide_possible_values = true)]
    #[arg(value_parser = named::<MetricSet>(metric_names()))]
    metrics: Vec<MetricSet>,
    /// Exit with 1 unless this holds: valid, 'scaled_jacobian>=0.2', 'hex:skew<0.5', 'aspect_ratio<=10@99%'; may be
    /// repeated
    #[arg(long, value_name = "EXPR")]
    require: Vec<Requirement>,
    /// How many worst elements to keep for each metric, and to show [default: keep 10, show a few]
    #[arg(long, value_name = "N")]
    pub(super) worst: Option<usize>,
    /// The area or volume that size metrics compare with, in place of the mean
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    reference_size: Option<f64>,
    #[command(flatten)]
    tmop: TmopOptions,
}

/// The options from which a [`Tmop`] is built.
#[derive(Args)]
#[command(next_help_heading = "TMOP metrics")]
struct TmopOptions {
    /// The size of the ideal element: `mean`, `unit` for unit edges, or an area or volume
    #[arg(long, value_name = "SIZE", default_value = "mean", value_parser = parse_target, allow_negative_numbers = true)]
    tmop_target: Target,
    /// A text file with a target area or volume for each cell, in the mesh's order
    #[arg(long, value_name = "PATH", conflicts_with = "tmop_target", value_hint = ValueHint::FilePath)]
    tmop_target_file: Option<PathBuf>,
    /// Where an element is sampled
    #[arg(long, value_name = "POINTS", default_value = "corners")]
    #[arg(value_parser = samples_parser())]
    tmop_samples: Samples,
    /// How its samples combine
    #[arg(long, value_name = "HOW", default_value = "mean")]
    #[arg(value_parser = aggregate_parser())]
    tmop_aggregate: Aggregate,
    /// The weight of the volume term in the convex compounds [default: 0.5]
    #[arg(long, value_name = "GAMMA", allow_negative_numbers = true)]
    tmop_gamma: Option<f64>,
    /// The weight in the balanced compounds [default: each one's own]
    #[arg(long, value_name = "LAMBDA", allow_negative_numbers = true)]
    tmop_lambda: Option<f64>,
    /// The power in the balanced compounds that have one [default: each one's own]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    tmop_p: Option<f64>,
}

impl RequestOptions {
    /// The request, checked before any mesh is read.
    pub(super) fn build(&self) -> Result<Request> {
        let mut metrics = MetricSet::empty();
        for &more in &self.metrics {
            metrics = metrics | more;
        }
        let mut request = Request::new(metrics).tmop(self.tmop.build()?);
        if let Some(count) = self.worst {
            request = request.worst(count);
        }
        if let Some(size) = self.reference_size {
            request = request.reference_size(size);
        }
        for requirement in &self.require {
            request = request.require(requirement.clone());
        }
        request.check()?;
        Ok(request)
    }

    /// The files that the request is read from.
    pub(super) fn files(&self) -> &[PathBuf] {
        self.tmop.tmop_target_file.as_slice()
    }
}

impl TmopOptions {
    fn build(&self) -> Result<Tmop> {
        let target = match &self.tmop_target_file {
            Some(path) => Target::PerElement(read_sizes(path)?.into()),
            None => self.tmop_target.clone(),
        };
        let mut tmop = Tmop::new().target(target).samples(self.tmop_samples).aggregate(self.tmop_aggregate);
        if let Some(gamma) = self.tmop_gamma {
            tmop = tmop.gamma(gamma);
        }
        if let Some(lambda) = self.tmop_lambda {
            tmop = tmop.lambda(lambda);
        }
        if let Some(power) = self.tmop_p {
            tmop = tmop.p(power);
        }
        Ok(tmop)
    }
}

fn samples_parser() -> impl TypedValueParser<Value = Samples> {
    let names = PossibleValuesParser::new(["corners", "gauss"]);
    names.map(|name| if name == "gauss" { Samples::Gauss } else { Samples::Corners })
}

fn aggregate_parser() -> impl TypedValueParser<Value = Aggregate> {
    let names = PossibleValuesParser::new(["mean", "max"]);
    names.map(|name| if name == "max" { Aggregate::Max } else { Aggregate::Mean })
}

fn parse_target(text: &str) -> Result<Target, &'static str> {
    match text {
        "mean" => Ok(Target::Mean),
        "unit" => Ok(Target::Unit),
        _ => text.parse().map(Target::Size).map_err(|_| "expected `mean`, `unit`, or an area or volume"),
    }
}

/// Reads positive numbers between white space. A `#` starts a comment.
fn read_sizes(path: &Path) -> Result<Vec<f64>> {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    let unreadable = |cause| Error::Io { path: path.into(), cause };
    let file = BufReader::new(File::open(path).map_err(unreadable)?);
    let mut sizes = Vec::new();
    for (line_number, bytes) in (1..).zip(file.split(b'\n')) {
        let bytes = bytes.map_err(unreadable)?;
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches(BYTE_ORDER_MARK);
        let before_comment = line.split('#').next().unwrap_or_default();
        for word in before_comment.split_whitespace() {
            match word.parse::<f64>() {
                Ok(size) if size > 0.0 && size.is_finite() => sizes.push(size),
                _ => {
                    let cause = format!("expected a positive target size, found \"{word:.40}\"");
                    return Err(Error::BadFile { path: path.into(), place: Some(Place::Line(line_number)), cause });
                }
            }
        }
    }
    Ok(sizes)
}
