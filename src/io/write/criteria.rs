//! Which elements fail.

use crate::evaluate::Values;
use crate::mesh::{Family, Mesh};
use crate::metric::{Definition, Domain, Limit, Metric, Status, Subject};
use crate::plan::Request;

/// An element fails if it is invalid, or fails a requirement. Without requirements, the acceptable
/// ranges of the metrics stand in for them. A node that fails makes the elements round it fail.
#[derive(Clone, Debug)]
pub(crate) struct Criteria {
    tests: Vec<Test>,
}

/// A condition on the values that one metric has for one subject.
#[derive(Clone, Debug)]
struct Test {
    subject: Subject,
    metric: Metric,
    rule: Rule,
}

/// What a value must be to pass.
#[derive(Clone, Debug)]
enum Rule {
    Required(Limit),
    Acceptable(&'static Definition),
}

/// A test with the values that it is about.
struct Check<'a> {
    test: &'a Test,
    column: &'a [f64],
}

impl Criteria {
    pub(crate) fn of(request: &Request) -> Self {
        let mut tests = Vec::new();
        for subject in Subject::all() {
            if request.requirements.is_empty() {
                for definition in request.metrics().of(subject) {
                    if definition.acceptable().is_some() {
                        tests.push(Test { subject, metric: definition.metric(), rule: Rule::Acceptable(definition) });
                    }
                }
            }
            for limit in request.limits(subject) {
                tests.push(Test { subject, metric: limit.metric, rule: Rule::Required(limit) });
            }
        }
        Self { tests }
    }

    /// Tells whether the measured element at a position in `values` fails.
    pub(crate) fn judge<'a>(
        &'a self,
        mesh: &'a Mesh<'_>,
        values: &'a Values,
    ) -> impl Fn(usize, Family) -> bool + Sync + 'a {
        let checks_by_family: Vec<_> = Family::ALL.iter().map(|&family| self.checks(family, values)).collect();
        move |position, family| {
            let is_invalid = values.status_codes()[position] != Status::Valid.code();
            let checks = &checks_by_family[Subject::Cells(family).position()];
            is_invalid || checks.iter().any(|check| check.fails(mesh, values, position))
        }
    }

    /// The tests that bear on the elements of a family, of those whose metrics were evaluated.
    fn checks<'a>(&'a self, family: Family, values: &'a Values) -> Vec<Check<'a>> {
        let mut checks = Vec::new();
        for test in &self.tests {
            if matches!(test.subject, Subject::Cells(tested) if tested != family) {
                continue;
            }
            let mut columns = values.columns_of(test.subject.domain());
            if let Some((_, column)) = columns.find(|&(metric, _)| metric == test.metric) {
                checks.push(Check { test, column });
            }
        }
        checks
    }
}

impl Rule {
    fn passes(&self, value: f64) -> bool {
        match self {
            Self::Required(limit) => limit.passes(value),
            Self::Acceptable(definition) => definition.accepts(value),
        }
    }
}

impl Check<'_> {
    /// Whether any value fails that belongs to the element at a position in `values`.
    fn fails(&self, mesh: &Mesh<'_>, values: &Values, position: usize) -> bool {
        let rule = &self.test.rule;
        match self.test.subject.domain() {
            Domain::Cell => !rule.passes(self.column[position]),
            // No metric has values for faces, as a test below holds.
            Domain::Face => false,
            Domain::Node => {
                let Some(element) = mesh.element(values.range().start + position) else { return false };
                let mut own_values = element.nodes().iter().filter_map(|&node| self.column.get(node as usize));
                own_values.any(|&value| !value.is_nan() && !rule.passes(value))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_metric_has_values_that_the_writers_cannot_place() {
        let advice = "give `Domain::Face` a meaning in `Check::fails` and in `ValuesWriter::start_piece`";
        assert!(Definition::of_domain(Domain::Face).is_empty(), "{advice}");
    }
}
