//! Holds the shaders to the CPU reference, on each adapter and at each precision.
//!
//! A [`Conformance`] runs a list of checks and fills a [`Trial`] for each adapter and precision. A check is one mesh
//! with one request: its cells (`cells`), its nodes (`nodes`), or a resident copy of it under edit (`resident`). Every
//! check takes the same two steps. First each value of the shaders must lie within the promised error of the
//! reference's (`values`). Then the device's statistics must be those that plain code works out from the shaders' own
//! values (`statistics`), which leaves no room for a wrong count or index. The module `built_in` makes the meshes, and
//! the test `mutation` shows that a broken shader fails.
//!
//! ```no_run
//! let report = meshgauge::conformance::Conformance::new().run()?;
//! assert!(report.passed());
//! # Ok::<(), meshgauge::Error>(())
//! ```

mod built_in;
mod cells;
mod check;
mod edits;
#[cfg(test)]
mod mutation;
mod nodes;
mod reference;
mod report;
mod requirements;
mod resident;
mod statistics;
mod survey;
#[cfg(test)]
mod tests;
mod values;

use std::sync::Arc;

use cells::CellCheck;
use check::{Check, Findings};
use nodes::NodeCheck;
pub use report::{Deviation, Example, Report, Trial};
use resident::ResidentCheck;

use crate::backend::Precision;
use crate::backend::gpu::{Adapter, Gpu};
use crate::error::{DeviceError, Error, Result};
use crate::mesh::Pieces;
use crate::metric::{Metric, MetricSet};
use crate::plan::Request;

/// What stands for the caller's mesh at the end of [`Trial::repeat`].
pub(crate) const FILE_PLACEHOLDER: &str = "FILE";

/// A resident mesh holds all its results at once, so only a piece of at most this many cells is made resident.
const MAX_RESIDENT_CELLS: usize = 100_000;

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

    /// Sets the seed of the built-in elements. It also picks the metric that is evaluated on its own.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how many hard elements of each linear type are in each of six meshes: from 1 to a
    /// million, and 600 by default. There are a tenth as many of each curved type.
    pub fn elements(self, count: usize) -> Self {
        Self { elements: count.clamp(1, 1_000_000), ..self }
    }

    /// Checks the built-in meshes.
    pub fn run(&self) -> Result<Report> {
        let mut devices = self.open_devices(&format!("--seed {} --elements {}", self.seed, self.elements))?;
        built_in::for_each_check(self.seed, self.elements, &mut |check| devices.run(check.as_ref()))?;
        Ok(devices.into_report())
    }

    /// Checks the elements of a mesh.
    pub fn run_on(&self, mesh: &(impl Pieces + ?Sized)) -> Result<Report> {
        let mut devices = self.open_devices(FILE_PLACEHOLDER)?;
        devices.run_on(mesh)?;
        Ok(devices.into_report())
    }

    /// `meshes` are the arguments with which the command would check the same meshes.
    fn open_devices(&self, meshes: &str) -> Result<Devices> {
        let mut devices = Vec::new();
        for adapter in Adapter::matching(self.adapter.as_deref())? {
            for precision in [Precision::F32, Precision::F64] {
                if self.precision.is_none_or(|wanted| wanted == precision) && adapter.supports(precision) {
                    devices.push(Device::open(&adapter, precision, meshes));
                }
            }
        }
        if devices.is_empty() {
            return Err(DeviceError::Unsupported("no adapter has f64 shaders".into()).into());
        }
        Ok(Devices(devices))
    }
}

/// A text as one word of a shell's command line, quoted if it needs that.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "/._-".contains(character);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// One adapter at one precision, with what its checks have found so far.
struct Device {
    /// `None` once the device has failed.
    gpu: Option<Arc<Gpu>>,
    trial: Trial,
}

impl Device {
    fn open(adapter: &Adapter, precision: Precision, meshes: &str) -> Self {
        let label = shell_word(&format!("{} {}", adapter.name(), adapter.api()));
        let repeat = format!("meshgauge conform --adapter {label} --precision {precision} {meshes}");
        let mut trial = Trial::new(adapter, precision, repeat);
        match Gpu::open(adapter, precision) {
            Ok(gpu) => Self { gpu: Some(Arc::new(gpu)), trial },
            Err(fault) => {
                trial.faults.push(fault.to_string());
                Self { gpu: None, trial }
            }
        }
    }

    fn run(&mut self, check: &dyn Check) -> Result<()> {
        let Some(gpu) = &self.gpu else { return Ok(()) };
        if !check.applies_to(gpu.precision) {
            return Ok(());
        }
        let mut findings = Findings::new(&mut self.trial, check.label());
        match check.run(gpu, &mut findings) {
            // One adapter's fault is a finding, and must not hide the others' results.
            Err(Error::Device(fault)) => {
                findings.fault(fault);
                self.gpu = None;
                Ok(())
            }
            result => result,
        }
    }
}

/// All the devices under test. They take each check in turn, so that they share its reference values.
struct Devices(Vec<Device>);

impl Devices {
    fn run(&mut self, check: &dyn Check) -> Result<()> {
        for device in &mut self.0 {
            device.run(check)?;
        }
        Ok(())
    }

    /// Runs the checks that suit any mesh. Nothing says that it is easy, so any share of it may go to the CPU.
    fn run_on(&mut self, mesh: &(impl Pieces + ?Sized)) -> Result<()> {
        let check_of = |metrics: MetricSet| CellCheck::new("", mesh, Request::new(metrics));
        self.run(&check_of(MetricSet::all())?)?;
        self.run(&check_of(MetricSet::verdict())?.with_requirements(requirements::MANY)?.repeated())?;
        self.run(&check_of(MetricSet::default())?.with_requirements(requirements::FEW)?.repeated())?;
        let one_metric = Request::new(Metric::ScaledJacobian).worst(built_in::LONG_LIST);
        self.run(&CellCheck::new("", mesh, one_metric)?.repeated())?;

        let survey = reference::evaluator()?.survey(mesh)?;
        let has_node_metrics = nodes::are_defined(&survey);
        for number in 0..mesh.piece_count() {
            let piece = mesh.load_piece(number)?;
            if has_node_metrics {
                self.run(&NodeCheck::new("", &*piece, &survey)?.with_requirements(requirements::FEW)?)?;
            }
            if number == 0 && piece.element_count() <= MAX_RESIDENT_CELLS && resident::can_hold(&piece) {
                self.run(&ResidentCheck::new("", &piece, Request::default())?)?;
            }
            // Nothing else needs the later pieces, so they are not loaded again.
            if !has_node_metrics {
                break;
            }
        }
        Ok(())
    }

    fn into_report(self) -> Report {
        let mut trials: Vec<Trial> = self.0.into_iter().map(|device| device.trial).collect();
        for trial in &mut trials {
            trial.deviations.sort_by_key(|deviation| deviation.family);
        }
        Report { trials }
    }
}
