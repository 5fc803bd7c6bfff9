//! The front door: picks a backend, feeds it the mesh, and merges what comes back.
//!
//! An [`Evaluator`] holds the settings, the threads and the GPU, and starts a `Run` for each call. The run chooses its
//! backend by the `cost` of the work, surveys the mesh if the request needs that, and then takes it piece by piece. Each
//! pass goes to the `shaders` if it can, and otherwise slab by slab to the CPU, and a `Log` notes what did the work. A run
//! is a future: the blocking calls wait for it, and a `Recording` keeps it while a host submits its commands. The result
//! is an [`Evaluation`], with [`Values`] if they were asked for. [`ElementGauge`] bypasses all this for single elements.

#[cfg(feature = "gpu")]
mod cost;
#[cfg(feature = "gpu")]
mod device;
mod evaluation;
mod evaluator;
mod log;
#[cfg(not(feature = "gpu"))]
mod no_shaders;
mod nodes;
#[cfg(feature = "gpu")]
mod recording;
mod run;
#[cfg(feature = "gpu")]
mod shaders;
mod single;
mod survey;
#[cfg(test)]
mod tests;
mod values;

pub use evaluation::{BackendReport, Evaluation, Seconds};
pub use evaluator::{Evaluator, EvaluatorBuilder};
#[cfg(feature = "gpu")]
pub use recording::Recording;
pub use single::{ElementGauge, Measurement, measure};
pub use values::Values;
