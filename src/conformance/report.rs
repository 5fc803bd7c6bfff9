//! What a conformance check found.

use serde_json::{Value, json};

use crate::backend::Precision;
use crate::backend::gpu::Adapter;
use crate::mesh::{ElementType, Family};

/// The outcome of a conformance check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each adapter and precision.
    pub trials: Vec<Trial>,
}

/// The check of one adapter at one precision.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The adapter's name.
    pub adapter: String,
    /// Its interface, such as `vulkan`.
    pub api: &'static str,
    /// Whether it is a software driver.
    pub software: bool,
    /// The shaders' arithmetic.
    pub precision: Precision,
    /// The error allowed: relative for lengths, areas and volumes, else relative to max(1, |reference|).
    pub tolerance: f64,
    /// The number of elements compared, not counting those of resident meshes.
    pub elements: u64,
    /// How many of them the shaders handed to the CPU.
    pub rechecked: u64,
    /// The worst error of each family's status and metrics.
    pub deviations: Vec<Deviation>,
    /// Whatever else is wrong: statistics, counts of failures, too much left to the CPU, and faults of the device.
    /// Each names the quantity, the mesh and the metrics. A check lists only its first four.
    pub faults: Vec<String>,
    /// The shell command that repeats this trial alone. For the caller's mesh it ends in `FILE`.
    pub repeat: String,
}

/// The worst error of one metric in one family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deviation {
    /// The family.
    pub family: Family,
    /// The metric's name, or `status`.
    pub name: &'static str,
    /// The error, measured as the [tolerance](Trial::tolerance) is; 1 or more for a wrong status.
    pub error: f64,
    /// The number of elements whose error is above the tolerance.
    pub failures: u64,
    /// The element with the worst error, if it fails.
    pub example: Option<Example>,
}

/// An element that reproduces a failure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example {
    /// The built-in mesh that holds it; empty for the caller's.
    pub mesh: &'static str,
    /// What was asked of that mesh, in words, such as "with the metrics `default`".
    pub request: String,
    /// Its index in its piece of that mesh.
    pub index: usize,
    /// Its type.
    pub element_type: ElementType,
    /// The positions of its nodes.
    pub nodes: Vec<[f64; 3]>,
    /// What the shaders returned.
    pub value: f64,
    /// What the reference returned.
    pub reference: f64,
}

impl Report {
    /// Whether every trial passed.
    pub fn passed(&self) -> bool {
        self.trials.iter().all(Trial::passed)
    }

    /// The report as `meshgauge conform --json` writes it.
    pub fn to_json(&self) -> String {
        crate::report::json::to_text(&self.json())
    }

    pub(crate) fn json(&self) -> Value {
        let trials: Value = self.trials.iter().map(Trial::json).collect();
        json!({"schema": crate::report::json::SCHEMA, "passed": self.passed(), "trials": trials})
    }
}

impl Trial {
    pub(super) fn new(adapter: &Adapter, precision: Precision, repeat: String) -> Self {
        Self {
            adapter: adapter.name().into(),
            api: adapter.api(),
            software: adapter.is_software(),
            precision,
            tolerance: match precision {
                Precision::F32 => 1e-4,
                Precision::F64 => 1e-10,
            },
            elements: 0,
            rechecked: 0,
            deviations: Vec::new(),
            faults: Vec::new(),
            repeat,
        }
    }

    /// Whether every value is within the tolerance, every status is the reference's, and there is no fault.
    pub fn passed(&self) -> bool {
        self.faults.is_empty() && self.deviations.iter().all(|deviation| deviation.failures == 0)
    }

    fn json(&self) -> Value {
        let mut families = json!({});
        for deviation in &self.deviations {
            families[deviation.family.name()][deviation.name] = json!({
                "error": deviation.error,
                "failures": deviation.failures,
                "example": deviation.example.as_ref().map(Example::json),
            });
        }
        json!({
            "adapter": self.adapter,
            "api": self.api,
            "software": self.software,
            "precision": self.precision.name(),
            "passed": self.passed(),
            "tolerance": self.tolerance,
            "elements": self.elements,
            "rechecked": self.rechecked,
            "faults": self.faults,
            "repeat": self.repeat,
            "families": families,
        })
    }
}

impl Example {
    fn json(&self) -> Value {
        json!({
            "mesh": self.mesh,
            "request": self.request,
            "index": self.index,
            "type": self.element_type.to_string(),
            "nodes": self.nodes,
            "value": self.value,
            "reference": self.reference,
        })
    }
}
