//! The check of the mean sizes that the shaders find when a request brings no survey.

use std::sync::Arc;

use super::check::{Check, Findings, Label};
use super::reference;
use crate::backend::Precision;
use crate::backend::gpu::Gpu;
use crate::error::Result;
use crate::evaluate::Evaluator;
use crate::mesh::Mesh;
use crate::metric::MetricSet;
use crate::plan::Request;
use crate::stats::Survey;

/// Evaluates Verdict's metrics, and compares the means in the summary's parameters with the reference's.
pub(super) struct SurveyCheck {
    label: Label,
    mesh: Mesh<'static>,
    reference: Survey,
}

impl SurveyCheck {
    pub(super) fn new(name: &'static str, mesh: Mesh<'static>) -> Result<Self> {
        let reference = reference::evaluator()?.survey(&mesh)?;
        Ok(Self { label: Label::new(name, &MetricSet::verdict()), mesh, reference })
    }
}

impl Check for SurveyCheck {
    fn label(&self) -> &Label {
        &self.label
    }

    fn run(&self, gpu: &Arc<Gpu>, findings: &mut Findings<'_>) -> Result<()> {
        // A tenth of the promise for a value, since the mean's error adds to the value's own.
        let tolerance = match gpu.precision {
            Precision::F32 => 1e-5,
            Precision::F64 => 1e-11,
        };
        let summary = Evaluator::on(gpu.clone()).evaluate(&self.mesh, &Request::new(MetricSet::verdict()))?.summary;
        for (&family, &found) in &summary.parameters.mean_size {
            let expected = self.reference.mean_size(family).unwrap_or(0.0);
            let is_close = (found - expected).abs() <= tolerance * expected;
            if !is_close {
                findings.fault(format_args!("the mean size of {family} elements is {found:e}, not {expected:e}"));
            }
        }
        Ok(())
    }
}
