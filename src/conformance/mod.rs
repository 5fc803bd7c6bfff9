//! Holds the shaders to the CPU reference, on each adapter and at each precision.
//!
//! ```no_run
//! let report = meshgauge::conformance::Conformance::new().run()?;
//! assert!(report.passed());
//! # Ok::<(), meshgauge::Error>(())
//! ```

mod compare;
mod elements;
mod nodes;
mod report;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use report::{Deviation, Example, Report, Trial};

use crate::backend::Precision;
use crate::backend::gpu::{Adapter, Gpu};
use crate::error::{DeviceError, Result};
use crate::evaluate::Evaluator;
use crate::mesh::Pieces;
use crate::metric::{Aggregate, MetricSet, Samples, Target, Tmop};
use crate::plan::Request;

/// The settings of a conformance check. It runs every metric of the catalogue.
#[derive(Clone, Debug)]
#[must_use]
pub struct Conformance {
    adapter: Option<String>,
    precision: Option<Precision>,
    seed: u64,
    elements: usize,
}

impl Default for Conformance {
    fn default() -> Self {
        Self::new()
    }
}

impl Conformance {
    /// A check of every adapter, at every precision that it has.
    pub fn new() -> Self {
        Self { adapter: None, precision: None, seed: 0, elements: 600 }
    }

    /// Checks only the adapters whose name or interface holds this text, in any case.
    pub fn adapter(self, name: impl Into<String>) -> Self {
        Self { adapter: Some(name.into()), ..self }
    }

    /// Checks only this precision.
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision: Some(precision), ..self }
    }

    /// Sets the seed of the built-in elements.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how many built-in elements of each linear type are in each of six meshes: from 1 to a
    /// million, and 600 unless told. There are a tenth as many of each curved type.
    pub fn elements(self, count: usize) -> Self {
        Self { elements: count.clamp(1, 1_000_000), ..self }
    }

    /// Checks the built-in hard elements.
    pub fn run(&self) -> Result<Report> {
        self.on_each_device(|gpu, trial| self.try_built_in(gpu, trial))
    }

    /// Checks the elements of a mesh.
    pub fn run_on(&self, mesh: &(impl Pieces + ?Sized)) -> Result<Report> {
        self.on_each_device(|gpu, trial| compare_mesh(gpu, mesh, trial))
    }

    fn try_built_in(&self, gpu: &Evaluator, trial: &mut Trial) -> Result<()> {
        for (number, placement) in (0..).zip(elements::PLACEMENTS) {
            let (mesh, targets) =
                elements::hard_mesh(placement, self.elements, self.seed.wrapping_mul(8).wrapping_add(number))?;
            // Between them the meshes take each branch of the TMOP kernel.
            let tmop = match number % 3 {
                0 => Tmop::new(),
                1 => Tmop::new().target(Target::PerElement(targets.into())).samples(Samples::Gauss),
                _ => Tmop::new().aggregate(Aggregate::Max).gamma(0.3).lambda(1.7).p(1.3),
            };
            compare::compare(gpu, &mesh, placement.name, Request::new(MetricSet::all()).tmop(tmop), trial)?;
        }
        nodes::compare_built_in(gpu, self.elements, self.seed, trial)
    }

    fn on_each_device(&self, check: impl Fn(&Evaluator, &mut Trial) -> Result<()>) -> Result<Report> {
        let mut trials = Vec::new();
        for adapter in Adapter::matching(self.adapter.as_deref())? {
            let wanted = |&precision: &Precision| {
                self.precision.is_none_or(|own| own == precision) && adapter.supports(precision)
            };
            for precision in [Precision::F32, Precision::F64].into_iter().filter(wanted) {
                let mut trial = Trial::new(&adapter, precision);
                let opened = Gpu::open(&adapter, precision).map_err(Into::into);
                // One adapter's fault is a finding, and must not hide the others' results.
                match opened.and_then(|gpu| check(&Evaluator::on(Arc::new(gpu)), &mut trial)) {
                    Err(crate::error::Error::Device(fault)) => trial.faults.push(fault.to_string()),
                    result => result?,
                }
                trials.push(trial);
            }
        }
        if trials.is_empty() {
            return Err(DeviceError::Unsupported("no adapter has f64 shaders".into()).into());
        }
        Ok(Report { trials })
    }
}

pub(crate) fn compare_mesh(gpu: &Evaluator, mesh: &(impl Pieces + ?Sized), trial: &mut Trial) -> Result<()> {
    compare::compare(gpu, mesh, "", Request::new(MetricSet::all()), trial)?;
    nodes::compare(gpu, mesh, "", trial)
}
