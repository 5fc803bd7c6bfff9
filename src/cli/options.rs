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

/// A parser for a type that is read from text, with the names to offer.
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

/// The options that say how to read a mesh.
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
    #[cfg(feature = "gpu")]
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

/// The options that choose a backend.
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
        let mut builder = Evaluator::builder().backend(self.backend).precision(self.precision);
        if let Some(adapter) = &self.adapter {
            builder = builder.adapter(adapter);
        }
        builder.memory_limit(resources.memory_limit())
    }
}

/// The options that limit threads and memory.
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
        match rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build() {
            Ok(pool) => pool.install(work),
            Err(cause) => Err(Error::InvalidRequest(format!("cannot start {threads} threads: {cause}"))),
        }
    }

    /// The limit in bytes. There is none if it was not given and the machine's memory is unknown.
    pub(super) fn memory_limit(&self) -> u64 {
        match self.memory_limit {
            Some(limit) => limit,
            None => machine_memory().map_or(u64::MAX, |total| total / 4 * 3),
        }
    }
}

/// The machine's memory, or its container's if that is less.
fn machine_memory() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let total = system.total_memory();
    if total == 0 {
        return None;
    }
    match system.cgroup_limits() {
        Some(container) => Some(container.total_memory.min(total)),
        None => Some(total),
    }
}

/// Reads bytes, or a number with K, M, G or T, which are powers of 1024 with or without `B` or `iB`.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 512M or 8G";
    let text = text.trim().to_ascii_lowercase();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let power = match &text[digits.len()..] {
        "" | "b" | "ib" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(EXPECTED),
    };
    let amount: f64 = digits.trim().parse().map_err(|_| EXPECTED)?;
    let bytes = amount * 1024_f64.powi(power);
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(EXPECTED) }
}
