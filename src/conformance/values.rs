//! The first step of every check: each element's values and status against the reference's.

use std::collections::BTreeMap;

use super::check::Findings;
use super::report::Example;
use crate::evaluate::Values;
use crate::mesh::{Family, Mesh};
use crate::metric::{Definition, Metric};

/// The results of consecutive cells of a mesh, from an evaluation or from a resident mesh.
pub(super) struct Table<'a> {
    /// The index of the first cell.
    pub(super) first: usize,
    pub(super) status_codes: &'a [u8],
    pub(super) columns: BTreeMap<Metric, &'a [f64]>,
}

impl<'a> Table<'a> {
    pub(super) fn of(values: &'a Values) -> Self {
        let columns = values.metrics().iter().filter_map(|&metric| Some((metric, values.get(metric)?)));
        Self { first: values.range().start, status_codes: values.status_codes(), columns: columns.collect() }
    }

    /// The measurable elements among the table's cells, by family and block.
    pub(super) fn groups(&self, mesh: &Mesh<'_>) -> Vec<Group> {
        let mut rows: BTreeMap<(Family, usize), Vec<usize>> = BTreeMap::new();
        for row in 0..self.status_codes.len() {
            if let Some(element) = mesh.element(self.first + row) {
                rows.entry((element.element_type().family(), element.block())).or_default().push(row);
            }
        }
        rows.into_iter().map(|((family, block), rows)| Group { family, block, rows }).collect()
    }
}

/// The elements of one family and block in a [`Table`].
#[derive(Clone)]
pub(super) struct Group {
    pub(super) family: Family,
    /// A position in the mesh's names of blocks.
    pub(super) block: usize,
    /// Their positions in the table, in rising order.
    pub(super) rows: Vec<usize>,
}

/// The magnitude below which errors count as absolute: 1, or 0 for lengths, areas and volumes.
pub(super) fn error_floor(definition: &Definition) -> f64 {
    if definition.unit().length_power() == 0 { 1.0 } else { 0.0 }
}

/// The error as the promise measures it. A NaN on one side only counts as the largest error.
pub(super) fn error(value: f64, reference: f64, floor: f64) -> f64 {
    if value == reference || (value.is_nan() && reference.is_nan()) {
        return 0.0;
    }
    let error = (value - reference).abs() / reference.abs().max(floor);
    error.min(f64::MAX)
}

/// One value of the shaders beside the reference's.
#[derive(Clone, Copy, Default)]
pub(super) struct Pair {
    /// Of the element or the node.
    pub(super) index: usize,
    pub(super) value: f64,
    pub(super) reference: f64,
    pub(super) error: f64,
}

/// Enters the errors of one quantity in the trial. Returns the worst pair if it fails, and is the trial's worst so far.
pub(super) fn enter_errors(
    findings: &mut Findings<'_>,
    family: Family,
    name: &'static str,
    pairs: impl Iterator<Item = Pair>,
) -> Option<Pair> {
    let tolerance = findings.trial.tolerance;
    let deviation = findings.deviation(family, name);
    let mut worst = None;
    for pair in pairs {
        let fails = pair.error > tolerance;
        deviation.failures += u64::from(fails);
        if pair.error > deviation.error {
            deviation.error = pair.error;
            worst = fails.then_some(pair);
        }
    }
    worst
}

/// Compares the statuses and the values of a group of elements.
pub(super) fn compare(
    findings: &mut Findings<'_>,
    mesh: &Mesh<'_>,
    group: &Group,
    found: &Table<'_>,
    expected: &Table<'_>,
) {
    let statuses = group.rows.iter().map(|&row| {
        let value = f64::from(found.status_codes[row]);
        let reference = f64::from(expected.status_codes[row]);
        Pair { index: found.first + row, value, reference, error: (value - reference).abs() }
    });
    enter_with_example(findings, mesh, group.family, "status", statuses);

    for (&metric, references) in &expected.columns {
        let Some(definition) = Definition::find(group.family, metric) else { continue };
        let Some(values) = found.columns.get(&metric) else {
            findings.fault(format_args!("the values of {metric} are missing"));
            continue;
        };
        let floor = error_floor(definition);
        let pairs = group.rows.iter().map(|&row| {
            let value = values[row];
            let reference = references[row];
            Pair { index: found.first + row, value, reference, error: error(value, reference, floor) }
        });
        enter_with_example(findings, mesh, group.family, metric.name(), pairs);
    }
}

fn enter_with_example(
    findings: &mut Findings<'_>,
    mesh: &Mesh<'_>,
    family: Family,
    name: &'static str,
    pairs: impl Iterator<Item = Pair>,
) {
    let Some(worst) = enter_errors(findings, family, name, pairs) else { return };
    let Some(element) = mesh.element(worst.index) else { return };
    let example = Example {
        mesh: findings.label.mesh,
        request: findings.label.request.clone(),
        index: worst.index,
        element_type: element.element_type(),
        nodes: element.nodes().iter().filter_map(|&node| mesh.point(node as usize)).collect(),
        value: worst.value,
        reference: worst.reference,
    };
    findings.deviation(family, name).example = Some(example);
}
