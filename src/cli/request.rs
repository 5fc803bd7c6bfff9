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

pub(super) fn metric_names() -> impl Iterator<Item = &'static str> {
    ["default", "verdict", "tmop", "all", "truncation"]
        .into_iter()
        .chain(Metric::ALL.iter().map(|metric| metric.name()))
}

#[derive(Args)]
#[command(next_help_heading = "Metrics")]
pub(super) struct Wanted {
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
    #[arg(value_parser = either([("corners", Samples::Corners), ("gauss", Samples::Gauss)]))]
    tmop_samples: Samples,
    /// How its samples combine
    #[arg(long, value_name = "HOW", default_value = "mean")]
    #[arg(value_parser = either([("mean", Aggregate::Mean), ("max", Aggregate::Max)]))]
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

impl Wanted {
    pub(super) fn request(&self) -> Result<Request> {
        let metrics = self.metrics.iter().fold(MetricSet::empty(), |all, &more| all | more);
        let request = Request::new(metrics).tmop(self.tmop.parameters()?);
        let request = self.worst.into_iter().fold(request, Request::worst);
        let request = self.reference_size.into_iter().fold(request, Request::reference_size);
        let request = self.require.iter().cloned().fold(request, Request::require);
        request.check().map(|()| request)
    }

    /// The files that the request is read from.
    pub(super) fn files(&self) -> &[PathBuf] {
        self.tmop.tmop_target_file.as_slice()
    }
}

impl TmopOptions {
    fn parameters(&self) -> Result<Tmop> {
        let target = match &self.tmop_target_file {
            Some(path) => Target::PerElement(read_sizes(path)?.into()),
            None => self.tmop_target.clone(),
        };
        let tmop = Tmop::new().target(target).samples(self.tmop_samples).aggregate(self.tmop_aggregate);
        let tmop = self.tmop_gamma.into_iter().fold(tmop, Tmop::gamma);
        let tmop = self.tmop_lambda.into_iter().fold(tmop, Tmop::lambda);
        Ok(self.tmop_p.into_iter().fold(tmop, Tmop::p))
    }
}

fn either<T: Copy + Send + Sync + 'static>(choices: [(&'static str, T); 2]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name))
        .map(move |name| choices[usize::from(name == choices[1].0)].1)
}

fn parse_target(text: &str) -> Result<Target, &'static str> {
    match text {
        "mean" => Ok(Target::Mean),
        "unit" => Ok(Target::Unit),
        _ => text.parse().map(Target::Size).map_err(|_| "expected `mean`, `unit`, or an area or volume"),
    }
}

/// Positive numbers between white space. A `#` starts a comment.
fn read_sizes(path: &Path) -> Result<Vec<f64>> {
    let unreadable = |cause| Error::Io { path: path.into(), cause };
    let mut sizes = Vec::new();
    for (line, number) in BufReader::new(File::open(path).map_err(unreadable)?).split(b'\n').zip(1..) {
        let line = line.map_err(unreadable)?;
        let line = String::from_utf8_lossy(&line);
        for word in line.trim_start_matches('\u{feff}').split('#').next().unwrap_or_default().split_whitespace() {
            let size = word.parse().ok().filter(|&size: &f64| size > 0.0 && size.is_finite());
            sizes.push(size.ok_or_else(|| Error::BadFile {
                path: path.into(),
                place: Some(Place::Line(number)),
                cause: format!("expected a positive target size, found \"{word:.40}\""),
            })?);
        }
    }
    Ok(sizes)
}
