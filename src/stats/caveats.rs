//! What a reader could take a summary for, though it is less.

use super::{FamilySummary, Summary};
use crate::metric::Domain;

impl Summary {
    /// The warnings that follow from the statistics alone.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let corners_only = self.total(FamilySummary::corners_only);
        let curved = self.total(FamilySummary::higher_order) - corners_only;
        let mut caveats = Vec::new();
        if curved > 0 {
            let elements = elements_are(curved, "quadratic");
            caveats.push(format!(
                "{elements} measured at the corners, except for area, volume, jacobian_min and jacobian_ratio"
            ));
        }
        if corners_only > 0 {
            let elements = elements_are(corners_only, "higher-order");
            caveats.push(format!("{elements} measured at the corners alone, validity included"));
        }
        for &domain in Domain::ALL {
            if self.metrics_of(domain).any(|metric| metric.count() == 0) {
                caveats.push(defined_nowhere(domain).into());
            }
        }
        for outcome in self.outcomes() {
            if outcome.tested() == 0 {
                caveats.push(format!("the requirement {} applies to no element of this mesh", outcome.requirement()));
            }
        }
        caveats
    }

    fn total(&self, count: fn(&FamilySummary) -> u64) -> u64 {
        self.families().iter().map(count).fold(0, u64::saturating_add)
    }
}

fn elements_are(count: u64, kind: &str) -> String {
    if count == 1 { format!("1 {kind} element is") } else { format!("{count} {kind} elements are") }
}

fn defined_nowhere(domain: Domain) -> &'static str {
    match domain {
        Domain::Cell => "a metric has a value for no element",
        Domain::Face => "a metric has a value for no face",
        Domain::Node => "no node has cells all round it, so the truncation errors are defined nowhere",
    }
}
