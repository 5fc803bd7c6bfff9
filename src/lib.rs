//! Tells whether a finite-element or CFD mesh is fit to solve on, and where it is not.
//!
//! An [`Evaluator`] takes a [`Mesh`] and a [`Request`], and returns a [`Summary`] and, if asked, each
//! element's [`Values`]. [`measure`] takes a single element, and [`live`] follows a mesh while it is edited.
//! [`Definition`] is the catalogue of metrics.
//!
//! The cargo features `gpu`, `io`, `analysis` and `cli` are on by default. With none, this is the CPU evaluator.

#[cfg(feature = "analysis")]
pub mod analysis;
mod backend;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "gpu")]
pub mod conformance;
mod error;
mod escape;
mod evaluate;
#[cfg(feature = "io")]
pub mod io;
mod kernels;
pub mod live;
mod mesh;
mod metric;
mod plan;
mod report;
mod stats;
#[cfg(feature = "viewer")]
#[doc(hidden)]
pub mod viewer;

#[cfg(feature = "gpu")]
pub use backend::gpu::{Adapter, adapters, shader_sources};
pub use backend::{Backend, Precision};
pub use error::{DeviceError, Error, Place, Result};
#[cfg(feature = "gpu")]
pub use evaluate::Recording;
pub use evaluate::{
    BackendReport, ElementGauge, Evaluation, Evaluator, EvaluatorBuilder, Measurement, Seconds, Values, measure,
};
pub use mesh::{Element, ElementType, Elements, Family, Indices, Mesh, MeshBuilder, Pieces, Points, generate};
pub use metric::{
    Aggregate, Better, Definition, Domain, Metric, MetricSet, Requirement, Samples, Source, Status, Target, Tmop,
    UNBOUNDED, Unit,
};
pub use plan::{Progress, Request};
pub use stats::{BlockSummary, FamilySummary, Histogram, MetricSummary, Outcome, RankedElement, Summary, Survey};
/// The version of wgpu whose devices an [`Evaluator`] can borrow.
#[cfg(feature = "gpu")]
pub use wgpu;

/// Runs the Rust snippets of the manual as doctests.
#[cfg(all(doctest, feature = "io"))]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/command.md")]
    mod command {}
    #[doc = include_str!("../docs/live.md")]
    mod live {}
    #[doc = include_str!("../docs/rust.md")]
    mod rust {}
}
