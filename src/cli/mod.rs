//! The command line. It is no part of the library's interface.
//!
//! [`run`] parses the arguments into a `Command`. Each command has a file, with a struct whose fields are its options,
//! whose comments are its help, and whose `run` returns an `Exit`. Commands share the groups of options in `options`
//! and `request`. They check and open their outputs through `outputs` before any work, and print only through `console`.
//! `progress` shows long work, and `interrupt` cleans up after Ctrl-C.

#[cfg(feature = "gpu")]
mod adapters;
#[cfg(feature = "gpu")]
mod bench;
mod completions;
#[cfg(feature = "gpu")]
mod conform;
mod console;
mod eval;
mod generate;
mod interrupt;
mod metrics;
mod options;
mod outputs;
mod progress;
mod request;
mod stiffness;
mod view;

use std::ffi::OsString;

use clap::{Parser, Subcommand};

use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  meshgauge part.msh                                    is it fit to solve on?
  meshgauge part.msh -o report.html -o quality.vtu      a page to hand on, and values for ParaView
  meshgauge part.msh --require valid --require 'scaled_jacobian>=0.2' --failing bad.vtu

Exit status: 0 done, 1 a requirement or check failed, 2 bad usage, bad input or a device error.";

/// Tells whether a finite-element or CFD mesh is fit to solve on, and where it is not
#[derive(Parser)]
#[command(name = "meshgauge", bin_name = "meshgauge", version, after_help = EXAMPLES, max_term_width = 110)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    eval: eval::Eval,
}

/// What the user asks for.
#[derive(Subcommand)]
enum Command {
    /// Evaluate a mesh (the default command)
    #[command(after_help = EXAMPLES)]
    Eval(Box<eval::Eval>),
    /// List the metrics, with their families, ranges, ideal values and sources
    Metrics(metrics::Metrics),
    /// List the GPUs found, and say which one `auto` takes
    #[cfg(feature = "gpu")]
    Adapters(adapters::Adapters),
    /// Compare the shaders on each GPU with the CPU reference
    #[cfg(feature = "gpu")]
    Conform(conform::Conform),
    /// Time the CPU and each GPU, and find the size from which a GPU wins
    #[cfg(feature = "gpu")]
    Bench(bench::Bench),
    /// Look at a mesh and edit it, coloured by quality
    View(view::View),
    /// Find the condition number of the stiffness matrix
    Stiffness(stiffness::Stiffness),
    /// Write a test mesh: distorted quads, or a jittered box of any family
    Generate(generate::Generate),
    /// Print a script that completes commands, options and metrics in a shell
    Completions(completions::Completions),
}

/// How a command that ran to its end came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Done,
    /// A requirement or a check failed.
    Failed,
}

impl Exit {
    /// The exit status of the process.
    fn status(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::Failed => 1,
        }
    }
}

/// The status for bad usage, bad input or a device error.
const ERROR_STATUS: u8 = 2;

impl Command {
    fn run(self) -> Result<Exit> {
        match self {
            Self::Eval(command) => command.run(),
            Self::Metrics(command) => command.run(),
            #[cfg(feature = "gpu")]
            Self::Adapters(command) => command.run(),
            #[cfg(feature = "gpu")]
            Self::Conform(command) => command.run(),
            #[cfg(feature = "gpu")]
            Self::Bench(command) => command.run(),
            Self::View(command) => command.run(),
            Self::Stiffness(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}

/// Runs the command and returns its exit status. The first argument is the program's name.
///
/// From then on Ctrl-C ends the process, even in a host with a handler of its own, such as Python.
#[doc(hidden)]
pub fn run(args: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let cli = match Cli::try_parse_from(args.into_iter().map(Into::into)) {
        Ok(cli) => cli,
        Err(usage) => {
            // The help and the version come this way too, and they are no errors.
            _ = usage.print();
            return if usage.use_stderr() { ERROR_STATUS } else { Exit::Done.status() };
        }
    };
    let command = match cli.command {
        Some(command) => command,
        None => Command::Eval(Box::new(cli.eval)),
    };
    interrupt::watch();
    match command.run() {
        Ok(exit) => exit.status(),
        Err(error) => {
            console::error(&error);
            ERROR_STATUS
        }
    }
}
