//! Compares the shaders' values and statistics on one mesh with the reference's.

use super::{Deviation, Example, Trial};
use crate::backend::cpu::Cpu;
use crate::error::Result;
use crate::evaluate::{Evaluator, Values};
use crate::kernels::real::Isa;
use crate::mesh::{Family, Mesh, Pieces};
use crate::metric::Definition;
use crate::plan::{Job, Request};
use crate::stats::{FamilySummary, MetricSummary, PartialSummary, Summary};

/// The error as the promise measures it. NaN counts as the largest.
fn error(value: f64, reference: f64, definition: &Definition) -> f64 {
    let floor = if definition.unit().length_power() == 0 { 1.0 } else { 0.0 };
    let error = if value == reference { 0.0 } else { (value - reference).abs() / reference.abs().max(floor) };
    error.min(f64::MAX)
}

/// Adds what a mesh shows to a trial. Memory stays bounded, since values are compared as they stream.
pub(super) fn compare(
    gpu: &Evaluator,
    pieces: &(impl Pieces + ?Sized),
    name: &'static str,
    request: Request,
    trial: &mut Trial,
) -> Result<()> {
    let survey = gpu.survey(pieces)?;
    let plans: Vec<_> = Family::ALL.iter().map(|&family| request.plan(family, Some(&survey))).collect();
    let (mut partial, mut expected_summary) = (PartialSummary::default(), None::<Summary>);
    let evaluation = gpu.stream(pieces, &request.clone().survey(survey), |mesh, values| {
        let first_index = expected_summary.as_ref().map_or(0, |summary| summary.element_count() as usize);
        let job = Job { mesh, plans: plans.clone(), keep: request.worst, first_index };
        let mut expected = values.clone();
        partial.merge(
            Cpu::new(Isa::Scalar, &job).run(values.range(), None, Some(expected.part(0, values.range()))),
            job.keep,
        );
        compare_values(mesh, name, values, &expected, trial);
        if values.range().end == mesh.element_count() {
            let summary = Summary::new(mesh, std::mem::take(&mut partial), &[], job.keep);
            match &mut expected_summary {
                Some(total) => total.merge(&summary)?,
                None => expected_summary = Some(summary),
            }
        }
        Ok(())
    })?;
    trial.rechecked += evaluation.backend.rechecked;
    for expected in expected_summary.iter().flat_map(Summary::families) {
        trial.elements += expected.count();
        let family = expected.family();
        let wrong = evaluation
            .summary
            .family(family)
            .map_or(vec!["counts"], |found| wrong_statistics(found, expected, trial.tolerance));
        let place = if name.is_empty() { String::new() } else { format!(" in the mesh \"{name}\"") };
        trial.faults.extend(
            (!wrong.is_empty()).then(|| format!("the statistics of {family} differ{place}: {}", wrong.join(", "))),
        );
    }
    Ok(())
}

fn compare_values(mesh: &Mesh<'_>, name: &'static str, values: &Values, expected: &Values, trial: &mut Trial) {
    let families: Vec<_> =
        values.range().map(|index| mesh.element(index).map(|element| element.element_type().family())).collect();
    for &family in Family::ALL {
        let members: Vec<_> = (0..families.len()).filter(|&at| families[at] == Some(family)).collect();
        let mut note = |metric: &'static str, result: &dyn Fn(usize) -> [f64; 3]| {
            let known = trial.deviations.iter().position(|known| (known.family, known.name) == (family, metric));
            let position = known.unwrap_or_else(|| {
                trial.deviations.push(Deviation { family, name: metric, error: 0.0, failures: 0, example: None });
                trial.deviations.len() - 1
            });
            let deviation = &mut trial.deviations[position];
            for &at in &members {
                let [value, reference, error] = result(at);
                deviation.failures += u64::from(error > trial.tolerance);
                if error > deviation.error.max(trial.tolerance) {
                    deviation.example = example(mesh, name, values.range().start + at, value, reference);
                }
                deviation.error = deviation.error.max(error);
            }
        };
        if members.is_empty() {
            continue;
        }
        note("status", &|at| {
            let [code, reference] = [values, expected].map(|table| f64::from(table.status_codes()[at]));
            [code, reference, (code - reference).abs()]
        });
        for definition in values.metrics().iter().filter_map(|&metric| Definition::find(family, metric)) {
            let Some((found, expected)) = values.get(definition.metric()).zip(expected.get(definition.metric())) else {
                continue;
            };
            note(definition.metric().name(), &|at| {
                [found[at], expected[at], error(found[at], expected[at], definition)]
            });
        }
    }
    trial.deviations.sort_by_key(|deviation| deviation.family);
}

fn example(mesh: &Mesh<'_>, name: &'static str, index: usize, value: f64, reference: f64) -> Option<Example> {
    let element = mesh.element(index)?;
    let nodes = element.nodes().iter().filter_map(|&node| mesh.point(node as usize)).collect();
    Some(Example { mesh: name, index, element_type: element.element_type(), nodes, value, reference })
}

/// The names of the statistics that are further off than the values' errors can explain.
fn wrong_statistics(found: &FamilySummary, expected: &FamilySummary, tolerance: f64) -> Vec<&'static str> {
    let counts = |family: &FamilySummary| (family.count(), family.inverted(), family.degenerate(), family.folded());
    let alike = counts(found) == counts(expected) && found.invalid == expected.invalid;
    let pairs = found.metrics().iter().zip(expected.metrics());
    let metrics =
        pairs.filter(|(found, expected)| !agree(found, expected, tolerance)).map(|(found, _)| found.metric().name());
    (!alike).then_some("status").into_iter().chain(metrics).collect()
}

fn agree(found: &MetricSummary, expected: &MetricSummary, tolerance: f64) -> bool {
    let definition = expected.definition();
    let near = |value: f64, reference: f64| error(value, reference, definition) <= tolerance;
    let (own, other) = (found.moments, expected.moments);
    // The values' errors move the mean and the deviation by the tolerance of the root mean square at most.
    let spread = |summary: &MetricSummary| (summary.moments.squares / other.count.max(1) as f64).sqrt();
    let floor = if definition.unit().length_power() == 0 { 1.0 } else { 0.0 };
    let allowed = tolerance * (floor + other.mean.hypot(spread(expected)));
    let medians = found.histogram().percentile(50.0).zip(expected.histogram().percentile(50.0));
    (own.count, found.unbounded, found.worst().len()) == (other.count, expected.unbounded, expected.worst().len())
        && near(own.min, other.min)
        && near(own.max, other.max)
        && (own.mean - other.mean).abs() <= allowed
        && (spread(found) - spread(expected)).abs() <= allowed
        && medians.is_none_or(|(own, other)| (own.0 - other.0).abs() <= own.1 + other.1 + allowed)
        && found.worst().iter().zip(expected.worst()).all(|(own, other)| near(own.value(), other.value()))
}
