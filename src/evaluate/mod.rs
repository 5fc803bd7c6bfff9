//! The front door: picks a backend, feeds it the mesh, and merges what comes back.
//!
//! An [`Evaluator`] holds the settings, the threads and the GPU, and starts a `Run` for each call. The run surveys the
//! mesh if the request needs that, and then takes it piece by piece and, within a piece, slab by slab. An `Engine`
//! measures each slab, on the CPU or in shaders with the CPU behind them, and notes in a `Log` what did the work. The
//! result is an [`Evaluation`], with [`Values`] if they were asked for. [`ElementGauge`] bypasses all this for single
//! elements.

#[cfg(feature = "gpu")]
mod device;
mod engine;
mod evaluation;
mod evaluator;
mod log;
mod nodes;
mod run;
mod single;
mod survey;
#[cfg(test)]
mod tests;
mod values;

pub use evaluation::{BackendReport, Evaluation, Seconds};
pub use evaluator::{Evaluator, EvaluatorBuilder};
pub use single::{ElementGauge, Measurement, measure};
pub use values::Values;
