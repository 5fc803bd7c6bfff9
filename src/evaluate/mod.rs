//! The front door: picks a backend, feeds it the mesh, and merges what comes back.

#[cfg(feature = "gpu")]
mod device;
mod engine;
mod evaluation;
mod evaluator;
mod run;
mod single;
mod values;

pub use evaluation::{BackendReport, Evaluation, Seconds};
pub use evaluator::{Evaluator, EvaluatorBuilder};
pub use single::{ElementGauge, Measurement, measure};
pub use values::Values;
