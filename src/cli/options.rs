//! Options that several commands take.

use std::ffi::OsStr;
use std::path::Path;
use std::str::FromStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command};
use sysinfo::{MemoryRefreshKind, System};

use crate::backend::{Backend, Precision};
use crate::error::{Error, Result};
use crate::evaluate::{Evaluator, EvaluatorBuilder};
use crate::io;
use crate::io::{Format, MeshFile, ReadOptions, WedgeOrder};

/// Parses as the library does, and tells help and completions the usual values.
#[derive(Clone)]
pub(super) struct Named<T> {
    parse: fn(&str) -> Result<T>,
    names: Vec<&'static str>,
}

pub(super) fn named<T: FromStr<Err = Error>>(names: impl IntoIterator<Item = &'static str>) -> Named<T> {
    Named { parse: T::from_str, names: names.into_iter().collect() }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Named<T> {
    type Value = T;

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, value: &OsStr) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Reading {
    /// Read the file in this format, whatever its content and name suggest
    #[arg(long, value_name = "NAME", value_parser = named::<Format>(Format::all().map(Format::name)))]
    format: Option<Format>,
    /// The node order of wedges in VTK formats
    #[arg(long, value_name = "ORDER", default_value_t)]
    #[arg(value_parser = named::<WedgeOrder>(WedgeOrder::ALL.iter().map(|order| order.name())))]
    wedge_order: WedgeOrder,
    /// Read a hex, wedge or quad whose repeated nodes make it a simpler element as that element
    #[arg(long)]
    reduce_collapsed: bool,
}

impl Reading {
    /// The arguments that would set these options again.
    pub(super) fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if let Some(format) = self.format {
            flags.push(format!("--format {}", format.name()));
        }
        if self.wedge_order != WedgeOrder::default() {
            flags.push(format!("--wedge-order {}", self.wedge_order.name()));
        }
        if self.reduce_collapsed {
            flags.push("--reduce-collapsed".into());
        }
        flags
    }

    pub(super) fn open(&self, path: &Path, resources: &Resources) -> Result<MeshFile> {
        let mut options = ReadOptions::new().wedge_order(self.wedge_order).reduce_collapsed(self.reduce_collapsed);
        if let Some(format) = self.format {
            options = options.format(format);
        }
        options.limit_is_default = resources.memory_limit.is_none();
        io::open(path, &options.memory_limit(resources.memory_limit()))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Computing")]
pub(super) struct Computing {
    /// What computes the metrics; `auto` takes a hardware GPU where that pays, else the CPU
    #[arg(long, default_value_t, value_parser = named::<Backend>(["auto", "gpu", "cpu", "reference"]))]
    backend: Backend,
    /// The arithmetic of the shaders
    #[arg(long, default_value_t, value_parser = named::<Precision>(["f32", "f64"]))]
    precision: Precision,
    /// Pick the GPU whose name holds this text
    #[arg(long, value_name = "TEXT")]
    adapter: Option<String>,
}

impl Computing {
    pub(super) fn evaluator(&self, resources: &Resources) -> EvaluatorBuilder {
        let builder = Evaluator::builder().backend(self.backend).precision(self.precision);
        self.adapter.iter().fold(builder, EvaluatorBuilder::adapter).memory_limit(resources.memory_limit())
    }
}

#[derive(Args)]
#[command(next_help_heading = "Computing")]
pub(super) struct Resources {
    /// Threads for reading, evaluating and writing [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The memory that the mesh may take, such as 512M or 8G [default: three quarters of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<u64>,
}

impl Resources {
    /// Runs a command with all its parallel work on the threads asked for.
    pub(super) fn confine<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let Some(threads) = self.threads else { return work() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build();
        pool.map_err(|cause| Error::InvalidRequest(format!("cannot start {threads} threads: {cause}")))?.install(work)
    }

    pub(super) fn memory_limit(&self) -> u64 {
        self.memory_limit.or_else(|| Some(machine_memory()? / 4 * 3)).unwrap_or(u64::MAX)
    }
}

/// The machine's memory, or its container's if that is less.
fn machine_memory() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let total = Some(system.total_memory()).filter(|&total| total > 0)?;
    Some(system.cgroup_limits().map_or(total, |limits| limits.total_memory.min(total)))
}

/// Bytes, or a number with K, M, G or T, which are powers of 1024 with or without `B` or `iB`.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    let lower = text.trim().to_ascii_lowercase();
    let digits = lower.trim_end_matches(char::is_alphabetic);
    let unit = &lower[digits.len()..];
    let is_unit = |letter: &&str| unit.strip_prefix(letter).is_some_and(|rest| ["", "b", "ib"].contains(&rest));
    let power = ["", "k", "m", "g", "t"].iter().position(is_unit);
    let bytes = digits.trim().parse::<f64>().ok().zip(power).map(|(count, power)| count * 1024_f64.powi(power as i32));
    bytes.filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as u64).ok_or("expected a size such as 512M or 8G")
}
