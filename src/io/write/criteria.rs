//! Which elements fail.

use crate::{Definition, Family, Metric, Request, Requirement, Status, Values};

/// An element fails if it is invalid, or fails a requirement. Without requirements, the acceptable
/// ranges of the metrics stand in for them.
#[derive(Clone, Debug)]
pub(crate) struct Criteria {
    /// By family.
    tests: Vec<Vec<(Metric, Test)>>,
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
        Self { tests: Family::ALL.iter().map(tests).collect() }
    }

    /// Tells whether the measured element at a position in `values` fails.
    pub(crate) fn judge<'a>(&'a self, values: &'a Values) -> impl Fn(usize, Family) -> bool + Sync + 'a {
        let with_columns = |tests: &'a Vec<(Metric, Test)>| -> Vec<_> {
            tests.iter().filter_map(|(metric, test)| Some((values.get(*metric)?, test))).collect()
        };
        let tests: Vec<_> = self.tests.iter().map(with_columns).collect();
        move |position, family| {
            let passes = |&(column, test): &(&[f64], &Test)| match test {
                Test::Required(requirement) => requirement.admits(family, Status::Valid, column[position]),
                Test::Acceptable(definition) => definition.accepts(column[position]),
            };
            values.status_codes()[position] != Status::Valid.code() || !tests[family as usize].iter().all(passes)
        }
    }
}
