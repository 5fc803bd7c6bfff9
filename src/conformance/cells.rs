//! The check of a mesh's cells: values, statuses, statistics and requirements.

use std::ops::Deref;
use std::sync::Arc;

use super::check::{Check, Findings, Label, WITHOUT_VALUES};
use super::reference::{self, Reference};
use super::requirements::{self, Sample};
use super::statistics::MeshTally;
use super::values::{self, Group, Table};
use crate::backend::gpu::Gpu;
use crate::backend::{Backend, Precision};
use crate::error::{Error, Result};
use crate::evaluate::Evaluator;
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::{Definition, Requirement, Status};
use crate::plan::Request;
use crate::stats::{FamilySummary, Summary};

/// The bytes for streamed values and batches. The check holds a second copy of the values, the reference's.
const MEMORY_LIMIT: u64 = 256 << 20;
/// A limit so low that an evaluation takes the smallest batches and parts that it can.
const LEAST_MEMORY: u64 = 1 << 20;

/// Evaluates a mesh twice, with its values and for its statistics alone, as users do. `P` owns or borrows the mesh.
pub(super) struct CellCheck<P> {
    label: Label,
    pieces: P,
    request: Request,
    reference: Reference,
    memory_limit: u64,
    /// The precisions at which the mesh is easy.
    easy_in: &'static [Precision],
    is_regular: bool,
    is_repeated: bool,
    runs_without_values: bool,
}

impl<P: Deref<Target: Pieces>> CellCheck<P> {
    pub(super) fn new(name: &'static str, pieces: P, request: Request) -> Result<Self> {
        let survey = reference::evaluator()?.survey(&*pieces)?;
        let request = request.survey(survey.clone());
        Ok(Self {
            label: Label::new(name, &request.metrics()),
            pieces,
            reference: Reference::new(request.clone(), survey),
            request,
            memory_limit: MEMORY_LIMIT,
            easy_in: &[],
            is_regular: false,
            is_repeated: false,
            runs_without_values: true,
        })
    }

    /// Says that the shaders must measure nearly all of the mesh themselves.
    pub(super) fn easy(self) -> Self {
        Self { easy_in: &[Precision::F32, Precision::F64], ..self }
    }

    /// Like [`easy`](Self::easy), for a mesh of which the stricter tolerance of f64 sends more to the CPU.
    pub(super) fn easy_in_f32(self) -> Self {
        Self { easy_in: &[Precision::F32], ..self }
    }

    /// Leaves out the evaluation for statistics alone, where another check has covered it.
    pub(super) fn only_with_values(self) -> Self {
        Self { runs_without_values: false, ..self }
    }

    /// Says that the mesh is easy, and that its values lie either exactly on the ends of acceptable ranges or well
    /// away from them. The shaders must then accept the same values as the reference.
    pub(super) fn regular(self) -> Self {
        Self { is_regular: true, ..self.easy() }
    }

    /// Says that another check has counted these elements among the trial's.
    pub(super) fn repeated(self) -> Self {
        Self { is_repeated: true, ..self }
    }

    /// Cuts the mesh into many batches.
    pub(super) fn in_small_batches(self) -> Self {
        Self { memory_limit: LEAST_MEMORY, ..self }
    }

    /// Cuts a mesh of triangles into batches of 4,096, which are enough for the device to filter a long list.
    pub(super) fn in_batches_of_thousands(self) -> Self {
        Self { memory_limit: 12 * LEAST_MEMORY, ..self }
    }

    /// Adds so many requirements for each family in the first part of the mesh.
    pub(super) fn with_requirements(mut self, count: usize) -> Result<Self> {
        let mut found = Vec::new();
        let evaluator = Evaluator::builder().backend(Backend::Reference).memory_limit(LEAST_MEMORY).build()?;
        let streamed = evaluator.stream(&*self.pieces, &self.request, |piece, part| {
            found = requirements_near(piece, &Table::of(part), count)?;
            if found.is_empty() { Ok(()) } else { Err(Error::Cancelled) }
        });
        match streamed {
            Ok(_) | Err(Error::Cancelled) => {}
            Err(error) => return Err(error),
        }
        self.label.request += " and requirements";
        for requirement in found {
            self.request = self.request.require(requirement);
        }
        Ok(self)
    }
}

/// So many requirements for each family in a table. Each names its family, so that it adds no metric to another.
fn requirements_near(piece: &Mesh<'_>, table: &Table<'_>, count: usize) -> Result<Vec<Requirement>> {
    let groups = table.groups(piece);
    let mut requirements = Vec::new();
    for blocks in groups.chunk_by(|one, next| one.family == next.family) {
        let Group { family, rows, .. } = &blocks[0];
        let mut samples = Vec::new();
        for (&metric, column) in &table.columns {
            let Some(definition) = Definition::find(*family, metric) else { continue };
            let values = rows.iter().map(|&row| column[row]);
            if let Some(sample) = Sample::new(format!("{family}:{metric}"), definition, values) {
                samples.push(sample);
            }
        }
        requirements.append(&mut requirements::near_values(&samples, count)?);
    }
    Ok(requirements)
}

impl<P: Deref<Target: Pieces>> Check for CellCheck<P> {
    fn label(&self) -> &Label {
        &self.label
    }

    fn run(&self, gpu: &Arc<Gpu>, findings: &mut Findings<'_>) -> Result<()> {
        let settings = Evaluator::builder().backend(Backend::Gpu).precision(gpu.precision);
        let evaluator = settings.memory_limit(self.memory_limit).build_on(gpu.clone());
        let mut statistics = MeshTally::new(&self.request);
        let mut outcomes: Vec<_> = self.request.requirements.iter().map(OutcomeTally::new).collect();

        let mut first_index = 0;
        let with_values = evaluator.stream(&*self.pieces, &self.request, |piece, part| {
            let reference = self.reference.values_for(piece, first_index, part);
            let found = Table::of(part);
            let expected = Table::of(&reference);
            for group in found.groups(piece) {
                values::compare(findings, piece, &group, &found, &expected);
                if self.is_regular {
                    compare_acceptance(findings, &group, &found, &expected);
                }
                statistics.add(piece, first_index, &group, &found);
                for outcome in &mut outcomes {
                    outcome.add(&group, &expected);
                }
            }
            if part.range().end == piece.element_count() {
                first_index += piece.element_count();
            }
            Ok(())
        })?;
        statistics.compare(findings, &with_values.summary, "");
        compare_outcomes(findings, &with_values.summary, &outcomes, "");
        if self.runs_without_values {
            let summary = evaluator.evaluate(&*self.pieces, &self.request)?.summary;
            statistics.compare(findings, &summary, WITHOUT_VALUES);
            compare_outcomes(findings, &summary, &outcomes, WITHOUT_VALUES);
        }

        let elements = with_values.summary.families().iter().map(FamilySummary::count).sum();
        let rechecked = with_values.backend.rechecked;
        if self.easy_in.contains(&gpu.precision) {
            findings.expect_few_doubted(
                rechecked,
                elements,
                &format!("{} elements", family_names(&with_values.summary)),
            );
        }
        if !self.is_repeated {
            findings.trial.elements += elements;
            findings.trial.rechecked += rechecked;
        }
        Ok(())
    }
}

fn family_names(summary: &Summary) -> String {
    let names: Vec<_> = summary.families().iter().map(FamilySummary::family).map(Family::name).collect();
    names.join(" and ")
}

/// Rounding must not carry a value of a regular mesh, such as a right angle, out of its acceptable range.
fn compare_acceptance(findings: &mut Findings<'_>, group: &Group, found: &Table<'_>, expected: &Table<'_>) {
    for ((&metric, values), references) in found.columns.iter().zip(expected.columns.values()) {
        let Some(definition) = Definition::find(group.family, metric) else { continue };
        let accepted = |column: &[f64]| group.rows.iter().filter(|&&row| definition.accepts(column[row])).count();
        let quantity = format_args!("the number of acceptable values of {} {metric}", group.family);
        findings.expect_equal(quantity, accepted(values), accepted(references));
    }
}

/// What the outcome of a requirement must be. It is counted from the reference's values, as the promise has it.
struct OutcomeTally<'a> {
    requirement: &'a Requirement,
    tested: u64,
    failed: u64,
}

impl<'a> OutcomeTally<'a> {
    fn new(requirement: &'a Requirement) -> Self {
        Self { requirement, tested: 0, failed: 0 }
    }

    fn add(&mut self, group: &Group, reference: &Table<'_>) {
        if !self.requirement.applies_to(group.family) {
            return;
        }
        let column = self.requirement.metric().and_then(|metric| reference.columns.get(&metric));
        for &row in &group.rows {
            let Some(status) = Status::from_code(reference.status_codes[row]) else { continue };
            let value = column.map_or(f64::NAN, |column| column[row]);
            self.tested += 1;
            self.failed += u64::from(!self.requirement.admits(group.family, status, value));
        }
    }
}

fn compare_outcomes(findings: &mut Findings<'_>, found: &Summary, expected: &[OutcomeTally<'_>], source: &str) {
    findings.expect_equal("the number of requirements", found.outcomes().len(), expected.len());
    for (found, expected) in found.outcomes().iter().zip(expected) {
        let requirement = expected.requirement;
        let tested = format_args!("the number tested for '{requirement}'{source}");
        findings.expect_equal(tested, found.tested(), expected.tested);
        let failed = format_args!("the number that fail '{requirement}'{source}");
        findings.expect_equal(failed, found.failed(), expected.failed);
    }
}
