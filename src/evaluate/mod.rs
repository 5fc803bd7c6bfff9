//! The front door: picks a backend, feeds it the mesh, and merges what comes back.

#[cfg(feature = "gpu")]
mod device;
mod engine;
mod evaluation;
mod evaluator;
mod pieces;
mod request;
mod run;
mod single;
mod values;

pub use evaluation::{BackendReport, Evaluation, Seconds};
pub use evaluator::{Backend, Evaluator, EvaluatorBuilder, Precision};
pub use pieces::Pieces;
pub use request::{Progress, Request};
pub use single::{ElementGauge, Measurement, measure};
pub use values::Values;
