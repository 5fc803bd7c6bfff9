//! Which elements fail.

use crate::evaluate::Values;
use crate::mesh::{Family, Mesh};
use crate::metric::{Definition, Limit, Metric, Requirement, Status};
use crate::plan::Request;

/// An element fails if it is invalid, or fails a requirement. Without requirements, the acceptable
/// ranges of the metrics stand in for them. A node that fails makes the elements round it fail.
#[derive(Clone, Debug)]
pub(crate) struct Criteria {
    /// By family.
    tests: Vec<Vec<(Metric, Test)>>,
    of_nodes: Vec<Limit>,
}

#[derive(Clone, Debug)]
enum Test {
    Required(Requirement),
    Acceptable(&'static Definition),
}

impl Criteria {
    pub(crate) fn of(request: &Request) -> Self {
        let tests = |&family: &Family| -> Vec<_> {
            if request.requirements.is_empty() {
                let ranged = request.metrics().of(family).filter(|row| row.acceptable().is_some());
                return ranged.map(|row| (row.metric(), Test::Acceptable(row))).collect();
            }
            let own = request.requirements.iter().filter(|requirement| requirement.applies_to(family));
            own.filter_map(|requirement| Some((requirement.metric()?, Test::Required(requirement.clone())))).collect()
        };
        let of_nodes = request.requirements.iter().filter_map(|requirement| requirement.node_limit(0)).collect();
        Self { tests: Family::ALL.iter().map(tests).collect(), of_nodes }
    }

    /// Tells whether the measured element at a position in `values` fails.
    pub(crate) fn judge<'a>(
        &'a self,
        mesh: &'a Mesh<'_>,
        values: &'a Values,
    ) -> impl Fn(usize, Family) -> bool + Sync + 'a {
        let with_columns = |tests: &'a Vec<(Metric, Test)>| -> Vec<_> {
            tests.iter().filter_map(|(metric, test)| Some((values.get(*metric)?, test))).collect()
        };
        let tests: Vec<_> = self.tests.iter().map(with_columns).collect();
        let fails_at_a_node = move |position: usize, limit: &Limit| {
            let column = values.node_columns().find(|&(metric, _)| metric == limit.metric);
            column.zip(mesh.element(values.range().start + position)).is_some_and(|((_, column), element)| {
                let own = element.nodes().iter().filter_map(|&node| column.get(node as usize));
                own.filter(|value| !value.is_nan()).any(|&value| !limit.passes(value))
            })
        };
        move |position, family| {
            let passes = |&(column, test): &(&[f64], &Test)| match test {
                Test::Required(requirement) => requirement.admits(family, Status::Valid, column[position]),
                Test::Acceptable(definition) => definition.accepts(column[position]),
            };
            values.status_codes()[position] != Status::Valid.code()
                || !tests[family as usize].iter().all(passes)
                || self.of_nodes.iter().any(|limit| fails_at_a_node(position, limit))
        }
    }
}
