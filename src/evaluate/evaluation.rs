//! What an evaluation returns.

use super::Values;
use crate::backend::{Backend, Precision};
use crate::stats::Summary;

/// The statistics of a mesh, and how they were obtained.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The statistics.
    pub summary: Summary,
    /// Each element's results, if the request [keeps](crate::plan::Request::keep_values) them.
    pub values: Option<Values>,
    /// What did the work.
    pub backend: BackendReport,
    /// What a reader of the results should know.
    pub warnings: Vec<String>,
    /// Where the time went.
    pub seconds: Seconds,
}

/// The backend that did an evaluation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BackendReport {
    /// Never [`Backend::Auto`]. If the CPU took over from a failed GPU, it is the CPU.
    pub kind: Backend,
    /// Why [`Backend::Auto`] chose it, in words that may change. There is none if the caller chose.
    pub reason: Option<String>,
    /// The name of the GPU adapter.
    pub adapter: Option<String>,
    /// Whether that adapter is a software driver, whose times say nothing of a GPU.
    pub software: bool,
    /// The arithmetic.
    pub precision: Precision,
    /// The number of elements, and of nodes, that the shaders handed to the CPU.
    pub rechecked: u64,
    /// The bytes of the mesh that went to the device.
    pub uploaded_bytes: u64,
    /// The bytes of results that came back from it.
    pub read_back_bytes: u64,
    /// The CPU's instruction set, such as `AVX2`.
    pub instruction_set: &'static str,
    /// The number of CPU threads.
    pub threads: usize,
}

/// Wall-clock times.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Seconds {
    /// Loading [pieces](crate::mesh::Pieces).
    pub read: f64,
    /// Opening the device and compiling pipelines.
    pub setup: f64,
    /// Everything else between the mesh in memory and the statistics, upload and readback included.
    pub evaluate: f64,
    /// Inside the consumer of [streamed](crate::evaluate::Evaluator::stream) values.
    pub write: f64,
    /// The part of `evaluate` in which shaders ran, by the device's clock, where it has timestamp queries.
    pub device: Option<f64>,
    /// The part of `evaluate` in which the host submitted commands or waited for them.
    pub waiting: f64,
}
